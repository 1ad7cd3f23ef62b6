"""Arrays of lines, curves, sprites and text, drawn with few calls.

Each function is a generator that pauses after about a millisecond of work, so a huge picture can be drawn between
events. Coordinates are in device-independent pixels.
"""

from collections.abc import Generator
from typing import Any

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPainterPath, QPen, QPixmap
from shiboken6 import Shiboken

from ..layout.curves import flatten
from ..layout.units import Points
from ..scene.layers import Texts
from ..scene.lettering import SCRIPT_SIZE, Formula

Steps = Generator[None, None, None]

PIXELS_A_STEP = 15_000  # of line length
PIXELS_A_LINE = 15  # the fixed cost of a line, in the same measure
FEW_LINES = 20  # one step, however long they are
SPRITES_A_STEP = 500
TEXTS_A_STEP = 50
SMOOTH_CURVES = 300  # more than this many are drawn as polylines


def pen(colour: str, width: float, dashes: tuple[float, ...] = ()) -> QPen:
    """Flat caps, because Qt draws round ones ten times slower, and vertices cover the ends anyway."""
    result = QPen(QColor(colour), width, Qt.PenStyle.SolidLine, Qt.PenCapStyle.FlatCap)
    if dashes:
        result.setDashPattern(list(dashes))
    return result


def translucent(colour: str, opacity: float) -> QColor:
    result = QColor(colour)
    result.setAlphaF(opacity)
    return result


def draw_lines(painter: QPainter, lines: Points, stroke: QPen) -> Steps:
    """`lines` has the shape (lines, 2, 2), which in memory is an array of QLineF: Qt reads it in place."""
    lines = np.ascontiguousarray(lines, np.float64)
    for batch in _batches(lines, stroke) if len(lines) > FEW_LINES else [lines] * bool(len(lines)):
        painter.setPen(stroke)
        painter.drawLines(_pointer(batch, QLineF), len(batch))
        yield


def _batches(lines: Points, stroke: QPen) -> list[Points]:
    spans = np.abs(lines[:, 1] - lines[:, 0])
    work = np.cumsum(np.minimum(spans[:, 0] + spans[:, 1], 2000) + PIXELS_A_LINE)
    dashes_cost = 1 if stroke.style() == Qt.PenStyle.SolidLine else 8
    return np.split(lines, np.flatnonzero(np.diff(work * dashes_cost // PIXELS_A_STEP)) + 1)


def draw_curves(painter: QPainter, controls: Points, stroke: QPen) -> Steps:
    if len(controls) > SMOOTH_CURVES:
        points = flatten(controls, 8)
        yield from draw_lines(painter, np.stack([points[:, :-1], points[:, 1:]], axis=2).reshape(-1, 2, 2), stroke)
        return
    for start, *rest in controls.tolist():
        path = QPainterPath(QPointF(*start))
        path.cubicTo(*(QPointF(*point) for point in rest))
        painter.strokePath(path, stroke)
        yield


def draw_sprites(painter: QPainter, centres: Points, pixmap: QPixmap, degrees: Points | None = None) -> Steps:
    """`pixmap` is a square of device pixels. Each copy is turned clockwise by its `degrees`, if there are any."""
    ratio = painter.device().devicePixelRatioF()
    side = pixmap.width()
    fragments = np.empty((len(centres), 10))  # the fields of QPainter.PixmapFragment
    fragments[:, :2] = snapped(centres, ratio)
    fragments[:, 2:] = (0, 0, side, side, 1 / ratio, 1 / ratio, 0, 1)
    if degrees is not None:
        fragments[:, :2], fragments[:, 8] = centres, degrees
    painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform, degrees is not None)
    step = max(20, min(SPRITES_A_STEP, SPRITES_A_STEP * 400 // side**2))
    for start in range(0, len(fragments), step):
        batch = fragments[start : start + step]
        painter.drawPixmapFragments(_pointer(batch, QPainter.PixmapFragment), len(batch), pixmap)
        yield


def draw_texts(painter: QPainter, centres: Points, layer: Texts) -> Steps:
    """Centred single lines, each on a rounded plate if that has a colour."""
    font, small = _font(layer.size), _font(layer.size * SCRIPT_SIZE)
    painter.setFont(font)
    metrics, ink = QFontMetricsF(font), QColor(layer.colour)
    plate = QColor(layer.plate) if layer.plate else None
    height, drop = metrics.capHeight() + 6, metrics.capHeight() / 2
    points = snapped(centres, painter.device().devicePixelRatioF()).tolist()
    for index, ((x, y), text) in enumerate(zip(points, layer.texts, strict=True), 1):
        if isinstance(text, Formula):
            base = metrics.horizontalAdvance(text.base)
            width = base + max(map(QFontMetricsF(small).horizontalAdvance, (text.below, text.above)))
        else:
            width = metrics.horizontalAdvance(text)
        if plate is not None:
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(plate)
            painter.drawRoundedRect(QRectF(x - width / 2 - 3, y - height / 2, width + 6, height), 6, 6)
        painter.setPen(ink)
        painter.drawText(QPointF(x - width / 2, y + drop), text.base if isinstance(text, Formula) else text)
        if isinstance(text, Formula):
            painter.setFont(small)
            for script, lowered in text.scripts:
                painter.drawText(QPointF(x - width / 2 + base, y + drop + lowered * layer.size), script)
            painter.setFont(font)
        if index % TEXTS_A_STEP == 0:
            yield


def _font(pixels: float) -> QFont:
    font = QFont()
    font.setPixelSize(max(round(pixels), 1))
    return font


def snapped(points: Points, ratio: float) -> Points:
    """On whole device pixels, where sprites and text stay sharp."""
    return np.rint(points * ratio) / ratio


def finish(steps: Steps) -> None:
    for _ in steps:
        pass


def _pointer(array: Points, kind: type) -> Any:
    return Shiboken.wrapInstance(array.ctypes.data, kind)
