"""Formats whose header gives the number of vertices, which are then called by their numbers."""
