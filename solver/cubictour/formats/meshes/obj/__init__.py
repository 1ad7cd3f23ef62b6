"""Wavefront OBJ and MTL: reading a mesh, writing strips, and changing only the faces of a scene."""
