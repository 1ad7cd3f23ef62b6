"""Where everything in a drawing lies, and what is under the pointer."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from ..layout.curves import Curves, flatten
from ..layout.parts import as_plane
from ..layout.spacing import distances_to_segments
from ..layout.units import Ids, Points, is_point_set, lengths
from .spatial import BoxIndex

SIDES = np.array([(0.0, 1), (0, -1), (1, 0), (-1, 0)])  # below, above, right and left, in order of preference
_CROSSING_COSINES = (0.2, 0.2, 0.85, 0.85)  # text is wide, so above or below it meets all but level edges
PLACES = np.array([0.5, 0.4, 0.6, 0.3, 0.7])  # along an edge, for its text, in order of preference
_ARROW_SEGMENTS = 24


class Geometry:
    """Immutable. The indexes are built on first use, so a copy with moved vertices costs next to nothing.

    Given the ascending ids `only`, no other edge is found, and no other makes one of these bow aside.
    """

    def __init__(self, positions: Points, ends: Ids, only: Ids | None = None, curves: Curves | None = None) -> None:
        self.positions, self.ends = positions, ends
        self._only, self._curves = only, curves
        self._drawn_ends = ends if only is None else ends[only]

    def moved(self, positions: Points) -> Geometry:
        return Geometry(positions, self.ends, self._only, self._curves)

    @property
    def curves(self) -> Curves:
        if self._curves is None:
            self._curves = Curves(self._drawn_ends)
        return self._curves

    @cached_property
    def edges(self) -> Ids:
        """The ids of the edges that are drawn."""
        return np.arange(len(self.ends)) if self._only is None else self._only

    @cached_property
    def is_point_set(self) -> bool:
        return is_point_set(len(self.positions), self.ends)

    @cached_property
    def clearances(self) -> Points:
        """For each of `edges` and each of `PLACES` on it, the distance to the nearest other edge. Takes square time."""
        edges, rows = self.edges, np.arange(len(self.edges))
        bends = flatten(self._controls, 4)
        pieces = np.stack([bends[:, :-1], bends[:, 1:]], axis=2).reshape(-1, 2, 2)
        starts, stops = as_plane(np.concatenate([self.positions[self._drawn_ends[self.curves.straight]], pieces])).T
        is_own = rows[:, None] == np.concatenate([self.curves.straight, np.repeat(self.curves.curved, 4)])
        spots = (as_plane(self.along(edges, place))[:, None] for place in PLACES)
        distances = (np.where(is_own, np.inf, distances_to_segments(spot, starts, stops)) for spot in spots)
        return np.stack([distance.min(axis=1, initial=np.inf) for distance in distances], axis=1)

    @cached_property
    def _controls(self) -> Points:
        return self.curves.controls(self.positions)

    @cached_property
    def _vertex_index(self) -> BoxIndex:
        return BoxIndex(self.positions, self.positions)

    @cached_property
    def _edge_index(self) -> BoxIndex:
        first, second = self.positions[self._drawn_ends[:, 0]], self.positions[self._drawn_ends[:, 1]]
        low, high = np.minimum(first, second), np.maximum(first, second)
        low[self.curves.curved], high[self.curves.curved] = self._controls.min(axis=1), self._controls.max(axis=1)
        return BoxIndex(low, high)

    def shapes(self, edges: Ids) -> tuple[Points, Points]:
        """The straight ones of `edges` as pairs of points, and the curved ones as four Bézier points each."""
        curved, controls = self._curved(edges)
        return self.positions.take(self.ends.take(edges[~curved], axis=0), axis=0), controls

    def midpoints(self, edges: Ids) -> Points:
        return self.along(edges, 0.5)

    def along(self, edges: Ids, share: float | Points) -> Points:
        """The point at that share of the way along each edge."""
        t, ends = (np.zeros(len(edges)) + share)[:, None], self.positions[self.ends[edges]]
        points: Points = (1 - t) * ends[:, 0] + t * ends[:, 1]
        curved, controls = self._curved(edges)
        if len(controls):
            for _ in range(3):
                controls = controls[:, :-1] + t[curved, None] * np.diff(controls, axis=1)
            points[curved] = controls[:, 0]
        return points

    def arrivals(self, edges: Ids, distance: float) -> Points:
        """The point of each edge that lies about `distance` before its second end."""
        ends = self.positions[self.ends[edges]]
        shares = 1 - distance / np.maximum(lengths(ends[:, 1] - ends[:, 0]), max(distance, 1e-9))
        curved, controls = self._curved(edges)
        if len(controls):
            backwards = flatten(controls, _ARROW_SEGMENTS)[:, ::-1]
            walked = np.cumsum(lengths(np.diff(backwards, axis=1)), axis=1)
            whole = np.minimum((walked < distance).sum(axis=1), _ARROW_SEGMENTS - 1)
            rows = np.arange(len(whole))
            piece = np.diff(walked, axis=1, prepend=0)[rows, whole]
            part = 1 - np.clip((walked[rows, whole] - distance) / np.maximum(piece, 1e-9), 0, 1)
            shares[curved] = 1 - (whole + part) / _ARROW_SEGMENTS
        return self.along(edges, shares)

    def free_sides(self, vertices: Ids) -> Points:
        """For each vertex, the `SIDES` in order, first that where a line of text is least in the way of its edges."""
        rows = np.full(len(self.positions), -1)
        rows[vertices] = np.arange(len(vertices))
        edges, end = np.nonzero(rows[self._drawn_ends] >= 0)
        owners = self._drawn_ends[edges, end]
        spokes = self.along(self.edges[edges], 0.25 + end / 2) - self.positions[owners]
        crosses = spokes @ SIDES.T > lengths(spokes)[:, None] * _CROSSING_COSINES
        crossings = np.zeros((len(vertices), len(SIDES)))
        np.add.at(crossings, rows[owners], crosses)
        return np.asarray(SIDES[crossings.argsort(axis=1, kind="stable")])

    def outline(self) -> Points:
        """Points that span the whole drawing, loops and bows included."""
        return np.concatenate([self.positions, flatten(self._controls, 4).reshape(-1, 2)])

    def vertices_in(self, low: Points, high: Points) -> Ids:
        return self._vertex_index.touching(low, high)

    def edges_near(self, low: Points, high: Points) -> Ids:
        """At least the edges that pass through the box."""
        found = self._edge_index.touching(low, high)
        return found if self._only is None else self._only[found]

    def vertex_at(self, point: Points, reach: float) -> int | None:
        near = self.vertices_in(point - reach, point + reach)
        return _nearest(near, lengths(self.positions[near] - point), reach)

    def edge_at(self, point: Points, reach: float) -> int | None:
        near = self.edges_near(point - reach, point + reach)
        curved, controls = self._curved(near)
        distances = _distances(point, self.positions[self.ends[near]])
        distances[curved] = _distances(point, flatten(controls))
        return _nearest(near, distances, reach)

    def _curved(self, edges: Ids) -> tuple[np.ndarray, Points]:
        """Which of `edges` are curved, and the control points of those."""
        ids = self.curves.curved if self._only is None else self._only[self.curves.curved]
        if not len(ids):
            return np.zeros(len(edges), bool), np.empty((0, 4, 2))
        places = np.minimum(np.searchsorted(ids, edges), len(ids) - 1)
        curved = ids[places] == edges
        return curved, self._controls[places[curved]]


def _distances(point: Points, polylines: Points) -> Points:
    starts, along = polylines[:, :-1] - point, np.diff(polylines, axis=1)
    share = -(starts * along).sum(axis=2) / np.maximum((along * along).sum(axis=2), 1e-18)
    return np.asarray(lengths(starts + np.clip(share, 0, 1)[..., None] * along).min(axis=1))


def _nearest(ids: Ids, distances: Points, reach: float) -> int | None:
    return int(ids[distances.argmin()]) if len(ids) and distances.min() <= reach else None
