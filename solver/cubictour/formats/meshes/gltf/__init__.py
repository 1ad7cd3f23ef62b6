"""glTF 2.0 and GLB: reading a mesh, writing strips, and changing only the indices of a scene."""
