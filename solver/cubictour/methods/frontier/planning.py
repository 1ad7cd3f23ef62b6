"""Finds a narrow order for a problem, and says what a sweep along it should take.

The search begins with a breadth-first order and goes on with ever wider beams. It ends once it has taken its share of
the time that the sweep is expected to take. Work is counted, not timed, so the same input gives the same plan.
"""

import itertools
import math
import random
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ...arrays import Ids
from ...errors import MethodError
from ...runtime.run import Run
from ..problem import Problem
from .beam import WIDEST, Beam
from .forecast import Forecast, forecast
from .outline import find_hubs, pair_up
from .schedule import Schedule

SECONDS_PER_SPENT = 2.5e-9  # of the search, for each unit that a beam spends
SECONDS_PER_COST = 1.5e-9  # of a sweep, for each unit of its order's cost
HOPELESS_COST = 1e12
WORTH_REVERSING = 0.04  # seconds of a sweep
WORTH_MORE_SEARCH = 500
SEARCH_SHARE = 0.12
BEAM_GROWTH = 1.4
WIDEST_BEAM = 3_000
MOST_LINKS = 1 << 23  # a beam keeps one for each of its prefixes of each length
PAIRED_SHARE = 0.25  # so many lone forced edges per vertex are worth contracting
RECENCIES = (0.0, 0.1, 0.0, 0.5, 0.1)  # taken in turn


@dataclass(frozen=True, eq=False)
class Plan:
    """The most vertices on a frontier, and estimates for one sweep: its states, single-core seconds and bytes.

    There is no schedule if the graph plainly has no cycle (all figures are zero) or is too wide (they are infinite).
    """

    width: int
    states: float
    work: float
    memory: float
    schedule: Schedule | None = None
    forecast: Forecast | None = None

    def sweepable(self) -> tuple[Schedule, Forecast]:
        if self.schedule is None or self.forecast is None:
            raise MethodError("The graph is too wide for the frontier method.")
        return self.schedule, self.forecast


Planned = tuple[Problem, Plan]

NO_CYCLE = Plan(0, 0, 0, 0)
TOO_WIDE = Plan(WIDEST + 1, math.inf, math.inf, math.inf)


def plan(problem: Problem, run: Run, effort: float = 1.0) -> Plan:
    """Plan a sweep. `effort` scales the time given to the search; at zero it takes a breadth-first order."""
    degrees = np.bincount(problem.ends.ravel(), minlength=problem.vertex_count)
    if degrees.min() < 2:
        return NO_CYCLE
    whole = _plan_groups(np.arange(problem.vertex_count, dtype=np.int32), problem, degrees, run, effort) or NO_CYCLE
    if whole.work <= WORTH_REVERSING or problem.edge_count > WIDEST * problem.vertex_count:
        return whole
    is_hub = find_hubs(degrees)
    forced = problem.ends[problem.forced != 0]
    lone, groups = pair_up(problem.vertex_count, forced[~is_hub[forced].any(axis=1)])
    if not is_hub.any() and len(lone) < PAIRED_SHARE * problem.vertex_count:
        return whole
    groups[is_hub] = -1
    groups[~is_hub] = np.unique(groups[~is_hub], return_inverse=True)[1]
    with suppress(ValueError):  # with two vertices to a group, an order may be wider than a key
        return min(whole, _plan_groups(groups, problem, degrees, run, effort) or whole, key=lambda plan: plan.work)
    return whole


def plan_harder(problem: Problem, first: Plan, run: Run) -> Plan:
    """`plan` soon gives up on a wide graph. A count has no other method to turn to, so it looks longer."""
    if first.work < WORTH_MORE_SEARCH:
        return first
    return min(first, plan(problem, run, min(8, 8_000 / problem.vertex_count)), key=lambda plan: plan.work)


