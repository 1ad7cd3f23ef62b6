"""Stress layout: distances in the drawing follow distances in the graph.

Each vertex keeps its distance to its neighbours and to a set of pivots, which stand for the vertices nearest to them
(the sparse stress model of Ortmann, Klimenta and Brandes), starting from Brandes and Pich's pivot MDS. In a small graph
every vertex is a pivot, which is plain stress majorisation, and the best of several starts is kept.

Components of one size are laid out together, so array axes come in the order start, component, vertex, pivot.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

import cubictour as ct

from . import parts
from .metric import metric_layout
from .parts import Cancel, Numbers, Plane
from .spacing import CLEARANCE, clear_of_edges, push_apart
from .units import EDGE_LENGTH, Points, is_point_set

Reals = NDArray[np.floating]

TERMS = 300_000  # vertex-pivot pairs in a round, where the least number of pivots allows
LEAST_PIVOTS = 24
MOST_STARTS = 8
DAMPING = 0.85


def stress_layout(graph: ct.Graph, cancel: Cancel = None) -> Points:
    if is_point_set(graph.vertex_count, graph.ends):
        return metric_layout(graph, cancel)
    matrix = parts.adjacency(graph.vertex_count, graph.ends)
    component = parts.components(matrix)
    pivot_count = max(LEAST_PIVOTS, TERMS // max(graph.vertex_count, 1))
    plane = np.zeros(graph.vertex_count, complex)
    for members in parts.components_by_size(component):
        if members.shape[1] > 1:
            model = _Model(matrix[members.ravel()][:, members.ravel()], members.shape, pivot_count, cancel)
            terms = graph.vertex_count * model.pivots.shape[1]
            starts = int(np.clip(TERMS // (6 * terms), 1, MOST_STARTS))
            rounds = int(np.clip(100 * TERMS // terms, 25, 150))
            plane[members] = _finish(model.solve(starts, rounds, cancel))
    return parts.as_points(clear_of_edges(push_apart(parts.pack(plane, component), cancel), matrix, cancel))


class _Model:
    """The stress terms of connected graphs of one size, whose vertices `matrix` numbers graph by graph."""

    def __init__(self, matrix: Any, shape: tuple[int, ...], pivot_count: int, cancel: Cancel) -> None:
        self.pivots, self.hops = _choose_pivots(matrix, shape, min(pivot_count, shape[1]), cancel)
        far = self.hops > 1  # neighbours have terms of their own
        reach = self.hops.min(axis=2).max()  # within a pivot's region, its full weight would pucker the drawing
        softened = np.maximum(self.hops, 1) ** 2 + 4 * reach**2
        self.weights = (far * _pivot_masses(self.hops)[:, None] / softened).astype(np.float32)
        self.pulls = self.weights * self.hops
        self.tails, self.heads = matrix.nonzero()
        self.first_arcs = matrix.indptr[:-1]
        self.totals = self.weights.sum(axis=-1) + np.diff(matrix.indptr).reshape(shape).astype(np.float32)

    def solve(self, starts: int, rounds: int, cancel: Cancel) -> Plane:
        plane = _pivot_mds(self.hops, starts)
        drawn = abs(self._spans(plane))
        plane *= ((drawn * self.hops).sum(axis=(2, 3)) / (drawn**2).sum(axis=(2, 3)))[..., None]
        for _ in range(rounds):
            parts.check(cancel)
            step = self._step(plane)
            plane += DAMPING * step
            if abs(step).max() < 1e-3:
                break
        best = self._stress(plane).round(3).argmin(axis=0)
        return np.asarray(plane[best, np.arange(len(best))])

    def _spans(self, plane: Plane) -> Plane:
        """The vector from each pivot to each vertex."""
        return np.asarray(plane[..., None] - np.take_along_axis(plane, self.pivots[None], axis=2)[:, :, None])

    def _arcs(self, plane: Plane) -> Plane:
        flat = plane.reshape(len(plane), -1)
        return np.asarray(flat[:, self.tails] - flat[:, self.heads])

    def _step(self, plane: Plane) -> Plane:
        """From each vertex to the weighted mean of the places where its terms want it."""
        spans, arcs = self._spans(plane), self._arcs(plane)
        spans *= self.pulls / (abs(spans) + 1e-6) - self.weights
        arcs *= 1 / (abs(arcs) + 1e-6) - 1
        local = np.add.reduceat(arcs, self.first_arcs, axis=1).reshape(plane.shape)
        return np.asarray((spans.sum(axis=-1) + local) / self.totals)

    def _stress(self, plane: Plane) -> Reals:
        local = np.add.reduceat((abs(self._arcs(plane)) - 1) ** 2, self.first_arcs, axis=1).reshape(plane.shape)
        return np.asarray(((self.weights * (abs(self._spans(plane)) - self.hops) ** 2).sum(axis=3) + local).sum(axis=2))


def _choose_pivots(matrix: Any, shape: tuple[int, ...], count: int, cancel: Cancel) -> tuple[Numbers, Reals]:
    """Each pivot is the vertex furthest from those before it. Returns them, and every vertex's distance to each."""
    pivots = np.zeros((shape[0], count), np.intp)
    hops = np.empty((*shape, count), np.float32)
    nearest = np.full(shape, np.inf)
    for index in range(count):
        parts.check(cancel)
        pivots[:, index] = nearest.argmax(axis=1)
        hops[..., index] = parts.hops_from(matrix, pivots[:, index] + np.arange(shape[0]) * shape[1]).reshape(shape)
        nearest = np.minimum(nearest, hops[..., index])
    return pivots, hops


