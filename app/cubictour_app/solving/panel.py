"""The solve panel: the four questions, the answer, the pager and the walk. It knows a Graph, and no canvas."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np
from PySide6.QtCore import QTimer, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QGridLayout, QPushButton, QWidget

import cubictour as ct

from ..jobs import Runner
from ..numerals import counted
from ..widgets.builders import column, make_action
from .options import SolveOptions
from .overlay import Mark, Overlay
from .pager import CyclePager
from .paging import Listing
from .questions import ACTIVITIES, Answer, Question, Task, answer
from .verdict import VerdictCard
from .walk import TourWalk
from .wording import Verdict

LIVE_SECONDS = 2.0
GRACE_MILLISECONDS = 120  # a quicker answer replaces the last one directly, with no flicker of "Searching…"

TASKS = {
    Task.FIND: ("Find a cycle", "Ctrl+1", "Find any cycle that visits every vertex once"),
    Task.TOUR: ("Cheapest tour", "Ctrl+2", "Find the cycle with the least total weight"),
    Task.COUNT: ("Count", "Ctrl+3", "Count the Hamiltonian cycles exactly"),
    Task.LIST: ("List all", "Ctrl+4", "Page through all the Hamiltonian cycles"),
}
EMPTY = Answer(Verdict("Nothing to solve yet", "Draw a graph, paste one, or pick one from the gallery."))
UNASKED = Answer(Verdict("Ready", "Choose a question above."))


class SolvePanel(QWidget):
    """`cycle` is the cycle on show, which always belongs to the graph last given to `set_graph`."""

    overlay_changed = Signal(object)
    cycle_changed = Signal(object)

    def __init__(self, parent: QWidget | None = None, *, live: bool = False) -> None:
        super().__init__(parent)
        self.cycle: ct.Cycle | None = None
        self.answer = EMPTY
        self.overlay = Overlay()
        self.listing: Listing | None = None
        self._graph: ct.Graph | None = None
        self._new_labels: dict[Hashable, Hashable] = {}  # of the vertices renamed since the question was put
        self._asked_labels: Sequence[Hashable] = ()
        self._chosen: Task | None = None
        self._asked: Task | None = None
        self._live_run = False
        self._drawn: tuple[object, ...] = ()
        self._runner = Runner(self)
        self._grace = QTimer(self, singleShot=True, interval=GRACE_MILLISECONDS)
        self._grace.timeout.connect(self._refresh)
        self._build(live)
        self._refresh()

    def _build(self, live: bool) -> None:
        self.task_actions: dict[Task, QAction] = {}
        self.task_buttons: dict[Task, QPushButton] = {}
        grid = QGridLayout()
        grid.setSpacing(6)
        for place, (task, (text, key, tip)) in enumerate(TASKS.items()):
            action = self.task_actions[task] = make_action(self, text, partial(self.run, task), key, icon=task, tip=tip)
            button = self.task_buttons[task] = QPushButton(action.icon(), text)
            button.setCheckable(True)
            button.clicked.connect(action.trigger)
            grid.addWidget(button, *divmod(place, 2))
        self.stop_action = make_action(
            self, "Stop", self.stop, "Ctrl+.", icon="stop", tip="Stop, and keep what was found"
        )
        self.card, self.pager, self.walk = VerdictCard(self.stop_action), CyclePager(), TourWalk()
        self.options = SolveOptions(live)
        self.pager.view_changed.connect(self._refresh)
        self.walk.moved.connect(lambda: self.pager.shade_box.setChecked(False))
        self.walk.moved.connect(self._refresh)
        self.options.changed.connect(self._solve_live)
        self.options.live_box.toggled.connect(self._solve_if_unasked)
        self.setLayout(column(grid, self.card, self.pager, self.walk, None, self.options, spacing=12))

    @property
    def busy(self) -> bool:
        return self._runner.busy or bool(self.listing and self.listing.busy)

    def set_graph(self, graph: ct.Graph | None, *, fresh: bool = False) -> None:
        """Drop the answer, and solve again if live. A `fresh` graph is no edit of the last, so the question resets."""
        self._graph = graph if graph is not None and graph.vertex_count else None
        self._runner.abandon()
        self._set_listing(None)
        self._set_cycle(None)
        self._asked, self._drawn = None, ()
        self.overlay = Overlay()  # unannounced: a view may keep the last one up, if it still fits, until the next
        self.answer = UNASKED if self._graph else EMPTY
        if fresh:
            self._chosen = None
            self._refresh()
        self._solve_live()

    def relabel(self, graph: ct.Graph) -> None:
        """Take a graph that poses the same problem under other labels. The answer stays, and so does a running job."""
        assert self._graph is not None
        before, self._graph = self._graph.labels, graph
        if self._asked:
            self._new_labels = _renamings(self._asked_labels, graph.labels)
            self._set_cycle(_relabelled(self.cycle, _renamings(before, graph.labels)))
            if not self._restate_reason():
                self._refresh()

    def run(self, task: Task) -> None:
        """Put the question, with no limit but the user's own."""
        self._chosen = task
        self._start(task, live=False)

    def stop(self) -> None:
        self._runner.stop()
        self.pager.play.setChecked(False)
        if self.listing:
            self.listing.stop()

    def _solve_if_unasked(self) -> None:
        if self._asked is None:
            self._solve_live()

    def _solve_live(self) -> None:
        if self._graph is None or not self.options.live_box.isChecked():
            self._refresh()
            return
        weights = self._graph.weights
        natural = Task.TOUR if (weights != weights[:1]).any() else Task.FIND
        wishes = (self._chosen or natural, natural, *Task)
        self._start(next(filter(self.options.offers, wishes)), live=True)

    def _start(self, task: Task, *, live: bool) -> None:
        if self._graph is None:
            return
        limit = min(self.options.time_limit or LIVE_SECONDS, LIVE_SECONDS) if live else self.options.time_limit
        question = Question(self._graph, task, self.options.method, limit, self.options.prune)
        self._grace.start()
        self._asked, self._live_run = task, live
        self._asked_labels, self._new_labels = self._graph.labels, {}
        self.answer = Answer(Verdict(ACTIVITIES[task]))
        self._set_listing(Listing(question, self) if task == Task.LIST else None)
        self._runner.start(partial(answer, question), self._learn, on_progress=self._learn, on_error=self._fail)
        self._refresh_buttons()

    def _learn(self, news: Answer) -> None:
        if news.status is not None and not (self.listing and news.count):
            self._grace.stop()
        self.answer = news
        if self._restate_reason():
            return
        if self.listing:
            self.listing.learn(news)
        else:
            if news.cycle or news.reason or self._asked != Task.COUNT:
                self._set_cycle(_relabelled(news.cycle, self._new_labels))
            self._refresh()

    def _restate_reason(self) -> bool:
        """Ask again if the reason for "No tour" may name a renamed vertex. Such reasons are found at once."""
        reason = self.answer.reason
        if not (self._asked and self._new_labels and reason and reason.kind != "search"):
            return False
        self._start(self._asked, live=self._live_run)
        return True

    def _fail(self, error: Exception) -> None:
        detail = str(error) if isinstance(error, ct.CubicTourError) else "Something went wrong."
        if isinstance(error, ct.MethodError) and self.options.method != "auto":
            detail += " Set Method to auto to let the app choose."
        self._set_listing(None)
        self._live_run = False
        verdict = Verdict("No answer", "There was not enough memory." if isinstance(error, MemoryError) else detail)
        self._learn(Answer(verdict, ct.Status.STOPPED))
        if not isinstance(error, ct.CubicTourError | MemoryError):
            raise error

    def _set_listing(self, listing: Listing | None) -> None:
        if self.listing:
            self.listing.blockSignals(True)
            self.listing.stop()
            self.listing.deleteLater()
        self.listing = listing
        if listing:
            listing.changed.connect(self._follow_listing)
        self.pager.set_listing(listing)

    def _follow_listing(self) -> None:
        if listing := self.listing:
            self._set_cycle(_relabelled(listing.cycle, self._new_labels))
            if listing.cycle:
                self._grace.stop()
            if self.pager.shade_box.isChecked() and listing.wanted is not None:
                listing.shade()
            self._refresh()

    def _set_cycle(self, cycle: ct.Cycle | None) -> None:
        if cycle != self.cycle:
            self.cycle = cycle
            self.cycle_changed.emit(cycle)

    def _refresh(self) -> None:
        self._refresh_buttons()
        if self._grace.isActive() and self._graph:
            return
        listing, shown = self.listing, self.answer
        stopped = shown.status == ct.Status.STOPPED
        if listing and listing.count and stopped:
            headline = counted(listing.count, "cycle")
            headline = headline if listing.complete else f"At least {headline}"
            shown = replace(shown, verdict=Verdict(headline, shown.verdict.detail))
        advice = f"Press {TASKS[self._asked][0]} to search for longer." if self._asked and self._live_run else ""
        waiting = self._runner.busy or bool(listing and listing.slow)
        self.card.show_answer(shown, waiting, advice if stopped else "")
        self.pager.setVisible(bool(listing and listing.count))
        self.walk.set_cycle(self.cycle)
        self.walk.setVisible(self.cycle is not None)
        self._refresh_overlay()

    def _refresh_buttons(self) -> None:
        self.stop_action.setEnabled(self.busy)
        for task, button in self.task_buttons.items():
            action, offered = self.task_actions[task], self.options.offers(task)
            for control in (action, button):
                control.setEnabled(offered and self._graph is not None)
            button.setChecked(task == self._asked)
            button.setToolTip(action.toolTip() if offered else f"The method {self.options.method} does not offer this")

    def _refresh_overlay(self) -> None:
        listing = self.listing
        shares = listing.shares if listing and self.pager.shade_box.isChecked() else None
        previous = listing.previous if listing and self.pager.changes_box.isChecked() else None
        drawn = (self.cycle, self.answer.reason, previous, id(shares), self.walk.slider.value())
        if drawn != self._drawn:
            self._drawn = drawn
            self.overlay = self._marks(previous) if shares is None else Overlay(shares=shares)
            self.overlay_changed.emit(self.overlay)

    def _marks(self, previous: ct.Cycle | None) -> Overlay:
        if self._graph and (reason := self.answer.reason):
            named = set(reason.vertices)
            vertices = [vertex for vertex, label in enumerate(self._graph.labels) if label in named] if named else []
            return Overlay({Mark.PROBLEM: reason.edges}, {Mark.PROBLEM: vertices})
        if not (self._graph and self.cycle):
            return Overlay()
        edges = np.array(self.cycle.edges, np.intp)
        if self.walk.walking:
            return self.walk.overlay(self._graph, edges)
        if previous is None:
            return Overlay({Mark.TOUR: edges})
        before = np.array(previous.edges, np.intp)
        added, dropped = edges[~np.isin(edges, before)], before[~np.isin(before, edges)]
        return Overlay({Mark.TOUR: edges, Mark.ADDED: added, Mark.DROPPED: dropped})


def _renamings(before: Sequence[Hashable], after: Sequence[Hashable]) -> dict[Hashable, Hashable]:
    return {old: new for old, new in zip(before, after, strict=True) if old != new}


def _relabelled(cycle: ct.Cycle | None, new_labels: dict[Hashable, Hashable]) -> ct.Cycle | None:
    if not (cycle and new_labels):
        return cycle
    return replace(cycle, vertices=tuple(new_labels.get(label, label) for label in cycle.vertices))
