"""The first rows of a table, below a choice of role for each column."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QTableWidget, QTableWidgetItem

import cubictour as ct

MOST_COLUMNS = 60
WIDEST_COLUMN = 220


class RoleTable(QTableWidget):
    """`roles_chosen` gives the role of every column. A role that is given to one column is taken from any other."""

    roles_chosen = Signal(list)

    def __init__(self) -> None:
        super().__init__()
        self.pickers: list[QComboBox] = []
        self._roles: list[str] = []
        self._cells: object = None
        self.setAccessibleName("The first rows, and the role of each column")
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.setSelectionMode(QTableWidget.SelectionMode.NoSelection)
        self.setTabKeyNavigation(False)
        self.setAlternatingRowColors(True)
        self.setWordWrap(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)

    def show_preview(self, preview: ct.GraphPreview) -> None:
        self._roles = list(preview.columns)
        if self._cells != (preview.header, preview.rows):
            self._cells = (preview.header, preview.rows)
            self._fill(preview, min(len(preview.columns), MOST_COLUMNS))
        for picker, role in zip(self.pickers, self._roles, strict=False):
            picker.setCurrentIndex(picker.findData(role))

    def _fill(self, preview: ct.GraphPreview, width: int) -> None:
        self.setRowCount(0)
        self.setRowCount(len(preview.rows) + 1)
        self.setColumnCount(width)
        titles = [(preview.header and preview.header[place]) or f"column {place + 1}" for place in range(width)]
        self.setHorizontalHeaderLabels(titles)
        for row, cells in enumerate(preview.rows, 1):
            for place, cell in enumerate(cells[:width]):
                self.setItem(row, place, QTableWidgetItem(cell))
        self.pickers = [self._picker(place, title) for place, title in enumerate(titles)]
        for place, picker in enumerate(self.pickers):
            self.setCellWidget(0, place, picker)
            self.resizeColumnToContents(place)
            self.setColumnWidth(place, min(self.columnWidth(place), WIDEST_COLUMN))
        self.resizeRowToContents(0)

    def _picker(self, place: int, title: str) -> QComboBox:
        picker = QComboBox()
        picker.setAccessibleName(f"Role of {title}")
        for role in ("", *ct.GraphPreview.ROLES):
            picker.addItem(role or "not used", role)
        picker.activated.connect(lambda _: self._choose(place, picker.currentData()))
        return picker

    def _choose(self, place: int, role: str) -> None:
        self._roles = [role if at == place else old * (old != role) for at, old in enumerate(self._roles)]
        self.roles_chosen.emit(self._roles)
