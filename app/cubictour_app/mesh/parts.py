"""The list of a scene's parts. Unticking one hides it in the view, and selecting some fades the others."""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtWidgets import QHeaderView, QPushButton, QTableView, QWidget

import cubictour as ct

from ..numerals import number
from ..widgets.builders import column, plain_label, row
from .flags import Flag

Index = QModelIndex | QPersistentModelIndex
HEADINGS = ("Part", "Triangles")
ABOUT = "Select parts to see where they are, or untick them to look inside. Hidden parts are stripped and exported too."
_ROLES = Qt.ItemDataRole


class PartsTable(QAbstractTableModel):
    def __init__(self, mesh: ct.Mesh, parent: QWidget) -> None:
        super().__init__(parent)
        self._names = mesh.parts
        self._sizes = np.bincount([] if mesh.face_parts is None else mesh.face_parts, minlength=len(mesh.parts))
        self.shown = np.ones(len(mesh.parts), bool)

    def rowCount(self, parent: Index | None = None) -> int:
        return len(self._names)

    def columnCount(self, parent: Index | None = None) -> int:
        return len(HEADINGS)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _ROLES.DisplayRole) -> Any:
        if role == _ROLES.TextAlignmentRole:
            return _alignment(section)
        return HEADINGS[section] if role == _ROLES.DisplayRole and orientation == Qt.Orientation.Horizontal else None

    def data(self, index: Index, role: int = _ROLES.DisplayRole) -> Any:
        part = index.row()
        if role == _ROLES.DisplayRole:
            return number(int(self._sizes[part])) if index.column() else part_name(self._names[part])
        if role == _ROLES.CheckStateRole and not index.column():
            return Qt.CheckState.Checked if self.shown[part] else Qt.CheckState.Unchecked
        return _alignment(index.column()) if role == _ROLES.TextAlignmentRole else None

    def flags(self, index: Index) -> Qt.ItemFlag:
        return super().flags(index) | (Qt.ItemFlag.NoItemFlags if index.column() else Qt.ItemFlag.ItemIsUserCheckable)

    def setData(self, index: Index, value: Any, role: int = _ROLES.EditRole) -> bool:
        self.shown[index.row()] = Qt.CheckState(value) == Qt.CheckState.Checked
        self.dataChanged.emit(index, index)
        return True

    def show_only(self, parts: NDArray[np.bool_] | bool) -> None:
        self.shown[:] = parts
        self.dataChanged.emit(self.index(0, 0), self.index(len(self._names) - 1, 0))


class PartsPanel(QWidget):
    """`changed` carries a Flag or 0 for each part."""

    changed = Signal(object)

    def __init__(self, mesh: ct.Mesh) -> None:
        super().__init__()
        self.model, self.table = PartsTable(mesh, self), QTableView(showGrid=False, wordWrap=False)
        self.table.setAccessibleName("Parts of the scene")
        self.table.setModel(self.model)
        self.table.setTabKeyNavigation(False)
        self.table.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.table.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.table.verticalHeader().hide()
        self.table.horizontalHeader().setHighlightSections(False)
        self.table.horizontalHeader().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.only_button, self.all_button = QPushButton("Hide the others"), QPushButton("Show all")
        self.only_button.clicked.connect(lambda: self.model.show_only(self._selected()))
        self.all_button.clicked.connect(self._show_all)
        self.model.dataChanged.connect(self._announce)
        self.table.selectionModel().selectionChanged.connect(self._announce)
        buttons = row(self.only_button, self.all_button)
        self.setLayout(column(plain_label(ABOUT, "muted"), self.table, buttons, spacing=10))
        self._announce()

    def _selected(self) -> NDArray[np.bool_]:
        selected = np.zeros_like(self.model.shown)
        selection = self.table.selectionModel().selection()
        for span in map(selection.at, range(selection.count())):
            selected[span.top() : span.bottom() + 1] = True
        return selected

    def _show_all(self) -> None:
        self.table.clearSelection()
        self.model.show_only(True)

    def _announce(self) -> None:
        selected, shown = self._selected(), self.model.shown
        flags = (~shown * Flag.HIDDEN | (~selected & (selected & shown).any()) * Flag.FADED).astype(np.uint8)
        self.only_button.setEnabled(bool(selected.any()))
        self.all_button.setEnabled(bool(flags.any()))
        self.changed.emit(flags)


def part_name(name: str) -> str:
    """On one line."""
    return " ".join(name.split())[:200] or "(no name)"


def _alignment(place: int) -> Qt.AlignmentFlag:
    return Qt.AlignmentFlag.AlignVCenter | (Qt.AlignmentFlag.AlignRight if place else Qt.AlignmentFlag.AlignLeft)
