"""The work at one node of the search: solve, fix edges, cut, round, and at last branch or shrink.

Long steps are generators that yield a bound after each linear programme, so that others may report or take a turn.
"""

from __future__ import annotations

from collections.abc import Generator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ...runtime.run import Run
from .branching import Brancher
from .columns import find_leaders
from .constraints import Rows
from .local import Atlas, Scout
from .model import FREE, IN, OUT, Model, State
from .record import Record
from .relaxation import Relaxation, Snapshot, Solution
from .separation import Separator
from .simplex import Brake, Meter

SPARSE_SHARE = 0.5
SMALLEST_SPARSE = 200
MOST_ROUNDS = 200
TOLERANCE = 1e-6
MOST_RESTS = 8  # chances of rounding that are passed over in a row
# Cutting ends when so many rounds have closed less than this share of the gap.
ROOT_STALL = 3, 0.02
NODE_STALL = 1, 0.1


@dataclass(frozen=True)
class Quest:
    """What a search is for: the cheapest tour, if it is of interest to the record and costs `ceiling` or less."""

    record: Record
    ceiling: int
    run: Run
    brake: Brake
    meter: Meter

    @property
    def limit(self) -> int:
        return min(self.record.limit, self.ceiling)


class Branch(NamedTuple):
    """How a node came from its parent, whose solution gave the edge the value `before` and had this objective."""

    edge: int
    value: int
    before: float
    objective: float
    expected_rise: float


@dataclass
class Node:
    """Stands for the tours of interest that agree with `state`. None of them costs less than `bound`."""

    shop: Workshop
    state: State
    bound: int
    branch: Branch | None = None
    start: Snapshot | None = None


