"""Finding a cycle by letting methods compete, in rounds of doubling allowance.

An allowance is a count of work, and within a round the earliest listed method that answers wins. So the winner is the
same on any number of threads and on any machine. The rates that turn seconds into work need only be roughly right.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from ...arrays import Ids
from ...errors import MethodError, StoppedError
from ...runtime.run import Run
from ..frontier import method as frontier
from ..problem import Problem
from ..search import branch_reduce

if TYPE_CHECKING:
    from ..sat.method import Search as SatSearch
    from ..sat.passages import Contraction
    from ..treewidth.core import Core
    from ..treewidth.method import Search as TreeSearch

STATES_PER_SECOND = 3e7
SAT_WORK_PER_SECOND = 1e8
TABLE_WORK_PER_SECOND = 2e8
PATCH_EFFORT_PER_SECOND = 5e5
"""For one vertex: `patch` counts its effort by the vertex."""

SAT_SHARE = 8
"""SAT keeps what it learns, and wins on most graphs that outlast the first rounds."""

MOST_SAT_GROWTH = 4
"""While no sweep is in reach, little else is likely to win, so SAT's share grows with the rounds up to this factor."""

TABLE_SHARE = 8
"""The tables of `treewidth` are kept too, and a graph that is narrow enough to start them is seldom far from done."""

BRANCHING_SHARE = 0.05
"""The nodes of a search that finds nothing are many times dearer than those of a count."""

SHARERS = 3
"""The methods that can hold large tables at one time, and so share the memory: `frontier`, `treewidth` and `sat`."""

MANY_EDGES = 20_000
"""From here `treewidth` and `sat` are so slow to set up that they skip the first round, and `patch` is favoured."""

LAST_PLANNING_ROUND = 6
HOPELESS_SECONDS, LAST_HOPELESS_ROUND = 1e9, 2
"""No better order will bring so long a sweep in reach, so the search for one ends early."""


def nodes_in(seconds: float, problem: Problem) -> int:
    """About how many nodes branching visits in this time. Raises MethodError if that is too few to be worth a start."""
    nodes = int(seconds * 2e8 / (100 + problem.edge_count))
    if nodes < problem.vertex_count:
        raise MethodError("The graph is too large to branch on in this time.")
    return nodes


class Race:
    def __init__(self, problem: Problem, run: Run, plan: frontier.Plan) -> None:
        self._problem, self._run, self._plan = problem, run, plan
        self._treewidth: TreeSearch | None = None
        self._core: Contraction | Core | None = None
        self._sat: SatSearch | None = None
        self._round = 0
        self._large = problem.edge_count >= MANY_EDGES
        self._first_sat_round = int(self._large)

    def find(self) -> Ids | None:
        while not (answers := self._play_round() or self._play_sat()):
            self._round += 1
        self._run.method, cycle = answers[0]
        return cycle

    @property
    def _seconds(self) -> float:
        """The allowance of this round."""
        return (0.004 + 4e-6 * self._problem.vertex_count) * 2.0**self._round

    @property
    def _frontier_in_reach(self) -> bool:
        return self._plan.work <= 100 * self._seconds

    def _play_round(self) -> list[tuple[str, Ids | None]]:
        # In order of precedence, with the round in which each joins. The late ones are slow to set up.
        methods = [
            ("patch", 0, self._try_patch),
            ("frontier", 0, self._try_frontier),
            ("branch-reduce", 0, self._try_branching),
            ("treewidth", self._first_sat_round, self._try_treewidth),
            ("branch-cut", 3, self._try_cuts),
        ]
        entrants = [(name, attempt) for name, first_round, attempt in methods if first_round <= self._round]
        runs = [self._run.child(threads=1, memory=self._run.memory // SHARERS) for _ in entrants]

        def play(place: int) -> tuple[str, Ids | None] | None:
            name, attempt = entrants[place]
            runs[place].seed += self._round
            try:
                runs[place].check()
                cycle = attempt(runs[place])
            except (MethodError, StoppedError):
                return None
            for loser in runs[place + 1 :]:
                loser.stop()
            return name, cycle

        self._run.stage = "trying " + ", ".join(name for name, _ in entrants)
        answers = self._run.map(play, range(len(entrants)))
        self._run.stage = ""
        self._run.check()
        return [answer for answer in answers if answer]

    def _play_sat(self) -> list[tuple[str, Ids | None]]:
        """SAT comes after the others, with all threads."""
        if self._round >= self._first_sat_round:
            self._run.stage = "trying sat"
            try:
                return [("sat", self._try_sat(self._run.child(memory=self._run.memory // SHARERS)))]
            except MethodError:
                pass
            finally:
                self._run.stage = ""
        return []

    def _try_patch(self, run: Run) -> Ids:
        """A smaller graph that outlasts a round seldom yields to more of the same, so its allowance grows slowly."""
        from ..patch import method as patch

        seconds = self._seconds / (1 if self._large else 2 ** (self._round / 2))
        return patch.find(self._problem, run, seconds * PATCH_EFFORT_PER_SECOND / self._problem.vertex_count)

    def _try_frontier(self, run: Run) -> Ids | None:
        """Forced edges and short cycles can leave far fewer states than planned, so a long sweep gets a start too."""
        last_round = LAST_PLANNING_ROUND if self._plan.work < HOPELESS_SECONDS else LAST_HOPELESS_ROUND
        if 0 < self._round <= last_round and self._plan.work > self._seconds:
            again = frontier.plan(self._problem, run, effort=2**self._round)
            self._plan = min(self._plan, again, key=lambda plan: plan.work)
        if not self._frontier_in_reach:
            raise MethodError("The graph is too wide for this round.")
        return frontier.find(self._problem, run, self._plan, int(2 * self._seconds * STATES_PER_SECOND))

    def _try_branching(self, run: Run) -> Ids | None:
        return branch_reduce.find(
            self._problem, run, node_limit=nodes_in(self._seconds * BRANCHING_SHARE, self._problem)
        )

    def _try_treewidth(self, run: Run) -> Ids | None:
        from ..treewidth import method as treewidth

        self._treewidth = self._treewidth or treewidth.Search(self._problem)
        return self._treewidth.resume(run, TABLE_SHARE * self._seconds * TABLE_WORK_PER_SECOND)

    def _try_sat(self, run: Run) -> Ids | None:
        """SAT is weak inside passages and long narrow parts, so it gets what is left when stand-ins replace them."""
        from ..sat import method as sat
        from ..sat.passages import contract
        from ..treewidth.core import Core

        if self._core is None or self._sat is None:
            plan = self._treewidth.planner.best if self._treewidth else None
            self._core = (None if self._large else contract(self._problem, run)) or Core(self._problem, plan, run)
            self._sat = sat.Search(self._core.problem, self._core.clauses(), self._core.choices)
        growth = 1 if self._large or self._frontier_in_reach else min(max(1, self._round - 1), MOST_SAT_GROWTH)
        if self._core.choices:  # The others still face the whole graph, so they are even less likely to win.
            growth *= growth
        cycle = self._sat.resume(run, growth * SAT_SHARE * self._seconds * SAT_WORK_PER_SECOND)
        return None if cycle is None else self._core.restore(cycle)

    def _try_cuts(self, run: Run) -> Ids | None:
        """A linear programme sees at once the shortages of vertices that SAT can only count out case by case."""
        from ..cuts import branch_cut

        return branch_cut.find(self._problem, run, work_limit=self._seconds / 4)
