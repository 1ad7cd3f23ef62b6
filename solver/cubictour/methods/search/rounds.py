"""One search tree shared among threads, with results that do not depend on how many there are.

The tree is cut into parts, each a path (see backtrack.pyx). In a round every part is explored for the same effort, by
whichever thread is free; between rounds the results are merged in tree order and large parts are split. Threads decide
only when a part runs, never what it does.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from ...arrays import Ids
from ...errors import MethodError
from ...runtime.run import Run
from .backtrack import Goal, Search

Path = NDArray[np.int64]
Job = TypeVar("Job")

PENDING, FORCED = 1, 2
ROOT: Path = np.empty(0, np.int64)
MOST_PARTS = 64
LEAST_EFFORT = 16_384
DEEPEST_SHARE = 1000


@dataclass(frozen=True)
class Leg:
    """What one round made of one part. `rest` is what remains of it."""

    rest: Path | None
    nodes: int = 0
    cycle: Ids | None = None

    @classmethod
    def of(cls, search: Search, cycles: Ids) -> "Leg":
        return cls(search.path(), search.nodes, cycles[0] if len(cycles) else None)


def share(path: Path) -> float:
    """The fraction of the whole tree that a part still holds, if each branch halves it."""
    return float(np.exp2(-1.0 - np.flatnonzero(path[:DEEPEST_SHARE] & PENDING)).sum() + 0.5 ** len(path))


def split(path: Path, level: int) -> list[Path]:
    """The part without the branch that is pending at `level`, and that branch, in tree order."""
    rest = path.copy()
    rest[level] &= ~PENDING
    branch = rest[: level + 1].copy()
    branch[level] ^= FORCED
    return [rest, branch]


def spread(parts: list[Path], wanted: int) -> list[Path]:
    """Split off the shallowest pending branches until there are `wanted` parts."""
    levels = [np.flatnonzero(path & PENDING)[:wanted].tolist() for path in parts]
    shallowest = sorted((level, index) for index, pending in enumerate(levels) for level in pending)
    pieces = [[path] for path in parts]
    for level, index in shallowest[: max(wanted - len(parts), 0)]:
        pieces[index][:1] = split(pieces[index][0], level)
    return [path for piece in pieces for path in piece]


class Budget:
    """The nodes that one call has searched, against its limit. That is checked between rounds, so it is a rough one."""

    def __init__(self, run: Run, limit: int | None) -> None:
        self.spent = 0
        self._run, self._limit = run, limit

    def spend(self, nodes: int) -> None:
        """Raises StoppedError if the run was stopped, or else MethodError if the limit is passed."""
        self._run.pulse.nodes += nodes
        self.spent += nodes
        self._run.check()
        if self._limit is not None and self.spent > self._limit:
            raise MethodError("The search passed its limit on nodes.")


class Rounds:
    """The parts of a tree that are still to be searched. It starts as one, so a small tree starts no thread."""

    def __init__(self, run: Run, budget: Budget, goal: Goal, prune: bool, edge_count: int) -> None:
        self.parts = [ROOT]
        self._run, self._budget, self._goal, self._prune = run, budget, goal, prune
        self._effort = max(LEAST_EFFORT, 2 * edge_count)  # enough to repay loading the graph and walking the path
        self._width = 1
        self._idle: list[Search] = []
        self._history = [(0, 1.0)]  # after each round: the nodes searched, and the share of the tree that was left

    def play(self, explore: Callable[[Search, Path, int], Leg]) -> Iterator[Leg]:
        """Run a round and yield its legs in tree order. `explore` gets a workspace, a part and the effort."""
        parts = spread(self.parts, self._width) if self._width > 1 else self.parts
        self.parts, self._width = [], min(2 * self._width, MOST_PARTS)
        for leg in self.race(explore, parts):
            if leg.rest is not None:
                self.parts.append(leg.rest)
            yield leg

    def race(self, explore: Callable[[Search, Job, int], Leg], jobs: Sequence[Job]) -> Iterator[Leg]:
        """Yield a leg for each job; if any cycle will do, only up to the first that has one. Then spend the nodes."""
        winners = [len(jobs)]

        def work(index: int) -> Leg:
            if self._run.stopped or index > min(winners):
                return Leg(None)
            with self._workspace() as search:
                leg = explore(search, jobs[index], self._effort)
            if self._goal == Goal.ANY_CYCLE and leg.cycle is not None:
                winners.append(index)
            return leg

        legs = self._run.map(work, range(len(jobs))) if len(jobs) > 1 else [work(0)]
        del legs[min(winners) + 1 :]
        yield from legs
        self._budget.spend(sum(leg.nodes for leg in legs))

    def report(self) -> None:
        """Estimate the fraction done, from the rate at which the tree shrank in the later half of the rounds.

        Its share alone would mislead, since pruning takes the large, empty branches first.
        """
        nodes, left = self._budget.spent, sum(map(share, self.parts))
        earlier_nodes, earlier_left = self._history[len(self._history) // 2]
        self._history.append((nodes, left))
        gain = max(earlier_left - left, 0) * nodes
        self._run.pulse.fraction = gain / (gain + left * (nodes - earlier_nodes)) if gain else float(not self.parts)

    @contextmanager
    def _workspace(self) -> Iterator[Search]:
        try:
            search = self._idle.pop()
        except IndexError:
            search = Search(self._run.pulse, self._goal, self._prune)
        yield search
        self._idle.append(search)
