"""A graph as a document: its edits, its canvas and its panels."""
