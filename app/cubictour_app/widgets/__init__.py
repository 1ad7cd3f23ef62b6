"""Small widgets and dialogs that every feature uses."""
