"""How `auto` counts the pieces that are not easy: one cycle at a time where those are few, and otherwise by sweeps."""

from collections.abc import Sequence
from contextlib import suppress
from typing import TYPE_CHECKING

from ...errors import MethodError
from ...runtime.run import Run
from ..frontier.forecast import LONG_SECONDS
from ..frontier.large import counting as large
from ..frontier.large.checkpoint import Checkpoint
from ..frontier.planning import Planned
from ..frontier.sampling.estimating import Factor, as_factors, rough_estimate
from ..problem import Problem
from ..search import branch_reduce
from .choice import named
from .race import nodes_in

if TYPE_CHECKING:
    from ...runtime.cluster import Cluster

LISTING_TRIAL = 8.0
"""The seconds after which branching must be on course to beat the sweep."""

MOST_LISTED = 10**10
NODES_PER_CYCLE = 4


def count(
    known: int, hard: Sequence[Planned], run: Run, checkpoint: Checkpoint | None, cluster: "Cluster | None"
) -> int:
    """`known` times the pieces' counts. Only a sweep can be saved or shared out, so either rules out a long search."""
    swept = []
    for factor in as_factors(hard):
        must_sweep = (checkpoint or cluster) and factor.plan.work < large.ENDLESS_SECONDS
        listed = None if must_sweep else _list_if_few(factor, run)
        if listed is None:
            swept.append(factor)
        else:
            known *= listed
    return large.count(known, swept, named(run, "frontier"), checkpoint, cluster) if swept else known


def _list_if_few(factor: Factor, run: Run) -> int | None:
    """The count by branching, if the cycles are few enough for that to beat a long sweep."""
    problem, seconds = factor.problem, min(factor.plan.work, large.ENDLESS_SECONDS)
    if seconds <= LONG_SECONDS:
        return None
    pace = nodes_in(large.ENDLESS_SECONDS, problem) / large.ENDLESS_SECONDS
    most = min(pace * seconds / NODES_PER_CYCLE, MOST_LISTED)
    if factor.plan.schedule and rough_estimate(1, [factor], named(run, "frontier")).value > most:
        return None
    trial = max(pace * min(LISTING_TRIAL, seconds / 4), NODES_PER_CYCLE * problem.vertex_count)
    with suppress(MethodError):
        return _list(problem, run, int(trial))
    done = run.pulse.fraction
    if trial < done * pace * seconds and (run.count or 0) < done * most:
        with suppress(MethodError):
            return _list(problem, run, int(pace * seconds))
    if not factor.plan.schedule:
        reason = "The graph is too wide to count or estimate, and going through its cycles one by one shows no end."
        large.give_up(f"{reason} It has at least {run.count or 1:,}. The method branch-reduce keeps going.", run)
    return None


def _list(problem: Problem, run: Run, node_limit: int) -> int:
    return branch_reduce.count(problem, named(run, "branch-reduce"), node_limit=node_limit)
