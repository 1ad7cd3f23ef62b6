"""The four shapes that every format can draw, and a scene's layers as such shapes. Lengths are in pixels."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..layout.curves import flatten
from ..layout.units import Points
from ..scene.layers import ARROWHEAD, SIGN_WIDTH, Arrows, Layer, Pen, Stage, Stamps, Strokes, Texts
from ..scene.lettering import Line
from ..scene.texts import plate_halves


@dataclass(frozen=True, eq=False)
class Paths:
    """`points` has the two ends of each straight line, and `curves` the four points of each Bézier curve."""

    name: str
    points: Points
    curves: Points
    pen: Pen
    rounded: bool = False


@dataclass(frozen=True, eq=False)
class Circles:
    name: str
    points: Points
    radius: float
    fill: str
    rim: Pen | None


@dataclass(frozen=True, eq=False)
class Polygons:
    name: str
    points: Points
    fill: str


@dataclass(frozen=True, eq=False)
class Words:
    """Lines of text, centred on their points."""

    name: str
    points: Points
    lines: Sequence[Line]
    size: float
    colour: str
    plate: str | None = None

    @property
    def boxes(self) -> Points:
        """The top left and bottom right corners of each line's plate."""
        halves = plate_halves(self.lines, self.size)
        return np.stack([self.points - halves, self.points + halves], axis=1)


Shape = Paths | Circles | Polygons | Words
NO_CURVES = np.empty((0, 4, 2))


@dataclass(frozen=True, eq=False)
class Figure:
    """`shapes` from the bottom up. `paper` is None if it is transparent; `vertices` are those of the first scene."""

    title: str
    size: tuple[float, float]
    points_per_pixel: float
    paper: str | None
    shapes: Sequence[Shape]
    vertices: Points

    @property
    def names(self) -> list[str]:
        """The name of each shape, numbered where an earlier one has it too."""
        counts, names = Counter[str](), []
        for shape in self.shapes:
            counts[shape.name] += 1
            names.append(shape.name if counts[shape.name] == 1 else f"{shape.name}_{counts[shape.name]}")
        return names


def shapes_of(layers: Iterable[Layer], stage: Stage) -> Iterator[Shape]:
    for layer in (layer for layer in layers if len(layer.at)):
        match layer:
            case Strokes():
                lines, curves = map(stage.camera.to_screen, stage.geometry.shapes(layer.at))
                yield Paths(layer.name, lines, curves, layer.pen)
            case Arrows():
                centres, directions = layer.poses(stage)
                turns = np.stack([directions, directions[:, ::-1] * (-1, 1)], axis=1)
                yield Polygons(layer.name, centres[:, None] + layer.length * ARROWHEAD @ turns, layer.colour)
            case Stamps():
                centres, disc = layer.at.points(stage), layer.disc
                yield Circles(layer.name, centres, disc.radius, disc.fill, disc.rim)
                if disc.sign and disc.rim:
                    lines = centres[:, None, None] + disc.radius * np.reshape(disc.sign, (-1, 2, 2))
                    pen = Pen(disc.rim.colour, SIGN_WIDTH * disc.radius)
                    yield Paths(f"{layer.name}-lines", lines.reshape(-1, 2, 2), NO_CURVES, pen, rounded=True)
            case Texts():
                yield Words(layer.name, layer.at.points(stage), layer.texts, layer.size, layer.colour, layer.plate)


def moved(shape: Shape, shift: Points) -> Shape:
    if isinstance(shape, Paths):
        return replace(shape, points=shape.points + shift, curves=shape.curves + shift)
    return replace(shape, points=shape.points + shift)


def bounds(shapes: Iterable[Shape]) -> Points:
    """The top left and bottom right corners of a box around all the shapes."""
    corners = []
    for shape in shapes:
        points, reach = shape.points.reshape(-1, 2), 0.0
        match shape:
            case Paths():
                points, reach = np.concatenate([points, flatten(shape.curves).reshape(-1, 2)]), shape.pen.width / 2
            case Circles():
                reach = shape.radius + (shape.rim.width / 2 if shape.rim else 0)
            case Words():
                points = shape.boxes.reshape(-1, 2)
        corners += [points.min(axis=0) - reach, points.max(axis=0) + reach]
    return np.array([np.min(corners, axis=0), np.max(corners, axis=0)]) if corners else np.zeros((2, 2))
