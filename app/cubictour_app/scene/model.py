"""Everything that a picture of a graph depends on, apart from the camera."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

import cubictour as ct

from ..layout import auto_layout
from ..layout.units import Ids, Points, to_scale
from .geometry import Geometry
from .overlay import Mark, Numbers, Overlay
from .palette import LIGHT, Palette

MOST_IN_A_CLIQUE = 30  # vertices

Mask = NDArray[np.bool_]
Colours = NDArray[np.uint32]


@dataclass(frozen=True, eq=False)
class Body:
    """The graph of a scene, as columns. A colour is 0xFFRRGGBB, or 0 for the usual one."""

    geometry: Geometry
    labels: NDArray[np.object_]
    weights: NDArray[Any]
    states: NDArray[np.uint8]
    directed: bool = False
    vertex_colours: Colours | None = None
    edge_colours: Colours | None = None
    start: int | None = None
    finish: int | None = None

    @classmethod
    def of(cls, graph: ct.Graph, positions: Points | None = None) -> Body:
        """Without `positions`, the graph's own are completed by a layout and brought to the app's scale."""
        if positions is None:
            positions = to_scale(auto_layout(graph), graph.ends)
        labels = np.fromiter(map(str, graph.labels), object)
        geometry = Geometry(positions, graph.ends.astype(np.intp))
        return cls(geometry, labels, graph.weights, graph.states, graph.directed)

    @cached_property
    def degrees(self) -> Ids:
        return np.bincount(self.geometry.ends.ravel(), minlength=len(self.labels))

    @cached_property
    def weighted(self) -> bool:
        return bool((self.weights[:100] != 1).any() or (self.weights != 1).any())

    @cached_property
    def is_point_set(self) -> bool:
        """Whether edges are drawn only where they matter. A small complete graph without weights is no map."""
        return self.geometry.is_point_set and (len(self.labels) > MOST_IN_A_CLIQUE or self.weighted)

    @cached_property
    def coloured_edges(self) -> Mask:
        return np.zeros(len(self.states), bool) if self.edge_colours is None else self.edge_colours.astype(bool)

    @cached_property
    def special_edges(self) -> Ids:
        """Those that the user has forced, forbidden or coloured."""
        return np.flatnonzero((self.states != ct.EdgeState.FREE) | self.coloured_edges)


@dataclass(frozen=True, eq=False)
class Scene:
    """`maths` shows a label such as v_1 as a formula. Vertices that do not have `degree`, if given, are flagged."""

    body: Body
    overlay: Overlay = field(default_factory=Overlay)
    title: str = ""
    palette: Palette = LIGHT
    labels: bool = True
    weights: bool = True
    tour: bool = True
    maths: bool = False
    degree: int | None = None

    @classmethod
    def of(cls, graph: ct.Graph, overlay: Overlay | None = None, positions: Points | None = None) -> Scene:
        return Scene(Body.of(graph, positions), overlay or Overlay(), graph.name)

    def marked(self, overlay: Overlay) -> Self:
        return replace(self, overlay=overlay)

    def moved(self, positions: Points) -> Self:
        return replace(self, body=replace(self.body, geometry=self.body.geometry.moved(positions)))

    @property
    def vertex_count(self) -> int:
        return len(self.body.labels)

    @property
    def degrees(self) -> Ids:
        return self.body.degrees

    @cached_property
    def geometry(self) -> Geometry:
        """Of a set of points, only the edges that are marked or special are drawn."""
        whole = self.body.geometry
        if not self.body.is_point_set:
            return whole
        shown = [self.body.special_edges, *(np.asarray(ids, np.intp) for ids in self._edges_by_mark.values())]
        if self.overlay.shares is not None:
            shown.append(np.flatnonzero(self.overlay.shares))
        return Geometry(whole.positions, whole.ends, np.unique(np.concatenate(shown)))

    def drawn_among(self, edges: Ids) -> Ids:
        """Those of the ascending `edges` that are drawn."""
        if not (self.body.is_point_set and len(edges)):
            return edges
        drawn = self.geometry.edges
        return drawn.compress(edges.take(edges.searchsorted(drawn), mode="clip") == drawn)

    @cached_property
    def edge_marks(self) -> dict[Mark, Mask]:
        return _masks(len(self.body.states), self._edges_by_mark)

    @cached_property
    def vertex_marks(self) -> dict[Mark, Mask]:
        body, toured = self.body, np.asarray(self._edges_by_mark.get(Mark.TOUR, ()), np.intp)
        masks = _masks(self.vertex_count, dict(self.overlay.vertices))
        given = {Mark.TOUR: body.geometry.ends[toured], Mark.START: body.start, Mark.END: body.finish}
        for mark, vertices in given.items():
            if vertices is not None:
                masks[mark] = masks[mark].copy()
                masks[mark][vertices] = True
        return masks

    @cached_property
    def vertex_groups(self) -> Ids:
        """The number of each vertex's group in the overlay, or -1."""
        groups = np.full(self.vertex_count, -1)
        for number, group in enumerate(self.overlay.groups):
            groups[np.asarray(group, np.intp)] = number
        return groups

    @cached_property
    def memo(self) -> dict[Any, Any]:
        """For what a picture has worked out about this scene, and the next picture can use."""
        return {}

    @property
    def _edges_by_mark(self) -> dict[Mark, Numbers]:
        hidden = () if self.tour else (Mark.TOUR, Mark.AHEAD, Mark.ADDED, Mark.DROPPED)
        return {mark: edges for mark, edges in self.overlay.edges.items() if mark not in hidden}


def _masks(size: int, marked: dict[Mark, Numbers]) -> dict[Mark, Mask]:
    """The marks that nothing has share one mask."""
    masks = dict.fromkeys(Mark, np.zeros(size, bool))
    for mark, numbers in marked.items():
        masks[mark] = np.zeros(size, bool)
        masks[mark][np.asarray(numbers, np.intp)] = True
    return masks
