"""The panel that makes strips: the goal and its options, Strip and Stop, and the report."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QBoxLayout, QCheckBox, QGridLayout, QPushButton, QRadioButton, QSpinBox, QWidget

import cubictour as ct

from ..jobs import Job, Runner
from ..numerals import counted, number
from ..solving.panel import GRACE_MILLISECONDS
from ..solving.questions import Answer
from ..solving.verdict import VerdictCard
from ..solving.wording import Verdict, describe_progress, duration
from ..widgets.builders import column, make_action, plain_label, row
from .constraints import Constraints
from .route import Route
from .surface import Surface

GOALS = {
    "single": ("One strip", "One strip for each connected part, a loop where the part is closed"),
    "compact": ("Fewest indices", "Many strips that take the GPU as few indices as possible"),
}
FIGURES = ("Strips", "Added triangles", "Indices a triangle", "Cache misses a triangle")
WORKING = "Making strips…"


@dataclass(frozen=True)
class Stripped:
    """A result with all that the view needs, worked out on the job's thread."""

    result: ct.StripResult
    surface: Surface
    route: Route
    figures: tuple[str, ...]


class StripPanel(QWidget):
    """It strips again whenever an option or a constraint changes. `stripped` is None while there is no answer."""

    changed = Signal()

    def __init__(self, constraints: Constraints, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.stripped: Stripped | None = None
        self._surface: Surface | None = None
        self._constraints = constraints
        self._runner = Runner(self)
        self._grace = QTimer(self, singleShot=True, interval=GRACE_MILLISECONDS)
        self._grace.timeout.connect(self._show_waiting)
        self.strip_action = make_action(self, "Strip", self.run, "Ctrl+Return", icon="strip", tip="Make the strips")
        self.stop_action = make_action(
            self, "Stop", self.stop, "Ctrl+.", icon="stop", tip="Stop, and keep the strips so far"
        )
        self.addActions([self.strip_action, self.stop_action])
        self.strip_button = QPushButton("Strip")
        self.strip_button.setProperty("role", "primary")
        self.strip_button.setToolTip(self.strip_action.toolTip())
        self.strip_button.clicked.connect(self.strip_action.trigger)
        self.card = VerdictCard(self.stop_action)
        self.setLayout(column(self._build_options(), self.card, self._build_report(), spacing=12))
        constraints.changed.connect(self.run)
        self.set_surface(None)

    @property
    def busy(self) -> bool:
        return self._runner.busy

    @property
    def goal(self) -> str:
        return next(goal for goal, button in self.goal_buttons.items() if button.isChecked())

    def set_surface(self, surface: Surface | None) -> None:
        self._surface = surface
        self.strip_button.setEnabled(surface is not None)
        self.run()
        self._show_waiting()

    def run(self) -> None:
        """A quick answer replaces the last one directly, with no flicker of a bare mesh."""
        single = self.goal == "single"
        self.split_box.setEnabled(single)
        self._runner.abandon()
        self.stripped = None
        if self._surface is None:
            return
        self._grace.start()
        options: dict[str, Any] = {"goal": self.goal, "ignore_seams": self.seams_box.isChecked()}
        if single:
            options["split"] = self.split_box.isChecked()
            options["forced"] = self._constraints.pairs(ct.EdgeState.FORCED)
            options["forbidden"] = self._constraints.pairs(ct.EdgeState.FORBIDDEN)
        work = partial(_strip, self._surface, options | {"seed": self.seed_box.value()})
        self._runner.start(work, self._finish, on_progress=self._show_progress, on_error=self._fail)

    def stop(self) -> None:
        self._runner.stop()

    def _build_options(self) -> QBoxLayout:
        self.goal_buttons = {goal: QRadioButton(text) for goal, (text, _) in GOALS.items()}
        self.goal_buttons["single"].setChecked(True)
        for goal, button in self.goal_buttons.items():
            button.setToolTip(GOALS[goal][1])
            button.toggled.connect(lambda chosen: self.run() if chosen else None)
        self.split_box, self.seams_box = QCheckBox("Split triangles if needed"), QCheckBox("Ignore seams")
        self.split_box.setChecked(True)
        self.split_box.setToolTip(
            "Join the last strips by splitting edges at their midpoints; the shape stays the same"
        )
        self.seams_box.setToolTip("Run across seams of UVs, normals and materials; each point keeps one vertex")
        for box in (self.split_box, self.seams_box):
            box.toggled.connect(self.run)
        self.seed_box = QSpinBox(maximum=999_999, prefix="Seed ")
        self.seed_box.setKeyboardTracking(False)
        self.seed_box.setAccessibleName("Seed")
        self.seed_box.setToolTip("Another seed gives other strips")
        self.seed_box.valueChanged.connect(self.run)
        goals, start = row(*self.goal_buttons.values()), row(self.seed_box, self.strip_button)
        return column(goals, self.split_box, self.seams_box, start, spacing=8)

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
        self._show(None, Verdict(WORKING if self._surface else "No mesh yet"), busy=self.busy)

    def _show_progress(self, progress: ct.Progress) -> None:
        verdict = describe_progress(replace(progress, count=None), WORKING)
        self.card.show_answer(Answer(verdict, fraction=progress.fraction), busy=True)

    def _finish(self, stripped: Stripped) -> None:
        unheeded = self._constraints.states and stripped.result.goal != "single"
        note = "\nForced and forbidden edges apply to “One strip” only." if unheeded else ""
        self._show(stripped, _verdict(stripped.result, note))

    def _fail(self, error: Exception) -> None:
        self._show(
            None, Verdict("No strips", "There was not enough memory." if isinstance(error, MemoryError) else str(error))
        )
        if not isinstance(error, ct.CubicTourError | MemoryError):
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
