"""How `auto` finds a cycle."""

from contextlib import suppress

import numpy as np

from ...arrays import Ids
from ...errors import MethodError
from ...runtime.run import Run
from .. import tiny
from ..frontier import method as frontier
from ..problem import Problem
from ..search import branch_reduce
from .choice import FEW_EDGES, is_quick, named
from .pieces import split
from .race import Race


def find(problem: Problem, run: Run) -> Ids | None:
    if problem.edge_count <= FEW_EDGES:
        return branch_reduce.find(problem, named(run, "branch-reduce"))
    plan = frontier.plan(problem, run, effort=0.25)
    if is_quick(plan, problem):
        with suppress(MethodError):
            return frontier.find(problem, named(run, "frontier"), plan)
    cut_edges, pieces = split(problem)
    if not len(cut_edges):
        return Race(problem, run, plan).find()
    edges = [cut_edges]
    for piece in pieces:
        run.check()
        part = piece.problem
        found = None if piece.blocked else (tiny.find if part.vertex_count < 3 else find)(part, run)
        if found is None:
            return None
        edges.append(piece.restore(found))
    return np.concatenate(edges)
