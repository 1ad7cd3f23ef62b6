"""Edges and neighbours as people type them and programs print them, outside any table."""
