"""Finding a cycle by merging the loops of a cover. Single strips are made the same way."""
