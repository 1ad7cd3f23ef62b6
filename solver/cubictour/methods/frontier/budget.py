"""How much memory the frontier tables may take."""

import os
from contextlib import suppress
from functools import cache
from pathlib import Path

from ...errors import MethodError

UNKNOWN_MEMORY = 8 << 30
CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


@cache
def memory_budget() -> int:
    """A third of the memory of the machine or container, in bytes."""
    memory = UNKNOWN_MEMORY
    with suppress(AttributeError, ValueError, OSError):
        memory = max(os.sysconf("SC_PHYS_PAGES"), 0) * os.sysconf("SC_PAGE_SIZE") or memory
    for path in CONTAINER_LIMITS:
        with suppress(ValueError, OSError):
            memory = min(memory, int(Path(path).read_text()))
    return memory // 3


def check_memory(needed: float) -> int:
    """The bytes of the budget that are left over. Raises MethodError if there are none."""
    if needed > memory_budget():
        raise over_budget()
    return memory_budget() - int(needed)


def over_budget() -> MethodError:
    budget = memory_budget()
    size = f"{budget / 1e9:.1f} GB" if budget >= 1e9 else f"{budget / 1e6:.1f} MB"
    return MethodError(f"The frontier method would need more than its {size} of memory for this graph.")
