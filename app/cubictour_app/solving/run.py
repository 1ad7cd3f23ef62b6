"""One question being answered, and what is known so far. It goes on whether or not it is on show. No widgets."""

import time
from functools import partial

from PySide6.QtCore import QObject, Signal

import cubictour as ct

from ..jobs import Runner
from .paging import Listing
from .questions import ACTIVITIES, Answer, Question, Task, answer
from .wording import Verdict

LONG_SECONDS = 10


class Run(QObject):
    """A `live` run was started by an edit, and any other by the user. `cycle` has the question's labels."""

    changed = Signal()
    ended = Signal()

    def __init__(self, question: Question, parent: QObject, *, live: bool, shown: ct.Cycle | None = None) -> None:
        """A count finds no cycle of its own, so it keeps the one `shown`."""
        super().__init__(parent)
        self.question, self.live = question, live
        self.failed = self.took_long = False
        self.answer = Answer(Verdict(ACTIVITIES[question.task]))
        self.listing = Listing(question, self) if question.task == Task.LIST else None
        self.runner = Runner(self, ACTIVITIES[question.task].rstrip("…"))
        self.runner.precious, self.runner.on_stop = not live, self.stop
        self._shown = shown if question.task == Task.COUNT else None
        if self.listing:
            self.listing.changed.connect(self.changed)
        self.runner.start(partial(answer, question), self._end, on_progress=self._learn, on_error=self._fail)

    @property
    def busy(self) -> bool:
        return self.runner.busy or bool(self.listing and self.listing.busy)

    @property
    def cycle(self) -> ct.Cycle | None:
        if self.listing:
            return self.listing.cycle
        return None if self.answer.reason else self.answer.cycle or self._shown

    def stop(self) -> None:
        """The best answer so far still arrives."""
        self.runner.stop()
        if self.listing:
            self.listing.stop()

    def discard(self) -> None:
        self.blockSignals(True)
        self.runner.abandon()
        self._drop_listing()
        self.deleteLater()

    def _drop_listing(self) -> None:
        listing, self.listing = self.listing, None
        if listing:
            listing.blockSignals(True)
            listing.stop()

    def _learn(self, news: Answer) -> None:
        self.answer = news
        if self.listing:
            self.listing.learn(news)
        else:
            self.changed.emit()

    def _end(self, news: Answer) -> None:
        self.took_long = time.monotonic() - self.runner.started > LONG_SECONDS
        self._learn(news)
        self.ended.emit()

    def _fail(self, error: Exception) -> None:
        detail = str(error) if isinstance(error, ct.CubicTourError) else "Something went wrong."
        if isinstance(error, ct.MethodError) and self.question.method != "auto":
            detail += " Set Method to auto to let the app choose."
        self.failed = True
        self._drop_listing()
        self._end(Answer(Verdict("No answer", detail), ct.Status.STOPPED))
        if not isinstance(error, ct.CubicTourError):
            raise error


class KeptRuns:
    """The runs that the user started, by when they were last on show. Only ended ones are ever forgotten."""

    ENDED = 6  # a listing's tables may be large

    def __init__(self) -> None:
        self._runs: list[Run] = []

    def __contains__(self, run: Run) -> bool:
        return run in self._runs

    def about(self, question: Question) -> list[Run]:
        """Those on the same problem, whatever they ask of it; the latest first."""
        return [run for run in reversed(self._runs) if run.question.has_problem_of(question)]

    def keep(self, run: Run) -> None:
        self._runs = [*(other for other in self._runs if other is not run), run]
        for old in [other for other in self._runs if not other.busy][: -self.ENDED]:
            self.forget(old)

    def forget(self, run: Run) -> None:
        self._runs.remove(run)
        run.discard()

    def clear(self) -> None:
        for run in self._runs[:]:
            self.forget(run)
