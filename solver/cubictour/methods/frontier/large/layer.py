"""The states between two phases of a sweep, sorted into piles that stay apart during the next phase.

Each thread adds to a shelf of its own. Rows go to the pool of memory while it has room, and otherwise to a nameless
file, which the system removes however the process ends.
"""

import errno
import os
import shutil
import tempfile
import threading
from collections.abc import Iterator
from pathlib import Path
from typing import IO, NamedTuple

import numpy as np

from ....runtime.pulse import Pulse
from ..states import Rows
from ..sweep import Bounds, Words
from .piles import Piles, Pool, extend

READ_BYTES = 1 << 20


def spill_folder() -> str:
    """The temporary folder that the user chose, or else one that is on a disk, as /tmp often is not."""
    chosen = any(os.environ.get(name) for name in ("TMPDIR", "TEMP", "TMP"))
    lasting = Path("/var/tmp")
    return str(lasting) if not chosen and os.access(lasting, os.W_OK) else tempfile.gettempdir()


def disk_room() -> int:
    """The bytes that may be spilled. Some of the disk is left to other programs."""
    folder = spill_folder()
    if not os.access(folder, os.W_OK):
        return 0
    usage = shutil.disk_usage(folder)
    return max(usage.free - min(usage.total // 50, 1 << 31), 0)


def sort_rows(rows: Rows, into: Rows, idle: bytes, buckets: int, piles: int = 1) -> Bounds:
    """Copy the rows bucket by bucket, and return the bounds of the buckets. It is brief, so no stop interrupts it."""
    bounds = np.zeros(buckets + 1, np.int64)
    into.reshape(rows.size, rows.stride)
    if buckets == 1:
        into.view()[:], bounds[1] = rows.view(), rows.size
    else:
        np.cumsum(rows.tally(idle, buckets, Pulse(), piles), out=bounds[1:])
        rows.scatter(idle, into, bounds[:-1].copy(), Pulse(), piles)
    return bounds


class Spilled(NamedTuple):
    """Rows that were written together, from the byte `offset`. Pile i still has those in `begins[i]:ends[i]`."""

    offset: int
    stride: int
    begins: Bounds
    ends: Bounds


class Shelf:
    """What one thread added to a layer."""

    def __init__(self, pool: Pool, idle: bytes, pile_count: int) -> None:
        self._pool, self._idle, self._pile_count = pool, idle, pile_count
        self._held: dict[int, Piles] = {}  # by stride
        self._spilled: list[Spilled] = []
        self._file: IO[bytes] | None = None
        self._lock = threading.Lock()
        self.added = self.stride = 0

    def add(self, rows: Rows, scratch: Rows) -> None:
        if not rows.size:
            return
        if rows.stride not in self._held:
            self._held[rows.stride] = Piles(self._pool, self._idle, self._pile_count, rows.stride)
        if not self._held[rows.stride].add(rows):
            self._spill(rows, scratch)
        self.added, self.stride = self.added + rows.size, max(self.stride, rows.stride)

    def take(self, pile: int, into: Rows, enough: int) -> None:
        """Move rows from a pile to `into`, until that has about `enough`."""
        for piles in self._held.values():
            piles.take(pile, into, enough)
        for spilled in self._spilled:
            begin, end = int(spilled.begins[pile]), int(spilled.ends[pile])
            end = min(end, begin + enough - into.size)
            for rows in self._read(spilled, begin, end):
                extend(into, rows)
                spilled.begins[pile] += len(rows)

    def chunks(self) -> Iterator[Words]:
        for piles in self._held.values():
            yield from piles.chunks()
        for spilled in self._spilled:
            for begin, end in zip(spilled.begins.tolist(), spilled.ends.tolist(), strict=True):
                yield from self._read(spilled, begin, end)

    def close(self) -> None:
        if self._file:
            self._file.close()

    def _spill(self, rows: Rows, scratch: Rows) -> None:
        bounds = sort_rows(rows, scratch, self._idle, self._pile_count)
        self._file = self._file or tempfile.TemporaryFile(dir=spill_folder(), buffering=0)  # noqa: SIM115
        if scratch.nbytes > disk_room():
            raise OSError(errno.ENOSPC, "the disk is nearly full")
        offset, unwritten = self._file.seek(0, os.SEEK_END), scratch.view().data.cast("B")
        while unwritten:
            unwritten = unwritten[self._file.write(unwritten) :]
        self._spilled.append(Spilled(offset, rows.stride, bounds[:-1].copy(), bounds[1:]))

    def _read(self, spilled: Spilled, begin: int, end: int) -> Iterator[Words]:
        row_bytes = 8 * spilled.stride
        most = READ_BYTES // row_bytes + 1
        for at in range(begin, end, most):
            assert self._file
            rows = min(most, end - at)
            with self._lock:
                self._file.seek(spilled.offset + at * row_bytes)
                data = self._file.read(rows * row_bytes)
            yield np.frombuffer(data, np.uint64).reshape(rows, spilled.stride)


class Layer:
    """The states before the step `first`, whose phase runs up to `end` and leaves the `idle` slots alone.

    A state may have several rows, whose counts add up.
    """

    def __init__(self, first: int, end: int, idle: bytes, pile_count: int, pool: Pool, threads: int) -> None:
        self.first, self.end, self.idle, self.pile_count = first, end, idle, pile_count
        self.shelves = [Shelf(pool, idle, pile_count) for _ in range(threads)]
        self.waiting = list(range(pile_count))  # the piles that may have rows

    @property
    def added(self) -> int:
        return sum(shelf.added for shelf in self.shelves)

    @property
    def stride(self) -> int:
        """The length of the longest rows."""
        return max(shelf.stride for shelf in self.shelves)

    def take(self, pile: int, into: Rows, enough: int) -> None:
        for shelf in self.shelves:
            shelf.take(pile, into, enough)

    def chunks(self) -> Iterator[Words]:
        for shelf in self.shelves:
            yield from shelf.chunks()

    def close(self) -> None:
        for shelf in self.shelves:
            shelf.close()
