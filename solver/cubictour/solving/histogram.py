"""The histogram of the costs of all tours, from the frontier tables."""

from fractions import Fraction

import numpy as np

from ..arrays import Costs
from ..methods.frontier.budget import check_memory, over_budget
from ..methods.frontier.diagram import Diagram
from ..methods.frontier.histogram import ROW_BYTES, Tally
from ..methods.frontier.ranking import Ranking
from ..methods.problem import Index
from ..result import Histogram
from ..runtime.run import Run
from .instance import Instance
from .ordering import diagram_of, rank
from .weights import as_weight

LISTED_EDGES = 1 << 26
"""Tours with up to this many edges in all are simply listed."""

BATCH_EDGES = 1 << 20
MOST_WORK = 6e8
CELLS_PER_BAR = range(16, 1 << 14)
"""Costs are rounded to at least and at most this many steps per bar, as `MOST_WORK` and the memory allow."""


def histogram(index: Index, instance: Instance, run: Run, bins: int) -> Histogram:
    """The index has at least one cycle."""
    costs, diagram = instance.costs, diagram_of(index)
    if diagram:
        extremes = [next(iter(rank(diagram, instance, sign * costs, run))) for sign in (1, -1)]
    else:
        everything = index.cycles(0, index.count)
        extremes = list(everything[np.argsort(costs[everything].sum(axis=1))[[0, -1]]])
    low, high = (int(costs[edges].sum()) for edges in extremes)
    width = (high - low) // bins + 1
    bars = (high - low) // width + 1
    if bars == 1:
        counts, exact = [index.count], True
    elif diagram is None or index.count * instance.problem.vertex_count <= LISTED_EDGES:
        counts, exact = _listed(index, instance, run, low, width, bars), True
    else:
        counts, exact = _tallied(diagram, rank(diagram, instance, costs, run).extras, run, width, bars)
    scale, weights = instance.scale, instance.graph.weights
    # A sum of floats may miss the cost that it stands for, so their bounds lie between two costs.
    first = scale.weight_of(low) - (scale.unit / 2 if weights.dtype.kind == "f" else 0)
    bounds = tuple(as_weight(first + bar * width * scale.unit, weights) for bar in range(bars + 1))
    lowest, highest = (instance.cycle(edges).cost for edges in extremes)
    return Histogram(bounds, tuple(counts), lowest, highest, exact and scale.keeps_order)


def _listed(index: Index, instance: Instance, run: Run, low: int, width: int, bars: int) -> list[int]:
    counts, rows = np.zeros(bars, np.int64), BATCH_EDGES // instance.problem.vertex_count + 1
    for start in range(0, index.count, rows):
        run.check()
        costs = instance.costs[index.cycles(start, start + rows)].sum(axis=1)
        counts += np.bincount((costs - low) // width, minlength=bars)
    return list(counts.tolist())


def _tallied(diagram: Diagram, extras: Costs, run: Run, width: int, bars: int) -> tuple[list[int], bool]:
    """The counts, and whether they are exact."""
    spare = check_memory(Ranking.bytes_for(diagram) + extras.nbytes + ROW_BYTES * diagram.node_count, run)
    cell, coarsest = width // CELLS_PER_BAR.stop + 1, width // CELLS_PER_BAR.start + 1
    while True:
        run.check()
        tally = Tally(diagram, (extras + cell // 2) // cell)
        excess = max(tally.work / MOST_WORK, 8 * tally.peak / max(spare, 1))
        if excess <= 1 or cell == coarsest:
            break
        cell = min(int(1.1 * excess * cell) + 1, coarsest)
    if 8 * tally.peak > spare:
        raise over_budget(run)
    row = tally.complete(run.pulse)
    run.check()
    assert row
    paths, exponent = row
    # A cell that straddles a bound is shared between the two bars.
    middles = (np.arange(1, bars) * float(width) - 0.5) / cell + 0.5
    whole = np.minimum(middles.astype(np.int64), len(paths))
    padded = np.r_[paths, 0]
    sums = np.array([part.sum() for part in np.split(paths, whole)])
    moved = padded[whole] * (middles - whole)
    sums += np.r_[moved, 0] - np.r_[0, moved]
    counts = [round(Fraction(max(value, 0)) * 2**exponent) for value in sums.tolist()]
    return counts, cell == 1 and sum(counts) < 2**53
