"""A mesh as a document: its 3D view and its panels."""
