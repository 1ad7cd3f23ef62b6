"""What a graph is like: girth, connectivity, symmetry and the rest, with the conditions that select by them."""
