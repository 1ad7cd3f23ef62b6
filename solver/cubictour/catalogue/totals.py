"""The sums that a census keeps for each order, in constant memory."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..formats.graphs.generated.graph6 import is_simple, line_of
from ..result import Status
from .batches import Piece
from .counting import Figures

MOST_KEPT = 100


@dataclass(frozen=True, kw_only=True)
class CensusRow:
    """The figures for the graphs of one order.

    Each of the four sets of graphs comes as its size, and as its first 100 members in graph6 or sparse6, which
    `parse_graph` reads. Counterexamples are the simple cubic graphs with an edge on more than `conjectured_bound`
    cycles. The status is "counted", or "stopped" if the row covers only the start of the input.
    """

    status: Status
    vertices: int
    graphs: int
    non_hamiltonian: int
    total_cycles: int
    max_cycles: int
    max_cycles_reached_by: int
    max_cycles_graphs: tuple[str, ...]
    max_cycles_per_edge: int
    max_cycles_per_edge_reached_by: int
    max_cycles_per_edge_graphs: tuple[str, ...]
    counterexamples: int
    counterexample_graphs: tuple[str, ...]
    notices: tuple[str, ...]
    min_cycles: int = 0  # the defaults serve callers and pickles that lack these
    min_cycles_reached_by: int = 0
    min_cycles_graphs: tuple[str, ...] = ()

    @property
    def conjectured_bound(self) -> int:
        """Eppstein's conjectured most cycles through one edge of a cubic graph: 2 to the power floor(n / 3)."""
        return _bound(self.vertices)


def _bound(order: int) -> int:
    return 1 << order // 3


@dataclass
class _Holders:
    """The graphs that hold a record."""

    value: int = 0
    size: int = 0
    lines: list[str] = field(default_factory=list)

    def add(self, indices: list[int], line: Callable[[int], str]) -> None:
        self.size += len(indices)
        self.lines += map(line, indices[: MOST_KEPT - len(self.lines)])

    def compete(self, values: NDArray[Any], indices: NDArray[np.intp], line: Callable[[int], str]) -> None:
        best = int(values.max())
        if best > self.value or not self.size:
            self.value, self.size, self.lines = best, 0, []
        if best == self.value:
            self.add(indices[values == best].tolist(), line)


class Tally:
    """One order's row in the making. Pieces must come in the order of the input."""

    def __init__(self, order: int) -> None:
        self._order = order
        self._graphs = self._non_hamiltonian = self._total = 0
        self._most, self._fewest, self._most_per_edge, self._breakers = (_Holders() for _ in range(4))
        self._notices: dict[str, None] = {}

    def add(self, piece: Piece, figures: Figures) -> None:
        """Take in the graphs of the piece that have this order."""

        def line(index: int) -> str:
            return line_of(piece.records, piece.start + index).decode()

        indices = np.flatnonzero(piece.packed.orders == self._order)
        cycles, per_edge = figures[:, indices]
        self._graphs += len(indices)
        self._non_hamiltonian += len(indices) - int(np.count_nonzero(cycles))
        self._total += sum(cycles.tolist())
        self._most.compete(cycles, indices, line)
        self._fewest.compete(-cycles, indices, line)
        self._most_per_edge.compete(per_edge, indices, line)
        suspects = indices[(per_edge > _bound(self._order)) & (2 * piece.packed.sizes[indices] == 3 * self._order)]
        self._breakers.add([index for index in suspects.tolist() if _is_cubic(piece, index)], line)
        self._note(notices for index, notices in piece.notices.items() if piece.packed.orders[index] == self._order)

    def row(self, status: Status, failures: list[str]) -> CensusRow:
        return CensusRow(
            status=status,
            vertices=self._order,
            graphs=self._graphs,
            non_hamiltonian=self._non_hamiltonian,
            total_cycles=self._total,
            max_cycles=self._most.value,
            max_cycles_reached_by=self._most.size,
            max_cycles_graphs=tuple(self._most.lines),
            max_cycles_per_edge=self._most_per_edge.value,
            max_cycles_per_edge_reached_by=self._most_per_edge.size,
            max_cycles_per_edge_graphs=tuple(self._most_per_edge.lines),
            counterexamples=self._breakers.size,
            counterexample_graphs=tuple(self._breakers.lines),
            notices=(*self._notices, *failures),
            min_cycles=-self._fewest.value,
            min_cycles_reached_by=self._fewest.size,
            min_cycles_graphs=tuple(self._fewest.lines),
        )

    def _note(self, groups: Iterable[tuple[str, ...]]) -> None:
        for notices in groups:
            self._notices.update(dict.fromkeys(notices[: MOST_KEPT - len(self._notices)]))


def _is_cubic(piece: Piece, index: int) -> bool:
    graph = piece.records.graph(piece.start + index)
    return graph.max_degree == 3 and not graph.directed and is_simple(graph)
