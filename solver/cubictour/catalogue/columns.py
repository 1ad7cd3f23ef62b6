"""What conditions can ask about, found quickly for a batch of plain graphs, or at any cost for one graph."""

import numpy as np
from numpy.typing import NDArray

from ..arrays import Floats
from ..formats.graphs.records import Packed
from ..graph import Graph
from ..properties.table import WAYS, Value, value_of
from ..runtime.run import Run
from .batches import graph_of, not_plain
from .counting import count_any, count_quickly

_QUICK_ORDER = 1000


def quick_values(name: str, packed: Packed, wanted: NDArray[np.bool_], run: Run) -> Floats:
    """NaN for the graphs that are not wanted, or would take long."""
    if name in ("vertices", "edges"):
        return np.where(wanted, packed.orders if name == "vertices" else packed.sizes, np.nan)
    if name == "cycles":
        counts = count_quickly(packed, run, wanted, by_edge=False)[0]
        return np.where(counts < 0, np.nan, counts)
    ends = packed.ends.astype(np.int32, copy=False)
    values = WAYS[name].kernel(run.pulse, False).of(packed.orders, packed.offsets, ends, wanted.view(np.uint8))
    run.check()
    return values


def quick_column(name: str, packed: Packed, graphs: list[Graph], run: Run) -> Floats:
    """`quick_values` for any graphs, and with what needs no search for a cycle filled in one graph at a time."""
    plain = np.ones(len(packed.orders), bool)
    plain[not_plain(graphs)] = False
    values = quick_values(name, packed, plain, run)
    if name in WAYS and not WAYS[name].reads_states:
        for index in np.flatnonzero(np.isnan(values) & (packed.orders <= _QUICK_ORDER)).tolist():
            value = value_of(name, graphs[index] if graphs else graph_of(packed, index), run)
            values[index] = value if value <= 2**53 or value == np.inf else np.nan
    return values


def any_value(name: str, graph: Graph, run: Run) -> Value:
    return count_any(graph, run)[0] if name == "cycles" else value_of(name, graph, run)
