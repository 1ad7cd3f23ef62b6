"""The cores and the memory that this process may use: the machine's, less what its cgroup and `ulimit` withhold."""

import math
import os
import re
import sys
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path

from ..errors import InputError

UNKNOWN_MEMORY = 8 << 30
FULL_SHARE = 0.9
RESERVE = 16 << 20
PROCESS = Path("/proc/self")
CGROUPS = Path("/sys/fs/cgroup")


def usable_cores() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min([cores, *_cpu_quotas()])


def default_budget() -> int:
    """The bytes that the tables of one call may take: a third of the memory, and half of what `ulimit` leaves."""
    return min([_total_memory() // 3, *(room // 2 for room in _room_under_limits())])


def parse_size(size: float | str) -> int:
    """Bytes from a number, or from text such as "500M" or "1.5 GB". Units are powers of 1024.

    >>> parse_size("1.5k"), parse_size(4096)
    (1536, 4096)
    """
    found = re.fullmatch(r"\s*(\d+\.?\d*(?:e\+?\d\d?)?|\.\d+)\s*(?:([kmgt])i?)?b?\s*", str(size).lower())
    amount = float(found[1]) * 1024 ** " kmgt".index(found[2] or " ") if found else 0
    if found and isinstance(size, str) and size.strip()[-1].isdigit() and 0 < amount < 1 << 16:
        raise InputError(f"The memory is {size!r}, which would be bytes; give a unit, as in {size.strip()}M.")
    if not 1 <= amount < math.inf:
        raise InputError(f"The memory is {size!r}; it must be a positive size, such as 500M or 4G.")
    return int(amount)


def is_running_out() -> bool:
    """Whether so little memory is left that work must end, before the system ends the process or the window starves."""
    pages = _words(PROCESS / "statm")
    resident = int(pages[1]) * os.sysconf("SC_PAGE_SIZE") if pages else 0
    return resident > FULL_SHARE * _total_memory() or any(room < RESERVE for room in _room_under_limits())


def _room_under_limits() -> list[int]:
    """The bytes that are left under `ulimit -v` and `ulimit -d`, for each that is set."""
    if sys.platform == "win32":
        return []
    import resource

    rooms = []
    for kind, field in ((resource.RLIMIT_AS, 0), (resource.RLIMIT_DATA, 5)):
        limit = resource.getrlimit(kind)[0]
        if limit != resource.RLIM_INFINITY:
            pages = _words(PROCESS / "statm")
            rooms.append(max(limit - (int(pages[field]) * resource.getpagesize() if pages else 0), 0))
    return rooms


@cache
def _total_memory() -> int:
    words = (word for name in ("memory.max", "memory.limit_in_bytes") for word in _cgroup_words("memory", name))
    return min([_physical_memory(), *(int(word) for word in words if word.isdigit())])


def _physical_memory() -> int:
    if sys.platform == "win32":
        import ctypes

        status = (ctypes.c_uint64 * 8)(64)  # MEMORYSTATUSEX: its own size first, and the physical memory second
        return int(status[1]) if ctypes.windll.kernel32.GlobalMemoryStatusEx(status) else UNKNOWN_MEMORY
    with suppress(ValueError, OSError):
        return max(os.sysconf("SC_PHYS_PAGES"), 0) * os.sysconf("SC_PAGE_SIZE") or UNKNOWN_MEMORY
    return UNKNOWN_MEMORY


@cache
def _cpu_quotas() -> list[int]:
    """Each quota, rounded up to whole cores."""
    unified = _cgroup_words("cpu", "cpu.max")
    quotas = [*unified[::2], *_cgroup_words("cpu", "cpu.cfs_quota_us")]
    periods = [*unified[1::2], *_cgroup_words("cpu", "cpu.cfs_period_us")]
    return [-(-int(quota) // int(period)) for quota, period in zip(quotas, periods, strict=False) if quota.isdigit()]


def _cgroup_words(controller: str, name: str) -> list[str]:
    return [word for folder in _cgroup_folders(controller) for word in _words(folder / name)]


def _cgroup_folders(controller: str) -> Iterator[Path]:
    """The process's own cgroup and those above it, whose limits bind too, in version 2 or version 1."""
    with suppress(OSError, ValueError):
        for line in (PROCESS / "cgroup").read_text().splitlines():
            _, controllers, path = line.split(":", 2)
            if not controllers or controller in controllers.split(","):
                own = Path(path.lstrip("/"))
                yield from (CGROUPS / controllers / folder for folder in (own, *own.parents))


def _words(path: Path) -> list[str]:
    try:
        return path.read_text().split()
    except OSError:
        return []
