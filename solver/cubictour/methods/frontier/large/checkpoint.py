"""The file in which a long count is saved, to go on after a stop or a kill.

It has a line that names the format, a line of JSON with the jobs, the rows of the sweep that was under way, and a
CRC-32 of all that. Rows come in chunks of little-endian words, each after its step, length and stride. They hold only
for the same steps and slots, so a change to `Schedule` needs a new version. Counts are in hexadecimal.
"""

import hashlib
import json
import os
import struct
import time
import zlib
from collections.abc import Iterable, Iterator
from dataclasses import astuple
from itertools import chain
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ....errors import InputError
from ....result import Estimate
from ....runtime.atomic import atomic_write
from ...problem import Problem
from ..sweep import Words
from .job import Job

NAME, VERSION = b"Cubic Tour count checkpoint ", b"1\n"
CHUNK, CRC = struct.Struct("<3Q"), struct.Struct("<I")
LEAST_INTERVAL = 2.0  # seconds
WORK_PER_SAVE = 20  # times as long as the last save took


def digest_of(problem: Problem) -> str:
    """Of all that a count depends on."""
    numbers = np.concatenate([[problem.vertex_count], problem.ends.ravel(), problem.forced])
    return hashlib.sha256(numbers.astype("<i4").tobytes()).hexdigest()


class Begun(NamedTuple):
    """The part that was being swept, the digest of its problem, and how much of the part was done."""

    digest: str
    part: int
    fraction: float


class Checkpoint:
    """The jobs by their problems' digests, and at last the `count`. Without a path, nothing is read or written."""

    def __init__(self, path: str | os.PathLike[str] | None = None, digest: str = "") -> None:
        self.path, self._digest = path, digest
        self.jobs: dict[str, Job] = {}
        self.begun: Begun | None = None
        self.estimate: Estimate | None = None
        self.count: int | None = None
        self._due = time.monotonic() + LEAST_INTERVAL
        if path is not None and not self._load(Path(path)):
            self.save()

    @property
    def is_due(self) -> bool:
        return self.path is not None and time.monotonic() >= self._due

    @property
    def has_rows(self) -> bool:
        """Whether the file has the rows of a part that is still not done."""
        return self.begun is not None and self.begun.part not in self.jobs[self.begun.digest].done

    def has(self, problem: Problem) -> bool:
        return bool(self.jobs) and digest_of(problem) in self.jobs

    def save(self, begun: Begun | None = None, chunks: Iterable[tuple[int, Words]] = ()) -> None:
        if self.path is None:
            return
        started, crc, self.begun = time.monotonic(), 0, begun
        head = NAME + VERSION + json.dumps(self._header()).encode() + b"\n"
        body = (CHUNK.pack(step, *rows.shape) + rows.astype("<u8", copy=False).tobytes() for step, rows in chunks)
        with atomic_write(self.path) as stream:
            for data in chain([head], body):
                stream.write(data)
                crc = zlib.crc32(data, crc)
            stream.write(CRC.pack(crc))
        self._due = time.monotonic() + max(LEAST_INTERVAL, WORK_PER_SAVE * (time.monotonic() - started))

    def chunks(self) -> Iterator[tuple[int, Words]]:
        """The rows of the part that was begun."""
        assert self.path is not None
        with Path(self.path).open("rb") as stream:
            stream.readline(), stream.readline()
            while len(head := stream.read(CHUNK.size)) == CHUNK.size:
                step, rows, stride = CHUNK.unpack(head)
                words = np.frombuffer(stream.read(8 * rows * stride), "<u8")
                yield step, words.astype(np.uint64, copy=False).reshape(rows, stride)

    def _header(self) -> dict[str, object]:
        return {
            "question": self._digest,
            "jobs": {digest: _as_record(job) for digest, job in self.jobs.items()},
            "begun": self.begun,
            "estimate": self.estimate and list(map(hex, astuple(self.estimate))),
            "count": None if self.count is None else hex(self.count),
        }

    def _load(self, path: Path) -> bool:
        """False if there is nothing to load."""
        try:
            header = _read_header(path)
        except FileNotFoundError:
            return False
        except OSError as error:
            raise InputError(f"Cannot read the checkpoint {path}: {error.strerror or error}.") from None
        if header is None:
            return False
        if header["question"] != self._digest:
            raise InputError(f"The checkpoint {path} was made for another graph or question. Name another file.")
        self.jobs = {digest: _as_job(record) for digest, record in header["jobs"].items()}
        self.begun = header["begun"] and Begun(*header["begun"])
        self.estimate = header["estimate"] and Estimate(*(int(number, 16) for number in header["estimate"]))
        self.count = header["count"] and int(header["count"], 16)
        return True


def _as_record(job: Job) -> list[object]:
    plan = [job.order.tolist(), job.chosen, job.whole_seconds, job.slots, job.symmetries]
    return [*plan, sorted(job.done), hex(job.total)]


def _as_job(record: list[Any]) -> Job:
    order, chosen, seconds, slots, symmetries, done, total = record
    return Job(np.array(order, np.int32), chosen, seconds, slots, symmetries, set(done), int(total, 16))


def _read_header(path: Path) -> Any:
    """Check the whole file, and return its JSON, or None if it is empty."""
    size = path.stat().st_size
    if not path.is_file():
        raise InputError(f"The checkpoint {path} is not an ordinary file.")
    if not size:
        return None
    with path.open("rb") as stream:
        name = stream.readline(100)
        if not name.startswith(NAME):
            raise InputError(f"{path} is not the checkpoint of a count, and was left as it is. Name another file.")
        if name != NAME + VERSION:
            raise InputError(f"The checkpoint {path} was made by another version of Cubic Tour. Go on with that one.")
        header = stream.readline()
        crc = zlib.crc32(name + header)
        while data := stream.read(max(min(size - CRC.size - stream.tell(), 1 << 20), 0)):
            crc = zlib.crc32(data, crc)
        if stream.read() != CRC.pack(crc):
            raise InputError(f"The checkpoint {path} is damaged. Delete it to count afresh.")
    return json.loads(header)
