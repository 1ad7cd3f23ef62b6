"""What a picture of a graph shows, without Qt. The canvas and every figure format draw the same layers of it.

A `Scene` is a graph with an `Overlay` of marks. A `Picture` turns it into layers of strokes, stamps and text.
"""

from .model import Body, Scene
from .overlay import Mark, Overlay

__all__ = ["Body", "Mark", "Overlay", "Scene"]
