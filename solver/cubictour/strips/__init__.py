"""Triangle strips from a mesh: one strip, or the fewest indices."""
