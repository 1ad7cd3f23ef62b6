"""What the choices of `auto` share."""

from ...runtime.run import Run
from ..frontier import method as frontier
from ..problem import Problem

FEW_EDGES = 48
"""Up to here branching is done before anything else has set up."""


def is_quick(plan: frontier.Plan, problem: Problem) -> bool:
    return plan.work <= 0.005 + 2e-5 * problem.vertex_count


def named(run: Run, method: str) -> Run:
    run.method, run.pulse.fraction = method, -1
    return run
