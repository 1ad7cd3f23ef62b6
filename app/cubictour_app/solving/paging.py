"""Cycles by number, for the pager. No widgets.

With an index, any cycle is fetched directly. Without one, a lazy listing is run again for each page of cycles, and only
the latest page is kept, so memory stays bounded however many cycles there are. Other orders come from a Sequel.
"""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QObject, QTimer, Signal

import cubictour as ct

from ..jobs import Job, Runner
from .questions import Answer, Question
from .sequel import PLAIN, Order, Sequel
from .wording import is_weighted

PAGE_CYCLES = 512
PAGE_VERTICES = 250_000  # in all the cycles of a page
INDEX_PATIENCE_MILLISECONDS = 400
FEW_CYCLES = 20_000  # with no more than this, their classes are counted unasked


@dataclass
class _Page:
    """Consecutive cycles from number `start`. A job appends while the GUI reads."""

    start: int = 0
    size: int = 0
    cycles: list[ct.Cycle] = field(default_factory=list)


class Listing(QObject):
    """`cycle` has the zero-based `number` in the `order`, and stands for `class_size` cycles.

    There are `count` numbers if `complete`, and `total` cycles if `counted`; otherwise at least that many.
    `trouble` says why something that was asked for could not be had.
    """

    changed = Signal()

    def __init__(self, question: Question, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.question, self.order, self.weighted = question, PLAIN, is_weighted(question.graph)
        self.number, self.class_size = 0, 1
        self.cycle: ct.Cycle | None = None
        self.previous: ct.Cycle | None = None
        self.total, self.counted = 0, False
        self.estimate: ct.Estimate | None = None
        self.wanted: int | None = None
        self.index: ct.CycleIndex | None = None
        self.shares: NDArray[np.float64] | None = None
        self.histogram: ct.Histogram | None = None
        self.trouble = ""
        self._page = _Page()
        self._sequel: Sequel | None = None
        self._fetcher, self._shader = Runner(self, f"Finding a {question.terms.noun}"), Runner(self, "Shading edges")
        self._tallier = Runner(self, "Tallying costs")
        self._runners = (self._fetcher, self._shader, self._tallier)
        for runner in self._runners:
            runner.on_stop = self.stop
            runner.busy_changed.connect(self.changed)
        self._patience = QTimer(self, singleShot=True)
        self._patience.timeout.connect(lambda: self.go_to(0))
        self._patience.start(INDEX_PATIENCE_MILLISECONDS if question.may_index else 0)

    @property
    def count(self) -> int:
        return self._sequel.known if self._sequel and self.order.distinct else self.total

    @property
    def complete(self) -> bool:
        if self._sequel and self.order.distinct:
            return self.counted and self._sequel.members == self.total
        return self.counted

    @property
    def direct(self) -> bool:
        """Whether any number is reached at once."""
        return self.index is not None and self._sequel is None

    @property
    def busy(self) -> bool:
        return any(runner.busy for runner in self._runners)

    @property
    def slow(self) -> bool:
        """Whether the work in hand may take long enough to need a progress bar."""
        return self._shader.busy or self._tallier.busy or (self._fetcher.busy and not self.direct)

    @property
    def fraction(self) -> float | None:
        """Of the way to the cycle that is wanted."""
        return None if self.wanted is None else self._fetcher.fraction

    @property
    def source(self) -> Question:
        """The question, with the method whose listing has the cycles in the order of their numbers."""
        searched = self.index is None and self._sequel is None
        return replace(self.question, method="branch-reduce") if searched else self.question

    def learn(self, answer: Answer) -> None:
        """Take in what the count has found out."""
        self.estimate = answer.estimate
        if answer.status == ct.Status.COUNTED:
            self.total, self.counted = answer.count or 0, True
        elif not self.counted:
            self.total = max(self.total, answer.count or 0)
        if answer.status == ct.Status.STOPPED or (self.counted and not self.total):
            self.stop()
        elif answer.index is not None:
            self.index, self._page = answer.index, _Page()
            self.cycle = self.cycle if self._sequel else None
            self.go_to(self.number if self.wanted is None else self.wanted)
            self._tally()
        elif self.complete and self.wanted is not None and self.wanted >= self.count:
            self.go_to(self.wanted)
        self.changed.emit()

    def set_order(self, order: Order) -> None:
        """A new order starts at its first cycle."""
        order = replace(order, cheapest=order.cheapest and self.weighted)
        if order == self.order:
            return
        self.order, self._sequel = order, None if order == PLAIN else Sequel(self.question, order)
        self.number, self.cycle, self.previous, self._page = 0, None, None, _Page()
        self._fetcher.abandon()
        if self.total or not self.counted:
            self.go_to(0)
            self._tally()

    def go_to(self, number: int) -> None:
        """Show that cycle, or the last one if there are not so many."""
        self._patience.stop()
        self.trouble = ""
        self.wanted = wanted = max(0, min(number, self.count - 1) if self.complete else number)
        if sequel := self._sequel:
            sequel.wanted, sequel.ahead = wanted, self.order.distinct and self.counted and self.total <= FEW_CYCLES
            self._follow_sequel(sequel)
        elif (index := self.index) is not None:
            self._fetcher.start(lambda _: index[wanted], lambda cycle: self._show(wanted, cycle), on_error=self._miss)
        elif not 0 <= wanted - self._page.start < (self._page.size if self._fetcher.busy else len(self._page.cycles)):
            self._fetch_page(wanted)
        else:
            self._read_page()

    def shade(self) -> None:
        """Work out each edge's share of the cycles. It needs the index."""
        if (index := self.index) is not None and self.shares is None and not self._shader.busy:
            self._shader.start(lambda job: _shares(index, job), self._take_shares, on_error=self._complain)

    def stop(self) -> None:
        self.wanted = None
        self._patience.stop()
        for runner in self._runners:
            runner.abandon()

    def _tally(self) -> None:
        if (index := self.index) is not None and self.weighted and self.histogram is None and not self._tallier.busy:
            self._tallier.start(
                lambda job: index.histogram(cancel=job.cancel), self._take_costs, on_error=self._complain
            )

    def _follow_sequel(self, sequel: Sequel) -> None:
        """A job at work is left to go on, since stopping it would spend the iterator."""
        if not (sequel.satisfied or self._fetcher.busy):
            self._fetcher.start(
                sequel.advance,
                lambda _: self._follow_sequel(sequel),
                on_progress=lambda _: self._read_sequel(sequel),
                on_error=self._miss,
            )
        self._read_sequel(sequel)

    def _read_sequel(self, sequel: Sequel) -> None:
        ended = sequel.ended  # read first: the job sets it last
        self.total, self.counted = max(self.total, sequel.members), self.counted or ended
        if self.wanted is not None and (entry := sequel.held.get(self.wanted)):
            self._show(self.wanted, *entry)
        elif ended and not sequel.known:
            self.stop()
        elif ended and self.wanted is not None and self.wanted >= sequel.known:
            self.go_to(sequel.known - 1)
        else:
            self.changed.emit()

    def _fetch_page(self, wanted: int) -> None:
        graph = self.question.graph
        keywords: dict[str, Any] = {"method": self.source.method, **self.question.keywords}
        size = max(4, min(PAGE_CYCLES, PAGE_VERTICES // max(1, graph.vertex_count)))
        self._page = page = _Page(max(0, wanted - size // 2), size)

        def fill(job: Job) -> None:
            for cycle in ct.cycles(graph, start=page.start, limit=size, cancel=job.cancel, **keywords):
                page.cycles.append(cycle)
                job.report(cycle)

        self._fetcher.start(
            fill, lambda _: self._end_page(), on_progress=lambda _: self._read_page(), on_error=self._miss
        )

    def _read_page(self) -> None:
        page = self._page
        if held := len(page.cycles):
            self.total = max(self.total, page.start + held)
        if self.wanted is not None and 0 <= self.wanted - page.start < held:
            self._show(self.wanted, page.cycles[self.wanted - page.start])
        else:
            self.changed.emit()

    def _end_page(self) -> None:
        page = self._page
        if len(page.cycles) < page.size and (page.cycles or not page.start):
            self.total, self.counted = page.start + len(page.cycles), True
        self._read_page()
        if self.wanted is not None and self.count:
            self.go_to(self.count - 1)
        else:
            self.wanted = None

    def _show(self, number: int, cycle: ct.Cycle, class_size: int = 1) -> None:
        if cycle != self.cycle:
            self.previous = self.cycle
        self.number, self.cycle, self.class_size, self.wanted = number, cycle, class_size, None
        self.changed.emit()

    def _take_shares(self, shares: NDArray[np.float64]) -> None:
        self.shares = shares
        self.changed.emit()

    def _take_costs(self, histogram: ct.Histogram) -> None:
        self.histogram = histogram
        self.changed.emit()

    def _miss(self, error: Exception) -> None:
        self.wanted = None
        self._complain(error)

    def _complain(self, error: Exception) -> None:
        if not isinstance(error, ct.CubicTourError):
            raise error
        self.trouble = str(error)
        self.changed.emit()


def _shares(index: "ct.CycleIndex", job: Job) -> NDArray[np.float64]:
    """Exactly 0 and 1 are kept for the edges in no cycle and in all, whatever the rounding."""
    total = index.count
    counts = index.edge_counts(cancel=job.cancel)
    return np.array([min(max(n / total, 1e-12), 1 - 1e-12) if 0 < n < total else n / total for n in counts])
