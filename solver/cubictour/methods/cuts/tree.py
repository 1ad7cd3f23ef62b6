"""The tree below a root node, searched by one explorer and, as it proves large, by ever more.

Explorers work apart for a turn, measured in estimated work, and then pool their tours and open nodes. So the search
takes the same course whether their turns run side by side or one after the other.
"""

from __future__ import annotations

import heapq
import math
from collections.abc import Iterator

from .nodes import Node, Workshop

HEAP_BYTES = 100_000_000  # beyond this an explorer goes depth first
PLUNGE = 0.2  # a child is followed if its bound should stay within this share of the gap
TURN_ALONE = 0.002
TURN = 0.05
TURN_SHARE = 0.01  # of the work so far
LONGEST_TURN = 0.5
GROWTH_AT = {1: 0.3, 2: 3.0, 4: 15.0, 8: 120.0}  # the work after which so many explorers are doubled
VISITS_PER_TRIAL = 20  # strong branching pays only in large trees


class Explorer:
    """Takes the node of least bound from its heap, and follows promising children from there by way of its stack."""

    def __init__(self, shop: Workshop) -> None:
        self.shop = shop
        self.heap: list[tuple[int, int, Node]] = []
        self.stack: list[Node] = []
        self.visits = 0
        self._pushed = 0
        self._current: Node | None = None
        self._steps: Iterator[int] = iter(())

    def bounds(self) -> list[int]:
        """Bounds whose least is that of all open nodes."""
        nodes = [*self.stack, *(node for _, _, node in self.heap[:1]), *([self._current] if self._current else [])]
        return [node.bound for node in nodes]

    def push(self, node: Node) -> None:
        self._pushed += 1
        node.shop = self.shop
        heapq.heappush(self.heap, (node.bound, -self._pushed, node))

    def advance(self, work: float) -> None:
        meter = self.shop.quest.meter
        end = meter.work + work
        while meter.work < end and (self._current or self.stack or self.heap):
            if self._current is None:
                self._current = self.stack.pop() if self.stack else heapq.heappop(self.heap)[2]
                self._steps = self._visit(self._current)
            if next(self._steps, None) is None:
                self._current = None
            meter.work += 2e-5

    def _visit(self, node: Node) -> Iterator[int]:
        shop = node.shop
        self.visits += node.bound <= shop.quest.limit
        solution = yield from shop.tighten(node, is_root=False)
        if solution is None:
            return
        if sharper := shop.sharpen(node, solution):
            self.stack.append(sharper)
        else:
            self.place(shop.split(node, solution, self.visits // VISITS_PER_TRIAL))

    def place(self, children: list[Node]) -> None:
        worse, better = children
        node_bytes = 4 * len(better.state) + (8 * better.start.rows.term_count if better.start else 0) + 500
        is_full = len(self.heap) * node_bytes > min(HEAP_BYTES, self.shop.quest.run.memory // 32)
        if self.stack or better.shop is not self.shop or is_full:
            self.stack += children
            return
        self.push(worse)
        least = self.heap[0][0]
        rise = better.branch.expected_rise if better.branch else 0
        if better.bound - least + rise <= PLUNGE * (self.shop.quest.limit - least):
            self.stack.append(better)
        else:
            self.push(better)


class Tree:
    def __init__(self, children: list[Node]) -> None:
        self._shop = children[0].shop
        self._explorers = [Explorer(self._shop)]
        self._explorers[0].place(children)
        self._start = self._shop.quest.meter.work

    @property
    def bound(self) -> int:
        """No tour of the root costs less. Above the limit, the search is over."""
        return min([self._shop.quest.limit + 1, *(bound for each in self._explorers for bound in each.bounds())])

    def advance(self) -> None:
        quest, explorers = self._shop.quest, self._explorers
        age = quest.meter.work - self._start
        if age > GROWTH_AT.get(len(explorers), math.inf):
            explorers += [Explorer(self._shop.fork()) for _ in explorers]
        visits = sum(each.visits for each in explorers)
        if len(explorers) == 1:
            explorers[0].advance(TURN_ALONE)
        else:
            self._advance_together(min(TURN + TURN_SHARE * age, LONGEST_TURN))
        quest.run.pulse.nodes += sum(each.visits for each in explorers) - visits

    def _advance_together(self, turn: float) -> None:
        """The work is counted as two cores would take it."""
        quest, shops = self._shop.quest, [each.shop for each in self._explorers]
        self._share_nodes()
        end = quest.meter.work + turn * len(shops) / 2
        quest.run.map(lambda each: each.advance(turn), self._explorers)
        quest.meter.work = max(quest.meter.work, end)
        Workshop.confer(shops)

    def _share_nodes(self) -> None:
        """Deal out the best few nodes in turn, starting with the explorer that has less to do."""
        best = [heapq.heappop(each.heap) for each in self._explorers for _ in range(min(len(each.heap), 8))]
        takers = sorted(self._explorers, key=lambda each: len(each.bounds()))
        for index, (_, _, node) in enumerate(sorted(best, key=lambda entry: entry[:2])):
            takers[index % len(takers)].push(node)
