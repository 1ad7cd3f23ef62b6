"""Scenes as SVG, PNG, PDF, TikZ and animations. None needs a display, and Qt loads on first use."""

from .pages import Page, Style
from .saving import FIGURE_FORMATS, MOVING_FORMATS, save_pages, scene_image

__all__ = [
    "FIGURE_FORMATS",
    "MOVING_FORMATS",
    "Page",
    "Style",
    "save_pages",
    "scene_image",
]
