"""The work that a census hands out: counting cycles, and the most through one edge, for some graphs.

Three ways are tried in turn: a one-word frontier sweep for middle-sized graphs, the paper's Table 2 for small ones,
and the general methods. The first two run over a whole batch in compiled code.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..arrays import Costs, Floats
from ..errors import MethodError
from ..formats.graphs.records import Packed
from ..graph import EdgeState, Graph
from ..methods.symmetry.group import find_group
from ..properties.cycles import within
from ..runtime.run import Run
from .batches import SMALL_EFFORT, Task, graph_of, not_plain
from .kernel import count_batch
from .sweep import Sweep

_NODE_BUDGET = 400_000
_WORTH_SWEEPING = 40  # Table 2's effort

Figures = NDArray[Any]  # two rows, cycles and most through an edge; Python integers where int64 is too small


def efforts(packed: Packed) -> Floats:
    """About how many microseconds each graph needs. The sweep's share was fitted on planar graphs."""
    estimate: Floats = np.minimum(_search_efforts(packed), np.exp2(_excess(packed) / 5) + packed.orders)
    return estimate


def count_quickly(packed: Packed, run: Run, wanted: NDArray[np.bool_], *, by_edge: bool) -> Costs:
    """The figures of the wanted graphs that take little effort, else -1. The second row needs `by_edge`."""
    search_efforts = _search_efforts(packed)
    figures = np.full((2, len(packed.orders)), -1, np.int64)
    if (middling := wanted & (search_efforts > _WORTH_SWEEPING)).any():
        sweep = Sweep(run.pulse, run.memory, by_edge)
        counts = sweep.of(packed.orders, packed.offsets, packed.ends.astype(np.int32), middling.view(np.uint8))
        run.check()
        swept = ~np.isnan(counts)
        figures[:, swept] = counts[swept], sweep.most_through_an_edge
    small = wanted & (figures[0] < 0) & (search_efforts <= SMALL_EFFORT)
    return np.maximum(figures, _search(packed, small, _NODE_BUDGET, run))


def figures_of(task: Task, run: Run) -> Figures:
    if isinstance(task.graphs, Graph) and not_plain([task.graphs]):
        return _figures_of_any(task.graphs, run)
    packed = task.graphs if isinstance(task.graphs, Packed) else Packed.of([task.graphs])
    figures: Figures = count_quickly(packed, run, np.ones(len(packed.orders), bool), by_edge=True)
    for index in np.flatnonzero(figures[0] < 0).tolist():
        figures = figures.astype(object, copy=False)
        figures[:, index] = _figures_of_any(graph_of(packed, index), run)[:, 0]
    return figures


def count_any(graph: Graph, run: Run, **question: Any) -> tuple[int, str]:
    """The number of cycles, and the method that found it."""
    from ..solving.solve import count_cycles

    result = count_cycles(graph, **question, **within(run))
    run.check()
    if result.status != "counted":
        raise MethodError(f"The cycles of a graph with {graph.vertex_count:,} vertices could not be counted.")
    return result.count, result.method


def _excess(packed: Packed) -> Costs:
    excess: Costs = np.clip(packed.sizes - packed.orders, 0, 100)
    return excess


def _search_efforts(packed: Packed) -> Floats:
    """The microseconds of Table 2, fitted on random regular graphs."""
    rate = np.where(2 * packed.sizes <= 3 * packed.orders, 0.38, 0.53)
    estimate: Floats = packed.orders / 2 + np.exp2(rate * _excess(packed))
    return estimate


def _search(packed: Packed, wanted: NDArray[np.bool_], node_limit: int, run: Run) -> Costs:
    ends = packed.ends.astype(np.int32, copy=False)
    figures = count_batch(packed.orders, packed.offsets, ends, wanted.view(np.uint8), node_limit, run.pulse)
    run.check()
    return figures


def _figures_of_any(graph: Graph, run: Run) -> Figures:
    """The frontier tables and Table 2 know how many cycles use each edge. Where neither serves, each is forced."""
    from ..solving.numbering import index_cycles

    if EdgeState.FORCED.value in graph.states:
        return np.full((2, 1), count_any(graph, run)[0], object)
    try:
        index = index_cycles(graph, **within(run))
        return np.array([[index.count], [max(index.edge_counts(cancel=within(run)["cancel"]), default=0)]], object)
    except MethodError:
        count, method = count_any(graph, run)
    usable = np.flatnonzero(graph.states == EdgeState.FREE)
    if count and method == "branch-reduce" and not graph.directed:
        plain = Packed.of([Graph.from_arrays(graph.vertex_count, graph.ends[usable])])
        return _search(plain, np.array([True]), 2**62, run)
    orbits = find_group(graph, run, edge_colours=graph.states.tolist()).orbits
    firsts = usable[(orbits[graph.ends[usable]] == graph.ends[usable]).any(axis=1)] if count else usable[:0]
    most = max((count_any(graph, run, forced=[edge])[0] for edge in firsts.tolist()), default=0)
    return np.array([[count], [most]], object)
