"""The frontier method: dynamic programming on how the paths of a partial cycle end, along an order of the edges.

Time grows with the length of the order, and exponentially with its width. Each function follows the given `plan`, or
makes one, and raises MethodError rather than pass the memory budget or make more than `state_limit` states. No result
depends on the run's threads or seed. The states are those of Knuth's Simpath (The Art of Computer Programming, 7.1.4).
"""

import numpy as np

from ...arrays import Costs, Ids
from ...errors import MethodError
from ...runtime.run import Run
from ..problem import Problem
from . import planning
from .budget import check_memory
from .diagram import Diagram
from .lane import Mode
from .numbering import Index
from .planning import Plan, plan
from .sweep import PHASE_EDGES, Sweep, Swept

__all__ = ["Index", "Plan", "count", "find", "index", "plan", "tour"]


def find(problem: Problem, run: Run, plan: Plan | None = None, state_limit: int | None = None) -> Ids | None:
    swept = _sweep(problem, run, plan, state_limit, Mode.CHEAPEST)
    return _follow_trail(swept) if swept else None


def tour(problem: Problem, run: Run, plan: Plan | None = None, state_limit: int | None = None) -> Ids | None:
    swept = _sweep(problem, run, plan, state_limit, Mode.CHEAPEST, problem.costs)
    return _follow_trail(swept) if swept else None


def count(problem: Problem, run: Run, plan: Plan | None = None, state_limit: int | None = None) -> int:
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
    if plan.schedule is None or plan.forecast is None:
        raise MethodError("The graph is too wide for the frontier method.")
    costs = np.zeros(problem.edge_count, np.int64) if costs is None else costs[plan.schedule.edges]
    try:
        return Sweep(plan.schedule, plan.forecast, costs, mode, run, state_limit).complete()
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
