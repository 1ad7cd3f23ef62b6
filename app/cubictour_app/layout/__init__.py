"""Where vertices and edges are drawn. No Qt here, and SciPy and NetworkX load only when a layout runs.

Each layout takes a graph and returns an array of x and y for its vertices. Setting `cancel` raises StoppedError.
"""

from .automatic import auto_layout, symmetric_layout
from .circle import circle_layout
from .stress import stress_layout
from .tutte import tutte_layout
from .units import EDGE_LENGTH, VERTEX_RADIUS

__all__ = [
    "EDGE_LENGTH",
    "VERTEX_RADIUS",
    "auto_layout",
    "circle_layout",
    "stress_layout",
    "symmetric_layout",
    "tutte_layout",
]
