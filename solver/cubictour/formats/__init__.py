"""Reading and writing files: `graphs`, `meshes`, and here what both use."""