def _plan_groups(groups: Ids, problem: Problem, degrees: NDArray[np.intp], run: Run, effort: float) -> Plan | None:
    """A plan that takes the vertices of a group together, and group -1 last. None if the others are disconnected."""
    count, ends = int(groups.max()) + 1, groups[problem.ends]
    if count < problem.vertex_count:
        ends = ends[(ends.min(axis=1) >= 0) & (ends[:, 0] != ends[:, 1])]

    def along(order: Ids) -> Plan:
        places = np.full(count + 1, count)
        places[order] = np.arange(count)
        return plan_along(np.argsort(places[groups], kind="stable").astype(np.int32), problem, degrees)

    beam = Beam(count, ends)
    order = search_order(beam, count, run, effort)
    if beam.disconnected:
        return None
    if order is None:
        return TOO_WIDE
    forward = along(order)
    # The beam's cost is blind to direction, but where paths may cross it pays to pass the widest part early.
    if WORTH_REVERSING < forward.work < SECONDS_PER_COST * HOPELESS_COST:
        backward = beam.search(order[::-1].copy(), 1, math.inf, 0, run.pulse)
        if backward:
            return min(forward, along(backward[0]), key=lambda plan: plan.work)
    return forward


def plan_along(order: Ids, problem: Problem, degrees: NDArray[np.intp]) -> Plan:
    """The plan for a vertex order."""
    return plan_for_edges(edges_along(order, problem.ends), problem, degrees)


def plan_for_edges(edges: Ids, problem: Problem, degrees: NDArray[np.intp], slots: int = 0) -> Plan:
    """The plan for an order of the edges. Those of a vertex that has only two count as forced."""
    ends = problem.ends[edges]
    forced = ((problem.forced[edges] != 0) | (degrees[ends[:, 0]] == 2) | (degrees[ends[:, 1]] == 2)).view(np.uint8)
    schedule = Schedule(problem.vertex_count, edges, ends, forced, slots)
    expected = forecast(schedule, ends, forced, degrees)
    return Plan(schedule.width, expected.states, expected.seconds, expected.memory, schedule, expected)


def search_order(beam: Beam, vertex_count: int, run: Run, effort: float) -> Ids | None:
    """The cheapest vertex order found, or None if all were too wide."""
    rng = random.Random(0)
    breadth_first = beam.spread_from(beam.spread_from(0)[-1])
    order, cost = beam.search(breadth_first, 1, math.inf, 0, run.pulse) or (None, math.inf)
    size = 1.0
    for attempt, recency in enumerate(itertools.cycle(RECENCIES)):
        run.check()
        if beam.disconnected or beam.spent * SECONDS_PER_SPENT >= effort * allowance(cost, vertex_count):
            break
        # Abandoning hopeless orders early leaves time for the wider beams that may find a good one.
        bound = min(cost, HOPELESS_COST) if effort <= 1 else cost
        start = opening(beam, order, attempt, vertex_count, rng)
        order, cost = beam.search(start, round(size), bound, recency, run.pulse) or (order, cost)
        size = min(size * BEAM_GROWTH, WIDEST_BEAM, MOST_LINKS / vertex_count + 1)
    return order


def opening(beam: Beam, order: Ids | None, attempt: int, vertex_count: int, rng: random.Random) -> Ids:
    """How an attempt begins: in turn at the end of the best order, anywhere, back along that order, and far out."""
    turn, somewhere = attempt % 4, int(rng.random() * vertex_count)
    if order is not None and turn in (0, 2):
        return order[::-1][: 1 if turn == 0 else 1 + somewhere * 2 // 3].copy()
    return beam.spread_from(somewhere)[-1:] if turn == 3 else np.array([somewhere], np.int32)


def allowance(cost: float, vertex_count: int) -> float:
    """The seconds that the search deserves, given the best order so far."""
    if cost < HOPELESS_COST:
        return min(SEARCH_SHARE * SECONDS_PER_COST * cost, 0.02 + 2e-5 * vertex_count)
    if cost < HOPELESS_COST**1.5:
        return 1e-3 + 1e-5 * vertex_count
    return 1e-3 + 3e-6 * min(vertex_count, 2_000)


def edges_along(order: Ids, ends: Ids) -> Ids:
    """The edge ids, sorted by the place in the order of the earlier end and then of the later one."""
    places = np.empty(len(order), np.int64)
    places[order] = np.arange(len(order))
    one, other = places[ends].T
    return np.argsort(np.minimum(one, other) * len(order) + np.maximum(one, other), kind="stable").astype(np.int32)
