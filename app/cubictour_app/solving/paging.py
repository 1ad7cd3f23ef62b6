"""Cycles by number, for the pager. No widgets.

With an index, any cycle is fetched directly. Without one, a lazy listing is run again for each page of cycles, and only
the latest page is kept, so memory stays bounded however many cycles there are.
"""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QObject, QTimer, Signal

import cubictour as ct

from ..jobs import Job, Runner
from .questions import Answer, Question

PAGE_CYCLES = 512
PAGE_VERTICES = 250_000  # in all the cycles of a page
INDEX_PATIENCE_MILLISECONDS = 400


@dataclass
class _Page:
    """Consecutive cycles from number `start`. A job appends while the GUI reads."""

    start: int = 0
    size: int = 0
    cycles: list[ct.Cycle] = field(default_factory=list)


class Listing(QObject):
    """`cycle` has the zero-based `number`. There are `count` cycles if `complete`, otherwise at least that many."""

    changed = Signal()

    def __init__(self, question: Question, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.number = 0
        self.cycle: ct.Cycle | None = None
        self.previous: ct.Cycle | None = None
        self.count = 0
        self.complete = False
        self.wanted: int | None = None
        self.index: ct.CycleIndex | None = None
        self.shares: NDArray[np.float64] | None = None
        self._graph, self._keywords = question.graph, question.keywords
        self._page = _Page()
        self._fetcher, self._shader = Runner(self, "Finding a cycle"), Runner(self, "Shading edges")
        for runner in (self._fetcher, self._shader):
            runner.on_stop = self.stop
            runner.busy_changed.connect(self.changed)
        self._patience = QTimer(self, singleShot=True)
        self._patience.timeout.connect(lambda: self.go_to(0))
        self._patience.start(INDEX_PATIENCE_MILLISECONDS if question.may_index else 0)

    @property
    def busy(self) -> bool:
        return self._fetcher.busy or self._shader.busy

    @property
    def slow(self) -> bool:
        """Whether the work in hand may take long enough to need a progress bar."""
        return self._shader.busy or (self._fetcher.busy and self.index is None)

    def learn(self, answer: Answer) -> None:
        """Take in what the count has found out."""
        if answer.status == ct.Status.COUNTED:
            self.count, self.complete = answer.count or 0, True
        elif not self.complete:
            self.count = max(self.count, answer.count or 0)
        if answer.status == ct.Status.STOPPED or (self.complete and not self.count):
            self.stop()
        elif answer.index is not None:
            self.index, self.cycle, self._page = answer.index, None, _Page()
            self.go_to(self.number if self.wanted is None else self.wanted)
        elif self.complete and self.wanted is not None and self.wanted >= self.count:
            self.go_to(self.wanted)
        self.changed.emit()

    def go_to(self, number: int) -> None:
        """Show that cycle, or the last one if there are not so many."""
        self._patience.stop()
        self.wanted = wanted = max(0, min(number, self.count - 1) if self.complete else number)
        if (index := self.index) is not None:
            self._fetcher.start(lambda _: index[wanted], lambda cycle: self._show(wanted, cycle))
        elif not 0 <= wanted - self._page.start < (self._page.size if self._fetcher.busy else len(self._page.cycles)):
            self._fetch_page(wanted)
        else:
            self._read_page()

    def shade(self) -> None:
        """Work out each edge's share of the cycles. It needs the index."""
        if (index := self.index) is not None and self.shares is None and not self._shader.busy:
            self._shader.start(lambda job: _shares(index, job), self._take_shares)

    def stop(self) -> None:
        self.wanted = None
        self._patience.stop()
        self._fetcher.abandon()
        self._shader.abandon()

    def _fetch_page(self, wanted: int) -> None:
        graph = self._graph
        keywords: dict[str, Any] = {"method": "branch-reduce", **self._keywords}
        size = max(4, min(PAGE_CYCLES, PAGE_VERTICES // max(1, graph.vertex_count)))
        self._page = page = _Page(max(0, wanted - size // 2), size)

        def fill(job: Job) -> None:
            for cycle in ct.cycles(graph, start=page.start, limit=size, cancel=job.cancel, **keywords):
                page.cycles.append(cycle)
                job.report(cycle)

        self._fetcher.start(fill, lambda _: self._end_page(), on_progress=lambda _: self._read_page())

    def _read_page(self) -> None:
        page = self._page
        if held := len(page.cycles):
            self.count = max(self.count, page.start + held)
        if self.wanted is not None and 0 <= self.wanted - page.start < held:
            self._show(self.wanted, page.cycles[self.wanted - page.start])
        else:
            self.changed.emit()

    def _end_page(self) -> None:
        page = self._page
        if len(page.cycles) < page.size and (page.cycles or not page.start):
            self.count, self.complete = page.start + len(page.cycles), True
        self._read_page()
        if self.wanted is not None and self.count:
            self.go_to(self.count - 1)
        else:
            self.wanted = None

    def _show(self, number: int, cycle: ct.Cycle) -> None:
        if cycle != self.cycle:
            self.previous = self.cycle
        self.number, self.cycle, self.wanted = number, cycle, None
        self.changed.emit()

    def _take_shares(self, shares: NDArray[np.float64]) -> None:
        self.shares = shares
        self.changed.emit()


def _shares(index: "ct.CycleIndex", job: Job) -> NDArray[np.float64]:
    """Exactly 0 and 1 are kept for the edges in no cycle and in all, whatever the rounding."""
    total = index.count
    counts = index.edge_counts(cancel=job.cancel)
    return np.array([min(max(n / total, 1e-12), 1 - 1e-12) if 0 < n < total else n / total for n in counts])
