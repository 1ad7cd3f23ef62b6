"""Watch the algorithm: the steps of the paper's search on the open graph, forwards and backwards."""

import numpy as np
from PySide6.QtCore import QModelIndex, QStringListModel, Qt, QTimer, Signal, Slot
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QCheckBox, QComboBox, QFrame, QListView, QSlider, QWidget

import cubictour as ct

from .. import theme
from ..jobs import Runner
from ..numerals import number
from ..scene import Mark, Overlay
from ..widgets.builders import column, make_action, plain_label, row, tool_button

TASKS = {"Cheapest tour": "tour", "List all cycles": "list"}
PLAY_MILLISECONDS = 1100
MOST_INDENTS = 8
LEGEND = (
    "Bold edges must be in the tour, faint ones are deleted, a halo marks this step, "
    "and a blob holds vertices contracted into one."
)


class StepperPanel(QWidget):
    """Give it each new graph with `set_graph`, and show what `overlay_changed` sends."""

    overlay_changed = Signal(object)

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.steps: tuple[ct.TraceStep, ...] = ()
        self._graph: ct.Graph | None = None
        self._runner = Runner(self, "Tracing the search")
        self._timer = QTimer(self, interval=PLAY_MILLISECONDS)
        self._timer.timeout.connect(self._advance)
        self._make_options()
        self._make_transport()
        self._make_description()
        self._make_history()
        moves = (self.first, self.previous, self.play, self.next, self.last)
        self.buttons = {action: tool_button(action) for action in moves}
        self.setLayout(
            column(
                plain_label("Watch the algorithm", "title"),
                row(self.task, self.prune, spacing=10),
                row(*self.buttons.values(), None, self.place, spacing=0),
                self.slider,
                self._card,
                self.history,
                plain_label(LEGEND, "muted"),
                spacing=8,
            )
        )
        self._retrace()

    def set_graph(self, graph: ct.Graph | None) -> None:
        """Start again, unless the search would be the same, as it is after moving a vertex."""
        previous, self._graph = self._graph, graph
        if self.steps and previous is not None and graph is not None and _same_search(previous, graph):
            self._show_step()
        else:
            self._retrace()

    def hideEvent(self, event: QHideEvent) -> None:
        super().hideEvent(event)
        self.play.setChecked(False)

    def _make_options(self) -> None:
        self.task = QComboBox()
        self.task.addItems(list(TASKS))
        self.task.setAccessibleName("Algorithm to watch")
        self.task.setToolTip("The paper's Table 1 finds a cheapest tour; its Table 2 lists every cycle")
        self.task.currentIndexChanged.connect(self._retrace)
        self.prune = QCheckBox("Prune")
        self.prune.setToolTip("Also drop branches that are cut apart or too dear, which the paper does not do")
        self.prune.toggled.connect(self._retrace)

    def _make_transport(self) -> None:
        slider = self.slider = QSlider(Qt.Orientation.Horizontal)
        slider.setAccessibleName("Step of the search")
        slider.setToolTip("Drag, or use the arrow keys, Home and End")
        slider.valueChanged.connect(self._show_step)
        self.first = make_action(self, "First step", lambda: slider.setValue(0), icon="first")
        self.previous = make_action(self, "Previous step", lambda: slider.setValue(slider.value() - 1), icon="previous")
        self.play = make_action(self, "Play the steps", icon="play", checked=False)
        self.play.toggled.connect(self._set_playing)
        self.next = make_action(self, "Next step", self._advance, icon="next")
        self.last = make_action(self, "Last step", lambda: slider.setValue(slider.maximum()), icon="last")
        self.place = plain_label(role="muted", wrap=False)

    def _make_description(self) -> None:
        self.rule = plain_label(role="heading", wrap=False)
        self.branch_depth = plain_label(role="muted", wrap=False)
        self.text = plain_label()
        self.text.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.text.setMinimumHeight(5 * self.fontMetrics().lineSpacing())  # so that the list below keeps still
        self._card = QFrame()
        self._card.setProperty("role", "card")
        self._card.setLayout(column(row(self.rule, None, self.branch_depth), self.text, margin=10))

    def _make_history(self) -> None:
        self._lines = QStringListModel(self)
        self.history = QListView()
        self.history.setAccessibleName("All steps, indented by branch depth")
        self.history.setProperty("role", "lines")
        self.history.setModel(self._lines)
        self.history.setUniformItemSizes(True)
        self.history.setEditTriggers(QListView.EditTrigger.NoEditTriggers)
        self.history.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.history.selectionModel().currentChanged.connect(self._pick)

    @Slot()
    def _retrace(self) -> None:
        self._runner.abandon()
        graph, task, prune = self._graph, TASKS[self.task.currentText()], self.prune.isChecked()
        if graph is None or not graph.edge_count:
            self._explain("Draw a graph or open one from the gallery, then step through the search here.")
            return
        self._explain("Tracing the search…")
        self._runner.start(
            lambda job: ct.trace_search(graph, task=task, prune=prune, cancel=job.cancel),
            self._set_steps,
            on_error=self._refuse,
        )

    def _refuse(self, error: Exception) -> None:
        self._explain(str(error))
        if not isinstance(error, ct.CubicTourError):
            raise error

    def _explain(self, message: str) -> None:
        self._set_steps(())
        for label in (self.rule, self.branch_depth, self.place):
            label.clear()
        self.text.setText(message)
        self.overlay_changed.emit(Overlay())

    def _set_steps(self, steps: tuple[ct.TraceStep, ...]) -> None:
        self.steps = ()  # while the controls are reset, their signals show nothing
        self.play.setChecked(False)
        self._lines.setStringList(
            ["· " * min(step.depth, MOST_INDENTS) + " ".join(step.text.split()) for step in steps]
        )
        self.slider.setValue(0)
        self.slider.setMaximum(max(len(steps) - 1, 0))
        self.slider.setEnabled(bool(steps))
        for action in self.buttons:
            action.setEnabled(bool(steps))
        self.steps = steps
        self._show_step()

    @Slot()
    def _show_step(self) -> None:
        if not self.steps:
            return
        index = self.slider.value()
        step = self.steps[index]
        more = "+" if self.steps[-1].rule == "limit" else ""
        self.place.setText(f"Step {number(index + 1)} of {number(len(self.steps))}{more}")
        self.rule.setText(f"Rule {step.rule}" if step.rule[0].isdigit() else step.rule.capitalize())
        self.branch_depth.setText(f"Branch depth {step.depth}")
        self.text.setText(step.text)
        self.history.setCurrentIndex(self._lines.index(index))
        if index == self.slider.maximum():
            self.play.setChecked(False)
        self.overlay_changed.emit(_overlay(step))

    @Slot(QModelIndex)
    def _pick(self, line: QModelIndex) -> None:
        if line.isValid():
            self.slider.setValue(line.row())

    @Slot()
    def _advance(self) -> None:
        self.slider.setValue(self.slider.value() + 1)

    @Slot(bool)
    def _set_playing(self, playing: bool) -> None:
        self.play.setIcon(theme.icon("pause" if playing else "play"))
        if playing:
            self._timer.start()
            self.slider.setValue((self.slider.value() + 1) % len(self.steps))
        else:
            self._timer.stop()


def _same_search(first: ct.Graph, second: ct.Graph) -> bool:
    arrays = ((first.ends, second.ends), (first.weights, second.weights), (first.states, second.states))
    return first.labels == second.labels and all(np.array_equal(*pair) for pair in arrays)


def _overlay(step: ct.TraceStep) -> Overlay:
    chosen = set(step.cycle.edges) if step.cycle else step.forced
    return Overlay(
        edges={Mark.TOUR: sorted(chosen), Mark.EXCLUDED: sorted(step.removed - chosen), Mark.FOCUS: step.edges},
        vertices={Mark.FOCUS: step.vertices, Mark.EXCLUDED: () if step.cycle else sorted(step.contracted)},
        groups=[sorted(group) for group in step.merged],
    )
