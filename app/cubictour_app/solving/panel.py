"""The solve panel: the questions, the answer, the pager and the walk. It knows a Graph, and no canvas."""

from collections.abc import Hashable, Sequence
from dataclasses import astuple, replace
from functools import partial
from typing import Any

from PySide6.QtCore import QTimer, Signal
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QGridLayout, QPushButton, QWidget

import cubictour as ct

from ..numerals import counted
from ..scene import Overlay
from ..widgets.builders import Sections, column, make_action, remembered
from .exporting import CycleExporter
from .marks import cycle_marks, reason_marks
from .options import SolveOptions
from .pager import CyclePager
from .paging import Listing
from .questions import CYCLES, SWEEPING, Answer, Goal, Question, Task
from .run import KeptRuns, Run
from .switch import GoalSwitch
from .verdict import VerdictCard
from .walk import TourWalk
from .wording import Terms, Verdict, describe_costs, is_weighted

LIVE_SECONDS = 2.0
GRACE_MILLISECONDS = 120  # a quicker answer replaces the last one directly, with no flicker of "Searching…"
MOST_EXPLAINED = 50  # vertices of a graph whose search tree is offered as a proof

TASKS = {
    Task.FIND: ("Find a {noun}", "Ctrl+1", "Find any {noun} that visits every vertex once"),
    Task.TOUR: ("Cheapest {tour}", "Ctrl+2", "Find the {noun} with the least total weight"),
    Task.COUNT: ("Count", "Ctrl+3", "Count the Hamiltonian {noun}s exactly"),
    Task.LIST: ("List all", "Ctrl+4", "Page through all the Hamiltonian {noun}s"),
    Task.LONGEST: ("Longest {noun}", "Ctrl+5", "Find a {noun} through as many vertices as there can be"),
}
EMPTY = Answer(Verdict("Nothing to solve yet", "Draw a graph, paste one, or pick one from the gallery."))
UNASKED = Answer(Verdict("Ready", "Choose a question above."))