def _pivot_masses(hops: Reals) -> Reals:
    """How many vertices each pivot stands for, as a square root, which leaves the edges their say."""
    graphs, _, count = hops.shape
    owners = hops.argmin(axis=2) + count * np.arange(graphs)[:, None]
    return np.sqrt(np.bincount(owners.ravel(), minlength=graphs * count).reshape(graphs, count))


def _pivot_mds(hops: Reals, starts: int) -> Plane:
    """The first start has the two main axes; the others are random views of the main four."""
    centred = hops.astype(np.float64) ** 2
    centred -= centred.mean(axis=1, keepdims=True)
    centred -= centred.mean(axis=2, keepdims=True)
    values, vectors = np.linalg.eigh(centred.transpose(0, 2, 1) @ centred)
    axes = centred @ vectors[..., :-5:-1] / (np.maximum(values[:, None, :-5:-1], 0) ** 0.25 + 1e-3)
    random = np.random.default_rng(0)
    views = parts.as_plane(random.normal(size=(starts, axes.shape[2], 2)))
    views[0] = (1, 1j, 0, 0)[: axes.shape[2]]
    plane = np.einsum("gva,sa->sgv", axes, views)
    return np.asarray(plane + 0.05 * parts.as_plane(random.normal(size=(*plane.shape, 2))), np.complex64)


def _finish(plane: Plane) -> Plane:
    """Lay each long component flat, and scale it to edges of the usual length, or more if its vertices need room."""
    plane = plane.astype(complex) - plane.mean(axis=1, keepdims=True)
    inertia, stretch = (abs(plane) ** 2).mean(axis=1), (plane**2).mean(axis=1)
    area = 4 * np.pi * np.sqrt(np.maximum(inertia**2 - abs(stretch) ** 2, 0)) / 2  # of an ellipse as widely spread
    room = np.maximum(area, np.sqrt(12 * inertia))  # a thin one has its length times one edge
    scale = np.maximum(EDGE_LENGTH, 2 * CLEARANCE * np.sqrt(plane.shape[1] / room))
    square_on = np.angle((plane**4).sum(axis=1) * -1) / 4
    heading = np.where(abs(stretch) > 0.1 * inertia, np.angle(stretch) / 2, square_on)
    return np.asarray(plane * (scale * np.exp(-1j * heading))[:, None])
