"""How `auto` counts cycles, estimates their number, and numbers them."""

import math
from contextlib import suppress
from typing import TYPE_CHECKING

import numpy as np

from ...errors import MethodError
from ...result import Estimate
from ...runtime.run import Run
from .. import tiny
from ..frontier import method as frontier
from ..frontier.planning import Planned, plan_harder
from ..problem import Index, Problem
from ..search import branch_reduce
from .choice import FEW_EDGES, named
from .finding import find
from .pieces import split
from .race import nodes_in

if TYPE_CHECKING:
    from ...runtime.cluster import Cluster
    from ..frontier.large.checkpoint import Checkpoint

INDEX_SECONDS = 3.0
"""A listing waits for an index, and so for its first cycle, only if a sweep should take no longer than this."""

PROBE_SHARE = 0.05
"""Before a long sweep, branching gets this share of its time: forced edges can make a wide graph easy."""


def count(problem: Problem, run: Run, checkpoint: "Checkpoint | None" = None, cluster: "Cluster | None" = None) -> int:
    known, hard = _factorise(problem, run, bool(checkpoint or cluster), checkpoint)
    if not hard:
        return known
    from . import hard_counts

    return hard_counts.count(known, hard, run, checkpoint, cluster)


def estimate(problem: Problem, run: Run) -> Estimate | int:
    """The count itself, where that is as quick."""
    known, hard = _factorise(problem, run, False, None)
    return frontier.estimate_product(known, hard, named(run, "frontier")) if hard else known


def index(problem: Problem, run: Run) -> Index:
    plan = frontier.plan(problem, named(run, "frontier"))
    if plan.work > INDEX_SECONDS:
        raise MethodError("The graph is too wide to number its cycles quickly.")
    return frontier.index(problem, run, plan)


def _factorise(problem: Problem, run: Run, is_kept: bool, checkpoint: "Checkpoint | None") -> tuple[int, list[Planned]]:
    """The product of the counts of the easy pieces, and the other pieces. `is_kept` is as in `count_if_easy`."""
    if problem.vertex_count < 3:
        return tiny.count(problem, run), []
    if problem.edge_count <= FEW_EDGES and np.bincount(problem.ends.ravel()).max() <= 4:
        return branch_reduce.count(problem, named(run, "branch-reduce")), []
    plan = frontier.plan(problem, run)
    if plan.work <= (frontier.SAVED_SECONDS if is_kept else 1):
        return frontier.count(problem, named(run, "frontier"), plan), []
    if checkpoint and checkpoint.has(problem):
        return 1, [(problem, plan)]
    if not (checkpoint and checkpoint.jobs) and find(problem, run) is None:
        return 0, []
    cut_edges, pieces = split(problem)
    if len(cut_edges):
        results = [_factorise(piece.problem, run, is_kept, checkpoint) for piece in pieces]
        return math.prod(known for known, _ in results), [factor for _, hard in results for factor in hard]
    with suppress(MethodError):
        node_limit = nodes_in(min(PROBE_SHARE * plan.work, 0.5), problem)
        return branch_reduce.count(problem, named(run, "branch-reduce"), node_limit=node_limit), []
    plan = plan_harder(problem, plan, named(run, "frontier"))
    count = frontier.count_if_easy(problem, run, plan, is_kept)
    return (1, [(problem, plan)]) if count is None else (count, [])
