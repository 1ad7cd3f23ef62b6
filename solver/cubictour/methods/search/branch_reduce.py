"""The `branch-reduce` method: Table 1 finds a cycle or a cheapest tour, and Table 2 counts and lists cycles.

For degree three they take O(2^(n/3)) and O(2^(3n/8)) time, and linear space; any degree is allowed. With `prune` off
the tree is the paper's: no bound, no connectivity test, no restart. Passing `node_limit` raises MethodError.
"""

from collections.abc import Iterator
from itertools import count as whole_numbers
from threading import Lock

import numpy as np

from ...arrays import Flags, Ids
from ...runtime.run import Run
from ..problem import Problem
from .backtrack import Goal, Search
from .prices import Prices
from .rounds import LEAST_EFFORT, Budget, Leg, Path, Rounds, share

MOST_BATCH_EDGES = 2**18
BATCH_EFFORT = 2**17
RESTARTS_A_ROUND = 8


def find(problem: Problem, run: Run, prune: bool = True, *, node_limit: int | None = None) -> Ids | None:
    return _find(problem, run, prune, Budget(run, node_limit), run.seed)


def tour(problem: Problem, run: Run, prune: bool = True, *, node_limit: int | None = None) -> Ids | None:
    budget, prices = Budget(run, node_limit), Prices(problem)
    rounds = Rounds(run, budget, Goal.CHEAPEST, prune, problem.edge_count)
    best, floor = run.best.edges if run.best else None, prices.edge_bound()
    run.raise_bound(floor)
    if prune and best is None:
        best = prices.keep_cheaper(None, _find(problem, run, prune, budget, run.seed), run)
        if best is None:
            return None

    def explore(search: Search, part: Path, effort: int) -> Leg:
        search.start(problem.vertex_count, problem.ends, prices.costs, problem.forced)
        if prune:
            run.raise_bound(prices.unscaled(search.bound(prices.sweeps)))
        search.resume(part)
        return Leg.of(search, search.explore(effort, 1, cutoff, prices.margin))

    while rounds.parts and not (prune and best is not None and problem.cost_of(best) <= floor + problem.slack):
        cutoff = prices.cutoff(best)
        for leg in rounds.play(explore):
            best = prices.keep_cheaper(best, leg.cycle, run)
        rounds.report()
    return best


def count(problem: Problem, run: Run, prune: bool = True, *, node_limit: int | None = None) -> int:
    rounds = Rounds(run, Budget(run, node_limit), Goal.COUNT, prune, problem.edge_count)
    run.count = total = 0
    adding = Lock()

    def explore(search: Search, part: Path, effort: int) -> Leg:
        nonlocal total
        _start(search, problem).resume(part)
        leg = Leg.of(search, search.explore(effort, 0))
        with adding:
            run.count = total = total + search.count
        return leg

    while rounds.parts:
        list(rounds.play(explore))
        rounds.report()
    return total


def cycles(problem: Problem, run: Run) -> Iterator[Ids]:
    """Batches that start at one cycle and double in size. The order depends on neither the seed nor the threads."""
    search = _start(Search(run.pulse, Goal.ALL_CYCLES, True), problem)
    batch = search.explore(LEAST_EFFORT + problem.edge_count, 1)
    if not len(batch) and not search.finished:
        # The first cycle is hard to reach, so find one by restarts and let it lead the way down the tree.
        first = _find(problem, run, True, Budget(run, None), seed=0)
        if first is None:
            return
        guide = np.zeros(problem.edge_count, np.uint8)
        guide[first] = 1
        batch = _start(search, problem, guide).explore(problem.edge_count + 1, 1)
    rows, earlier_nodes = 1, run.pulse.nodes
    while True:
        rest = search.path()
        run.pulse.nodes = earlier_nodes + search.nodes
        run.pulse.fraction = 1 if rest is None else max(1 - share(rest), 0)
        if len(batch):
            yield batch
        if rest is None:
            return
        run.check()
        rows = min(2 * rows, MOST_BATCH_EDGES // problem.vertex_count + 1)
        batch = search.explore(BATCH_EFFORT, rows)


def _start(search: Search, problem: Problem, guide: Flags | None = None, shift: int = 0) -> Search:
    """Load the problem without its costs, and with its vertex numbers rotated by `shift`."""
    ends = (problem.ends + shift) % problem.vertex_count if shift else problem.ends
    search.start(problem.vertex_count, ends, None, problem.forced, guide)
    return search


def _find(problem: Problem, run: Run, prune: bool, budget: Budget, seed: int) -> Ids | None:
    """Search the whole tree, and between rounds try restarts: one wrong turn near the root can cost for ever."""
    rounds = Rounds(run, budget, Goal.ANY_CYCLE, prune, problem.edge_count)

    def explore(search: Search, part: Path, effort: int) -> Leg:
        _start(search, problem).resume(part)
        return Leg.of(search, search.explore(effort, 1))

    def restart(search: Search, number: int, effort: int) -> Leg:
        rng = np.random.default_rng([seed, number])
        guide = rng.integers(2, size=problem.edge_count, dtype=np.uint8)
        _start(search, problem, guide, int(rng.integers(problem.vertex_count)))
        return Leg.of(search, search.explore(min(effort, 4 * problem.edge_count), 1))

    for first in whole_numbers(step=RESTARTS_A_ROUND):
        legs = list(rounds.play(explore))
        if prune and rounds.parts and legs[-1].cycle is None:
            legs = list(rounds.race(restart, range(first, first + RESTARTS_A_ROUND)))
        if legs[-1].cycle is not None or not rounds.parts:
            break
        rounds.report()
    return legs[-1].cycle
