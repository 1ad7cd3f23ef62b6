"""The immutable multigraph that every reader makes and every solver takes."""

from __future__ import annotations

import math
import numbers
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from enum import IntEnum
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .arrays import Flags, Floats, Ids, frozen
from .errors import InputError
from .slips import warn_of_slips


class EdgeState(IntEnum):
    """Whether a cycle may, must or must not use an edge."""

    FREE = 0
    FORCED = 1
    FORBIDDEN = 2


@dataclass(frozen=True, eq=False, init=False, repr=False)
class Graph:
    """A multigraph. Vertices and edges are numbered from 0 in the order given.

    >>> square = Graph([("a", "b"), ("b", "c", 5), ("c", "d", 2, "forced"), ("d", "a")])
    >>> square.vertex_count, square.edge_count, square.weights.tolist()
    (4, 4, [1, 5, 2, 1])

    Attributes, all read-only:
        labels: one distinct label per vertex.
        ends: the two vertex numbers of each edge, shape (edges, 2).
        weights: int64 or float64; Python objects where neither type holds every weight exactly.
        states: an `EdgeState` value for each edge.
        positions: x and y of each vertex with y pointing down, NaN where unknown; None if none is known.
        notices: what a reader changed or left out, as sentences.
        directed: whether every edge is an arc, from its first end to its second.
        weight_name: the column or attribute that the weights came from, or "" if it had no name.
    """

    labels: Sequence[Hashable]
    ends: Ids
    weights: NDArray[Any]
    states: Flags
    positions: Floats | None
    name: str
    notices: tuple[str, ...]
    directed: bool = False  # the defaults serve pickles that lack these
    weight_name: str = ""

    def __init__(
        self,
        edges: Any = (),
        *,
        vertices: Iterable[Hashable] = (),
        positions: Mapping[Any, Sequence[float]] | None = None,
        name: str = "",
        directed: bool = False,
        weight: str | None = None,
    ) -> None:
        """Each edge is `(u, v)`, `(u, v, weight)` or `(u, v, weight, state)`. `vertices` come first in the order.

        `edges` may also be `{(u, v): weight}`, a SciPy matrix, or a NetworkX graph, igraph graph or pandas table, whose
        attribute or column with the weights is named by `weight`.
        """
        from .objects import convert  # which builds on this class

        whole = convert(edges, weight, directed)
        if whole is None:
            warn_of_slips(edges)
        else:
            rows = zip(whole.ends.tolist(), whole.weights.tolist(), whole.states.tolist(), strict=True)
            edges = ((whole.labels[u], whole.labels[v], value, state) for (u, v), value, state in rows)
            vertices = [*vertices, *whole.labels]
            name, directed = name or whole.name, directed or whole.directed
            if positions is None and whole.positions is not None:
                positions = dict(zip(whole.labels, whole.positions.tolist(), strict=True))
        if not isinstance(edges, Iterable) or isinstance(edges, str):
            raise InputError(f"Expected edges or a graph, not {type(edges).__name__}.")
        number = {label: index for index, label in enumerate(dict.fromkeys(vertices))}
        ends, weights, states = [], [], []
        defaults: list[Any] = [1, EdgeState.FREE]
        for index, edge in enumerate(edges):
            try:
                source, target, value, state = list(edge) + defaults[len(edge) - 2 :]
                ends.append([number.setdefault(label, len(number)) for label in (source, target)])
            except (TypeError, ValueError):
                raise InputError(f"Edge {index} is {edge!r}; it should be (u, v), then a weight and a state.") from None
            weights.append(value)
            states.append(_state(state, index))
        points = [positions.get(label, (math.nan, math.nan)) for label in number] if positions else None
        self._fill(tuple(number), ends, weights, states, points, name, whole.notices if whole else ())
        vars(self).update(directed=bool(directed), weight_name=whole.weight_name if whole else "")

    @classmethod
    def from_matrix(cls, matrix: Any, no_edge: float | None = 0, *, directed: bool = False) -> Graph:
        """Build from a dense or SciPy matrix of weights. Unless `directed`, it is symmetric or triangular.

        Entries equal to `no_edge` are no edges, nor are those that are not stored, masked, None, NaN or infinite, nor
        zeros on the diagonal. With `no_edge=None` any other zero is an edge. A DataFrame's names become the labels.

        >>> Graph.from_matrix([[0, 5, 0], [5, 0, 2], [0, 2, 0]]).weights.tolist()
        [5, 2]
        """
        from .objects import from_matrix

        return from_matrix(matrix, no_edge, directed)

    @classmethod
    def from_arrays(
        cls,
        labels: int | Sequence[Hashable],
        ends: ArrayLike,
        weights: ArrayLike | None = None,
        states: ArrayLike | None = None,
        positions: ArrayLike | None = None,
        *,
        name: str = "",
        notices: Iterable[str] = (),
        directed: bool = False,
        weight_name: str = "",
    ) -> Graph:
        """Build from vertex numbers. A count in place of `labels` labels the vertices 0, 1, 2, ..."""
        graph = cls.__new__(cls)
        if isinstance(labels, numbers.Integral):
            labels = range(labels)
        assert not isinstance(labels, int)
        graph._fill(labels, ends, weights, states, positions, name, tuple(notices))
        vars(graph).update(directed=bool(directed), weight_name=weight_name)
        return graph

    @property
    def vertex_count(self) -> int:
        return len(self.labels)

    @property
    def edge_count(self) -> int:
        return len(self.ends)

    @property
    def degrees(self) -> NDArray[np.intp]:
        """The degree of each vertex. A loop adds two, and forbidden edges count."""
        return np.bincount(self.ends.ravel(), minlength=self.vertex_count)

    @property
    def max_degree(self) -> int:
        return int(self.degrees.max(initial=0))

    def __repr__(self) -> str:
        title = f" {self.name!r}" if self.name else ""
        return f"<Graph{title}: {self.vertex_count} vertices, {self.edge_count} edges>"

    def _fill(
        self,
        labels: Sequence[Hashable],
        ends: ArrayLike,
        weights: ArrayLike | None,
        states: ArrayLike | None,
        positions: ArrayLike | None,
        name: str,
        notices: tuple[str, ...],
    ) -> None:
        pairs = _end_array(ends, len(labels))
        vars(self).update(
            labels=_distinct(labels),
            ends=frozen(pairs),
            weights=frozen(_weight_array(weights, len(pairs))),
            states=frozen(_state_array(states, len(pairs))),
            positions=None if positions is None else frozen(_position_array(positions, len(labels))),
            name=name,
            notices=notices,
        )


