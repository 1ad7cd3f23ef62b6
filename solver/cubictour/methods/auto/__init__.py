"""The method that picks a method."""
