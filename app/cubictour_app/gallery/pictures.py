"""Thumbnails of the examples. They are images, not pixmaps, so a job can paint them."""

from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QImage, QPainter, QPolygonF

import cubictour as ct

from ..figures.painting import paint_thumbnail
from ..numerals import counted
from ..theme import Theme, mix

MOST_PICTURED_VERTICES = 3000
_TILT, _TURN = 0.62, 0.3  # radians: a mesh is seen from above and a little to one side
_LIGHT = np.array([-0.35, 0.55, 0.76])


class Picture(NamedTuple):
    """`image` is None for a graph too large to make out."""

    image: QImage | None
    size: str


def picture_of(source: str, side: int, theme: Theme) -> Picture:
    if ct.is_mesh(source):
        mesh = ct.read_mesh(source)
        return Picture(_paint_mesh(mesh, side, theme), counted(mesh.triangle_count, "triangle"))
    graph = ct.read_graph(source)
    size = f"{counted(graph.vertex_count, 'vertex', 'vertices')}, {counted(graph.edge_count, 'edge')}"
    if graph.vertex_count > MOST_PICTURED_VERTICES:
        return Picture(None, size)
    return Picture(paint_thumbnail(graph, side, theme.muted.name(), theme.tour.name()), size)


def _paint_mesh(mesh: ct.Mesh, side: int, theme: Theme) -> QImage:
    """Flat-shaded triangles, furthest first."""
    x, y, z = mesh.positions.T
    level = (x + 1j * z) * np.exp(1j * _TURN)
    upright = (level.imag + 1j * y) * np.exp(-1j * _TILT)
    seen = np.stack([level.real, upright.imag, upright.real], axis=1)
    seen = (seen - (seen.min(axis=0) + seen.max(axis=0)) / 2) * 0.9 * side / np.ptp(seen[:, :2], axis=0).max()
    corners = seen[mesh.triangles]
    corners = corners[np.argsort(corners[..., 2].sum(axis=1))]
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    brightness = abs(normals @ _LIGHT) / np.linalg.norm(normals, axis=1)
    shadow, highlight = theme.accent.darker(170), mix(theme.accent, QColor("white"), 0.62)
    image = QImage(side, side, QImage.Format.Format_ARGB32_Premultiplied)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for triangle, light in zip((corners[..., :2] * [1, -1] + side / 2).tolist(), brightness.tolist(), strict=True):
            colour = mix(shadow, highlight, light**2)
            painter.setBrush(colour)
            painter.setPen(colour.darker(112))
            painter.drawPolygon(QPolygonF([QPointF(*corner) for corner in triangle]))
    return image
