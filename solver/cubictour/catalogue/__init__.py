"""Files of many graphs: random access, and the census."""
