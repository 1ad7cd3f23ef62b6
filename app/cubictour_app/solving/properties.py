"""A graph's properties: the cheap ones as soon as they are in view, and the costly ones on demand."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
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


class PropertiesPanel(QWidget):
    """Call `follow_graph` whenever `graph()` may have changed. Costly properties are found one after another."""

    def __init__(self, graph: Callable[[], ct.Graph]) -> None:
        super().__init__()
        self._current = graph
        self._graph: ct.Graph | None = None
        self._key: tuple[object, ...] = ()
        self._known: dict[tuple[object, ...], Values] = {}
        self._values: Values = {}
        self._queue: list[str] = []
        self._glance, self.runner = Runner(self), Runner(self, "Computing properties")
        self.runner.precious, self.runner.on_stop = True, self.stop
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
        """No property depends on weights, so work goes on when only those change."""
        if not (self.isVisible() or self._queue):
            return
        graph = self._current()
        key = (graph.vertex_count, graph.directed, graph.ends.tobytes(), graph.states.tobytes())
        if key != self._key:
            self._key, self._graph = key, graph if graph.vertex_count else None
            self._values = self._known[key] = self._known.pop(key, {})
            self._known = dict(list(self._known.items())[-REMEMBERED:])
            self._glance.abandon()
            self.complaint.hide()
            self.stop()
        if self._graph and self.isVisible() and not self._glance.busy and CHEAP[-1] not in self._values:
            self._glance.start(partial(_find, graph, CHEAP), self._take, on_error=self._complain)
            self._refresh()

    def compute(self, *names: str) -> None:
        self.complaint.hide()
        self._queue += [name for name in names if name not in self._values and name not in self._queue]
        self._go_on()

    def stop(self) -> None:
        self._queue = []
        self.runner.abandon()
        self._refresh()

    def _go_on(self) -> None:
        if self._graph and self._queue and not self.runner.busy:
            work = partial(_find, self._graph, self._queue[:1])
            self.runner.start(work, self._take, on_progress=lambda _: self._show_progress(), on_error=self._give_up)
        self._refresh()

    def _take(self, found: Values) -> None:
        self._values |= found
        self._queue = [name for name in self._queue if name not in found]
        self._go_on()

    def _give_up(self, error: Exception) -> None:
        del self._queue[0]
        self._go_on()
        self._complain(error)

    def _complain(self, error: Exception) -> None:
        self._refresh()
        if not isinstance(error, ct.CubicTourError):
            raise error
        self.complaint.setText(str(error))
        self.complaint.show()

    def _refresh(self) -> None:
        for name, cell in self.cells.items():
            value = self._values.get(name)
            waiting = name in self._queue or (name in CHEAP and self._glance.busy)
            large = isinstance(value, int) and value >= 10**6
            cell.setText("…" * waiting if value is None else rough(int(value)) if large else _text(name, value))
            cell.setToolTip(number(value)[:200] if value and large else "")
            if button := self.buttons.get(name):
                offered = value is None and not waiting and self._graph is not None
                button.setVisible(offered)
                cell.setVisible(not offered)
        busy = self.runner.busy
        self._bar.setVisible(busy)
        self.stop_button.setVisible(busy)
        self.all_button.setVisible(not busy and self._graph is not None and not set(COSTLY) <= set(self._values))
        self._show_progress()

    def _show_progress(self) -> None:
        fraction = self.runner.fraction
        self._bar.setMaximum(0 if self.runner.busy and fraction is None else BAR_STEPS)
        self._bar.setValue(round((fraction or 0) * BAR_STEPS))


def _text(name: str, value: int | float) -> str:
    return property_text(value, ct.PROPERTIES[name].is_flag)


def _find(graph: ct.Graph, names: list[str], job: Job) -> Values:
    return dict(ct.graph_properties(graph, names, progress=job.report, cancel=job.cancel))
