"""The table of a file with many graphs: it opens at once, fills in the background, sorts, filters and exports."""

import time
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path

import numpy as np
from PySide6.QtCore import QModelIndex, Qt, QTimer, Signal, Slot
from PySide6.QtWidgets import QComboBox, QLineEdit, QMenu, QProgressBar, QTableView, QToolButton, QWidget

import cubictour as ct

from .. import theme
from ..jobs import Job, Runner
from ..numerals import counted
from ..widgets.builders import column, make_action, plain_label, row, tool_button
from ..widgets.choosers import choose_to_save
from .document import CatalogueDocument
from .survey import PROPERTIES, Survey, Verdict
from .table import COLUMNS, CYCLES, GRAPH, NAMES, USUAL, CatalogueModel, csv_lines

_CHOICES = {
    "All graphs": (),
    "Hamiltonian": (Verdict.YES,),
    "Not Hamiltonian": (Verdict.NO,),
    "Not known": (Verdict.UNDECIDED, Verdict.FAULTY, Verdict.WAITING),
}
_EXPORTS = {"Table as CSV": [".csv"], "Graphs as graph6": [".g6"], "Graphs as sparse6": [".s6"]}
_REARRANGE_SECONDS = 1.0
_CELL_MARGIN = 18
_TABLE_MARGIN = 34  # the panel's margins, the frame and the scroll bar
_READING = ("format", "weight", "no_edge", "directed", "columns")


