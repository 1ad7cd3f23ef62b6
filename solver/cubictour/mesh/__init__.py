"""Triangle meshes: the model, welding, and the dual graph."""
