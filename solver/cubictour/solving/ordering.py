"""Tours in order of cost: from the frontier tables where there are any, and otherwise by one search after another."""

import heapq
from bisect import insort
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import count

import numpy as np

from ..arrays import Costs, Flags, Ids
from ..errors import StoppedError
from ..graph import EdgeState
from ..methods.frontier import method as frontier
from ..methods.frontier.budget import check_memory
from ..methods.frontier.diagram import Diagram
from ..methods.frontier.ranking import Ranking
from ..methods.problem import Index
from ..runtime.run import Run
from .cheapest import TourSearch
from .instance import Instance
from .weights import exact_sum

LOOK_AHEAD = 8
"""A search is put off once as many tours are sure to come before its own as have been given, and this many more."""


def diagram_of(index: Index) -> Diagram | None:
    """None if there is no cycle, or so few vertices that no diagram was needed."""
    return index.diagram if isinstance(index, frontier.Index) else None


def rank(diagram: Diagram, instance: Instance, costs: Costs, run: Run) -> Ranking:
    check_memory(Ranking.bytes_for(diagram), run)
    ranking = Ranking(diagram, instance.problem.vertex_count, costs, run.pulse)
    run.check()
    return ranking


def ranked(index: Index, instance: Instance, run: Run) -> Iterator[Ids]:
    """The problem's edge ids of each cycle, in order of the scaled costs."""
    if diagram := diagram_of(index):
        return iter(rank(diagram, instance, instance.costs, run))
    everything = index.cycles(0, index.count)
    return iter(everything[np.argsort(instance.costs[everything].sum(axis=1), kind="stable")])


@dataclass(order=True)
class _Part:
    """The tours under `states` that use all of `taken` but not the last. None weighs less than `weight`.

    `tour` is a cheapest of them, once that is known.
    """

    weight: Fraction
    unsolved: bool
    number: int
    states: Flags = field(compare=False)
    taken: Ids = field(compare=False)
    tour: Ids | None = field(default=None, compare=False)

    def own_states(self) -> Flags:
        states = self.states.copy()
        states[self.taken[:-1]] = EdgeState.FORCED
        states[self.taken[-1:]] = EdgeState.FORBIDDEN
        return states


def partitioned(instance: Instance, run: Run, method: str) -> Iterator[Ids]:
    """The graph's edge ids of each tour, in order of weight, by Lawler's procedure (1972).

    The other tours of a part fall into smaller parts by the first edge of its cheapest that they lack. Those with the
    most edges forced are solved first, as they are the quickest, and their tours cut the other searches short.
    """
    numbers, given = count(step=-1), 0
    unsolved = [_Part(instance.scale.offset, True, next(numbers), instance.states, instance.edge_ids[:0])]
    solved: list[_Part] = []
    while solved or unsolved:
        run.check()
        if not unsolved or (solved and solved[0] < unsolved[0]):
            part, given = solved.pop(0), given + 1
            assert part.tour is not None
            yield part.tour
            states = part.own_states()
            free = part.tour[states[part.tour] == EdgeState.FREE]
            for length in range(1, len(free) + 1):
                heapq.heappush(unsolved, _Part(part.weight, True, next(numbers), states, free[:length]))
            continue
        part, ahead = heapq.heappop(unsolved), LOOK_AHEAD + given
        if not _solve(part, instance, run, method, solved[ahead].weight if ahead < len(solved) else None):
            continue
        if part.unsolved:
            heapq.heappush(unsolved, part)
        else:
            insort(solved, part)


def _solve(part: _Part, root: Instance, run: Run, method: str, enough: Fraction | None) -> bool:
    """Find the part's cheapest tour, or only that it weighs more than `enough`. False if the part is empty."""
    instance, child = root.with_states(part.own_states()), run.child()
    if instance.reason:
        return False
    scale = instance.scale
    if enough is not None and scale.exact:
        child.ceiling = (enough - scale.offset) // scale.unit + 1
    search = TourSearch(instance, child, method)
    with suppress(StoppedError):
        search.solve()
    run.check()
    run.pulse.nodes += child.pulse.nodes
    if child.stopped:
        part.weight = scale.weight_of(child.bound or 0)
        return True
    run.method = child.method
    if cycle := search.best_cycle():
        part.tour, part.unsolved = np.array(cycle.edges, np.int32), False
        part.weight = exact_sum(root.graph.weights[part.tour])
    return cycle is not None
