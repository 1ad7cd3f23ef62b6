"""A figure as pixels or PDF: Qt paints the SVG, so the three formats cannot differ. Safe on any thread."""

import sys
from collections.abc import Iterable
from itertools import chain

import numpy as np
from PySide6.QtCore import QByteArray, QMarginsF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QGuiApplication, QImage, QImageWriter, QPageSize, QPainter, QPdfWriter
from PySide6.QtSvg import QSvgRenderer

import cubictour as ct

from ..jobs import Buffer
from ..scene import Scene
from ..scene.camera import Camera
from ..scene.layers import Pen
from .shapes import Circles, Figure, Paths, Shape
from .svg import svg_text

LEAST_ZOOM = 3.0  # pixels of an image for each of its figure
DOTS_PER_POINT = 300 / 72
MOST_PIXELS, MOST_PRINTED_PIXELS = 4000, 10_000  # on the longer side; the second is for the sake of 300 dpi
_POINTS_PER_METRE = 72 / 0.0254


def paint_image(figure: Figure, zoom: float | None = None) -> QImage:
    """The resolution is set so that the image prints as large as the other formats."""
    if zoom is None:
        longer = max(figure.size)
        printed = min(DOTS_PER_POINT * figure.points_per_pixel, MOST_PRINTED_PIXELS / longer)
        zoom = max(min(LEAST_ZOOM, MOST_PIXELS / longer), printed)
    width, height = (max(round(side * zoom), 1) for side in figure.size)
    image = QImage(width, height, QImage.Format.Format_RGB32 if figure.paper else QImage.Format.Format_ARGB32)
    if image.isNull():
        raise ct.InputError(f"There is not enough memory for an image of {width:,} by {height:,} pixels.")
    image.fill(QColor(figure.paper or Qt.GlobalColor.transparent))
    _need_fonts()
    with QPainter(image) as painter:
        _paint(figure, painter)
    density = round(zoom / figure.points_per_pixel * _POINTS_PER_METRE)
    image.setDotsPerMeterX(density)
    image.setDotsPerMeterY(density)
    return image


def paint_thumbnail(graph: ct.Graph, side: int, edge_colour: str, vertex_colour: str) -> QImage:
    """The bare graph, centred on a clear square, in lines that stay visible however far it is shrunk."""
    geometry = Scene.of(graph).geometry
    camera = Camera.fitting(geometry.outline(), np.full(2, 0.07 * side), np.full(2, 0.93 * side), largest=np.inf)
    weight = 0.92 * side * min(1.0, 8 / max(graph.vertex_count, 1) ** 0.5) ** 0.7
    lines, curves = map(camera.to_screen, geometry.shapes(geometry.edges))
    vertices = camera.to_screen(geometry.positions)
    shapes: list[Shape] = [
        Paths("edges", lines, curves, Pen(edge_colour, weight / 95)),
        Circles("vertices", vertices, weight / 49, vertex_colour, None),
    ]
    return paint_image(Figure("", (side, side), 1, None, shapes, vertices), 1)


def png_bytes(figure: Figure) -> bytes:
    buffer = Buffer()
    QImageWriter(buffer.device, b"png").write(paint_image(figure))
    return buffer.content


def pdf_bytes(figures: Iterable[Figure]) -> bytes:
    """A page for each figure, cropped to the first."""
    _need_fonts()
    first = next(figures := iter(figures))
    buffer = Buffer()
    writer = QPdfWriter(buffer.device)
    writer.setTitle(first.title)
    writer.setCreator("Cubic Tour")
    page = QSizeF(*(max(round(side * first.points_per_pixel), 1) for side in first.size))
    writer.setPageSize(QPageSize(page, QPageSize.Unit.Point, "", QPageSize.SizeMatchPolicy.ExactMatch))
    writer.setPageMargins(QMarginsF())
    with QPainter(writer) as painter:
        for figure in chain([first], figures):
            if figure is not first:
                writer.newPage()
            _paint(figure, painter)
    return buffer.content


def _paint(figure: Figure, painter: QPainter) -> None:
    box = QRectF(0, 0, painter.device().width(), painter.device().height())
    QSvgRenderer(QByteArray(svg_text(figure).encode())).render(painter, box)


def _need_fonts() -> None:
    """Qt has fonts only inside an application. On the command line, start one that needs no display."""
    if QGuiApplication.instance() is None:
        QGuiApplication(["cubictour", *([] if sys.platform in ("win32", "darwin") else ["-platform", "offscreen"])])
