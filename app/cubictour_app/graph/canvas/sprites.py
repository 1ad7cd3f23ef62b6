"""Small pictures that are drawn once and stamped many times: vertices, and the signs on vertices and edges."""

import math
from collections.abc import Callable
from functools import cache

from PySide6.QtCore import QLineF, QPointF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QPixmap

Sprite = Callable[[float], QPixmap]  # from the screen's pixel ratio to a square of device pixels

Sign = list[tuple[float, float, float, float]]  # lines within the unit circle
TICK: Sign = [(-0.45, 0.05, -0.12, 0.38), (-0.12, 0.38, 0.45, -0.32)]
CROSS: Sign = [(-0.36, -0.36, 0.36, 0.36), (-0.36, 0.36, 0.36, -0.36)]
MINUS: Sign = [(-0.45, 0, 0.45, 0)]
PLUS: Sign = [*MINUS, (0, -0.45, 0, 0.45)]
ALERT: Sign = [(0, -0.5, 0, 0.08), (0, 0.48, 0, 0.5)]


def disc(radius: float, fill: QColor, rim: QPen | None) -> Sprite:
    def draw(painter: QPainter) -> None:
        painter.setPen(rim or QPen(Qt.PenStyle.NoPen))
        painter.setBrush(fill)
        painter.drawEllipse(QPointF(), radius, radius)

    return _sprite(draw, radius + (rim.widthF() / 2 if rim else 0))


def badge(sign: Sign, radius: float, colour: QColor, ink: QColor) -> Sprite:
    def draw(painter: QPainter) -> None:
        painter.setPen(QPen(ink, 1.2))
        painter.setBrush(colour)
        painter.drawEllipse(QPointF(), radius + 0.5, radius + 0.5)
        painter.scale(radius, radius)
        painter.setPen(QPen(ink, 0.24, Qt.PenStyle.SolidLine, Qt.PenCapStyle.RoundCap))
        painter.drawLines([QLineF(*line) for line in sign])

    return _sprite(draw, radius + 1)


def _sprite(draw: Callable[[QPainter], None], reach: float) -> Sprite:
    @cache
    def pixmap(ratio: float) -> QPixmap:
        side = 2 * math.ceil(reach * ratio) + 2
        result = QPixmap(side, side)
        result.fill(Qt.GlobalColor.transparent)
        with QPainter(result) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.translate(side / 2, side / 2)
            painter.scale(ratio, ratio)
            draw(painter)
        return result

    return pixmap
