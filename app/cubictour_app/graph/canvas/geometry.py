"""Where everything in a drawing lies, and what is under the pointer."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from ...layout.curves import Curves, flatten
from ...layout.units import Points, lengths
from ..drawing import Ids
from .spatial import BoxIndex

SIDES = np.array([(0.0, 1), (0, -1), (1, 0), (-1, 0)])  # below, above, right and left, in order of preference
_CROSSING_COSINES = (0.2, 0.2, 0.85, 0.85)  # text is wide, so above or below it meets all but level edges


class Geometry:
    """Immutable. The indexes are built on first use, so a copy with moved vertices costs next to nothing."""

    def __init__(self, positions: Points, ends: Ids, curves: Curves | None = None) -> None:
        self.positions, self.ends = positions, ends
        self.curves = curves or Curves(ends)

    def moved(self, positions: Points) -> Geometry:
        return Geometry(positions, self.ends, self.curves)

    @cached_property
    def _controls(self) -> Points:
        return self.curves.controls(self.positions)

    @cached_property
    def _vertex_index(self) -> BoxIndex:
        return BoxIndex(self.positions, self.positions)

    @cached_property
    def _edge_index(self) -> BoxIndex:
        first, second = self.positions[self.ends[:, 0]], self.positions[self.ends[:, 1]]
        low, high = np.minimum(first, second), np.maximum(first, second)
        low[self.curves.curved], high[self.curves.curved] = self._controls.min(axis=1), self._controls.max(axis=1)
        return BoxIndex(low, high)

    def shapes(self, edges: Ids) -> tuple[Points, Points]:
        """The straight ones of `edges` as pairs of points, and the curved ones as four Bézier points each."""
        curved, controls = self._curved(edges)
        return self.positions.take(self.ends.take(edges[~curved], axis=0), axis=0), controls

    def midpoints(self, edges: Ids) -> Points:
        points: Points = self.positions[self.ends[edges]].mean(axis=1)
        curved, controls = self._curved(edges)
        points[curved] = flatten(controls, 2)[:, 1]
        return points

    def free_sides(self, vertices: Ids) -> Points:
        """For each vertex, the one of `SIDES` where a line of text is least in the way of its edges."""
        rows = np.full(len(self.positions), -1)
        rows[vertices] = np.arange(len(vertices))
        edges, end = np.nonzero(rows[self.ends] >= 0)
        owners = self.ends[edges, end]
        spokes = self.midpoints(edges) - self.positions[owners]
        crosses = spokes @ SIDES.T > lengths(spokes)[:, None] * _CROSSING_COSINES
        crossings = np.zeros((len(vertices), len(SIDES)))
        np.add.at(crossings, rows[owners], crosses)
        return np.asarray(SIDES[crossings.argmin(axis=1)])

    def outline(self) -> Points:
        """Points that span the whole drawing, loops and bows included."""
        return np.concatenate([self.positions, flatten(self._controls, 4).reshape(-1, 2)])

    def vertices_in(self, low: Points, high: Points) -> Ids:
        return self._vertex_index.touching(low, high)

    def edges_near(self, low: Points, high: Points) -> Ids:
        """At least the edges that pass through the box."""
        return self._edge_index.touching(low, high)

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
        ids = self.curves.curved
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
