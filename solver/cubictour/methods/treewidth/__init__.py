"""Finding a cycle by dynamic programming over a tree of small vertex cuts."""
