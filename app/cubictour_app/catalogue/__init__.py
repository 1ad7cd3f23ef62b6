"""A file of many graphs as a document, and its table."""
