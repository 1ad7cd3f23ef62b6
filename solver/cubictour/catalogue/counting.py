"""The work that a census hands out: counting cycles, and the most through one edge, for some graphs."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..arrays import Costs, Floats
from ..errors import MethodError
from ..formats.graphs.records import Packed
from ..graph import EdgeState, Graph
from ..runtime.run import Run
from .kernel import count_batch

SMALL_EFFORT = 20_000
_NODE_BUDGET = 400_000

Figures = NDArray[Any]  # two rows, cycles and most through an edge; Python integers where int64 is too small


class Task(NamedTuple):
    """Small graphs for the kernel, or else one graph for the general methods, which may use `threads`."""

    graphs: Packed | Graph
    effort: float
    threads: int = 1


def efforts(packed: Packed) -> Floats:
    """About how many microseconds Table 2 needs for each graph, fitted on random regular graphs."""
    excess = np.clip(packed.sizes - packed.orders, 0, 100)
    rate = np.where(2 * packed.sizes <= 3 * packed.orders, 0.38, 0.53)
    estimate: Floats = packed.orders / 2 + np.exp2(rate * excess)
    return estimate


def count_small(packed: Packed, run: Run) -> Costs:
    """The figures of the graphs that take little effort, and -1 for the others."""
    return _count_with_kernel(packed, efforts(packed) <= SMALL_EFFORT, _NODE_BUDGET, run)


def perform(tasks: list[Task], run: Run | None = None) -> list[Figures]:
    """The figures for each task. A worker on another machine has no `run` to share."""
    run = run or Run()
    return [
        _count_all(graphs, run) if isinstance(graphs, Packed) else _count_one(graphs, run, threads)
        for graphs, _, threads in tasks
    ]


def _count_with_kernel(packed: Packed, wanted: NDArray[np.bool_], node_limit: int, run: Run) -> Costs:
    ends = packed.ends.astype(np.int32, copy=False)
    figures = count_batch(packed.orders, packed.offsets, ends, wanted.view(np.uint8), node_limit, run.pulse)
    run.check()
    return figures


def _count_all(packed: Packed, run: Run) -> Figures:
    """A graph that looked small may have far more cycles than a random one."""
    figures: Figures = count_small(packed, run)
    for index in np.flatnonzero(figures[0] < 0).tolist():
        (order,), _, ends = packed.part(index, index + 1)
        figures = figures.astype(object, copy=False)
        figures[:, index] = _count_one(Graph.from_arrays(order, ends), run, 1)[:, 0]
    return figures


def _count_one(graph: Graph, run: Run, threads: int) -> Figures:
    """Only the frontier tables and the kernel know how many cycles use each edge; a forced edge is on them all."""
    from ..solving.numbering import index_cycles
    from ..solving.solve import count_cycles

    cancel: Any = _StopOf(run)
    if EdgeState.FORCED.value in graph.states:
        count = count_cycles(graph, threads=threads, cancel=cancel).count
        run.check()
        return np.array([[count], [count]], object)
    try:
        index = index_cycles(graph, threads=threads, cancel=cancel)
        return np.array([[index.count], [max(index.edge_counts(cancel=cancel), default=0)]], object)
    except MethodError:
        usable = Graph.from_arrays(graph.vertex_count, graph.ends[graph.states == EdgeState.FREE])
        return _count_with_kernel(Packed.of([usable]), np.array([True]), 2**62, run)


class _StopOf(NamedTuple):
    """A run's stop flag, read as a cancel event."""

    run: Run

    def is_set(self) -> bool:
        return self.run.stopped
