"""Formats whose nodes and edges carry named attributes."""
