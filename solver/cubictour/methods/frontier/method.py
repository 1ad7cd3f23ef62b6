"""The frontier method: dynamic programming on how the paths of a partial cycle end, along an order of the edges.

Time grows with the length of the order, and exponentially with its width. Each function follows the given `plan`, or
makes one, and raises MethodError rather than pass the memory budget or make more than `state_limit` states. No exact
result depends on the run's threads or seed.
The states are those of Knuth's Simpath (The Art of Computer Programming, 7.1.4).
"""

import math
from collections.abc import Sequence
from contextlib import suppress
from typing import TYPE_CHECKING

import numpy as np

from ...arrays import Costs, Ids
from ...errors import MethodError
from ...result import Estimate
from ...runtime.run import Run
from ..problem import Problem
from . import planning
from .budget import check_memory
from .diagram import Diagram
from .forecast import LONG_SECONDS
from .lane import Mode
from .numbering import Index
from .planning import Plan, Planned, plan
from .sweep import PHASE_EDGES, TRIAL_STATES, Sweep, Swept

if TYPE_CHECKING:
    from ...runtime.cluster import Cluster
    from .large.checkpoint import Checkpoint

__all__ = ["Index", "Plan", "count", "estimate", "find", "index", "plan", "tour"]

SAVED_SECONDS = 0.1  # a shorter count is not worth a checkpoint or a cluster
PILED_SECONDS = 1.0  # a shorter count is quicker with whole layers
THIN_STATES = 20_000  # and so is one with fewer states per step
EXACT_SECONDS = 2.0  # a shorter count is as quick as an estimate


def find(problem: Problem, run: Run, plan: Plan | None = None, state_limit: int | None = None) -> Ids | None:
    swept = _sweep(problem, run, plan, state_limit, Mode.CHEAPEST)
    return _follow_trail(swept) if swept else None


def tour(problem: Problem, run: Run, plan: Plan | None = None, state_limit: int | None = None) -> Ids | None:
    swept = _sweep(problem, run, plan, state_limit, Mode.CHEAPEST, problem.costs)
    return _follow_trail(swept) if swept else None


def count(
    problem: Problem,
    run: Run,
    plan: Plan | None = None,
    state_limit: int | None = None,
    *,
    checkpoint: "Checkpoint | None" = None,
    cluster: "Cluster | None" = None,
) -> int:
    """Without a `state_limit`, a count that outgrows the memory is split into parts, or spills to disk."""
    plan = plan or planning.plan(problem, run)
    if state_limit is not None:
        return _count_at_once(problem, run, plan, state_limit)
    if not (checkpoint and checkpoint.has(problem)):
        plan = planning.plan_harder(problem, plan, run)
        if (known := count_if_easy(problem, run, plan, bool(checkpoint or cluster))) is not None:
            return known
    from .large import counting
    from .sampling.estimating import Factor

    return counting.count(1, [Factor(problem, plan)], run, checkpoint, cluster)


def count_if_easy(problem: Problem, run: Run, plan: Plan, is_kept: bool = False) -> int | None:
    """Sweep whole layers if that is quicker than piles. `is_kept` says that a long count is to be saved or shared out.

    Any other long sweep gets a brief try, since hidden structure can put the forecast far out.
    """
    is_thin = plan.schedule is not None and plan.states < THIN_STATES * len(plan.schedule)
    is_easy = plan.work <= SAVED_SECONDS if is_kept else plan.work <= PILED_SECONDS or is_thin
    if is_easy or plan.work > LONG_SECONDS:
        with suppress(MethodError):
            return _count_at_once(problem, run, plan, None if is_easy else TRIAL_STATES)
    return None


def estimate(problem: Problem, run: Run) -> Estimate | int:
    """The count itself, where that is as quick."""
    plan = planning.plan_harder(problem, planning.plan(problem, run), run)
    known = count_if_easy(problem, run, plan)
    return estimate_product(1, [(problem, plan)], run) if known is None else known


def estimate_product(known: int, pieces: Sequence[Planned], run: Run) -> Estimate | int:
    """Of `known` times the pieces' counts."""
    from .sampling import estimating

    if any(plan.schedule is None for _, plan in pieces):
        raise MethodError("The graph is too wide for its count to be estimated.")
    if sum(plan.work for _, plan in pieces) <= EXACT_SECONDS:
        return known * math.prod(count(problem, run, plan) for problem, plan in pieces)
    return estimating.estimate(known, estimating.as_factors(pieces), run)


def _count_at_once(problem: Problem, run: Run, plan: Plan, state_limit: int | None) -> int:
    swept = _sweep(problem, run, plan, state_limit, Mode.COUNT)
    return int.from_bytes(swept.value.astype("<u8").tobytes(), "little") if swept else 0


def index(problem: Problem, run: Run, plan: Plan | None = None, state_limit: int | None = None) -> Index:
    """The cycles by number."""
    return Index(problem, _diagram(problem, run, plan, state_limit), run)


def _sweep(
    problem: Problem, run: Run, plan: Plan | None, state_limit: int | None, mode: Mode, costs: Costs | None = None
) -> Swept | None:
    plan = plan or planning.plan(problem, run)
    if plan is planning.NO_CYCLE:
        return None
    schedule, forecast = plan.sweepable()
    costs = np.zeros(problem.edge_count, np.int64) if costs is None else costs[schedule.edges]
    try:
        return Sweep(schedule, forecast, costs, mode, run, state_limit).complete()
    except MemoryError:
        raise MethodError("The frontier method ran out of memory on this graph.") from None


def _follow_trail(swept: Swept) -> Ids:
    """The edges of the cheapest cycle, read from the last phase back to the first."""
    trail, choices = int(swept.value[1]), []
    for trails in reversed(swept.records):
        row, choice = divmod(trail, 1 << PHASE_EDGES)
        choices.append(choice)
        trail = int(trails[row])
    phases, offsets = np.nonzero(np.array(choices[::-1], np.int64)[:, None] >> np.arange(PHASE_EDGES) & 1)
    edges: Ids = swept.schedule.edges[swept.schedule.starts[swept.phases][phases] + offsets]
    return edges


def _diagram(problem: Problem, run: Run, plan: Plan | None, state_limit: int | None) -> Diagram | None:
    swept = _sweep(problem, run, plan, state_limit, Mode.RECORD)
    if swept is None:
        return None
    states, schedule = int(swept.value[0]) + 1, swept.schedule
    check_memory(Diagram.bytes_to_build(states, sum(map(len, swept.records))), run)
    diagram = Diagram(swept.records, states, problem.vertex_count, schedule.edges, schedule.starts, run.pulse)
    run.check()
    return diagram
