"""The immutable answers."""

from bisect import bisect_right
from collections.abc import Hashable
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum


class Status(StrEnum):
    """What an answer claims."""

    FOUND = "found"
    OPTIMAL = "optimal"
    PROBABLE = "probable"
    NONE = "none"
    COUNTED = "counted"
    ESTIMATED = "estimated"
    STOPPED = "stopped"


@dataclass(frozen=True)
class Cycle:
    """A verified cycle or path: labels in order, the first not repeated. `edges[i]` leaves `vertices[i]`.

    It follows the arcs, and runs from a fixed source or to a fixed target. Otherwise a cycle starts at its first vertex
    in the graph's order, along the edge with the lower id, and a path at its earlier end. So equal ones compare equal.
    """

    vertices: tuple[Hashable, ...]
    edges: tuple[int, ...]
    cost: int | float

    @property
    def closed(self) -> bool:
        """False for a path, which has one edge fewer than vertices."""
        return len(self.edges) == len(self.vertices)


@dataclass(frozen=True)
class Reason:
    """Why there is no cycle: a clause such as "removing vertex 7 disconnects the graph", and what to mark.

    `kind` is one of: empty, disconnected, low-degree, cut-vertex, dead-ends, one-way, forced-claw, forced-cycle,
    forced-path, bipartite, search. The kind "memory" says instead why a search stopped.
    """

    kind: str
    message: str
    vertices: tuple[Hashable, ...] = ()
    edges: tuple[int, ...] = ()

    def __str__(self) -> str:
        return self.message


@dataclass(frozen=True, kw_only=True)
class TourResult:
    """The answer of `find_cycle`, `shortest_tour` and `longest_cycle`.

    `nodes` counts the search nodes of branching methods. `longest_cycle` alone sets `missed`, the labels that its cycle
    leaves out, and `upper_bound`, the most vertices that one can have.
    """

    status: Status
    method: str
    seconds: float
    cycle: Cycle | None = None
    lower_bound: int | float | None = None
    reason: Reason | None = None
    failure_probability: float | None = None
    nodes: int = 0
    missed: tuple[Hashable, ...] = ()
    upper_bound: int | None = None

    @property
    def cost(self) -> int | float | None:
        return self.cycle.cost if self.cycle else None


@dataclass(frozen=True)
class Estimate:
    """An unbiased estimate of a count, and an interval that holds the count 95% of the time."""

    value: int
    low: int
    high: int

    def __str__(self) -> str:
        numbers = (self.value, self.low, self.high)
        value, low, high = (f"{n:,}" if n < 10**6 else f"{Decimal(n):.2e}".replace("+", "") for n in numbers)
        return f"about {value} ({low} to {high})"


@dataclass(frozen=True, kw_only=True)
class CountResult:
    """The answer of `count_cycles`. When stopped, `count` is the number of cycles seen so far."""

    status: Status
    method: str
    seconds: float
    count: int
    reason: Reason | None = None
    nodes: int = 0
    estimate: Estimate | None = None


@dataclass(frozen=True)
class Histogram:
    """The costs of all tours: `counts[i]` of them cost at least `bounds[i]` and less than `bounds[i + 1]`.

    `lowest` and `highest` are the extreme costs. Unless `exact`, tours near a bound may be counted in the next bar,
    and large counts are right to about 15 digits. With no tour there are no bars.
    """

    bounds: tuple[int | float, ...] = ()
    counts: tuple[int, ...] = ()
    lowest: int | float | None = None
    highest: int | float | None = None
    exact: bool = True

    def bar_of(self, cost: int | float) -> int:
        """The number of the bar that holds this cost, or of the nearest."""
        return bisect_right(self.bounds[1:-1], cost)


@dataclass(frozen=True, kw_only=True)
class Progress:
    """A snapshot of running work. `stage` names the method or step; `fraction` is an estimate, if there is one."""

    stage: str
    seconds: float
    fraction: float | None = None
    count: int | None = None
    cycle: Cycle | None = None
    lower_bound: int | float | None = None
    estimate: Estimate | None = None
    seconds_left: float | None = None
