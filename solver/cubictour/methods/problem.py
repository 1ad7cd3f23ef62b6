"""What a method is given, and what it must give back.

A method is a module with any of these functions. A cycle is an int32 array of the problem's edge ids, in any order.

    find(problem, run) -> Ids | None         None: proved that there is no cycle
    tour(problem, run) -> Ids | None         a cheapest cycle; better tours and bounds go to `run` on the way
    count(problem, run) -> int
    cycles(problem, run) -> Iterator[Ids]    batches of shape (cycles, vertices), in a stable order
    index(problem, run) -> Index             in place of `cycles`, where they can be had by number

Each raises StoppedError soon after `run` is stopped, and MethodError where it cannot answer.
"""

from dataclasses import dataclass
from typing import Protocol

from ..arrays import Costs, Flags, Ids
from ..runtime.run import Run

COST_LIMIT = 2**60


@dataclass(frozen=True, eq=False)
class Problem:
    """A multigraph on at least three vertices, with no loop and no forbidden edge. Arrays are C-contiguous.

    Costs are not negative, and all of them sum to less than COST_LIMIT. A tour may be returned as cheapest once no
    other can be cheaper by more than `slack`, which is zero unless the costs are rounded floats.
    """

    vertex_count: int
    ends: Ids
    costs: Costs
    forced: Flags
    slack: int = 0

    @property
    def edge_count(self) -> int:
        return len(self.ends)

    def cost_of(self, edges: Ids) -> int:
        return int(self.costs[edges].sum())


class Index(Protocol):
    """All cycles of a problem, in a stable order."""

    @property
    def count(self) -> int: ...

    def cycles(self, start: int, stop: int) -> Ids: ...

    def edge_counts(self, run: Run) -> list[int]: ...
