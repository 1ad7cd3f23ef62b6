"""What all kinds of document share."""
