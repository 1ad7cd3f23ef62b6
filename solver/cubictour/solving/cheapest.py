"""The cheapest tour under the user's own weights, however they had to be rounded for the methods.

Nearly always one call of the method is all. If costs were rounded down, that call gives a tour and a bound that may
not meet. A second call, with that tour's edges rounded up, usually shows that it is cheapest all the same. If not,
edges too heavy for a better tour are dropped, or the most extreme edge is both forced and forbidden.
Either takes weights out of the scale, which so becomes finer until it is exact.
"""

from copy import copy
from dataclasses import replace
from fractions import Fraction

import numpy as np

from ..arrays import Flags, Ids
from ..graph import EdgeState
from ..result import Cycle, Progress
from ..runtime.run import Incumbent, Run
from .dispatch import prepare
from .instance import Instance
from .weights import Weight, exact_sum, typical_size

TOLERANCE_PER_EDGE = Fraction(1, 10**11)
"""A tour with float weights is optimal once it is this near the bound, as a share of its own typical weight."""


class TourSearch:
    """`solve` runs on the worker thread; `snapshot` and `lower_bound` may be called while it does."""

    def __init__(
        self, instance: Instance, run: Run, method: str, prune: bool = True, failure_probability: float = 0.001
    ) -> None:
        self._root = instance
        self._run = run
        self._weights = instance.graph.weights
        self._method = method
        self._prune = prune
        self._failure_probability = failure_probability
        self._calls = 0
        self._best: tuple[Fraction, Cycle] | None = None
        self._shown: tuple[Incumbent, Cycle] | None = None

    def solve(self) -> None:
        waiting = self._examine(self._root, self._run)
        while waiting:
            self._run.check()
            waiting += self._examine(self._root.with_states(waiting.pop()), self._run.child())

    def best_cycle(self) -> Cycle | None:
        if self._best:
            return self._best[1]
        incumbent = self._run.best
        if incumbent and (self._shown is None or self._shown[0] is not incumbent):
            self._shown = incumbent, self._root.cycle(incumbent.edges)
        return self._shown[1] if self._shown else None

    def lower_bound(self) -> Weight:
        bound, cycle = self._root.weight_of(self._run.bound or 0), self.best_cycle()
        return min(bound, cycle.cost) if cycle else bound

    def snapshot(self) -> Progress:
        bound = None if self._run.bound is None else self.lower_bound()
        return replace(self._run.snapshot(), cycle=self.best_cycle(), lower_bound=bound)

    def _examine(self, instance: Instance, run: Run) -> list[Flags]:
        """Solve with one choice of edge states, and return the choices that still have to be examined."""
        edges = None if instance.reason else self._call_method(instance, run)
        if edges is None:
            return []
        weight = exact_sum(self._weights[instance.graph_edges(edges)])
        if self._best is None or weight < self._best[0]:
            self._best = weight, instance.cycle(edges)
        bound = instance.scale.weight_of(instance.problem.cost_of(edges) - instance.scale.slack)
        if instance.scale.exact or self._meets(bound) or self._wins_when_rounded_up(instance, edges):
            return []
        return self._refine(instance)

    def _wins_when_rounded_up(self, instance: Instance, edges: Ids) -> bool:
        """Whether the tour stays cheapest with all rounding against it. Edges that a rival shares cancel out."""
        if instance.scale.slack:
            return False
        costs = instance.problem.costs.copy()
        costs[edges[edges < len(instance.edge_ids)]] += 1
        handicapped = copy(instance)
        handicapped.problem = problem = replace(instance.problem, costs=costs)
        rival = self._call_method(handicapped, self._run.child())
        return rival is None or problem.cost_of(rival) >= problem.cost_of(edges)

    def _call_method(self, instance: Instance, run: Run) -> Ids | None:
        self._calls += 1
        # The shares 1/2, 1/6, 1/12, ... sum to 1, so any number of Monte Carlo calls stays within the probability.
        share = 1 if self._root.scale.exact else 1 / (self._calls * (self._calls + 1))
        options = {"prune": self._prune, "failure_probability": self._failure_probability * share}
        edges: Ids | None = prepare(self._method, "tour", instance, run, **options)()
        return edges

    def _meets(self, bound: Fraction) -> bool:
        assert self._best
        weight, cycle = self._best
        if self._weights.dtype.kind == "f":
            weight -= TOLERANCE_PER_EDGE * len(cycle.edges) * typical_size(self._weights[list(cycle.edges)])
        return bound >= weight

    def _refine(self, instance: Instance) -> list[Flags]:
        assert self._best
        is_free = instance.states[instance.edge_ids] == EdgeState.FREE
        free, costs = instance.edge_ids[is_free], instance.scale.costs[is_free]
        hopeless = free[costs > (self._best[0] - instance.scale.offset) // instance.scale.unit]
        if len(hopeless):
            return [_with_state(instance.states, hopeless, EdgeState.FORBIDDEN)]
        extreme = free[[np.abs(costs - np.median(costs)).argmax()]]
        return [_with_state(instance.states, extreme, state) for state in (EdgeState.FORCED, EdgeState.FORBIDDEN)]


def _with_state(states: Flags, edges: Ids, state: EdgeState) -> Flags:
    changed = states.copy()
    changed[edges] = state
    return changed
