"""Painting each kind of layer."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from PySide6.QtGui import QColor, QPainter, QPen

from ..scene.layers import Anchors, Arrows, Layer, Stage, Stamps, Strokes, Texts
from .batches import Steps, draw_curves, draw_lines, draw_sprites, draw_texts, pen
from .sprites import arrowhead_sprite, disc_sprite

EDGES_A_STEP = 5000


@dataclass(frozen=True, eq=False)
class Dots:
    """Plain squares, for when there are too many vertices to draw properly in every frame."""

    at: Anchors
    colour: str


def paint_layers(painter: QPainter, layers: Iterable[Layer | Dots], stage: Stage) -> Steps:
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    ratio = painter.device().devicePixelRatioF()
    for layer in (layer for layer in layers if len(layer.at)):
        match layer:
            case Strokes():
                yield from _strokes(painter, layer, stage)
            case Stamps():
                yield from draw_sprites(painter, layer.at.points(stage), disc_sprite(layer.disc, ratio))
            case Texts():
                yield from draw_texts(painter, layer.at.points(stage), layer)
            case Arrows():
                centres, directions = layer.poses(stage)
                degrees = np.degrees(np.arctan2(directions[:, 1], directions[:, 0]))
                yield from draw_sprites(painter, centres, arrowhead_sprite(layer.colour, layer.length, ratio), degrees)
            case Dots():
                painter.setPen(QPen(QColor(layer.colour), min(7, max(2, 1.2 * stage.camera.radius))))
                painter.drawPointsNp(*np.ascontiguousarray(layer.at.points(stage).T))
                yield


def _strokes(painter: QPainter, layer: Strokes, stage: Stage) -> Steps:
    stroke = pen(*layer.pen)
    for start in range(0, len(layer.at), EDGES_A_STEP):
        lines, curves = stage.geometry.shapes(layer.at[start : start + EDGES_A_STEP])
        yield from draw_lines(painter, stage.camera.to_screen(lines), stroke)
        if len(curves):
            yield from draw_curves(painter, stage.camera.to_screen(curves), stroke)