class CataloguePanel(QWidget):
    """Emits `graph_chosen` with the graph of the row that is clicked or reached by keyboard.

    Enter or a double click emits `graph_activated` as well. The filter, the order, the columns and how the file is read
    are values of the document. A column that the filter or the order needs is shown too.
    """

    graph_chosen = Signal(object)
    graph_activated = Signal(object)
    cramped = Signal(int)  # the pixels of width that would show every column

    def __init__(self, document: CatalogueDocument, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.model = CatalogueModel(self)
        self.filling, self.exporting = Runner(self, "Counting"), Runner(self, "Exporting")
        self._choosing, self._activating = Runner(self), Runner(self)
        self.filling.on_stop, self.exporting.precious = self._toggle_filling, True
        self._document, self._path = document, Path(document.source)
        self._current: int | None = None
        self._properties: list[str] = []  # those on show
        self._arranged_at = 0.0
        self._following = False
        self._build()
        self.model.modelReset.connect(self._find_current)
        self.filling.busy_changed.connect(self._describe)
        document.value_changed.connect(self._follow_document)
        self._follow_document()
        self._fill()

    def export(self, path: Path) -> None:
        """Write the rows as they are shown: the table for ".csv", else the graphs."""
        if survey := self.model.survey:
            write = partial(_write_table, self._properties) if path.suffix.lower() == ".csv" else _write_graphs
            done = f"Wrote {counted(len(self.model.shown), 'graph')} to {path.name}."
            self._say(f"Writing {path.name}…")
            work = partial(write, survey, self.model.shown.tolist(), path)
            self.exporting.start(work, lambda warnings: self._say(" ".join([done, *warnings])), on_error=self._complain)

    def _build(self) -> None:
        self.pause = make_action(self, "Pause counting", self._toggle_filling, icon="pause")
        self.export_action = make_action(
            self, "Export rows…", self._ask_export, icon="export", tip="Export the rows shown"
        )
        self.kind = QComboBox()
        self.kind.setAccessibleName("Which graphs to show")
        self.kind.addItems(list(_CHOICES))
        self.kind.currentTextChanged.connect(partial(self._set, "show", "Choose which graphs to show"))
        self.filter = QLineEdit(placeholderText="Filter: girth>=5 not planar", clearButtonEnabled=True)
        self.filter.setAccessibleName("Filter")
        self.filter.setToolTip(f"Show only the graphs that meet all of these conditions, on:\n{', '.join(NAMES)}")
        self.filter.textChanged.connect(partial(self._set, "filter", "Filter"))
        self.table = self._make_table()
        self.columns_menu = self._make_columns_menu()
        columns = tool_button(self.columns_menu.menuAction(), text=True)
        columns.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        self._bar = QProgressBar(textVisible=False)
        self._bar.setAccessibleName("Graphs counted")
        self._bar.setFixedHeight(4)
        self.summary, self.message = plain_label(role="muted"), plain_label()
        self.message.hide()
        foot = row(self.summary, columns, tool_button(self.pause), tool_button(self.export_action))
        foot.setStretch(0, 1)
        parts = (row(self.kind, self.filter), self.table, self._bar, foot, self.message)
        self.setLayout(column(*parts, margin=8))

    def _make_columns_menu(self) -> QMenu:
        menu = QMenu("&Columns", self)
        menu.setIcon(theme.icon("table"))
        menu.setToolTipsVisible(True)
        menu.menuAction().setToolTip("Choose the columns, such as girth or planar")
        self.column_actions = {}
        for name in NAMES[1:]:
            if name == PROPERTIES[0]:
                menu.addSeparator()
            tip = ct.PROPERTIES[name].meaning if name in ct.PROPERTIES else ""
            action = make_action(self, name.title(), partial(self._toggle_column, name), tip=tip, checked=False)
            self.column_actions[name] = action
            menu.addAction(action)
        return menu

    def _make_table(self) -> QTableView:
        table = QTableView(showGrid=False, wordWrap=False)
        table.setAlternatingRowColors(True)
        table.setTabKeyNavigation(False)
        table.setAccessibleName("Graphs of the catalogue")
        table.setModel(self.model)
        table.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        table.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        table.verticalHeader().hide()
        table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        header = table.horizontalHeader()
        header.setHighlightSections(False)
        for section, title in enumerate(COLUMNS):
            header.resizeSection(section, self.fontMetrics().horizontalAdvance(title) + _CELL_MARGIN)
        header.resizeSection(GRAPH, self.fontMetrics().horizontalAdvance("888,888") + _CELL_MARGIN)
        header.resizeSection(CYCLES, self.fontMetrics().horizontalAdvance("8,888,888") + _CELL_MARGIN)
        self.least_width = sum(map(header.sectionSize, range(len(USUAL)))) + _TABLE_MARGIN  # for the usual columns
        header.setStretchLastSection(True)
        table.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        header.setSortIndicator(GRAPH, Qt.SortOrder.AscendingOrder)
        table.setSortingEnabled(True)
        table.selectionModel().currentRowChanged.connect(self._choose)
        table.activated.connect(self._activate)
        header.sortIndicatorChanged.connect(self._record_order)
        return table

    def _show(self, survey: Survey) -> None:
        self.model.survey = survey
        self.model.arrange()
        self._fill()

    def _toggle_filling(self) -> None:
        if self.filling.busy:
            self.filling.abandon()
            self._refresh()
        else:
            self._fill()

    def _fill(self) -> None:
        if survey := self.model.survey:
            work = partial(survey.fill, self._properties)
            self.filling.start(work, self._refresh, on_progress=self._advance, on_error=self._complain)
        else:
            path, stored = self._path, self._document.value("reading", {})
            reading = {key: stored[key] for key in _READING if key in stored}
            self.filling.start(lambda _: Survey(ct.Catalogue(path, **reading)), self._show, on_error=self._complain)

    def _advance(self, _: object) -> None:
        if self.model.depends_on_answers and time.monotonic() - self._arranged_at > _REARRANGE_SECONDS:
            self._refresh()
        else:
            self.table.viewport().update()
            self._describe()

    def _refresh(self, _: object = None) -> None:
        self.model.arrange()
        self._arranged_at = time.monotonic()
        self.table.viewport().update()
        self._describe()

    def _set(self, key: str, text: str, value: object) -> None:
        if not self._following:
            self._document.set_value(key, value, text, merge=key == "filter")

    def _record_order(self, column: int, order: Qt.SortOrder) -> None:
        self._set("sort", "Sort", "-" * (order == Qt.SortOrder.DescendingOrder) + COLUMNS[column])

    def _follow_document(self) -> None:
        value, self._following = self._document.value, True
        self.kind.setCurrentIndex(max(0, self.kind.findText(value("show", ""))))
        if self.filter.text() != value("filter", ""):
            self.filter.setText(value("filter", ""))
        sort = value("sort", "")
        order = Qt.SortOrder.DescendingOrder if sort.startswith("-") else Qt.SortOrder.AscendingOrder
        heading = sort.removeprefix("-")
        self.table.horizontalHeader().setSortIndicator(COLUMNS.index(heading) if heading in COLUMNS else GRAPH, order)
        self._following = False
        self._apply_filter()

    def _apply_filter(self) -> None:
        self._say("")
        self.model.verdicts = _CHOICES[self.kind.currentText()]
        try:
            self.model.conditions = ct.Conditions(self.filter.text(), extra=["graph"])
        except ct.InputError as error:
            self._say(str(error))
        self._show_columns()
        self._refresh()

    def _chosen_columns(self) -> list[str]:
        chosen = self._document.value("columns", list(USUAL))
        return [name for name in NAMES if name in chosen]

    def _toggle_column(self, name: str) -> None:
        chosen = {*self._chosen_columns()} ^ {name}
        self._set("columns", "Choose columns", [other for other in NAMES if other in chosen])

    def _show_columns(self) -> None:
        needed = {"graph", *self.model.conditions.names, NAMES[self.table.horizontalHeader().sortIndicatorSection()]}
        shown = needed | {*self._chosen_columns()}
        for section, name in enumerate(NAMES):
            self.table.setColumnHidden(section, name not in shown)
        for name, action in self.column_actions.items():
            action.setChecked(name in shown)
            action.setEnabled(name not in needed)
        before, self._properties = self._properties, [name for name in PROPERTIES if name in shown]
        added = [name for name in self._properties if name not in before]
        if self.model.survey and (added or (self.filling.busy and before != self._properties)):
            self._fill()
        if added:
            QTimer.singleShot(0, self, partial(self._reveal_column, NAMES.index(added[-1])))

    def _reveal_column(self, section: int) -> None:
        header, bar = self.table.horizontalHeader(), self.table.horizontalScrollBar()
        self.cramped.emit(header.length() - self.table.viewport().width())
        self.table.updateGeometries()
        right = header.sectionPosition(section) + header.sectionSize(section)
        bar.setValue(max(bar.value(), right - self.table.viewport().width()))

    @Slot()
    def _describe(self) -> None:
        survey, busy = self.model.survey, self.filling.busy
        total, left = (len(survey.verdicts), survey.unsettled(self._properties)) if survey else (0, 0)
        self._bar.setVisible(busy)
        self._bar.setRange(0, total)
        self._bar.setValue(total - left)
        self.export_action.setEnabled(len(self.model.shown) > 0)
        self.pause.setEnabled(left > 0 or survey is None)
        if self.pause.data() != (pausing := busy or bool(survey and not left)):
            self.pause.setData(pausing)
            self.pause.setText("Pause counting" if pausing else "Go on counting")
            self.pause.setToolTip(self.pause.text())
            self.pause.setIcon(theme.icon("pause" if pausing else "play"))
        self.summary.setText(_summary(survey, len(self.model.shown), left) if survey else "Opening…" if busy else "")

    @Slot()
    def _find_current(self) -> None:
        """Keep the chosen graph selected when the rows move. Until one is chosen, take the first."""
        if self._current is None and len(self.model.shown):
            self._fetch(int(self.model.shown[0]))
        for place in np.flatnonzero(self.model.shown == self._current).tolist():
            self.table.setAutoScroll(False)
            self.table.setCurrentIndex(self.model.index(place, GRAPH))
            self.table.setAutoScroll(True)

    @Slot(QModelIndex)
    def _choose(self, cell: QModelIndex) -> None:
        if cell.isValid() and (index := int(self.model.shown[cell.row()])) != self._current:
            self._say("")
            self._fetch(index)

    def _fetch(self, index: int) -> None:
        if survey := self.model.survey:
            self._current = index
            work = partial(_named_graph, survey.catalogue, index, self._path.stem)
            self._choosing.start(work, self.graph_chosen.emit, on_error=self._complain)

    @Slot(QModelIndex)
    def _activate(self, cell: QModelIndex) -> None:
        if survey := self.model.survey:
            work = partial(_named_graph, survey.catalogue, int(self.model.shown[cell.row()]), self._path.stem)
            self._activating.start(work, self.graph_activated.emit, on_error=self._complain)

    def _ask_export(self) -> None:
        if path := choose_to_save(self, "Export the rows shown", f"{self._path.stem}-selection", _EXPORTS):
            self.export(path)

    def _say(self, text: str) -> None:
        self.message.setText(text)
        self.message.setVisible(bool(text))

    def _complain(self, error: Exception) -> None:
        if not isinstance(error, ct.CubicTourError):
            raise error
        self._say(str(error))


def _summary(survey: Survey, shown: int, left: int) -> str:
    total = len(survey.verdicts)
    parts = [counted(total, "graph") if shown == total else f"{shown:,} of {total:,} graphs shown"]
    parts.append(f"{np.count_nonzero(survey.verdicts == Verdict.NO.value):,} not Hamiltonian")
    parts += [f"{size:,} {what}" for size, what in ((left, "to go"), (len(survey.faults), "unreadable")) if size]
    return ", ".join(parts)


def _named_graph(catalogue: ct.Catalogue, index: int, stem: str, _: Job) -> ct.Graph:
    graph = catalogue[index]
    parts = (graph.labels, graph.ends, graph.weights, graph.states, graph.positions)
    name = graph.name or f"{stem} graph {index + 1}"
    return ct.Graph.from_arrays(
        *parts, name=name, notices=graph.notices, directed=graph.directed, weight_name=graph.weight_name
    )


def _write_graphs(survey: Survey, indices: list[int], path: Path, job: Job) -> tuple[str, ...]:
    def graphs() -> Iterator[ct.Graph]:
        for index in indices:
            job.check()
            yield survey.catalogue[index]

    return ct.write_graphs(graphs(), path)


def _write_table(
    properties: Sequence[str], survey: Survey, indices: list[int], path: Path, job: Job
) -> tuple[str, ...]:
    with ct.atomic_write(path) as stream:
        for line in csv_lines(survey, indices, properties):
            job.check()
            stream.write(line.encode())
    return ()
