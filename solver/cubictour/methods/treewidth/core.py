"""Solves the narrow parts of a wide graph away, and leaves its core.

A part with a small border has a small table. Each state becomes a few stand-in edges between border vertices, which run
as its paths do. A cycle of the core that uses the stand-ins of exactly one state for each part gives one of the whole.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations, pairwise

import numpy as np
from numpy.typing import NDArray

from ...arrays import Ids
from ...runtime.run import Run
from ..problem import Problem
from .method import fill
from .planning import Plan
from .tables import Tables

WIDEST_BORDER = 8
FEWEST_EDGES = 12
MOST_STATES = 64
WORK_PER_EDGE = 20_000


@dataclass(frozen=True)
class Part:
    """`states` has the core's ids of the stand-ins for each state of `tables`."""

    tables: Tables
    states: list[range]


class Core:
    """The `problem` that is left, and the `clauses` that its stand-ins must meet, in the literals of `sat`."""

    choices = 0
    """No edges settle all the others."""

    def __init__(self, whole: Problem, plan: Plan | None, run: Run) -> None:
        self._parts: list[Part] = []
        stand_ins: list[tuple[int, int]] = []
        kept, in_core = np.ones(whole.edge_count, bool), np.ones(whole.vertex_count, bool)
        degrees = np.bincount(whole.ends.ravel())
        for steps in _narrow_parts(plan) if plan else ():
            tables, leaves = Tables(steps), steps[steps["span"] == 1]
            fill(tables, run, WORK_PER_EDGE * len(leaves))
            if not tables.done or tables.closed or tables.state_count > min(MOST_STATES, len(leaves) // 2):
                continue
            ends = whole.ends[leaves["edge"]].ravel()
            _, numbers, counts = np.unique(ends, return_inverse=True, return_counts=True)
            inner = counts[numbers] == degrees[ends]
            border = dict(zip(leaves["slots"].ravel()[~inner].tolist(), ends[~inner].tolist(), strict=True))
            states = [_stand_ins(*state, border) for state in tables.states()]
            if all(states) and 2 * sum(map(len, states)) <= len(leaves):
                starts = np.cumsum([len(stand_ins), *map(len, states)]).tolist()
                self._parts.append(Part(tables, [range(*bounds) for bounds in pairwise(starts)]))
                stand_ins += [edge for state in states for edge in state]
                kept[leaves["edge"]] = in_core[ends[inner]] = False
        self._origins = np.r_[np.full(len(stand_ins), -1), np.flatnonzero(kept)].astype(np.int32)
        ends = np.concatenate([np.array(stand_ins, np.int32).reshape(-1, 2), whole.ends[kept]])
        forced = np.r_[np.zeros(len(stand_ins), np.uint8), whole.forced[kept]]
        costs = np.zeros(len(ends), np.int64)
        self.problem = Problem(int(in_core.sum()), np.cumsum(in_core, dtype=np.int32)[ends] - 1, costs, forced)

    def clauses(self) -> Iterator[list[int]]:
        for part in self._parts:
            chosen = [2 * state[0] for state in part.states]
            yield chosen
            yield from ([one + 1, other + 1] for one, other in combinations(chosen, 2))
            for state in part.states:
                for edge in state[1:]:
                    yield from ([2 * state[0] + 1, 2 * edge], [2 * state[0], 2 * edge + 1])

    def restore(self, edges: Ids) -> Ids:
        """The whole problem's cycle for one of the core."""
        used, origins = set(edges.tolist()), self._origins[edges]
        inner = [
            part.tables.edges(number)
            for part in self._parts
            for number, state in enumerate(part.states)
            if state[0] in used
        ]
        return np.concatenate([origins[origins >= 0], *inner])


def _narrow_parts(plan: Plan) -> Iterator[NDArray[np.void]]:
    """The steps of the largest parts with a small border that are worth solving."""
    steps = plan.steps
    span, width = steps["span"], steps["width"]
    cheap = 2 * steps["work"] / span < WORK_PER_EDGE
    worthy = cheap & (width > 0) & (width <= WIDEST_BORDER) & (span >= 2 * FEWEST_EDGES)
    start = len(steps)
    for last in np.flatnonzero(worthy)[::-1].tolist():
        if last < start:
            start = last + 1 - int(span[last])
            yield steps[start : last + 1]


def _stand_ins(pairs: list[tuple[int, int]], inside: list[int], border: dict[int, int]) -> list[tuple[int, int]]:
    """The edges for a state, given the vertex at each slot. The slots inside its paths are all put on the first."""
    paths = ([a, *(inside if number == 0 else ()), b] for number, (a, b) in enumerate(pairs))
    return [(border[a], border[b]) for path in paths for a, b in pairwise(path)]
