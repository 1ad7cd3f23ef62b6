"""The few kinds of thing that a picture is made of. Sizes are in pixels, and places are vertex numbers and edge ids.

A layer's `name` says what it shows. Figures name their groups and styles after it.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..layout.units import Ids, Points, lengths
from .camera import Camera
from .geometry import Geometry
from .lettering import Line

Sign = tuple[tuple[float, float, float, float], ...]  # lines within the unit circle
TICK: Sign = ((-0.45, 0.05, -0.12, 0.38), (-0.12, 0.38, 0.45, -0.32))
CROSS: Sign = ((-0.36, -0.36, 0.36, 0.36), (-0.36, 0.36, 0.36, -0.36))
MINUS: Sign = ((-0.45, 0, 0.45, 0),)
PLUS: Sign = (*MINUS, (0, -0.45, 0, 0.45))
ALERT: Sign = ((0, -0.5, 0, 0.08), (0, 0.48, 0, 0.5))
PLAY: Sign = ((-0.22, -0.38, 0.4, 0), (0.4, 0, -0.22, 0.38), (-0.22, 0.38, -0.22, -0.38), (-0.2, 0, 0.2, 0))
_HOOK = ((-0.3, -0.3), (-0.17, -0.5), (0.12, -0.53), (0.3, -0.36), (0.24, -0.14), (0, 0.04), (0, 0.16))
QUESTION: Sign = (*((*_HOOK[i], *_HOOK[i + 1]) for i in range(len(_HOOK) - 1)), (0, 0.53, 0, 0.55))
SIGN_WIDTH = 0.22  # of the radius
EDGE_REACH = 6  # pixels
ARROWHEAD = np.array([(0.5, 0), (-0.5, 0.4), (-0.3, 0), (-0.5, -0.4)])  # of length 1, pointing right


class Stage(NamedTuple):
    """What turns the places of layers into pixels, and pixels into places."""

    geometry: Geometry
    camera: Camera

    def vertex_at(self, pixel: Points) -> int | None:
        reach = max(1.25 * self.camera.radius, 3) / self.camera.scale
        return self.geometry.vertex_at(self.camera.to_world(pixel), reach)

    def edge_at(self, pixel: Points) -> int | None:
        return self.geometry.edge_at(self.camera.to_world(pixel), EDGE_REACH / self.camera.scale)


class Pen(NamedTuple):
    """`dashes` are the lengths of a dash and a gap, in widths."""

    colour: str
    width: float
    dashes: tuple[float, ...] = ()


class Disc(NamedTuple):
    """A circle, perhaps with a sign on it in the colour of its rim."""

    radius: float
    fill: str
    rim: Pen | None = None
    sign: Sign = ()
    opacity: float = 1.0


@dataclass(frozen=True, eq=False)
class Anchors:
    """Points at vertices, or at the share `along` of the way along edges, shifted by some pixels."""

    ids: Ids
    along: float | Points | None = None
    shift: Points | None = None

    def __len__(self) -> int:
        return len(self.ids)

    def points(self, stage: Stage) -> Points:
        geometry = stage.geometry
        world = geometry.positions[self.ids] if self.along is None else geometry.along(self.ids, self.along)
        points = stage.camera.to_screen(world)
        return points if self.shift is None else points + self.shift


@dataclass(frozen=True, eq=False)
class Strokes:
    name: str
    at: Ids
    pen: Pen


@dataclass(frozen=True, eq=False)
class Arrows:
    """An arrowhead on each edge, with its tip `gap` before the second end."""

    name: str
    at: Ids
    colour: str
    length: float
    gap: float

    def poses(self, stage: Stage) -> tuple[Points, Points]:
        """The middle of each head, and the unit vector that it points along."""
        geometry, camera = stage
        tips, backs = (geometry.arrivals(self.at, (self.gap + back) / camera.scale) for back in (0, self.length))
        directions = (tips - backs) / np.maximum(lengths(tips - backs), 1e-12)[:, None]
        return camera.to_screen(tips) - directions * self.length / 2, directions


@dataclass(frozen=True, eq=False)
class Stamps:
    name: str
    at: Anchors
    disc: Disc


@dataclass(frozen=True, eq=False)
class Texts:
    """Centred lines, each on a rounded plate if that has a colour."""

    name: str
    at: Anchors
    texts: Sequence[Line]
    size: float
    colour: str
    plate: str | None = None


Layer = Strokes | Arrows | Stamps | Texts
