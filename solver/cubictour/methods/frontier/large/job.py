"""One problem's count, as parts: one for each way to use or avoid a few chosen edges."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from ....arrays import Ids
from ...problem import Problem
from ..planning import NO_CYCLE, Plan, plan_for_edges
from .orbits import Shuffle, orbit_sizes

USED_SHARE = 0.7  # of the work, in the part that uses an edge


@dataclass(eq=False)
class Job:
    """The `order` of the edges, the `chosen` ones, the parts that are `done`, and the `total` that they account for.

    The bits of a part's number say which chosen edges it avoids. `whole_seconds` is the forecast for all parts on one
    core, with no help from the `symmetries`. Steps are cut short if keys would otherwise need over `slots` slots.
    """

    order: Ids
    chosen: list[int]
    whole_seconds: float
    slots: int = 0
    symmetries: list[Shuffle] = field(default_factory=list)
    done: set[int] = field(default_factory=set)
    total: int = 0

    @property
    def parts(self) -> Iterable[int]:
        """Those that need a sweep."""
        return self._copies or range(1 << len(self.chosen))

    @property
    def seconds(self) -> float:
        return sum(map(self.seconds_of, self.parts)) if self.symmetries else self.whole_seconds

    def seconds_of(self, part: int) -> float:
        avoided = part.bit_count()
        return self.whole_seconds * USED_SHARE ** (len(self.chosen) - avoided) * (1 - USED_SHARE) ** avoided

    def plan_for(self, problem: Problem, part: int) -> Plan:
        forced = problem.forced.copy()
        forced[self.chosen] = 1
        avoided = [edge for bit, edge in enumerate(self.chosen) if part >> bit & 1]
        edges = self.order[~np.isin(self.order, avoided)]
        degrees = np.bincount(problem.ends[edges].ravel(), minlength=problem.vertex_count)
        if degrees.min() < 2:
            return NO_CYCLE
        return plan_for_edges(edges, replace(problem, forced=forced), degrees, self.slots)

    def finish(self, part: int, cycles: int) -> None:
        self.done.add(part)
        self.total += cycles * self._copies.get(part, 1)

    @cached_property
    def _copies(self) -> dict[int, int]:
        return orbit_sizes(self.symmetries) if self.symmetries else {}
