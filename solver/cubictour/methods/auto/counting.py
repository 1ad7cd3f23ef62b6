"""How `auto` counts cycles, and numbers them."""

from contextlib import suppress

import numpy as np

from ...errors import MethodError
from ...runtime.run import Run
from .. import tiny
from ..frontier import method as frontier
from ..problem import Index, Problem
from ..search import branch_reduce
from .choice import FEW_EDGES, named
from .finding import find
from .pieces import split
from .race import nodes_in

INDEX_SECONDS = 3.0
"""A listing waits for an index, and so for its first cycle, only if a sweep should take no longer than this."""

PROBE_SHARE = 0.05
"""Before a long sweep, branching gets this share of its time: forced edges can make a wide graph easy."""


def count(problem: Problem, run: Run) -> int:
    if problem.edge_count <= FEW_EDGES and np.bincount(problem.ends.ravel()).max() <= 4:
        return branch_reduce.count(problem, named(run, "branch-reduce"))
    plan = frontier.plan(problem, run)
    if plan.work > 1:
        if find(problem, run) is None:
            return 0
        cut_edges, pieces = split(problem)
        if len(cut_edges):
            product = 1
            for part in (piece.problem for piece in pieces):
                product *= (tiny.count if part.vertex_count < 3 else count)(part, run)
            return product
        with suppress(MethodError):
            node_limit = nodes_in(min(PROBE_SHARE * plan.work, 1), problem)
            return branch_reduce.count(problem, named(run, "branch-reduce"), node_limit=node_limit)
    with suppress(MethodError):
        return frontier.count(problem, named(run, "frontier"), plan)
    return branch_reduce.count(problem, named(run, "branch-reduce"))


def index(problem: Problem, run: Run) -> Index:
    plan = frontier.plan(problem, named(run, "frontier"))
    if plan.work > INDEX_SECONDS:
        raise MethodError("The graph is too wide to number its cycles quickly.")
    return frontier.index(problem, run, plan)
