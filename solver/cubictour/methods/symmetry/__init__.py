"""The automorphisms of a graph. `group` is the entry, and `refinement` the search."""
