"""Small pictures that are drawn once and stamped many times: vertices, signs and arrowheads.

Each is a square of device pixels, for a screen with the pixel ratio `ratio`.
"""

import math
from collections.abc import Callable

from PySide6.QtCore import QLineF, QPointF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QPixmap, QPixmapCache

from ..scene.layers import ARROWHEAD, SIGN_WIDTH, Disc
from .batches import pen, translucent


def disc_sprite(disc: Disc, ratio: float) -> QPixmap:
    def draw(painter: QPainter) -> None:
        painter.setPen(pen(*disc.rim) if disc.rim else QPen(Qt.PenStyle.NoPen))
        painter.setBrush(translucent(disc.fill, disc.opacity))
        painter.drawEllipse(QPointF(), disc.radius, disc.radius)
        if disc.sign and disc.rim:
            painter.scale(disc.radius, disc.radius)
            painter.setPen(QPen(QColor(disc.rim.colour), SIGN_WIDTH, Qt.PenStyle.SolidLine, Qt.PenCapStyle.RoundCap))
            painter.drawLines([QLineF(*line) for line in disc.sign])

    return _sprite(repr(disc), draw, disc.radius + (disc.rim.width / 2 if disc.rim else 0), ratio)


def arrowhead_sprite(colour: str, length: float, ratio: float) -> QPixmap:
    def draw(painter: QPainter) -> None:
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(colour))
        painter.drawPolygon([QPointF(*corner) for corner in (ARROWHEAD * length).tolist()])

    return _sprite(f"arrowhead {colour} {length}", draw, length / 2, ratio)


def _sprite(name: str, draw: Callable[[QPainter], None], reach: float, ratio: float) -> QPixmap:
    key, result = f"{name} at {ratio}", QPixmap()
    if not QPixmapCache.find(key, result):
        side = 2 * math.ceil(reach * ratio) + 2
        result = QPixmap(side, side)
        result.fill(Qt.GlobalColor.transparent)
        with QPainter(result) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.translate(side / 2, side / 2)
            painter.scale(ratio, ratio)
            draw(painter)
        QPixmapCache.insert(key, result)
    return result
