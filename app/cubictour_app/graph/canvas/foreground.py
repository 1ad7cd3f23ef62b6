"""What is painted over the cached picture in every frame: the dragged part, the selection and the hover."""

from collections.abc import Iterator

import numpy as np

from ...layout.units import Points
from ...painting.layers import Dots
from ...scene.layers import Anchors, Layer, Pen, Strokes
from ...scene.picture import Picture
from ..document import Selection
from ..drawing import Ids, union
from .backdrop import View

DETAILED = 400  # vertices and edges that are drawn properly; more are sketched
SKETCHED = 8000  # of each; more are sampled


class Foreground:
    """Keeps its layers until what they depend on changes, which in a drag is nothing."""

    def __init__(self) -> None:
        self._key: tuple[object, ...] = ()
        self._layers: list[Layer | Dots] = []

    def layers(
        self, view: View, positions: Points, loose: Selection, selection: Selection, hover: Selection
    ) -> list[Layer | Dots]:
        """`loose` is missing from the cached picture, and `positions` are where the vertices are just now."""
        key = (view.scene, view.camera.scale, view.camera.boost, loose, selection, hover)
        if key != self._key or max(len(loose), len(selection)) > DETAILED:
            self._key = key
            self._layers = [layer for layer in _layers(view, positions, loose, selection, hover) if len(layer.at)]
        return self._layers


def _layers(
    view: View, positions: Points, loose: Selection, selection: Selection, hover: Selection
) -> Iterator[Layer | Dots]:
    picture, palette = Picture(view.scene, view.camera), view.scene.palette
    if len(loose) > DETAILED:
        yield from _sketch(*_in_view(loose, view, positions), palette.selection)
        return
    if loose:
        yield from picture.graph(union(loose.vertices, view.scene.drawing.ends[loose.edges]), loose.edges)
    vertices, edges = (
        _in_view(selection, view, positions) if len(selection) > DETAILED else (selection.vertices, selection.edges)
    )
    if not selection.holds(hover):
        yield from picture.highlight(hover.vertices, hover.edges, palette.hover)
    if len(vertices) + len(edges) <= DETAILED:
        yield from picture.highlight(vertices, edges, palette.selection)
    else:
        yield from _sketch(vertices, edges, palette.selection)


def _sketch(vertices: Ids, edges: Ids, colour: str) -> Iterator[Layer | Dots]:
    yield Strokes("sketch", edges, Pen(colour, 0))
    yield Dots(Anchors(vertices), colour)


def _in_view(part: Selection, view: View, positions: Points) -> tuple[Ids, Ids]:
    """The vertices and edges of `part` that are in view, thinned out if there are too many."""
    low, high = view.camera.to_world(np.array([(0, 0), (view.width, view.height)]))
    x, y = positions.T
    seen = (x >= low[0]) & (x <= high[0]) & (y >= low[1]) & (y <= high[1])
    edges = view.scene.drawn_among(part.edges)
    ends_seen = seen[view.scene.drawing.ends.take(edges, axis=0)]
    vertices, edges = part.vertices[seen[part.vertices]], edges[ends_seen[:, 0] | ends_seen[:, 1]]
    return vertices[:: len(vertices) // SKETCHED + 1], edges[:: len(edges) // SKETCHED + 1]
