"""The layers of a scene on the screen, painted by Qt in large batches."""
