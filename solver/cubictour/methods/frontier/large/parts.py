"""Splits a count into parts, one for each way to use or avoid a few chosen edges.

Parts cannot merge their states with each other's, so a split may multiply the work. It costs nothing while the frontier
shows whether the edge is used, since such states would stay apart anyway. So the edges to choose are those of vertices
that wait on the frontier through the widest stretch. A long graph of even width has none, and does better to spill.
"""

import math
from dataclasses import dataclass, field, replace

import numpy as np

from ....arrays import Floats, Ids
from ...problem import Problem
from ..forecast import SECONDS_PER_STATE, blend
from ..planning import NO_CYCLE, Plan, plan_for_edges

USED_SHARE = 0.65  # of the work, in the part that uses an edge
SPILL_COST = 1.5  # of a state on disk, beyond the 1 of any state
SECONDS_PER_STEP = 3e-4  # for each part, however few its states
SMALL_BYTES = 1 << 26
FREE_SPLIT = 1.04  # smaller tables repay this much more work
MOST_EDGES = 60


@dataclass(eq=False)
class Job:
    """One problem's count: the `order` of its edges, the `chosen` ones, the parts that are `done`, and their `total`.

    The bits of a part's number say which chosen edges it avoids. `seconds` is the forecast for all parts, on one core.
    """

    order: Ids
    chosen: list[int]
    seconds: float
    done: set[int] = field(default_factory=set)
    total: int = 0

    @property
    def part_count(self) -> int:
        return 1 << len(self.chosen)

    def seconds_of(self, part: int) -> float:
        avoided = part.bit_count()
        return self.seconds * USED_SHARE ** (len(self.chosen) - avoided) * (1 - USED_SHARE) ** avoided

    def plan_for(self, problem: Problem, part: int) -> Plan:
        forced = problem.forced.copy()
        forced[self.chosen] = 1
        avoided = [edge for bit, edge in enumerate(self.chosen) if part >> bit & 1]
        edges = self.order[~np.isin(self.order, avoided)]
        degrees = np.bincount(problem.ends[edges].ravel(), minlength=problem.vertex_count)
        return plan_for_edges(edges, replace(problem, forced=forced), degrees) if degrees.min() >= 2 else NO_CYCLE


@dataclass(frozen=True, eq=False)
class Split:
    """Positions in the order. Before each step, how many of them the frontier shows, and how many are past or shown."""

    positions: list[int]
    shown: Floats
    settled: Floats


def divide(problem: Problem, plan: Plan, memory: int, disk: int, workers: int = 1) -> Job:
    """Choose edges while that shortens the wait, or a part would not fit in the memory and the disk together."""
    schedule, forecast = plan.sweepable()
    ends, starts = problem.ends[schedule.edges], schedule.starts
    places = np.argsort(ends.ravel(), kind="stable") // 2
    edges_of = np.split(places, np.bincount(ends.ravel()).cumsum()[:-1])
    row_bytes = 8 * (schedule.words + 1)

    def with_edge(split: Split, position: int) -> Split:
        shown = np.maximum(*(_shown(position, edges_of[vertex], starts) for vertex in ends[position]))
        settled = np.maximum(shown, starts > position)
        return Split([*split.positions, position], split.shown + shown, split.settled + settled)

    def layers(split: Split, share: float) -> Floats:
        """Of a part that gets this share at each split."""
        step = math.log(share)
        return blend(forecast.pairings + step * split.shown, forecast.partial + step * split.settled)

    def seconds(split: Split) -> float:
        spilled = np.maximum(1 - memory / (row_bytes * layers(split, USED_SHARE)), 0)
        states = float((layers(split, 0.5) * (1 + SPILL_COST * spilled)).sum())
        return math.ldexp(states * SECONDS_PER_STATE + len(starts) * SECONDS_PER_STEP, len(split.positions))

    def wait(split: Split) -> float:
        return seconds(split) * (1 / workers + (1 - 1 / workers) * USED_SHARE ** len(split.positions))

    split = Split([], np.zeros(len(starts)), np.zeros(len(starts)))
    while len(split.positions) < MOST_EDGES:
        largest = layers(split, USED_SHARE)
        widest, peak = starts[largest.argmax()], largest.max() * row_bytes
        waiting = set(np.intersect1d(ends[:widest], ends[widest:]).tolist()) - set(ends[split.positions].flat)
        outermost = {int(position) for vertex in waiting for position in edges_of[vertex][[0, -1]]}
        free = sorted(position for position in outermost if not problem.forced[schedule.edges[position]])
        best = min((with_edge(split, position) for position in free), key=wait, default=None)
        allowed = math.inf if peak > memory + disk else FREE_SPLIT if peak > SMALL_BYTES else 1
        if best is None or wait(best) >= allowed * wait(split):
            break
        split = best
    fits = layers(split, USED_SHARE).max() * row_bytes <= memory + disk
    return Job(schedule.edges, schedule.edges[split.positions].tolist(), seconds(split) if fits else math.inf)


def _shown(position: int, edges: Ids, starts: Ids) -> Floats:
    """Before each step, how well the degree of a vertex with these edges tells whether one of them is used."""
    decided = np.searchsorted(edges, starts)
    alike = np.where(starts > position, decided, len(edges) - decided)
    return np.where((decided > 0) & (decided < len(edges)), 1 / np.maximum(alike, 1), 0)
