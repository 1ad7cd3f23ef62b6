"""The panel that makes strips: the goal and its options, Strip and Stop, and the report."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QPushButton, QWidget

import cubictour as ct

from ..jobs import Job, Runner
from ..numerals import counted
from ..solving.panel import GRACE_MILLISECONDS
from ..solving.questions import Answer
from ..solving.verdict import VerdictCard
from ..solving.wording import Verdict, describe_progress, duration
from ..widgets.builders import column, make_action
from .document import MeshDocument
from .exporting import in_window_words
from .figures import FigureTable
from .options import StripOptions
from .route import Route
from .surface import Surface

WORKING = "Making strips…"
KEPT_RESULTS = 3


@dataclass(frozen=True)
class Stripped:
    """A result with all that the view needs, worked out on the job's thread."""

    result: ct.StripResult
    surface: Surface
    route: Route
    report: ct.StripReport


class StripPanel(QWidget):
    """It strips again whenever an option or a constraint changes. `stripped` is None while there is no answer.

    A run that the user started goes on through such a change. The last few results are kept, for Undo.
    """

    changed = Signal()

    def __init__(self, document: MeshDocument, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.stripped: Stripped | None = None
        self._surface: Surface | None = None
        self._document = document
        self._asked = ""  # the keywords on show, as the key to these:
        self._runners: dict[str, Runner] = {}
        self._results: dict[str, Stripped] = {}
        self._grace = QTimer(self, singleShot=True, interval=GRACE_MILLISECONDS)
        self._grace.timeout.connect(self._show_waiting)
        self.strip_action = make_action(
            self, "Strip", partial(self.run, by_user=True), "Ctrl+Return", icon="strip", tip="Make the strips"
        )
        self.stop_action = make_action(
            self, "Stop", self.stop, "Ctrl+.", icon="stop", tip="Stop, and keep the strips so far"
        )
        self.strip_button = QPushButton("Strip")
        self.strip_button.setProperty("role", "primary")
        self.strip_button.setToolTip(self.strip_action.toolTip())
        self.strip_button.clicked.connect(self.strip_action.trigger)
        self.card = VerdictCard(self.stop_action)
        self.options = StripOptions(document, self.strip_button)
        self.figures = FigureTable()
        self.setLayout(column(self.options, self.card, self.figures, spacing=12))
        document.states_changed.connect(self.run)
        self.options.changed.connect(self.run)
        self.set_surface(None)

    @property
    def busy(self) -> bool:
        return self._asked in self._runners

    def set_surface(self, surface: Surface | None) -> None:
        self._surface = surface
        self.strip_button.setEnabled(surface is not None)
        self.run()
        self._show_waiting()

    def run(self, *, by_user: bool = False) -> None:
        """A quick answer replaces the last one directly, with no flicker of a bare mesh."""
        if self._surface is None:
            return
        keywords = self.options.keywords()
        before, self._asked, self.stripped = self._asked, repr(keywords), None
        if before != self._asked and before in self._runners and not self._runners[before].precious:
            self._end(before)
        if self._asked in self._results and not by_user:
            self._finish(self._asked, self._results[self._asked])
            return
        self._grace.start()
        if not self.busy:
            self._runners[key := self._asked] = runner = Runner(self, WORKING.rstrip("…"))
            follow = {"on_progress": partial(self._show_progress, key), "on_error": partial(self._fail, key)}
            runner.start(partial(_strip, self._surface, keywords), partial(self._finish, key), **follow)
        self._runners[self._asked].precious |= by_user

    def stop(self) -> None:
        if self.busy:
            self._runners[self._asked].stop()

    def _end(self, key: str) -> None:
        if runner := self._runners.pop(key, None):
            runner.abandon()
            runner.deleteLater()

    def _show_waiting(self) -> None:
        self._show(None, Verdict(WORKING if self._surface else "Preparing the mesh…"), busy=self.busy)

    def _show_progress(self, key: str, progress: ct.Progress) -> None:
        if key == self._asked:
            verdict = describe_progress(replace(progress, count=None), WORKING)
            self.card.show_answer(Answer(verdict, fraction=progress.fraction), busy=True)

    def _finish(self, key: str, stripped: Stripped) -> None:
        self._end(key)
        if stripped.result.status != ct.Status.STOPPED:
            others = [entry for entry in self._results.items() if entry[0] != key]
            self._results = dict([*others, (key, stripped)][-KEPT_RESULTS:])
        if key == self._asked:
            unheeded = self._document.states and stripped.result.goal != "single"
            note = "\nForced and forbidden edges apply to “One strip” only." if unheeded else ""
            self._show(stripped, _verdict(stripped.result, stripped.report, note))

    def _fail(self, key: str, error: Exception) -> None:
        self._end(key)
        if key == self._asked:
            self._show(None, Verdict("No strips", str(error)))
        if not isinstance(error, ct.CubicTourError):
            raise error

    def _show(self, stripped: Stripped | None, verdict: Verdict, *, busy: bool = False) -> None:
        self._grace.stop()
        self.stripped = stripped
        self.card.show_answer(Answer(verdict), busy)
        self.figures.show_report(stripped.report if stripped else None)
        self.changed.emit()


def _strip(surface: Surface, options: Mapping[str, Any], job: Job) -> Stripped:
    result = ct.stripify(surface.mesh, **options, progress=job.report, cancel=job.cancel)
    if result.mesh is not surface.mesh:
        surface = Surface(result.mesh, result.parents)
    return Stripped(result, surface, Route.of_strips(surface, result), ct.report_strips(result))


def _verdict(result: ct.StripResult, report: ct.StripReport, note: str) -> Verdict:
    loops = int(result.closed.sum())
    if result.strip_count == 1:
        headline = "One closed strip" if loops else "One strip"
    else:
        headline = counted(result.strip_count, "closed strip" if loops == result.strip_count else "strip")
    detail = "No triangle added."
    if added := result.added_triangles:
        detail = f"{counted(added, 'triangle')} added ({100 * added / (len(result.order) - added):.3g}%)."
    detail = " ".join([detail, *map(in_window_words, report.notices)])
    if result.status == ct.Status.STOPPED:
        return Verdict(f"Stopped: {headline.lower()}", f"{detail} A full run may do better.{note}")
    return Verdict(headline, f"{detail}{note}\n{duration(result.seconds)}")
