"""A graph's properties: the cheap ones as soon as they are in view, and the costly ones on demand."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QGridLayout, QLabel, QProgressBar, QToolButton, QWidget

import cubictour as ct

from ..jobs import Job, Runner
from ..numerals import number, property_text, rough
from ..widgets.builders import column, heading, make_action, plain_label, row
from .links import link_button
from .verdict import BAR_STEPS

Values = dict[str, int | float]

CHEAP = [name for name, about in ct.PROPERTIES.items() if not about.costly]
COSTLY = [name for name in ct.PROPERTIES if name not in CHEAP]
REMEMBERED = 8  # graphs whose values are kept, so that Undo brings them back


class _Findings(QObject):
    """What is known about one graph, and the work on it, which goes on whether or not that graph is on show."""

    changed = Signal()

    def __init__(self, graph: ct.Graph, parent: QObject) -> None:
        super().__init__(parent)
        self.graph, self.complaint = graph, ""
        self.values: Values = {}
        self.queue: list[str] = []
        self.glancer, self.runner = Runner(self), Runner(self, "Computing properties")
        self.runner.precious, self.runner.on_stop = True, self.stop

    def glance(self) -> None:
        if self.graph.vertex_count and not self.glancer.busy and CHEAP[-1] not in self.values:
            self.glancer.start(partial(_find, self.graph, CHEAP), self._take, on_error=self._complain)

    def compute(self, names: Sequence[str]) -> None:
        self.complaint = ""
        self.queue += [name for name in names if name not in self.values and name not in self.queue]
        self._go_on()

    def stop(self) -> None:
        self.queue = []
        self.runner.abandon()
        self.changed.emit()

    def _go_on(self) -> None:
        if self.queue and not self.runner.busy:
            work = partial(_find, self.graph, self.queue[:1])
            self.runner.start(work, self._take, on_progress=lambda _: self.changed.emit(), on_error=self._give_up)
        self.changed.emit()

    def _take(self, found: Values) -> None:
        self.values |= found
        self.queue = [name for name in self.queue if name not in found]
        self._go_on()

    def _give_up(self, error: Exception) -> None:
        del self.queue[0]
        self._go_on()
        self._complain(error)

    def _complain(self, error: Exception) -> None:
        self.complaint = str(error) if isinstance(error, ct.CubicTourError) else ""
        self.changed.emit()
        if not isinstance(error, ct.CubicTourError):
            raise error


class PropertiesPanel(QWidget):
    """Call `follow_graph` whenever `graph()` may have changed. Costly properties are found one after another."""

    def __init__(self, graph: Callable[[], ct.Graph]) -> None:
        super().__init__()
        self._current = graph
        self._known: dict[tuple[object, ...], _Findings] = {}
        self._shown = _Findings(ct.Graph([]), self)
        self._build()

    def _build(self) -> None:
        self.cells: dict[str, QLabel] = {}
        self.buttons: dict[str, QToolButton] = {}
        grid = QGridLayout()
        grid.setVerticalSpacing(0)
        for left, names in ((0, CHEAP), (3, COSTLY)):
            for line, name in enumerate(names):
                self._add_line(grid, line, left, name)
        grid.setColumnMinimumWidth(2, 10)
        grid.setColumnStretch(4, 1)
        self.all_button = link_button(make_action(self, "Compute all", lambda: self.compute(*COSTLY)))
        self.stop_button = link_button(make_action(self, "Stop", self.stop))
        self._bar = QProgressBar(textVisible=False)
        self._bar.setFixedHeight(6)
        self._bar.setAccessibleName("Progress")
        self.complaint = plain_label(role="error")
        self.complaint.hide()
        top = row(heading("Properties"), None, self._bar, self.stop_button, self.all_button)
        self.setLayout(column(top, grid, self.complaint, spacing=2))

    def _add_line(self, grid: QGridLayout, line: int, left: int, name: str) -> None:
        about, right = ct.PROPERTIES[name], Qt.AlignmentFlag.AlignRight
        title, self.cells[name] = plain_label(about.title, "muted", wrap=False), plain_label(wrap=False)
        title.setToolTip(about.meaning)
        self.cells[name].setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        grid.addWidget(title, line, left)
        grid.addWidget(self.cells[name], line, left + 1, right)
        grid.setRowMinimumHeight(line, self.fontMetrics().height() + 5)
        if about.costly:
            action = make_action(self, "Compute", partial(self.compute, name), tip=about.meaning)
            self.buttons[name] = link_button(action)
            self.buttons[name].setAccessibleName(f"Compute: {about.title}")
            grid.addWidget(self.buttons[name], line, left + 1, right)

    def showEvent(self, event: QShowEvent) -> None:
        self.follow_graph()

    def follow_graph(self) -> None:
        """No property depends on weights, so they are no part of what tells graphs apart."""
        if not self.isVisible():
            return
        graph = self._current()
        key = (graph.vertex_count, graph.directed, graph.ends.tobytes(), graph.states.tobytes())
        if (findings := self._known.pop(key, None)) is None:
            findings = _Findings(graph, self)
            findings.changed.connect(self._refresh)
        if findings is not self._shown:
            self._shown.glancer.abandon()
        self._shown = self._known[key] = findings
        for old in [old for old, each in self._known.items() if not each.runner.busy][:-REMEMBERED]:
            self._known.pop(old).deleteLater()
        findings.glance()
        self._refresh()

    def compute(self, *names: str) -> None:
        self._shown.compute(names)

    def stop(self) -> None:
        self._shown.stop()

    def _refresh(self) -> None:
        shown = self._shown
        drawn, busy, fraction = shown.graph.vertex_count > 0, shown.runner.busy, shown.runner.fraction
        for name, cell in self.cells.items():
            value = shown.values.get(name)
            waiting = name in shown.queue or (name in CHEAP and shown.glancer.busy)
            large = isinstance(value, int) and value >= 10**6
            cell.setText("…" * waiting if value is None else rough(int(value)) if large else _text(name, value))
            cell.setToolTip(number(value)[:200] if value and large else "")
            if button := self.buttons.get(name):
                offered = value is None and not waiting and drawn
                button.setVisible(offered)
                cell.setVisible(not offered)
        self._bar.setVisible(busy)
        self._bar.setMaximum(0 if busy and fraction is None else BAR_STEPS)
        self._bar.setValue(round((fraction or 0) * BAR_STEPS))
        self.stop_button.setVisible(busy)
        self.all_button.setVisible(not busy and drawn and not set(COSTLY) <= set(shown.values))
        self.complaint.setText(shown.complaint)
        self.complaint.setVisible(bool(shown.complaint))


def _text(name: str, value: int | float) -> str:
    return property_text(value, ct.PROPERTIES[name].is_flag)


def _find(graph: ct.Graph, names: list[str], job: Job) -> Values:
    return dict(ct.graph_properties(graph, names, progress=job.report, cancel=job.cancel))
