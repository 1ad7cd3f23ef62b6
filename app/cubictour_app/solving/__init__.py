"""The questions and answers that graphs and meshes share."""
