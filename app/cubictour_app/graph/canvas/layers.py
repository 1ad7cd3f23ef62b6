"""The layers that a picture is made of. Each names vertices or edges and a look, and takes positions only when painted.

So the layers of a dragged part are worked out once, and every frame just paints them.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from PySide6.QtGui import QColor, QFont, QPainter, QPen

from ...layout.units import Points
from ..drawing import Ids
from .batches import Steps, draw_curves, draw_lines, draw_sprites, draw_texts
from .camera import Camera
from .geometry import Geometry
from .sprites import Sprite

EDGES_A_STEP = 5000


@dataclass(frozen=True)
class Stage:
    painter: QPainter
    geometry: Geometry
    camera: Camera


@dataclass(frozen=True, eq=False)
class Anchors:
    """Points at vertices, or at the middles of edges, shifted by some pixels."""

    ids: Ids
    on_edges: bool = False
    shift: Points | None = None

    def __len__(self) -> int:
        return len(self.ids)

    def points(self, stage: Stage) -> Points:
        geometry = stage.geometry
        points = stage.camera.to_screen(geometry.midpoints(self.ids) if self.on_edges else geometry.positions[self.ids])
        return points if self.shift is None else points + self.shift


@dataclass(frozen=True, eq=False)
class Strokes:
    at: Ids
    pen: QPen

    def paint(self, stage: Stage) -> Steps:
        for start in range(0, len(self.at), EDGES_A_STEP):
            lines, curves = stage.geometry.shapes(self.at[start : start + EDGES_A_STEP])
            yield from draw_lines(stage.painter, stage.camera.to_screen(lines), self.pen)
            if len(curves):
                yield from draw_curves(stage.painter, stage.camera.to_screen(curves), self.pen)


@dataclass(frozen=True, eq=False)
class Stamps:
    at: Anchors
    sprite: Sprite

    def paint(self, stage: Stage) -> Steps:
        return draw_sprites(stage.painter, self.at.points(stage), self.sprite)


@dataclass(frozen=True, eq=False)
class Texts:
    at: Anchors
    texts: Sequence[str]
    font: QFont
    colour: QColor
    plate: QColor | None = None

    def paint(self, stage: Stage) -> Steps:
        stage.painter.setFont(self.font)
        return draw_texts(stage.painter, self.at.points(stage), self.texts, self.colour, self.plate)


@dataclass(frozen=True, eq=False)
class Dots:
    """Plain squares, for when there are too many vertices to draw properly in every frame."""

    at: Anchors
    colour: QColor

    def paint(self, stage: Stage) -> Steps:
        stage.painter.setPen(QPen(self.colour, min(7, max(2, 1.2 * stage.camera.radius))))
        stage.painter.drawPointsNp(*np.ascontiguousarray(self.at.points(stage).T))
        yield


Layer = Strokes | Stamps | Texts | Dots


def paint_layers(layers: Iterable[Layer], stage: Stage) -> Steps:
    stage.painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    for layer in layers:
        if len(layer.at):
            yield from layer.paint(stage)
