"""Cuts the graphs of a census into tasks of about equal effort, in their order."""

from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..formats.graphs.reading import read_records
from ..formats.graphs.records import Packed, Records
from ..formats.source import Source, naming
from .counting import SMALL_EFFORT, Task, efforts

_MOST_GRAPHS = 4096  # unpacked at a time


class Piece(NamedTuple):
    """A task, and what stays behind to make sense of its answer: its graphs are those of `records` from `start`."""

    task: Task
    records: Records
    start: int
    packed: Packed
    notices: dict[int, tuple[str, ...]]


def bundles(
    sources: Iterable[Source], effort: float, threads: int, look_up: Callable[[], None]
) -> Iterator[list[Piece]]:
    """Runs of pieces that together reach `effort`. `look_up` is called while a pipe is silent."""
    bundle: list[Piece] = []
    total = 0.0
    for source in sources:
        for records in read_records(source, look_up=look_up):
            for start in range(0, records.size, _MOST_GRAPHS):
                with naming(source):
                    pieces = list(_pieces(records, start, threads))
                for piece in pieces:
                    bundle.append(piece)
                    total += piece.task.effort
                    if total >= effort:
                        yield bundle
                        bundle, total = [], 0.0
            yield []  # lets the caller look up between batches
    yield bundle


def _pieces(records: Records, start: int, threads: int) -> Iterator[Piece]:
    packed, graphs = records.pack(start, min(start + _MOST_GRAPHS, records.size))
    noted = {index: graph.notices for index, graph in enumerate(graphs or [records.graph(start)]) if graph.notices}
    effort = efforts(packed)
    alone = effort > SMALL_EFFORT
    alone[[index for index, graph in enumerate(graphs) if graph.states.any()]] = True
    effort[alone] = SMALL_EFFORT
    share = np.cumsum(effort) // SMALL_EFFORT
    cuts = np.flatnonzero(alone[:-1] | alone[1:] | (share[:-1] != share[1:])) + 1
    for first, stop in pairwise([0, *cuts.tolist(), len(effort)]):
        part = packed.part(first, stop)
        if alone[first]:
            task = Task(graphs[first] if graphs else records.graph(start + first), np.inf, threads // records.size or 1)
        else:
            narrow = part.ends.astype(np.min_scalar_type(part.orders.max()))  # less to send to a cluster
            task = Task(part._replace(ends=narrow), float(effort[first:stop].sum()))
        notices = {index - first: noted[index] for index in range(first, stop) if index in noted} if noted else {}
        yield Piece(task, records, start + first, part, notices)
