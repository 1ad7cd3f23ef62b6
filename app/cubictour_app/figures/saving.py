"""Choosing a figure's format and writing it."""

from __future__ import annotations

import os
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import cubictour as ct

from ..layout.parts import Cancel
from ..scene import Scene
from .animation import animated_svg, web_page
from .composing import Album
from .pages import Page, Style
from .series import one_sheet
from .svg import svg_text
from .tikz import tikz_document, tikz_picture

if TYPE_CHECKING:
    from PySide6.QtGui import QImage

FIGURE_FORMATS = {
    ".svg": "SVG image",
    ".png": "PNG image",
    ".pdf": "PDF document",
    ".tex": "TikZ as a LaTeX document",
    ".tikz": "TikZ picture",
}
MOVING_FORMATS = {".pdf": "PDF pages", ".html": "Animation in a web page", ".svg": "Animated SVG"}


def save_pages(
    pages: Sequence[Page], path: str | os.PathLike[str], style: Style | None = None, cancel: Cancel = None
) -> tuple[str, ...]:
    """Write the format of the path's extension, and return notices of what was left out.

    Several pages need one of `MOVING_FORMATS`, unless they are sheets: outside PDF, those are joined into one.
    """
    extension = Path(path).suffix.lower()
    if pages[0].columns and extension != ".pdf":
        pages = [one_sheet(pages)]
    formats = MOVING_FORMATS if len(pages) > 1 else {**FIGURE_FORMATS, **MOVING_FORMATS}
    if extension not in formats:
        what = "several pages" if len(pages) > 1 else "a figure"
        raise ct.InputError(f"The name of a file for {what} must end in one of {', '.join(formats)}.")
    album = Album(pages, style or Style(), cancel)
    content = _encode(album, extension)
    with ct.atomic_write(path) as stream:
        stream.write(content)
    return album.notices


def scene_image(shown: Scene | Page, style: Style | None = None) -> QImage:
    """The PNG figure as an image, for the clipboard."""
    from .painting import paint_image

    [figure] = Album([shown if isinstance(shown, Page) else Page([shown])], style or Style())
    return paint_image(figure)


def _encode(album: Album, extension: str) -> bytes:
    if extension == ".html" or (extension == ".svg" and len(album.pages) > 1):
        animate = web_page if extension == ".html" else animated_svg
        return animate(album, [page.seconds for page in album.pages]).encode()
    writers = {".svg": svg_text, ".tex": tikz_document, ".tikz": tikz_picture}
    if extension in writers:
        return writers[extension](*album).encode()
    from .painting import pdf_bytes, png_bytes

    return pdf_bytes(album) if extension == ".pdf" else png_bytes(*album)
