"""A graph as columns, and the three reversible changes that every edit is made of.

A change replaces the columns that it touches and shares the others, so `is` tells a view what changed.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from enum import IntEnum
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

import cubictour as ct

from ..layout.units import Points, lengths

Ids = NDArray[np.intp]
FARTHEST = 1e9  # no coordinate is larger

Column = Literal["labels", "positions", "vertex_colours", "path_ends", "ends", "weights", "states", "edge_colours"]
Switch = Literal["directed", "path", "math_labels"]
VERTEX_COLUMNS: tuple[Column, ...] = ("labels", "positions", "vertex_colours", "path_ends")
EDGE_COLUMNS: tuple[Column, ...] = ("ends", "weights", "states", "edge_colours")
OPAQUE = 0xFF000000


class PathEnd(IntEnum):
    NONE = 0
    START = 1
    END = 2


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
    """Labels are distinct strings, every position is known, and weights are Python numbers, so none is rounded.

    A colour is 0xFFRRGGBB, or 0 for the theme's own. `path_ends` holds a PathEnd for each vertex: at most one START
    and one END, and those only if `path`, which asks for Hamiltonian paths. These three columns may be left out.
    """

    labels: NDArray[np.object_] = field(default_factory=lambda: objects(()))
    positions: Points = field(default_factory=lambda: np.empty((0, 2)))
    ends: Ids = field(default_factory=lambda: np.empty((0, 2), np.intp))
    weights: NDArray[np.object_] = field(default_factory=lambda: objects(()))
    states: NDArray[np.uint8] = field(default_factory=lambda: np.empty(0, np.uint8))
    vertex_colours: NDArray[np.uint32] = field(default_factory=lambda: np.empty(0, np.uint32))
    edge_colours: NDArray[np.uint32] = field(default_factory=lambda: np.empty(0, np.uint32))
    path_ends: NDArray[np.uint8] = field(default_factory=lambda: np.empty(0, np.uint8))
    directed: bool = False
    path: bool = False
    math_labels: bool = False
    weight_name: str = ""

    def __post_init__(self) -> None:
        vertices, edges = self.vertex_count, self.edge_count
        for name, size in (("vertex_colours", vertices), ("path_ends", vertices), ("edge_colours", edges)):
            if size and not len(column := getattr(self, name)):
                object.__setattr__(self, name, np.zeros(size, column.dtype))

    @classmethod
    def of(cls, graph: ct.Graph, positions: Points) -> Drawing:
        labels, ends = objects(map(str, graph.labels)), graph.ends.astype(np.intp)
        columns = (labels, positions, ends, graph.weights.astype(object), graph.states)
        return cls(*columns, directed=graph.directed, weight_name=graph.weight_name)

    def graph(self, name: str = "") -> ct.Graph:
        weights = self.weights.tolist()
        if set(map(type, weights)) <= {float} or max(map(abs, weights)) <= 2**53:
            weights = np.array(weights, None if weights else np.int64)  # the library takes an array far faster
        columns = (self.labels.tolist(), self.ends, weights, self.states, self.positions)
        return ct.Graph.from_arrays(*columns, name=name, directed=self.directed, weight_name=self.weight_name)

    def path_end(self, which: PathEnd) -> int | None:
        """The vertex where a path must start or end, if that is fixed."""
        return next(iter(np.flatnonzero(self.path_ends == which.value).tolist()), None)

    def poses_same_problem(self, other: Drawing) -> bool:
        """Whether no change that outdates an answer lies between the two."""
        shared = all(getattr(self, name) is getattr(other, name) for name in ("ends", "weights", "states", "path_ends"))
        return shared and (self.directed, self.path) == (other.directed, other.path)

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

    def edge_name(self, edge: int) -> str:
        first, second = self.labels[self.ends[edge]]
        return f"Arc {first:.40} → {second:.40}" if self.directed else f"Edge {first:.40} – {second:.40}"

    @property
    def edge_noun(self) -> str:
        return "arc" if self.directed else "edge"

    def degree_words(self, vertex: int) -> str:
        leaving, entering = (self.ends == vertex).sum(axis=0).tolist()
        return f"{entering} in, {leaving} out" if self.directed else f"degree {entering + leaving}"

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
        columns = {name: getattr(self, name)[vertices] for name in VERTEX_COLUMNS}
        return replace(self, **columns, **{name: getattr(self, name)[edges] for name in EDGE_COLUMNS})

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

        def merged(name: Column, old_places: Ids, new_places: Ids) -> Any:
            old = other_vertices[drawing.ends] if name == "ends" else getattr(drawing, name)
            values = np.empty((len(old_places) + len(new_places), *old.shape[1:]), old.dtype)
            values[old_places], values[new_places] = old, getattr(self.rows, name)
            return values

        columns = {name: merged(name, other_vertices, self.vertices) for name in VERTEX_COLUMNS}
        return replace(drawing, **columns, **{name: merged(name, other_edges, self.edges) for name in EDGE_COLUMNS})


@dataclass(frozen=True)
class Flip:
    """Turns a switch of the whole drawing on or off."""

    switch: Switch

    def inverse(self) -> Flip:
        return self

    def apply(self, drawing: Drawing) -> Drawing:
        flipped: dict[str, Any] = {self.switch: not getattr(drawing, self.switch)}
        return replace(drawing, **flipped)


Change = Assignment | Splice | Flip