class SolvePanel(QWidget):
    """`cycle` is the cycle on show, which always belongs to the graph last given to `set_graph`.

    A run that the user started goes on when the graph or the question changes, and is shown again when they return.
    The host owns the goal: it answers `path_chosen` and `ends_freed` by calling `set_graph` at once.
    """

    overlay_changed = Signal(object)
    cycle_changed = Signal(object)
    ended_aside = Signal(str)  # words about work that ended while it was not on show
    path_chosen = Signal(bool)
    ends_freed = Signal()
    why_requested = Signal()

    def __init__(
        self, parent: QWidget | None = None, *, live: bool = False, ends_hint: str = "", vertex: str = "vertex"
    ) -> None:
        """`ends_hint` says how to fix a path's ends, and `vertex` is what a vertex is to the user."""
        super().__init__(parent)
        self.goal, self.terms = CYCLES, Terms(vertex=vertex)
        self.explains = False  # set by a host that answers `why_requested`
        self.switch = GoalSwitch(ends_hint, vertex)
        self.exporter = CycleExporter(self)
        self._costs = ""
        self.cycle: ct.Cycle | None = None
        self.overlay = Overlay()
        self._graph: ct.Graph | None = None
        self._run: Run | None = None
        self._kept = KeptRuns()
        self._new_labels: dict[Hashable, Hashable] = {}  # of the vertices renamed since the question was put
        self._chosen: Task | None = None
        self._drawn: tuple[object, ...] = ()
        self._grace = QTimer(self, singleShot=True, interval=GRACE_MILLISECONDS)
        self._grace.timeout.connect(self._refresh)
        self._build(live)
        self._word_tasks()
        self._refresh()

    def _build(self, live: bool) -> None:
        self.task_actions: dict[Task, QAction] = {}
        self.task_buttons: dict[Task, QPushButton] = {}
        grid = QGridLayout()
        grid.setSpacing(6)
        for place, (task, (_, key, _)) in enumerate(TASKS.items()):
            in_grid = task != Task.LONGEST
            action = self.task_actions[task] = make_action(self, "", partial(self.run, task), key, icon=task * in_grid)
            if in_grid:
                button = self.task_buttons[task] = QPushButton(action.icon(), "")
                button.setCheckable(True)
                button.clicked.connect(action.trigger)
                grid.addWidget(button, *divmod(place, 2))
        self.path_offer = make_action(self, "Hamiltonian path", self._find_path, tip=self.switch.paths.toolTip())
        self.why_offer = make_action(
            self, "Show why", self.why_requested.emit, tip="Open the search tree that proves it"
        )
        self.stop_action = make_action(
            self, "Stop", self.stop, "Ctrl+.", icon="stop", tip="Stop, and keep what was found"
        )
        self.card, self.pager, self.walk = VerdictCard(self.stop_action), CyclePager(), TourWalk(self.terms)
        self.options = SolveOptions(live)
        self.switch.path_chosen.connect(self.path_chosen)
        self.switch.free.triggered.connect(self.ends_freed)
        self.pager.export.triggered.connect(self._export)
        self.exporter.advanced.connect(self._refresh)
        self.exporter.ended.connect(self.ended_aside)
        self.pager.view_changed.connect(self._refresh)
        self.walk.moved.connect(lambda: self.pager.shade_box.setChecked(False))
        self.walk.moved.connect(self._refresh)
        self.options.changed.connect(self._follow_options)
        self.options.live_box.toggled.connect(self._solve_if_unasked)
        self.setLayout(column(self.switch, grid, self.card, self.pager, self.walk, None, self.options, spacing=10))
        self.live = make_action(self, "Solve again after each &edit", None, "Ctrl+L", icon="live", checked=live)
        remembered(self.live, "solve/live", self.options.live_box.setChecked)
        self.options.live_box.toggled.connect(self.live.setChecked)

    @property
    def sections(self) -> Sections:
        """The Solve menu."""
        asking, goal = [*self.task_actions.values(), self.stop_action], [self.switch.toggle, self.switch.free]
        return [asking, [*goal, self.live], self.pager.steps, [self.pager.export]]

    @property
    def question(self) -> Question | None:
        """The one whose answer is on show."""
        return self._run.question if self._run else None

    @property
    def keywords(self) -> dict[str, Any]:
        """The goal, for any of the library's solving functions."""
        return Question(self._graph, Task.FIND, goal=self.goal).keywords if self._graph else {}

    @property
    def busy(self) -> bool:
        """With the run on show."""
        return bool(self._run and self._run.busy)

    @property
    def answer(self) -> Answer:
        return self._run.answer if self._run else UNASKED if self._graph else EMPTY

    @property
    def listing(self) -> Listing | None:
        return self._run.listing if self._run else None

    def set_graph(self, graph: ct.Graph | None, goal: Goal = CYCLES, *, fresh: bool = False, costs: str = "") -> None:
        """Show the answer kept for this graph, or solve if live. A `fresh` graph is no edit, so all is forgotten.

        `costs` is a sentence on where the weights came from, if the graph's `weight_name` does not say.
        """
        self._graph, self.goal = graph if graph is not None and graph.vertex_count else None, goal
        self._show_run(None)
        self.switch.set_goal(self._graph, goal)
        self._set_terms(Terms.of(goal.path, bool(self._graph and self._graph.directed), self.terms.vertex))
        self._costs = describe_costs(self._graph, self.terms, costs) if self._graph else ""
        self._set_cycle(None)
        self._drawn = ()
        self.overlay = Overlay()  # unannounced: a view may keep the last one up, if it still fits, until the next
        if fresh:
            self._chosen = None
            self._kept.clear()
            self._refresh()
        if self._graph and (kept := self._kept.about(Question(self._graph, Task.FIND, goal=goal))):
            self._resume(kept[0])
        else:
            self._solve_live()

    def relabel(self, graph: ct.Graph) -> None:
        """Take a graph that poses the same problem under other labels. The answer stays, and so does a running job."""
        assert self._graph is not None
        before, self._graph = self._graph.labels, graph
        self.switch.set_goal(graph, self.goal)
        if self._run:
            self._new_labels = _renamings(self._run.question.graph.labels, graph.labels)
            self._set_cycle(_relabelled(self.cycle, _renamings(before, graph.labels)))
            if not self._restate_reason():
                self._refresh()

    def run(self, task: Task) -> None:
        """Put the question, with no limit but the user's own. A run that is under way, or that took long, stands."""
        if self._graph is None:
            return
        self._chosen, question = task, self._question(self._graph, task, self.options.time_limit)
        for run in self._kept.about(question):
            answered = (run is not self._run or run.took_long) and run.answer.status != ct.Status.STOPPED
            if replace(run.question, graph=self._graph) == question and (run.runner.busy or answered):
                self._resume(run)
                return
        self._start(question, live=False)

    def stop(self) -> None:
        self.pager.play.setChecked(False)
        self.exporter.stop()
        if self._run:
            self._run.stop()

    def _question(self, graph: ct.Graph, task: Task, limit: float | None) -> Question:
        method = "auto" if task == Task.LONGEST else self.options.method
        return Question(graph, task, method, limit, self.options.prune, self.goal)

    def _set_terms(self, terms: Terms) -> None:
        if terms != self.terms:
            self.terms = terms
            self._word_tasks()
            self.pager.set_terms(terms)
            self.walk.set_terms(terms)

    def _word_tasks(self) -> None:
        for task, action in self.task_actions.items():
            text, _, tip = (self.terms.reword(words.format_map(vars(self.terms))) for words in TASKS[task])
            action.setText(text)
            action.setStatusTip(tip)
            action.setToolTip(f"{tip} ({action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)})")
        for task, button in self.task_buttons.items():
            button.setText(self.task_actions[task].text())

    def _find_path(self) -> None:
        self._chosen = task = next(filter(self.options.offers, Task))
        self.path_chosen.emit(True)
        self.run(task)

    def _export(self) -> None:
        if self._graph and self.listing:
            self.exporter.ask(self.listing, self._graph)

    def _follow_options(self) -> None:
        if self._run and self._run.runner.busy and not self._run.live:
            self._refresh_buttons()
        else:
            self._solve_live()

    def _solve_if_unasked(self) -> None:
        if self._run is None:
            self._solve_live()

    def _solve_live(self) -> None:
        if self._graph is None or not self.options.live_box.isChecked():
            self._refresh()
            return
        natural = Task.TOUR if is_weighted(self._graph) else Task.FIND
        task = next(filter(self.options.offers, (self._chosen or natural, natural, *Task)))
        limit = min(self.options.time_limit or LIVE_SECONDS, LIVE_SECONDS)
        self._start(self._question(self._graph, task, limit), live=True)

    def _start(self, question: Question, *, live: bool) -> None:
        """The user's new run takes the place of the last one with that task on that graph."""
        self._show_run(None)
        for old in () if live else self._kept.about(question):
            if old.question.task == question.task:
                self._kept.forget(old)
        whole = self.cycle and len(self.cycle.vertices) == question.graph.vertex_count
        run = Run(question, self, live=live, shown=self.cycle if whole else None)
        run.changed.connect(partial(self._follow, run))
        run.ended.connect(partial(self._report, run))
        self._grace.start()
        self._show_run(run)
        self._refresh_buttons()

    def _resume(self, run: Run) -> None:
        self._grace.stop()
        self._chosen = run.question.task
        self._show_run(run)
        if run.listing and self.pager.shade_box.isChecked():
            run.listing.shade()
        self._follow(run)

    def _show_run(self, run: Run | None) -> None:
        before, self._run = self._run, run
        if before and before not in self._kept:
            before.discard()
        if run and not run.live:
            self._kept.keep(run)
        self._new_labels = _renamings(run.question.graph.labels, self._graph.labels) if run and self._graph else {}
        self.pager.set_listing(self.listing)

    def _follow(self, run: Run) -> None:
        if run is not self._run or self._restate_reason():
            return
        listing = run.listing
        self._set_cycle(_relabelled(run.cycle, self._new_labels))
        if (run.answer.status is not None and not (listing and run.answer.count)) or (listing and listing.cycle):
            self._grace.stop()
        if listing and self.pager.shade_box.isChecked() and listing.wanted is not None:
            listing.shade()
        self.pager.set_listing(listing)
        self._refresh()

    def _report(self, run: Run) -> None:
        if run is not self._run:
            now = self._graph and run.question.has_problem_of(Question(self._graph, Task.FIND, goal=self.goal))
            way = f"Press {self.task_actions[run.question.task].text()}" if now else "Go back to that graph"
            headline = self.terms.reword(run.answer.verdict.headline)
            self.ended_aside.emit(f"An earlier run has ended. {headline}. {way} to see it.")

    def _restate_reason(self) -> bool:
        """Ask again if the reason for "No tour" may name a renamed vertex. Such reasons are found at once."""
        reason = self.answer.reason
        if not (self._run and self._graph and self._new_labels and reason and reason.kind != "search"):
            return False
        self._start(replace(self._run.question, graph=self._graph), live=self._run.live)
        return True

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
        if listing and listing.total and stopped and (listing.counted or not shown.estimate):
            headline = counted(listing.total, self.terms.noun)
            headline = headline if listing.counted else f"At least {headline}"
            shown = replace(shown, verdict=Verdict(headline, shown.verdict.detail))
        run = self._run
        answering = bool(run and run.runner.busy)
        if not answering:
            shown = replace(shown, fraction=listing.fraction if listing and listing.slow else self.exporter.fraction)
        waiting = answering or self.exporter.busy or bool(listing and listing.slow)
        shown = replace(shown, verdict=Verdict(*map(self.terms.reword, astuple(shown.verdict))))
        self.card.show_answer(shown, waiting, self._advice(run) if run else "")
        self.card.show_costs(self._costs if self.cycle else "")
        self.card.show_offers(self._offers())
        self.pager.setVisible(bool(listing and listing.total))
        self.walk.set_cycle(self.cycle)
        self.walk.setVisible(self.cycle is not None)
        self._refresh_overlay()

    def _advice(self, run: Run) -> str:
        task, status = run.question.task, run.answer.status
        if run.live and status == ct.Status.STOPPED and not run.failed:
            return f"Press {self.task_actions[task].text()} to search for longer."
        one_by_one = status is None and run.answer.count and run.question.method not in SWEEPING
        return "\nThe method auto gives an estimate and the time left." if one_by_one else ""

    def _offers(self) -> list[QAction]:
        """What to ask next when there is no tour."""
        graph, answer = self._graph, self.answer
        if not (graph and self.question):
            return []
        longest = self.question.task == Task.LONGEST
        proved = answer.cycle if answer.status == ct.Status.OPTIMAL else None
        missing = proved and len(proved.vertices) < graph.vertex_count
        if not (answer.reason or missing):
            return []
        searched = missing or bool(answer.reason and answer.reason.kind == "search")
        traceable = not (self.goal.path or graph.directed) and graph.vertex_count <= MOST_EXPLAINED
        offered = {
            self.task_actions[Task.LONGEST]: not longest,
            self.path_offer: not self.goal.path,
            self.why_offer: self.explains and searched and traceable,
        }
        return [action for action, apt in offered.items() if apt]

    def _refresh_buttons(self) -> None:
        self.stop_action.setEnabled(self.busy or self.exporter.busy)
        self.pager.export.setEnabled(bool(self.listing and self.listing.total) and not self.exporter.busy)
        for task, action in self.task_actions.items():
            offered = self.options.offers(task)
            action.setEnabled(offered and self._graph is not None)
            if button := self.task_buttons.get(task):
                button.setEnabled(action.isEnabled())
                button.setChecked(self._run is not None and task == self._run.question.task)
                refusal = f"The method {self.options.method} does not offer this"
                button.setToolTip(action.toolTip() if offered else refusal)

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
            return reason_marks(self._graph, reason)
        if self._graph and self.cycle:
            return cycle_marks(self._graph, self.cycle, self.walk.slider.value(), previous)
        return Overlay()


def _renamings(before: Sequence[Hashable], after: Sequence[Hashable]) -> dict[Hashable, Hashable]:
    return {} if before is after else {old: new for old, new in zip(before, after, strict=True) if old != new}


def _relabelled(cycle: ct.Cycle | None, new_labels: dict[Hashable, Hashable]) -> ct.Cycle | None:
    if not (cycle and new_labels):
        return cycle
    return replace(cycle, vertices=tuple(new_labels.get(label, label) for label in cycle.vertices))