def _distinct(labels: Sequence[Hashable]) -> Sequence[Hashable]:
    if isinstance(labels, range):
        return labels
    if len(set(labels)) < len(labels):
        seen: set[Hashable] = set()
        for label in labels:
            if label in seen:
                raise InputError(f"Two vertices have the label {label!r}.")
            seen.add(label)
    return tuple(labels)


def _end_array(ends: ArrayLike, vertex_count: int) -> Ids:
    try:
        pairs = np.asarray(ends)
    except ValueError:
        raise InputError("The ends of the edges must be pairs of vertex numbers.") from None
    if pairs.size == 0:
        return np.empty((0, 2), np.int32)
    if pairs.dtype.kind not in "iu" or pairs.shape[1:] != (2,):
        raise InputError("The ends of the edges must be pairs of vertex numbers.")
    if pairs.min() < 0 or pairs.max() >= vertex_count:
        raise InputError(f"An edge ends outside the vertex numbers 0 to {vertex_count - 1}.")
    return np.array(pairs, np.int32, order="C")


def _weight(value: Any, index: int) -> int | float:
    if isinstance(value, numbers.Integral):
        return int(value)
    if isinstance(value, numbers.Real | Decimal) and math.isfinite(value):
        return float(value)
    raise InputError(f"The weight of edge {index} is {value!r}; it must be a finite number.")


def _weight_array(weights: Any, edge_count: int) -> NDArray[Any]:
    if weights is None:
        return np.ones(edge_count, np.int64)
    if len(weights) != edge_count:
        raise InputError(f"There are {len(weights)} weights for {edge_count} edges.")
    if isinstance(weights, np.ndarray) and weights.ndim == 1:
        if weights.dtype.kind == "i" or (weights.dtype.kind == "u" and weights.max(initial=0) < 2**63):
            return weights.astype(np.int64)
        if weights.dtype.kind == "f" and np.isfinite(weights).all():
            return weights.astype(np.float64)
    values = [value if type(value) is int else _weight(value, index) for index, value in enumerate(weights)]
    integers = [value for value in values if type(value) is int]
    largest = max(map(abs, integers), default=0)
    if len(integers) == edge_count:
        return np.array(values, np.int64 if largest < 2**63 else object)
    return np.array(values, np.float64 if largest <= 2**53 else object)


def _state(value: Any, index: int) -> EdgeState:
    try:
        return EdgeState[value.upper() or "FREE"] if isinstance(value, str) else EdgeState(value)
    except (KeyError, ValueError):
        raise InputError(f"The state of edge {index} is {value!r}; it must be free, forced or forbidden.") from None


def _state_array(states: ArrayLike | None, edge_count: int) -> Flags:
    if states is None:
        return np.zeros(edge_count, np.uint8)
    values = np.asarray(states)
    if values.shape != (edge_count,) or not ((values == 0) | (values == 1) | (values == 2)).all():
        raise InputError("There must be one EdgeState for each edge.")
    return values.astype(np.uint8)


def _position_array(positions: ArrayLike, vertex_count: int) -> Floats:
    try:
        points = np.array(positions, np.float64).reshape(vertex_count, 2)
    except (TypeError, ValueError, OverflowError):
        raise InputError("Each position must be two numbers, x and y.") from None
    if np.isinf(points).any():
        raise InputError("A position is infinite.")
    return points
