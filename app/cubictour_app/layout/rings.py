"""A drawing in rings, which shows an automorphism as a rotation about the centre.

One vertex of each ring is placed, and the others follow by turning. Stress majorisation under that constraint gives a
start. Then each ring in turn moves to the place with the fewest crossings, the shortest edges and the most room. With
few rings the places lie on a polar grid, which lines the rings up, and often gives mirror symmetry too.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

import cubictour as ct

from . import parts
from .measures import crossing, mirror_heading, upright
from .parts import Cancel, Numbers, Plane
from .rotations import Rotation, rotations
from .spacing import CLEARANCE, EDGE_CLEARANCE, distances_to_segments, nearest_distances
from .units import EDGE_LENGTH, VERTEX_RADIUS, Ends

MOST_VERTICES, MOST_EDGES = 300, 600
MOST_MEAN_DEGREE = 10
MOST_ROTATIONS = 4  # that are tried
FEW_RINGS = 7
STARTS = 16
WORK = 1_600_000  # pairs of things compared for one rotation; the search that passes this is the last
SWEEPS = 4
MIRROR_DISCOUNT = 0.75
SLANT = 0.5  # crossings that an edge counts for if it runs neither along a radius nor between equal radii
_NUDGES = np.append(0, np.outer([10, 25], np.exp(2j * np.pi * np.arange(6) / 6)))

Reals = NDArray[np.floating]


def takes(matrix: Any) -> bool:
    count = matrix.shape[0]
    small = count <= MOST_VERTICES and matrix.nnz <= min(2 * MOST_EDGES, MOST_MEAN_DEGREE * count)
    return bool(small and not parts.components(matrix).any())


def ring_drawing(matrix: Any, cancel: Cancel) -> tuple[Plane, int] | None:
    """The best drawing of a small connected graph with the order of its rotation, or None if it has no clear one."""
    from scipy.sparse.csgraph import shortest_path

    count, ends = matrix.shape[0], parts.edges_of(matrix)
    if count < 3 or not takes(matrix):
        return None
    hops = shortest_path(matrix, unweighted=True)
    group = ct.automorphisms(ct.Graph.from_arrays(count, ends), cancel=cancel)
    tried = [
        (*_Rings(rotation, ends, hops).best(cancel), rotation.order)
        for rotation in _varied(rotations(group.generators, hops))
    ]
    clear = [each for each in tried if nearest_distances(each[1]).min() > 2.2 * VERTEX_RADIUS]
    if not clear:
        return None
    _, plane, order = min(clear, key=lambda each: each[0])
    return upright(plane, ends), order


def _varied(found: list[Rotation]) -> list[Rotation]:
    """The first few, leaving the last turn to another order if there is one worth seeing."""
    worthy = [rotation for rotation in found if 2 * rotation.order >= found[0].order]
    lower = [rotation for rotation in worthy[MOST_ROTATIONS - 1 :] if rotation.order < found[0].order]
    return (worthy[: MOST_ROTATIONS - 1] + (lower or worthy[MOST_ROTATIONS - 1 :]))[:MOST_ROTATIONS]


class _Rings:
    """`seats` are the places of the first vertices of the rings, along the last axis of an array."""

    def __init__(self, rotation: Rotation, ends: Ends, hops: Reals) -> None:
        self._rings, self._ends, self._hops = rotation.rings, ends, hops
        self._turns = np.exp(2j * np.pi * np.arange(rotation.order) / rotation.order)
        self._radius = max(EDGE_LENGTH * (0.6 + 0.5 * len(hops) ** 0.5), 1.6 * CLEARANCE * rotation.order / np.pi / 2)
        self._arcs = np.concatenate([ends, ends[:, ::-1]])
        self._work = 0
        self._grid = None
        if len(self._rings) <= FEW_RINGS:
            spokes = 2 * rotation.order * (1 if len(self._rings) <= 4 else 2)
            levels = np.linspace(1, 0.25, 4 + len(self._rings) // 2 * 2)
            self._grid = self._radius * np.outer(levels, np.exp(2j * np.pi * np.arange(spokes) / spokes)).ravel()

    def best(self, cancel: Cancel) -> tuple[float, Plane]:
        """The cost of one sector, and the drawing."""
        results = []
        for seats in self._starts():
            seats = self._improve(seats, cancel)
            cost, plane = float(self._cost(seats[None], np.arange(len(seats)))[0]), self._planes(seats[None])[0]
            results.append((cost * (1 if mirror_heading(plane, self._ends) is None else MIRROR_DISCOUNT), plane))
            if self._work > WORK:
                break
        return min(results, key=lambda result: result[0])

    def _planes(self, seats: Plane) -> Plane:
        planes = np.zeros((len(seats), len(self._hops)), seats.dtype)
        planes[:, self._rings] = seats[..., None] * self._turns
        return planes

    def _starts(self) -> Plane:
        """The most promising first. On a grid, random seats compete with those of least stress."""
        starts = self._relaxed()
        if self._grid is not None:
            starts *= self._radius / np.take_along_axis(starts, abs(starts).argmax(axis=1)[:, None], axis=1)
            scattered = np.random.default_rng(0).choice(self._grid, (20 * STARTS, len(self._rings)))
            snapped = self._grid[abs(starts[..., None] - self._grid).argmin(axis=2)]
            starts = np.unique(np.concatenate([snapped, scattered]), axis=0)
        costs = self._cost(starts, np.arange(len(self._rings)))
        return np.asarray(starts[np.unique(costs.round(2), return_index=True)[1][:STARTS]])

    def _relaxed(self) -> Plane:
        hops = self._hops[self._rings[:, 0]]
        weights = (hops > 0) / np.maximum(hops, 1) ** 2
        seats = parts.as_plane(np.random.default_rng(0).normal(size=(STARTS, len(hops), 2))) * hops.mean() / 2
        for _ in range(int(np.clip(100_000 // hops.size, 20, 20 + 4 * len(hops)))):
            spans = seats[..., None] - self._planes(seats)[:, None]
            seats = seats + 0.8 * (spans * weights * (hops / (abs(spans) + 1e-9) - 1)).sum(axis=2) / weights.sum(axis=1)
        return np.asarray(seats * 1.2 * EDGE_LENGTH)

    def _improve(self, seats: Plane, cancel: Cancel) -> Plane:
        for _ in range(SWEEPS):
            before = seats
            for ring in range(len(seats)):
                parts.check(cancel)
                places = seats[ring] + _NUDGES if self._grid is None else self._grid
                trials = np.tile(seats, (len(places), 1))
                trials[:, ring] = places
                seats = trials[self._cost(trials, np.array([ring])).argmin()]
            if (seats == before).all() or self._work > 2 * WORK:
                break
        return seats

    def _cost(self, seats: Plane, rings: Numbers) -> Reals:
        """For each row of seats, the flaws that the first vertices of `rings` and their edges have a part in."""
        planes, ends, own = self._planes(seats.astype(np.complex64)), self._ends, self._rings[rings, 0]
        arcs = self._arcs[np.isin(self._arcs[:, 0], own)]
        share = np.where(np.isin(arcs[:, 1], self._rings[rings]), 0.5, 1)  # such an edge is met from both of its ends
        self._work += len(seats) * (len(arcs) + len(own)) * len(ends)
        tails, heads = planes[:, arcs[:, 0], None], planes[:, arcs[:, 1], None]
        starts, stops, points = planes[:, None, ends[:, 0]], planes[:, None, ends[:, 1]], planes[:, own, None]
        apart = ~(arcs[:, None, :, None] == ends[:, None]).any(axis=(2, 3))
        on_edges = (crossing(tails, heads, starts, stops) & apart).sum(axis=2) + abs(heads - tails)[..., 0] / 120
        ratios = heads[..., 0] / (tails[..., 0] + 1e-6)
        on_edges += SLANT * ((abs(np.angle(ratios)) > 1e-3) & (abs(abs(ratios) - 1) > 1e-3))
        passing = _shortfall(distances_to_segments(planes[:, None], tails, heads), 1.5 * EDGE_CLEARANCE)
        on_edges += 6 * (passing * (arcs[..., None] != np.arange(planes.shape[1])).all(axis=1)).sum(axis=2)
        passed = _shortfall(distances_to_segments(points, starts, stops), 1.5 * EDGE_CLEARANCE)
        near = _shortfall(abs(points - planes[:, None]), EDGE_LENGTH).sum(axis=(1, 2)) - len(own)
        return np.asarray(
            on_edges @ share + 6 * (passed * (own[:, None, None] != ends).all(axis=2)).sum(axis=(1, 2)) + 6 * near
        )


def _shortfall(distances: Reals, wanted: float) -> Reals:
    return np.maximum(1 - distances / wanted, 0) ** 2
