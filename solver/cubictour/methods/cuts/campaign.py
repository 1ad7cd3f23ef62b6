"""The plan of a whole search: tighten the root, shrink it while that pays, try small cores, then grow a tree.

A core is what remains of the root if the limit is guessed to lie just above the bound. In graphs without geometry it
is tiny and holds the cheapest tour. If it holds none, that proves a higher bound, and a larger core is tried.
"""

from collections.abc import Generator, Iterator
from dataclasses import replace

import numpy as np

from .model import FREE
from .nodes import Node
from .relaxation import Solution
from .tree import Tree

FIRST_CORE = 70  # edges that it leaves FREE in spite of a penalty
CORE_GROWTH = 2
CORE_SHARE = 0.4
RESTART_BEFORE = 0.5  # of the gap is closed
RESTART_SHARE = 0.5  # a tree is given up for larger windows once they take only this share of its work


def search(root: Node, *, cores: bool = True) -> Iterator[int]:
    """Give the record the cheapest tour of interest under `root`, yielding bounds on such tours along the way."""
    node: Node | None = root
    while node:
        node = yield from _search_model(node, cores)


def _search_model(root: Node, cores: bool) -> Generator[int, None, Node | None]:
    """Search to the end, or return a root to start again from: that of a smaller model, or one that is due new cuts."""
    shop = root.shop
    shop.quest.run.stage = "tightening the bound"
    solution = yield from shop.tighten(root, is_root=True)
    if solution is None:
        return None
    if sharper := shop.sharpen(root, solution):
        return sharper
    if cores:
        yield from _search_cores(root, solution)
    tree, start = None, shop.relaxation.snapshot()
    while shop.settle(root, solution):
        if shop.is_sparse(root.state):
            return shop.shrink(root, solution, shop.quest)
        shop.quest.run.stage = "branching"
        tree, limit = tree or Tree(shop.split(root, solution, 0)), shop.quest.limit
        while root.bound <= limit == shop.quest.limit:
            tree.advance()
            root.bound = max(root.bound, tree.bound)
            yield root.bound
            is_far = root.bound - solution.bound < RESTART_BEFORE * (shop.quest.limit - solution.bound)
            if is_far and shop.atlas.is_due(RESTART_SHARE * shop.work):
                shop.atlas.deepen(shop.quest.meter)
                return replace(root, start=start)
    return None


def _search_cores(root: Node, solution: Solution) -> Iterator[int]:
    """Guess ever higher limits, as long as they leave a much smaller model."""
    shop = root.shop
    sizes = np.abs(solution.penalties[root.state == FREE])
    sizes = np.sort(sizes[sizes > 0])
    if len(sizes) <= 2 * FIRST_CORE:
        return
    rise = max(int(sizes[FIRST_CORE]), 2 * (root.bound - solution.bound))
    while (ceiling := solution.bound + rise - 1) < shop.quest.limit:
        core = replace(root, state=root.state.copy())
        solution.fix_edges(core.state, ceiling)
        if shop.settle(core):
            if not shop.is_sparse(core.state, CORE_SHARE):
                return
            for bound in search(shop.shrink(core, solution, replace(shop.quest, ceiling=ceiling)), cores=False):
                yield min(bound, ceiling + 1)
        root.bound = ceiling + 1
        rise *= CORE_GROWTH
