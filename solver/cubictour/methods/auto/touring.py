"""How `auto` finds a cheapest tour."""

from contextlib import suppress

from ...arrays import Ids
from ...errors import MethodError
from ...runtime.run import Run
from ..frontier import method as frontier
from ..problem import Problem
from ..search import branch_reduce
from .choice import FEW_EDGES, is_quick, named
from .finding import find

SOME_EDGES, TOUR_NODES = 180, 3000
"""Up to this many edges, branching most often has the cheapest tour within this many nodes, and is then fastest."""

CUT_ALONE_SECONDS = 0.5
"""Branch and cut works this long before other methods are asked for a first tour."""

MANY_VERTICES = 10_000
"""From here the first linear programme takes so long that a tour is found before it."""


def tour(problem: Problem, run: Run) -> Ids | None:
    if not problem.costs.any():
        return find(problem, run)
    if problem.edge_count <= FEW_EDGES:
        return branch_reduce.tour(problem, named(run, "branch-reduce"))
    if problem.edge_count <= SOME_EDGES:
        with suppress(MethodError):
            return branch_reduce.tour(problem, named(run, "branch-reduce"), node_limit=TOUR_NODES)
    plan = frontier.plan(problem, run, effort=0.25)
    if is_quick(plan, problem):
        with suppress(MethodError):
            return frontier.tour(problem, named(run, "frontier"), plan)
    return _cut_or_sweep(problem, run, plan)


def _cut_or_sweep(problem: Problem, run: Run, plan: frontier.Plan) -> Ids | None:
    """Branch and cut, with help where it is weak: finding a first tour or that there is none, and narrow graphs."""
    from ..cuts.branch_cut import Search

    search = Search(problem, run)
    if problem.vertex_count < MANY_VERTICES:
        with suppress(MethodError):
            named(run, "branch-cut")
            return search.resume(min(plan.work, CUT_ALONE_SECONDS))
    if plan.work > CUT_ALONE_SECONDS:
        if run.best is None:
            first = find(problem, run)
            if first is None:
                return None
            run.offer(first, problem.cost_of(first))
        plan = min(plan, frontier.plan(problem, run), key=lambda plan: plan.work)
    with suppress(MethodError):
        named(run, "branch-cut")
        return search.resume(plan.work)
    with suppress(MethodError):
        return frontier.tour(problem, named(run, "frontier"), plan)
    named(run, "branch-cut")
    return search.resume()
