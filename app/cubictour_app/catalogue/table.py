"""The catalogue's table. Sorting and filtering are array operations that choose and order the rows."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt

import cubictour as ct

from .. import theme
from ..numerals import exact, number, property_text
from .survey import PROPERTIES, Survey, Verdict

USUAL = ("graph", "vertices", "edges", "hamiltonian", "cycles")
NAMES = (*USUAL, *PROPERTIES)
COLUMNS = tuple(name.title() for name in NAMES)
GRAPH, VERTICES, EDGES, HAMILTONIAN, CYCLES = range(len(USUAL))

_WORDS = {
    Verdict.NO: "no",
    Verdict.YES: "yes",
    Verdict.UNDECIDED: "?",
    Verdict.FAULTY: "unreadable",
    Verdict.WAITING: "",
}
_FLAGS = {name for name, about in ct.PROPERTIES.items() if about.is_flag}

Index = QModelIndex | QPersistentModelIndex


def csv_lines(survey: Survey, indices: list[int], properties: Sequence[str]) -> Iterator[str]:
    """The usual columns and these. What is not known is left empty."""
    names = (*USUAL, *properties)
    yield ",".join(names) + "\n"
    for index in indices:
        yield ",".join(_field(survey, name, index) for name in names) + "\n"


def _field(survey: Survey, name: str, index: int) -> str:
    if name == "graph":
        return str(index + 1)
    if name == "hamiltonian":
        return _WORDS[Verdict(survey.verdicts[index])].strip("?")
    value = survey.value(name, index)
    return "" if value is None else property_text(value, True) if name in _FLAGS else exact(value)


class CatalogueModel(QAbstractTableModel):
    """`shown` holds the index of the graph in each row. Every column is here, and the view hides some."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.survey: Survey | None = None
        self.shown: NDArray[np.intp] = np.arange(0)
        self.verdicts: tuple[Verdict, ...] = ()
        self.conditions = ct.Conditions("")
        self._column, self._descending = GRAPH, False

    def rowCount(self, parent: Index = QModelIndex()) -> int:  # noqa: B008
        return 0 if parent.isValid() else len(self.shown)

    def columnCount(self, parent: Index = QModelIndex()) -> int:  # noqa: B008
        return 0 if parent.isValid() else len(COLUMNS)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Horizontal and role == Qt.ItemDataRole.DisplayRole:
            return COLUMNS[section]
        if role == Qt.ItemDataRole.ToolTipRole and orientation == Qt.Orientation.Horizontal:
            return about.meaning if (about := ct.PROPERTIES.get(NAMES[section])) else None
        return None

    def data(self, cell: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role not in _ANSWERED_ROLES or self.survey is None:
            return None
        index, column = int(self.shown[cell.row()]), cell.column()
        if role == _DISPLAY:
            return self._text(self.survey, index, column)
        if role == _ALIGNMENT:
            return _CENTRED if NAMES[column] in _FLAGS else _RIGHT
        if role == _COLOUR:
            marked = column == HAMILTONIAN and self.survey.verdicts[index] in (Verdict.NO, Verdict.FAULTY)
            return theme.current().danger if marked else None
        large = self.survey.value(NAMES[column], index) if NAMES[column] in ("cycles", "automorphisms") else None
        return number(large)[:200] if large else None

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._column, self._descending = column, order == Qt.SortOrder.DescendingOrder
        self.arrange()

    @property
    def depends_on_answers(self) -> bool:
        return bool(self.verdicts or self.conditions.names or self._column != GRAPH)

    def arrange(self) -> None:
        """Choose and order the rows afresh. What is not known yet sorts last."""
        shown = np.arange(0) if self.survey is None else self._arranged(self.survey)
        if not np.array_equal(shown, self.shown):
            self.beginResetModel()
            self.shown = shown
            self.endResetModel()

    def _arranged(self, survey: Survey) -> NDArray[np.intp]:
        kept = np.isin(survey.verdicts, self.verdicts or list(Verdict))
        if self.conditions.names:
            kept &= self.conditions.holds({name: survey.column(name) for name in self.conditions.names})
        indices = np.flatnonzero(kept)
        keys = survey.column(NAMES[self._column])[indices]
        return indices[np.argsort(-keys if self._descending else keys, kind="stable")]

    @staticmethod
    def _text(survey: Survey, index: int, column: int) -> str:
        if column == GRAPH:
            return f"{index + 1:,}"
        if column == HAMILTONIAN:
            return _WORDS[Verdict(survey.verdicts[index])]
        name = NAMES[column]
        value = survey.value(name, index)
        return "?" * survey.is_hard(name, index) if value is None else property_text(value, name in _FLAGS)


# Qt asks for many roles of every cell, and looking up its enums each time would be most of the cost.
_DISPLAY, _ALIGNMENT = Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.TextAlignmentRole
_COLOUR = Qt.ItemDataRole.ForegroundRole
_ANSWERED_ROLES = frozenset((_DISPLAY, _ALIGNMENT, _COLOUR, Qt.ItemDataRole.ToolTipRole))
_CENTRED, _RIGHT = Qt.AlignmentFlag.AlignCenter, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
