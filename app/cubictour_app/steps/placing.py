"""Where the vertices of the reduced graph lie: where they were a step before, unless that would hide something."""

import numpy as np

import cubictour as ct

from ..layout.parts import as_plane
from ..layout.spacing import distances_to_segments
from ..layout.units import VERTEX_RADIUS, Ids, Points, lengths, on_circle
from .tree import SearchTree

MOST_TIDIED = 64  # vertices
CLEARANCE = 2.8 * VERTEX_RADIUS
_COMPASS = on_circle(np.arange(12) * np.pi / 6)
_NUDGES = np.concatenate([np.zeros((1, 2)), *(_COMPASS * CLEARANCE * reach for reach in (0.5, 1, 1.6, 2.4))])
OPEN_TRIANGLE = 1.9 * CLEARANCE  # from its middle to a corner
_RELUCTANCE = 0.12  # the clearance that a unit of movement must gain


class Places:
    """A row for each vertex of the graph, and then one for each twin."""

    def __init__(self, tree: SearchTree, positions: Points) -> None:
        self._tree, self._count = tree, len(positions)
        self._known = {0: np.concatenate([positions, positions])}
        spanned = positions if len(positions) else np.zeros((1, 2))
        self._low, self._high = spanned.min(axis=0) - VERTEX_RADIUS, spanned.max(axis=0) + VERTEX_RADIUS

    def after(self, index: int) -> Points:
        pending = []
        while index not in self._known:
            pending.append(index)
            index = self._tree.before(index)
        places = self._known[index]
        for index in reversed(pending):
            places = self._known[index] = self._moved(places, self._tree.steps[index])
        return places

    def opened(self, index: int, corners: list[int], neighbours: list[int], live: list[int]) -> Points:
        """The corners of the triangle that a step contracts.

        A flat one is made regular, facing its `neighbours` as far as it can without covering a `live` vertex.
        """
        middle, old = self.after(index)[corners[0]], self.after(index - 1)[corners]
        sides = as_plane(old), as_plane(np.roll(old, 1, axis=0))
        if distances_to_segments(as_plane(middle), *sides).min() > 0.7 * CLEARANCE:
            return old
        turns = np.arange(12)[:, None, None] + np.array([(0, 4, 8), (0, 8, 4)])
        shapes = _COMPASS[turns.reshape(-1, 3) % 12]
        spokes = self.after(index)[neighbours] - middle
        options = middle + OPEN_TRIANGLE * shapes
        clear = lengths(options[:, :, None] - self.after(index)[live]).min(axis=(1, 2)) > CLEARANCE
        return np.asarray(options[((shapes * _directions(spokes)).sum(axis=(1, 2)) + 6 * clear).argmax()])

    def _moved(self, places: Points, step: ct.TraceStep) -> Points:
        tidy = self._count <= MOST_TIDIED
        if step.kind not in ("contract-triangle", "split") and not (tidy and step.kind == "contract-path"):
            return places
        places, reduced = places.copy(), step.reduced
        ends = np.array([edge.ends for edge in reduced.edges.values()], np.intp)
        about, live = list(reduced.about), np.array(list(reduced.vertices))
        if step.kind == "contract-triangle":
            inset = np.minimum(1.3 * CLEARANCE, (self._high - self._low) / 2)  # leaves room for the opened triangle
            places[about[0]] = np.clip(places[about].mean(axis=0), self._low + inset, self._high - inset)
            movers = about[:1]
            if len(live) == 2:  # three parallel edges need length to be told apart
                corners = self._low + inset, self._high - inset
                places[live[live != about[0]]] = np.where(places[about[0]] > np.mean(corners, axis=0), *corners)
        elif step.kind == "split":
            pulls = [_pull(places, ends, vertex) for vertex in about]
            shift = 1.1 * CLEARANCE * _COMPASS[(_COMPASS @ (pulls[0] - pulls[1])).argmax()]
            places[about], movers = places[about] + [shift, -shift], [*about, *live, *about]
        else:
            forced = np.array([edge.ends for edge in reduced.edges.values() if edge.forced], np.intp)
            movers = _crowded(places, live, forced)
        for vertex in movers if tidy else ():
            places[vertex] = self._clearest(places, live, ends, vertex)
        return places

    def _clearest(self, places: Points, live: Ids, ends: Ids, vertex: int) -> Points:
        """The spot nearby where the vertex is off other edges, and its own edges are off other vertices."""
        options = np.clip(places[vertex] + _NUDGES, self._low, self._high)
        plane, spots, others = as_plane(places), as_plane(options)[:, None], live[live != vertex]
        own = (ends == vertex).any(axis=1)
        gaps = [abs(spots - plane[others]) / 2.4, distances_to_segments(spots, *plane[ends[~own]].T)]
        for neighbour in ends[own].sum(axis=1) - vertex:
            gaps.append(distances_to_segments(plane[others[others != neighbour]], spots, plane[neighbour]))
        clearance = np.hstack(gaps).min(axis=1, initial=CLEARANCE)
        return np.asarray(options[(clearance - _RELUCTANCE * lengths(options - places[vertex])).argmax()])


def _pull(places: Points, ends: Ids, vertex: int) -> Points:
    """The sum of the directions in which edges leave a vertex."""
    spokes = places[ends[(ends == vertex).any(axis=1)].sum(axis=1) - vertex] - places[vertex]
    return np.asarray(_directions(spokes).sum(axis=0))


def _directions(vectors: Points) -> Points:
    return np.asarray(vectors / np.maximum(lengths(vectors), 1e-9)[:, None])


def _crowded(places: Points, live: Ids, ends: Ids) -> list[int]:
    """The vertices that would seem to lie on one of these edges, and then the ends of those edges."""
    plane = as_plane(places)
    near = distances_to_segments(plane[live, None], *plane[ends].T) < 0.7 * CLEARANCE
    near &= (live[:, None, None] != ends).all(axis=2)
    return [*live[near.any(axis=1)].tolist(), *ends[near.any(axis=0)].ravel().tolist()]
