"""The overlay lives with the scene."""

from ..scene.overlay import Mark, Numbers, Overlay

__all__ = ["Mark", "Numbers", "Overlay"]
