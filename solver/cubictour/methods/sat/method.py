"""The `sat` method: clause learning with a variable for each edge, on a solver that knows the rules of a cycle.

A loop that is too short adds a cut: edges must leave its vertices, which rules out every other way to close them off
too (Ohashi et al., "SAT-based CEGAR method for the Hamiltonian cycle problem enhanced by cut-set constraints").

A steady solver starts, and on a hard graph a bold one joins it. They take equal turns of counted work, side by side
where there are two threads. The steady one wins a tie, so the answer depends on the seed alone.
With choices to branch on, the two differ only by chance. They start together, and share their short clauses after
each whole turn.
"""

import math
from collections.abc import Iterable

import numpy as np

from ...arrays import Ids
from ...errors import MethodError
from ...runtime.run import Run
from ..problem import Problem
from ..traversal import explore
from .solver import Solver

TURN = 10_000_000
HEAD_START = 100_000_000
BYTES_PER_EDGE = 200


def find(problem: Problem, run: Run) -> Ids | None:
    return Search(problem).resume(run)


class Search:
    """A search that keeps what it has learned between calls.

    The cycle must also meet the `clauses`, in which 2e says that edge e is used, and 2e + 1 that it is not. If
    they tie all edges to the first few, `choices` is the number of those.
    """

    def __init__(self, problem: Problem, clauses: Iterable[list[int]] = (), choices: int = 0) -> None:
        self._problem = problem
        self._clauses = [*([2 * edge] for edge in np.flatnonzero(problem.forced).tolist()), *clauses]
        self._choices = choices
        self._head_start = 0 if choices else HEAD_START
        self._solvers: dict[bool, Solver] = {}
        self._work = 0

    def resume(self, run: Run, work_limit: float = math.inf) -> Ids | None:
        """Go on until there is an answer. Raises MethodError once the steady solver has done `work_limit` in all."""
        while self._work < work_limit:
            self._work = int(min((self._work // TURN + 1) * TURN, work_limit + 1))
            try:
                answers = self._take_turn(run)
            except MemoryError:
                self._solvers.clear()
                raise MethodError("The sat method ran out of memory on this graph.") from None
            run.check()
            if answers:
                return answers[0].cycle
        raise MethodError("The sat method reached its limit.")

    def _take_turn(self, run: Run) -> list[Solver]:
        """The solvers that have an answer."""
        answered: set[bool] = set()

        def work(bold: bool) -> None:
            if False not in answered:
                if bold not in self._solvers:
                    self._solvers[bold] = self._start(bold, run)
                if self._solvers[bold].solve(run.pulse, self._work - bold * self._head_start):
                    answered.add(bold)

        run.map(work, (False, True) if self._work > self._head_start else (False,))
        if self._choices and not (answered or self._work % TURN or run.stopped):
            for bold, solver in self._solvers.items():
                solver.tell(self._solvers[not bold])
        return [self._solvers[bold] for bold in sorted(answered)]

    def _start(self, bold: bool, run: Run) -> Solver:
        problem = self._problem
        spare = run.memory // 2 - BYTES_PER_EDGE * problem.edge_count
        if spare <= 0:
            raise MemoryError
        _, depth, _ = explore(problem.vertex_count, problem.ends)
        edge_depth = depth[problem.ends].max(axis=1)
        return Solver(
            problem.vertex_count, problem.ends, edge_depth, self._clauses, bold, run.seed, spare, self._choices
        )
