"""Watching the paper's search, step by step."""
