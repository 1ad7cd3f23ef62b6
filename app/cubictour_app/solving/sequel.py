"""Cycles in an order that can only be gone through from its start: cheapest first, or up to symmetry. No Qt."""

import threading
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import cubictour as ct

from ..jobs import Job
from .questions import Question

HELD_VERTICES = 1_000_000  # in all the cycles that are held

Entry = tuple[ct.Cycle, int]  # with the number of cycles that it stands for


@dataclass(frozen=True)
class Order:
    """With `distinct`, one cycle stands for each class of those that symmetries turn into one another."""

    cheapest: bool = False
    distinct: bool = False

    def entries(self, question: Question, cancel: threading.Event) -> Iterator[Entry]:
        keywords: dict[str, Any] = {"method": question.method, "cheapest": self.cheapest, **question.keywords}
        if self.distinct:
            return ct.cycle_classes(question.graph, cancel=cancel, **keywords)
        return ((cycle, 1) for cycle in ct.cycles(question.graph, cancel=cancel, **keywords))


PLAIN = Order()


class _Relay(threading.Event):
    """Set when the job at work is cancelled, for an iterator that outlives its first job."""

    job: Job

    def is_set(self) -> bool:
        return self.job.cancel.is_set()


class Sequel:
    """The GUI sets `wanted` and `ahead` at any time, and a job runs `advance`.

    `known` entries have been seen, which stand for `members` cycles. Only the latest are `held`, by number, so going
    far back starts the listing again, as going on after a Stop does.
    """

    def __init__(self, question: Question, order: Order) -> None:
        self.wanted = 0
        self.ahead = False  # whether to read on, as far as can be held
        self.held: dict[int, Entry] = {}
        self.known = self.members = 0
        self.ended = False
        self._question, self._order = question, order
        self._room = max(4, HELD_VERTICES // question.graph.vertex_count)
        self._entries: Iterator[Entry] | None = None
        self._next = 0
        self._relay, self._turn = _Relay(), threading.Lock()

    @property
    def satisfied(self) -> bool:
        if self.ended:
            return self.wanted >= self.known or self.wanted in self.held
        return self.wanted in self.held and not (self.ahead and self.known < self._room)

    def advance(self, job: Job) -> None:
        with self._turn:  # an abandoned job may not have ended yet
            self._relay.job = job
            while not self.satisfied:
                job.check()
                self._take_next()
                job.report(min(1.0, self._next / (self.wanted + 1)) if self.wanted < 2**53 else 0.0)

    def _take_next(self) -> None:
        entries, self._entries = self._entries, None  # an error spends the iterator
        if entries is None or (self.wanted < self._next and self.wanted not in self.held):
            entries, self._next = self._order.entries(self._question, self._relay), 0
        entry = next(entries, None)
        if entry is None:
            self.ended = True
            return
        if self._next not in self.held and len(self.held) >= self._room:
            self.held = dict(list(self.held.items())[self._room // 2 :])
        self.held[self._next] = entry
        self._entries, self._next = entries, self._next + 1
        if self._next > self.known:
            self.known, self.members = self._next, self.members + entry[1]