class Workshop:
    """What the nodes of one model share, on one thread."""

    def __init__(self, model: Model, cuts: Rows, quest: Quest, atlas: Atlas | None = None) -> None:
        self.model, self.quest, self.atlas = model, quest, atlas or Atlas(model, quest.run)
        self.relaxation = Relaxation(model, cuts, quest.brake, quest.meter)
        self._separator = Separator(model.network, Scout(self.atlas, quest.run, quest.meter), quest.run)
        self._brancher = Brancher(self.relaxation)
        self._failures = self._rests_left = 0
        self._first_work = quest.meter.work

    @property
    def work(self) -> float:
        """What this thread has done since it took up the model."""
        return self.quest.meter.work - self._first_work

    def fork(self) -> Workshop:
        """A workshop of the same model for another thread. It knows what this one does of the edges."""
        quest = replace(self.quest, record=self.quest.record.fork(), meter=Meter())
        shop = Workshop(self.model, Rows(), quest, self.atlas)
        shop._brancher.adopt(self._brancher)
        return shop

    @staticmethod
    def confer(shops: list[Workshop]) -> None:
        """Share the best tour, the new cuts, and what was learnt of branching."""
        for shop in shops:
            shops[0].quest.record.adopt(shop.quest.record.best)
        Brancher.pool([shop._brancher for shop in shops])
        news = [shop._separator.news or Rows() for shop in shops]
        for shop, own in zip(shops, news, strict=True):
            shop.quest.record.adopt(shops[0].quest.record.best)
            shop._separator.remember(sum((cuts for cuts in news if cuts is not own), Rows()))
            shop._separator.news = Rows()

    def root(self, bound: int) -> Node:
        return Node(self, self.model.state.copy(), bound)

    def tighten(self, node: Node, *, is_root: bool) -> Generator[int, None, Solution | None]:
        """Add cuts while they pay. Returns the last solution and leaves the state propagated, or None if it is done."""
        history: list[float] = []
        if not self.settle(node):
            return None
        if node.start:
            self.relaxation.resume(node.start)
        while solution := self._solve(node):
            history.append(solution.objective)
            if is_root and len(history) % 4 == 2:
                self._round(node, solution)
            yield node.bound
            if not self.settle(node, solution):
                return None
            is_outdated = np.abs(node.state - solution.x)[node.state != FREE].max(initial=0) > TOLERANCE
            is_over = len(history) >= MOST_ROUNDS or (is_root and self.is_sparse(node.state))
            if is_over or not (is_outdated or self._cut(solution, history, is_root)):
                self._round(node, solution)
                return solution if self.settle(node, solution) else None
        return None

    def settle(self, node: Node, solution: Solution | None = None) -> bool:
        """Fix edges and propagate. Says whether the node still needs searching."""
        if node.bound > self.quest.limit:
            return False
        if solution:
            solution.fix_edges(node.state, self.quest.limit)
        if not self.model.network.propagate(node.state):
            return False
        if node.state.min() != FREE:
            self.quest.record.offer(self.model.lift(np.flatnonzero(node.state)))
        return bool(node.state.min() == FREE)

    def is_sparse(self, state: State, share: float = SPARSE_SHARE) -> bool:
        """Whether so few columns are left that a smaller model would pay."""
        count = self.relaxation.column_count
        return count > SMALLEST_SPARSE and len(find_leaders(self.model.network.chains(state)[0])) < share * count

    def shrink(self, node: Node, solution: Solution, quest: Quest) -> Node:
        """The node as the root of a model of its own."""
        model, cuts = self.relaxation.reduced(node.state, solution, quest.limit)
        return Workshop(model.levelled(), cuts, quest).root(node.bound)

    def sharpen(self, node: Node, solution: Solution) -> Node | None:
        """The node in a model of much smaller costs, if it needs one and there is one."""
        if not self.relaxation.is_blurred(self.quest.limit - solution.bound):
            return None
        root = self.shrink(node, solution, self.quest)
        return root if 2 * root.shop.relaxation.largest_cost < self.relaxation.largest_cost else None

    def split(self, node: Node, solution: Solution, trials: int) -> list[Node]:
        """Two children, the more promising last."""
        edge, rises = self._brancher.choose(node.state, solution, self.quest.limit, trials)
        children, start = [], self.relaxation.snapshot()
        for value in (OUT, IN) if rises[IN] <= rises[OUT] else (IN, OUT):
            branch = Branch(edge, value, solution.x[edge], solution.objective, rises[value])
            children.append(replace(node, state=node.state.copy(), branch=branch, start=start))
            children[-1].state[edge] = value
        return children

    def _solve(self, node: Node) -> Solution | None:
        solution = self.relaxation.solve(node.state, self.quest.limit)
        if node.branch and self.quest.record.best:
            rise = solution.objective - node.branch.objective if solution else self.quest.limit + 1 - node.bound
            self._brancher.learn(node.branch.edge, node.branch.value, node.branch.before, rise)
        node.branch = None
        if solution:
            node.bound = max(node.bound, solution.bound)
        return solution

    def _round(self, node: Node, solution: Solution) -> None:
        """Rounding that finds nothing better is tried less and less often."""
        record, best = self.quest.record, self.quest.record.best
        self._rests_left -= 1
        if self._rests_left < 0:
            record.round(self.model, node.state, solution.x, solution.penalties)
            self._failures = self._failures + 1 if record.best is best else 0
            self._rests_left = min(self._failures, MOST_RESTS)

    def _cut(self, solution: Solution, history: list[float], is_root: bool) -> bool:
        """Add cuts, unless there are none or the objectives in `history` have stalled."""
        span, share = ROOT_STALL if is_root else NODE_STALL
        gap = float(self.quest.limit + 1 - solution.bound)
        if self.quest.record.best is None:
            gap = min(gap, 10 * (history[-1] - history[0]))
        is_whole = np.abs(solution.x - 0.5).min() > 0.5 - TOLERANCE
        is_stalled = not is_whole and len(history) > span and history[-1] - history[-1 - span] <= share * gap
        eager = is_root and bool(self.atlas.windows)
        cuts = Rows() if is_stalled else self._separator.separate(solution.x, eager=eager)
        if not len(cuts) and is_root and not is_whole and self.atlas.is_due(self.work):
            self.atlas.deepen(self.quest.meter)
            del history[:-1]
            cuts = self._separator.separate(solution.x, eager=True)
        if len(cuts):
            self.relaxation.retire_cuts(solution.x)
            self.relaxation.add(cuts)
        return len(cuts) > 0
