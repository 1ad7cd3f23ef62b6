"""Called only from other kernels; see moves.pxd."""
