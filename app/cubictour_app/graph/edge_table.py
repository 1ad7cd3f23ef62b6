"""The edges as an editable table. It lists the edges at the selected vertices, or all, and shares the selection."""

from collections.abc import Callable
from typing import Any

import numpy as np
from PySide6.QtCore import (
    QAbstractItemModel,
    QAbstractTableModel,
    QItemSelection,
    QItemSelectionModel,
    QModelIndex,
    QPersistentModelIndex,
    Qt,
    Signal,
)
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QComboBox, QHeaderView, QStyledItemDelegate, QStyleOptionViewItem, QTableView, QWidget

from cubictour import EdgeState, InputError

from ..numerals import exact, parse_weight
from . import edits
from .document import GraphDocument
from .drawing import Ids, as_ids, union

Index = QModelIndex | QPersistentModelIndex
ROOT = QModelIndex()
HEADERS = ("End", "End", "Weight", "State")
ARC_HEADERS = ("From", "To", *HEADERS[2:])
WEIGHT, STATE = 2, 3
STATE_NAMES = [state.name.capitalize() for state in EdgeState]
MOST_RANGES = 2000  # Qt's selection slows down with the number of separate runs of rows


class EdgeModel(QAbstractTableModel):
    """Row r shows edge `edges[r]` of `drawing`, which is the document's as of the last `list_edges`."""

    refused = Signal(str)

    def __init__(self, document: GraphDocument, parent: QWidget) -> None:
        super().__init__(parent)
        self._document = document
        self.drawing, self.edges = document.drawing, as_ids()
        self._sorting = (-1, Qt.SortOrder.AscendingOrder)

    def list_edges(self, edges: Ids) -> None:
        self.drawing = self._document.drawing
        self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, 1)
        column, order = self._sorting
        if column >= 0:
            edges = edges[np.argsort(self._keys(column)[edges], kind="stable")]
            edges = edges[::-1] if order == Qt.SortOrder.DescendingOrder else edges
        if not np.array_equal(edges, self.edges):
            self.beginResetModel()
            self.edges = edges
            self.endResetModel()
        elif len(edges):
            self.dataChanged.emit(self.index(0, 0), self.index(len(edges) - 1, STATE))

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._sorting = (column, order)
        self.list_edges(np.sort(self.edges))

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.edges)

    def columnCount(self, parent: Index = ROOT) -> int:
        return len(HEADERS)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return super().flags(index) | Qt.ItemFlag.ItemIsEditable

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        return (
            (ARC_HEADERS if self.drawing.directed else HEADERS)[section]
            if (orientation, role) == (Qt.Orientation.Horizontal, Qt.ItemDataRole.DisplayRole)
            else None
        )

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role == Qt.ItemDataRole.TextAlignmentRole:
            return Qt.AlignmentFlag.AlignCenter
        if role not in (Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.EditRole):
            return None
        edge, column = self.edges[index.row()], index.column()
        if column == WEIGHT:
            return exact(self.drawing.weights[edge])
        if column == STATE:
            return STATE_NAMES[self.drawing.states[edge]]
        return self.drawing.labels[self.drawing.ends[edge, column]]

    def setData(self, index: Index, value: Any, role: int = Qt.ItemDataRole.EditRole) -> bool:
        edge, column = int(self.edges[index.row()]), index.column()
        if value == self.data(index) or self.drawing is not self._document.drawing:
            return False
        try:
            if column == WEIGHT:
                edits.set_weight(self._document, edge, parse_weight(value))
            elif column == STATE:
                edits.set_state(self._document, edge, EdgeState[value.upper()])
            else:
                edits.reconnect(self._document, edge, column, self.drawing.vertex_called(value))
        except InputError as error:
            self.refused.emit(str(error))
            return False
        return True

    def _keys(self, column: int) -> np.ndarray:
        drawing = self.drawing
        return (drawing.ends[:, 0], drawing.ends[:, 1], drawing.weights, drawing.states)[column]


class _StateDelegate(QStyledItemDelegate):
    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        box = QComboBox(parent)
        box.addItems(STATE_NAMES)
        box.activated.connect(self._commit)
        return box

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        model.setData(index, editor.property("currentText"))

    def _commit(self) -> None:
        editor = self.sender()
        self.commitData.emit(editor)
        self.closeEditor.emit(editor)


class EdgeTable(QTableView):
    edge_chosen = Signal(int)
    listed = Signal()

    def __init__(self, document: GraphDocument, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self._syncing = False
        self.edge_model = EdgeModel(document, self)
        self.setModel(self.edge_model)
        self.setItemDelegateForColumn(STATE, _StateDelegate(self))
        self.setAccessibleName("Edges")
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setTabKeyNavigation(False)
        self.setShowGrid(False)
        self.setAlternatingRowColors(True)
        self.setWordWrap(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 9)
        header = self.horizontalHeader()
        header.setSelectionModel(
            QItemSelectionModel(self.edge_model, self)
        )  # or each repaint visits every selected row
        header.setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        header.setSectionResizeMode(STATE, QHeaderView.ResizeMode.Fixed)
        header.resizeSection(STATE, self.fontMetrics().horizontalAdvance(STATE_NAMES[-1]) + 34)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorClearable(True)
        self.setSortingEnabled(True)
        header.sortIndicatorChanged.connect(self._follow_document)
        self.selectionModel().selectionChanged.connect(self._select_in_document)
        document.selection_changed.connect(self._follow_document)

    def showEvent(self, event: QShowEvent) -> None:
        self._follow_document()

    def _follow_document(self) -> None:
        if self.isVisible():
            self._one_way(self._mirror)

    def _one_way(self, update: Callable[[], None]) -> None:
        """Keep the table and the document from echoing each other."""
        if not self._syncing:
            self._syncing = True
            try:
                update()
            finally:
                self._syncing = False

    def _mirror(self) -> None:
        drawing, selection, model = self._document.drawing, self._document.selection, self.edge_model
        around = union(drawing.edges_at(selection.vertices), selection.edges) if len(selection.vertices) else None
        model.list_edges(np.arange(drawing.edge_count) if around is None else around)
        rows = np.flatnonzero(np.isin(model.edges, selection.edges))
        firsts, lasts = rows[np.diff(rows, prepend=-2) > 1], rows[np.diff(rows, append=len(model.edges) + 1) > 1]
        ranges = QItemSelection()
        for first, last in zip(firsts[:MOST_RANGES].tolist(), lasts.tolist(), strict=False):
            ranges.select(model.index(first, 0), model.index(last, STATE))
        if len(rows) and self.currentIndex().row() not in rows:
            current = model.index(int(rows[0]), WEIGHT)
            self.selectionModel().setCurrentIndex(current, QItemSelectionModel.SelectionFlag.NoUpdate)
        self.selectionModel().select(ranges, QItemSelectionModel.SelectionFlag.ClearAndSelect)
        self.listed.emit()

    def _select_in_document(self) -> None:
        self._one_way(self._push_selection)

    def _push_selection(self) -> None:
        selection = self.selectionModel().selection()
        spans = (selection.at(index) for index in range(selection.count()))
        edges = np.concatenate([as_ids(), *(self.edge_model.edges[span.top() : span.bottom() + 1] for span in spans)])
        self._document.select(edges=edges)
        if len(edges) == 1:
            self.edge_chosen.emit(int(edges[0]))
