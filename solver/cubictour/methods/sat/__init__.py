"""Finding a cycle with a SAT solver."""
