"""Keeping the frontier tables within the run's memory."""

from ...errors import MethodError
from ...runtime.run import Run

LEAST_MEMORY = 1 << 18
"""Counts and estimates get by in any budget from this one up, and take this much if given less."""


def over_budget(run: Run) -> MethodError:
    size = f"{run.memory / 2**30:.1f} GB" if run.memory >= 2**30 else f"{run.memory / 2**20:.1f} MB"
    return MethodError(f"The frontier method would need more than its {size} of memory for this graph.")


def check_memory(needed: float, run: Run) -> int:
    """The bytes of the budget that are left over. Raises MethodError if there are none."""
    if needed > run.memory:
        raise over_budget(run)
    return run.memory - int(needed)
