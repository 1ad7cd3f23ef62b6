"""The `sat` method: a SAT solver picks two edges at every vertex, and each loop that results adds a cut.

There is a variable for each edge. The cut says that edges must leave the loop's vertices, which rules out every other
way to close them off too (Ohashi et al., "SAT-based CEGAR method for the Hamiltonian cycle problem enhanced by cut-set
constraints"). The solver is python-sat's MiniSat, which unlike its CaDiCaL frees the GIL and can be interrupted.
"""

import math
import threading
from collections.abc import Iterator
from itertools import combinations

import numpy as np

from ...arrays import Ids
from ...errors import MethodError
from ...runtime.run import POLL_SECONDS, Run, start_thread
from ..problem import Problem
from ..traversal import explore

SPELLED_OUT = 8
"""Up to this many edges, "at least two" and "at most two" are plain clauses, with no helper variables."""


def find(problem: Problem, run: Run) -> Ids | None:
    return Search(problem).resume(run)


class Search:
    """A search that keeps what it has learned between calls."""

    def __init__(self, problem: Problem) -> None:
        from pysat.solvers import Minisat22

        self._problem = problem
        self._solver = Minisat22()
        self._variables = problem.edge_count
        self._pending = self._degree_clauses()
        self._work = 0

    def resume(self, run: Run, work_limit: float = math.inf) -> Ids | None:
        """Go on until there is an answer. Raises MethodError once about `work_limit` propagations are spent in all."""
        finished = threading.Event()

        def watch() -> None:
            while not finished.wait(POLL_SECONDS):
                if run.stopped:
                    self._solver.interrupt()

        watcher = start_thread(watch)
        try:
            return self._refine(run, work_limit)
        finally:
            finished.set()
            watcher.result()

    def _refine(self, run: Run, work_limit: float) -> Ids | None:
        while (left := work_limit - self._work - self._solver.accum_stats()["propagations"]) >= 1:
            for clause in self._pending:
                self._solver.add_clause(clause)
                run.check()
            self._solver.prop_budget(int(min(left, 2**30)))
            satisfiable = self._solver.solve_limited(expect_interrupt=True)
            run.check()
            if satisfiable is False:
                return None
            if satisfiable and (cycle := self._examine_model()) is not None:
                return cycle
        raise MethodError("The SAT search reached its limit.")

    def _examine_model(self) -> Ids | None:
        problem = self._problem
        self._work += 2 * problem.edge_count
        used = np.flatnonzero(np.array(self._solver.get_model()[: problem.edge_count]) > 0).astype(np.int32)
        loop, _, _ = explore(problem.vertex_count, problem.ends[used])
        if not loop.any():
            return used
        self._pending = (clause for cut in _leaving(problem.ends, loop) for clause in _cut_clauses(cut))
        return None

    def _degree_clauses(self) -> Iterator[list[int]]:
        problem = self._problem
        yield from ([edge + 1] for edge in np.flatnonzero(problem.forced).tolist())
        for star in _leaving(problem.ends, np.arange(problem.vertex_count, dtype=np.int32)):
            if len(star) <= SPELLED_OUT:
                yield from _cut_clauses(star)
                yield from ([-a, -b, -c] for a, b, c in combinations(star, 3))
            else:
                yield from self._counter_clauses(star)

    def _counter_clauses(self, star: list[int]) -> list[list[int]]:
        from pysat.card import CardEnc, EncType

        at_most = CardEnc.atmost(star, 2, top_id=self._variables, encoding=EncType.seqcounter)
        at_least = CardEnc.atleast(star, 2, top_id=at_most.nv, encoding=EncType.seqcounter)
        self._variables = max(at_most.nv, at_least.nv)
        return [*at_most.clauses, *at_least.clauses]


def _leaving(ends: Ids, group: Ids) -> Iterator[list[int]]:
    """For each group of vertices, the variables of the edges that leave it."""
    sides = group[ends]
    crossing = np.flatnonzero(sides[:, 0] != sides[:, 1])
    owners = sides[crossing].ravel()
    variables = crossing[np.argsort(owners, kind="stable") // 2] + 1
    start = 0
    for stop in np.cumsum(np.bincount(owners, minlength=int(group.max()) + 1)).tolist():
        yield variables[start:stop].tolist()
        start = stop


def _cut_clauses(cut: list[int]) -> list[list[int]]:
    """At least two of the edges are used. For a large cut "at least one" is enough, since the number is even."""
    if not cut or len(cut) > SPELLED_OUT:
        return [cut]
    return [list(rest) for rest in combinations(cut, len(cut) - 1)]
