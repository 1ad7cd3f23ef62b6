"""A graph as columns, and the two reversible changes that every edit is made of.

A change replaces the columns that it touches and shares the others, so `is` tells a view what changed.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

import cubictour as ct

from ..layout.units import Points, lengths

Ids = NDArray[np.intp]
FARTHEST = 1e9  # no coordinate is larger

Column = Literal["labels", "positions", "ends", "weights", "states"]


def as_ids(numbers: ArrayLike = ()) -> Ids:
    return np.asarray(numbers, np.intp).reshape(-1)


def union(*parts: ArrayLike) -> Ids:
    """The distinct numbers, ascending. NumPy's own `unique` hashes them, which is many times slower."""
    numbers = np.sort(np.concatenate([as_ids(part) for part in parts]))
    return numbers[np.diff(numbers, prepend=-1) > 0] if len(numbers) > 1 else numbers


def objects(values: Iterable[object]) -> NDArray[np.object_]:
    return np.fromiter(values, object)


@dataclass(frozen=True, eq=False)
class Drawing:
    """Labels are distinct strings, every position is known, and weights are Python numbers, so none is rounded."""

    labels: NDArray[np.object_] = field(default_factory=lambda: objects(()))
    positions: Points = field(default_factory=lambda: np.empty((0, 2)))
    ends: Ids = field(default_factory=lambda: np.empty((0, 2), np.intp))
    weights: NDArray[np.object_] = field(default_factory=lambda: objects(()))
    states: NDArray[np.uint8] = field(default_factory=lambda: np.empty(0, np.uint8))

    @classmethod
    def of(cls, graph: ct.Graph, positions: Points) -> Drawing:
        labels, ends = objects(map(str, graph.labels)), graph.ends.astype(np.intp)
        return cls(labels, positions, ends, graph.weights.astype(object), graph.states)

    def graph(self, name: str = "") -> ct.Graph:
        weights = self.weights.tolist()
        if set(map(type, weights)) <= {float} or max(map(abs, weights)) <= 2**53:
            weights = np.array(weights, None if weights else np.int64)  # the library takes an array far faster
        return ct.Graph.from_arrays(self.labels.tolist(), self.ends, weights, self.states, self.positions, name=name)

    @property
    def vertex_count(self) -> int:
        return len(self.labels)

    @property
    def edge_count(self) -> int:
        return len(self.ends)

    def vertex_called(self, label: str) -> int:
        for wanted in (label, label.strip()):
            if len(found := np.flatnonzero(self.labels == objects([wanted]))):
                return int(found[0])
        raise ct.InputError(f"No vertex is called “{label.strip()}”.")

    def degrees(self) -> Ids:
        return np.bincount(self.ends.ravel(), minlength=self.vertex_count)

    def drawn_lengths(self) -> NDArray[np.int64]:
        """The distance between the ends of each edge, to the nearest unit."""
        spans = lengths(self.positions[self.ends[:, 0]] - self.positions[self.ends[:, 1]])
        return np.rint(np.minimum(spans, 2.0**62)).astype(np.int64)

    def ends_among(self, vertices: ArrayLike) -> NDArray[np.bool_]:
        """For both ends of every edge, whether it is one of `vertices`."""
        chosen = np.zeros(self.vertex_count, bool)
        chosen[as_ids(vertices)] = True
        return chosen[self.ends]

    def edges_at(self, vertices: ArrayLike) -> Ids:
        among = self.ends_among(vertices)
        return np.flatnonzero(among[:, 0] | among[:, 1])

    def edges_within(self, vertices: ArrayLike) -> Ids:
        among = self.ends_among(vertices)
        return np.flatnonzero(among[:, 0] & among[:, 1])

    def rows(self, vertices: Ids, edges: Ids) -> Drawing:
        """Those rows of the columns. The ends keep this drawing's numbering."""
        return Drawing(
            self.labels[vertices], self.positions[vertices], self.ends[edges], self.weights[edges], self.states[edges]
        )

    def part(self, vertices: Ids, edges: Ids) -> Drawing:
        """A drawing of its own. `vertices` must ascend, and hold the ends of `edges`."""
        return replace(self.rows(vertices, edges), ends=np.searchsorted(vertices, self.ends[edges]))


@dataclass(frozen=True, eq=False)
class Assignment:
    """Replaces some values of one column."""

    column: Column
    rows: Ids
    old: NDArray[Any]
    new: NDArray[Any]

    def inverse(self) -> Assignment:
        return replace(self, old=self.new, new=self.old)

    def apply(self, drawing: Drawing) -> Drawing:
        values = getattr(drawing, self.column).copy()
        values[self.rows] = self.new
        return replace(drawing, **{self.column: values})


@dataclass(frozen=True, eq=False)
class Splice:
    """Inserts or removes rows. All numbers ascend, and are those of the drawing that has the rows."""

    vertices: Ids
    edges: Ids
    rows: Drawing
    inserts: bool

    def inverse(self) -> Splice:
        return replace(self, inserts=not self.inserts)

    def apply(self, drawing: Drawing) -> Drawing:
        added = self.inserts * len(self.vertices), self.inserts * len(self.edges)
        other_vertices = np.delete(np.arange(drawing.vertex_count + added[0]), self.vertices)
        other_edges = np.delete(np.arange(drawing.edge_count + added[1]), self.edges)
        if not self.inserts:
            return drawing.part(other_vertices, other_edges)

        def merged(old: NDArray[Any], new: NDArray[Any], old_places: Ids, new_places: Ids) -> NDArray[Any]:
            values = np.empty((len(old) + len(new), *old.shape[1:]), old.dtype)
            values[old_places], values[new_places] = old, new
            return values

        return Drawing(
            merged(drawing.labels, self.rows.labels, other_vertices, self.vertices),
            merged(drawing.positions, self.rows.positions, other_vertices, self.vertices),
            merged(other_vertices[drawing.ends], self.rows.ends, other_edges, self.edges),
            merged(drawing.weights, self.rows.weights, other_edges, self.edges),
            merged(drawing.states, self.rows.states, other_edges, self.edges),
        )


Change = Assignment | Splice
