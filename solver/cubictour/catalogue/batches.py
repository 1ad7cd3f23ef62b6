"""Cuts the graphs of a catalogue into tasks of about equal effort, in their order. Effort is in microseconds."""

from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..arrays import Floats
from ..formats.graphs.records import Packed, Records
from ..formats.source import Source, naming
from ..graph import Graph

SMALL_EFFORT = 20_000
_MOST_GRAPHS = 4096  # unpacked at a time

Efforts = Callable[[Packed], Floats]


class Task(NamedTuple):
    """Plain graphs for the kernels, or else one graph for the general methods, which may use `threads`."""

    graphs: Packed | Graph
    effort: float
    threads: int = 1


class Piece(NamedTuple):
    """A task, and what stays behind to make sense of its answer: its graphs are those of `records` from `start`.

    `number` is the place of the first of them in the source.
    """

    task: Task
    source: Source
    number: int
    records: Records
    start: int
    packed: Packed
    notices: dict[int, tuple[str, ...]]


def not_plain(graphs: Sequence[Graph]) -> list[int]:
    """The places of the graphs with directions or edge states, which flat arrays do not hold."""
    return [index for index, graph in enumerate(graphs) if graph.directed or graph.states.any()]


def graph_of(packed: Packed, index: int) -> Graph:
    (order,), _, ends = packed.part(index, index + 1)
    return Graph.from_arrays(order, ends)


def pieces(source: Source, before: int, records: Records, efforts: Efforts, threads: int) -> Iterator[Piece]:
    """The pieces of a batch that follows `before` other graphs of its source."""
    for start in range(0, records.size, _MOST_GRAPHS):
        with naming(source):
            packed, graphs = records.pack(start, min(start + _MOST_GRAPHS, records.size))
            noted = {at: graph.notices for at, graph in enumerate(graphs or [records.graph(start)]) if graph.notices}
        effort = efforts(packed)
        # With threads to spare, even a middling graph may have several, in case it is much harder than it looks.
        heavy = effort > SMALL_EFFORT / (1 if records.size >= threads else 20)
        alone = heavy.copy()
        alone[not_plain(graphs)] = True
        share = np.cumsum(np.where(alone, SMALL_EFFORT, effort)) // SMALL_EFFORT
        cuts = np.flatnonzero(alone[:-1] | alone[1:] | (share[:-1] != share[1:])) + 1
        for first, stop in pairwise([0, *cuts.tolist(), len(effort)]):
            part = packed.part(first, stop)
            if alone[first]:
                many = threads // records.size if heavy[first] else 1
                task = Task(graphs[first] if graphs else graph_of(part, 0), np.inf, many or 1)
            else:
                narrow = part.ends.astype(np.min_scalar_type(part.orders.max()))  # less to send to a cluster
                task = Task(part._replace(ends=narrow), float(effort[first:stop].sum()))
            notices = {at - first: noted[at] for at in range(first, stop) if at in noted} if noted else {}
            yield Piece(task, source, before + start + first, records, start + first, part, notices)
