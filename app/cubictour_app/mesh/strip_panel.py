"""The panel that makes strips: the goal and its options, Strip and Stop, and the report."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QGridLayout, QPushButton, QWidget

import cubictour as ct

from ..jobs import Job, Runner
from ..numerals import counted, number
from ..solving.panel import GRACE_MILLISECONDS
from ..solving.questions import Answer
from ..solving.verdict import VerdictCard
from ..solving.wording import Verdict, describe_progress, duration
from ..widgets.builders import column, make_action, plain_label
from .document import MeshDocument
from .options import StripOptions
from .route import Route
from .surface import Surface

FIGURES = ("Strips", "Added triangles", "Indices per triangle", "Cache misses per triangle")
WORKING = "Making strips…"
KEPT_RESULTS = 3


@dataclass(frozen=True)
class Stripped:
    """A result with all that the view needs, worked out on the job's thread."""

    result: ct.StripResult
    surface: Surface
    route: Route
    figures: tuple[str, ...]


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
        self.setLayout(column(self.options, self.card, self._build_report(), spacing=12))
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

    def _build_report(self) -> QGridLayout:
        grid = QGridLayout()
        grid.setVerticalSpacing(4)
        self.figures = {name: plain_label(wrap=False) for name in FIGURES}
        for place, (name, figure) in enumerate(self.figures.items()):
            caption = plain_label(name, "muted", wrap=False)
            caption.setBuddy(figure)
            grid.addWidget(caption, place, 0)
            grid.addWidget(figure, place, 1, Qt.AlignmentFlag.AlignRight)
        return grid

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
            self._show(stripped, _verdict(stripped.result, note))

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
        for label, text in zip(
            self.figures.values(), stripped.figures if stripped else "–" * len(FIGURES), strict=True
        ):
            label.setText(text)
        self.changed.emit()


def _strip(surface: Surface, options: Mapping[str, Any], job: Job) -> Stripped:
    result = ct.stripify(surface.mesh, **options, progress=job.report, cancel=job.cancel)
    if result.mesh is not surface.mesh:
        surface = Surface(result.mesh, result.parents)
    added = number(result.added_triangles)
    if result.added_triangles:
        added += f" ({100 * result.added_triangles / (len(result.order) - result.added_triangles):.2g}%)"
    ratios = (f"{ratio:.3f}" for ratio in (result.indices_per_triangle, result.cache_misses_per_triangle))
    return Stripped(result, surface, Route.of_strips(surface, result), (number(result.strip_count), added, *ratios))


def _verdict(result: ct.StripResult, note: str) -> Verdict:
    loops = int(result.closed.sum())
    if result.strip_count == 1:
        headline = "One closed strip" if loops else "One strip"
    else:
        headline = counted(result.strip_count, "closed strip" if loops == result.strip_count else "strip")
    added = f"{counted(result.added_triangles, 'triangle')} added" if result.added_triangles else "no triangle added"
    detail = f"{counted(len(result.indices), 'index', 'indices')}, {added}."
    if result.status == ct.Status.STOPPED:
        return Verdict(f"Stopped: {headline.lower()}", f"{detail} A full run may do better.{note}")
    return Verdict(headline, f"{detail}{note}\n{duration(result.seconds)}")
