"""The catalogue's table. Sorting and filtering are array operations that choose and order the rows."""

import math
import operator
import re
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt

import cubictour as ct

from .. import theme
from ..numerals import brief, exact, number
from .survey import Survey, Verdict

COLUMNS = ("Graph", "Vertices", "Edges", "Hamiltonian", "Cycles")
GRAPH, VERTICES, EDGES, HAMILTONIAN, CYCLES = range(len(COLUMNS))

_WORDS = {
    Verdict.NO: "no",
    Verdict.YES: "yes",
    Verdict.UNDECIDED: "?",
    Verdict.FAULTY: "unreadable",
    Verdict.WAITING: "",
}
_NAMES = {"graph": GRAPH, "#": GRAPH, "vertices": VERTICES, "order": VERTICES, "n": VERTICES, "": VERTICES}
_NAMES |= {"edges": EDGES, "m": EDGES, "cycles": CYCLES, "count": CYCLES}
_RELATIONS: dict[str, Callable[[Any, float], Any]] = dict.fromkeys(("", "=", "=="), operator.eq)
_RELATIONS |= {"!=": operator.ne, "<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_CONDITION = re.compile(r"[\s,]*(?:and\s+)?([a-z#]*)\s*([<>=!]*)\s*([0-9]{1,3}(?:,[0-9]{3})+|[0-9]+)[\s,]*|.+")

Index = QModelIndex | QPersistentModelIndex
Condition = tuple[int, Callable[[Any, float], Any], float]


def parse_filter(text: str) -> list[Condition]:
    """Conditions such as `vertices=20 cycles>3`, which must all hold. A bare number is a number of vertices."""
    conditions = []
    for match in _CONDITION.finditer(text.strip().lower()):
        name, relation, value = match.groups()
        if name not in _NAMES or relation not in _RELATIONS:
            raise ct.InputError("Compare graph, vertices, edges or cycles with a number, as in: vertices=20 cycles>3")
        conditions.append((_NAMES[name], _RELATIONS[relation], float(value.replace(",", ""))))
    return conditions


def csv_lines(survey: Survey, indices: list[int]) -> Iterator[str]:
    """What is not known is left empty."""
    yield ",".join(COLUMNS).lower() + "\n"
    for index in indices:
        sizes = ("" if math.isnan(size) else int(size) for size in (survey.vertices[index], survey.edges[index]))
        count, word = survey.count(index), _WORDS[Verdict(survey.verdicts[index])].strip("?")
        yield ",".join(map(str, [index + 1, *sizes, word, "" if count is None else exact(count)])) + "\n"


class CatalogueModel(QAbstractTableModel):
    """`shown` holds the index of the graph in each row."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.survey: Survey | None = None
        self.shown: NDArray[np.intp] = np.arange(0)
        self.verdicts: tuple[Verdict, ...] = ()
        self.conditions: list[Condition] = []
        self._column, self._descending = GRAPH, False

    def rowCount(self, parent: Index = QModelIndex()) -> int:  # noqa: B008
        return 0 if parent.isValid() else len(self.shown)

    def columnCount(self, parent: Index = QModelIndex()) -> int:  # noqa: B008
        return 0 if parent.isValid() else len(COLUMNS)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Horizontal and role == Qt.ItemDataRole.DisplayRole:
            return COLUMNS[section]
        return None

    def data(self, cell: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role not in _ANSWERED_ROLES or self.survey is None:
            return None
        index, column = int(self.shown[cell.row()]), cell.column()
        if role == _DISPLAY:
            return self._text(self.survey, index, column)
        if role == _ALIGNMENT:
            return _CENTRED if column == HAMILTONIAN else _RIGHT
        if role == _COLOUR:
            marked = column == HAMILTONIAN and self.survey.verdicts[index] in (Verdict.NO, Verdict.FAULTY)
            return theme.current().danger if marked else None
        count = self.survey.count(index)
        return number(count)[:200] if column == CYCLES and count else None

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._column, self._descending = column, order == Qt.SortOrder.DescendingOrder
        self.arrange()

    @property
    def depends_on_answers(self) -> bool:
        return bool(self.verdicts or self.conditions or self._column != GRAPH)

    def arrange(self) -> None:
        """Choose and order the rows afresh. What is not known yet sorts last."""
        shown = np.arange(0) if self.survey is None else self._arranged(self.survey)
        if not np.array_equal(shown, self.shown):
            self.beginResetModel()
            self.shown = shown
            self.endResetModel()

    def _arranged(self, survey: Survey) -> NDArray[np.intp]:
        kept = np.isin(survey.verdicts, self.verdicts or list(Verdict))
        for column, relation, value in self.conditions:
            values = _values(survey, column)
            kept &= relation(values, value) & ~np.isnan(values)
        indices = np.flatnonzero(kept)
        keys = _values(survey, self._column)[indices]
        return indices[np.argsort(-keys if self._descending else keys, kind="stable")]

    @staticmethod
    def _text(survey: Survey, index: int, column: int) -> str:
        if column == GRAPH:
            return f"{index + 1:,}"
        if column == HAMILTONIAN:
            return _WORDS[Verdict(survey.verdicts[index])]
        if column == CYCLES:
            count = survey.count(index)
            return brief(count) if count is not None else "?" if survey.verdicts[index] < Verdict.FAULTY else ""
        size = _values(survey, column)[index]
        return "" if math.isnan(size) else f"{size:,.0f}"


# Qt asks for many roles of every cell, and looking up its enums each time would be most of the cost.
_DISPLAY, _ALIGNMENT = Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.TextAlignmentRole
_COLOUR = Qt.ItemDataRole.ForegroundRole
_ANSWERED_ROLES = frozenset((_DISPLAY, _ALIGNMENT, _COLOUR, Qt.ItemDataRole.ToolTipRole))
_CENTRED, _RIGHT = Qt.AlignmentFlag.AlignCenter, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


def _values(survey: Survey, column: int) -> NDArray[np.float64]:
    if column == GRAPH:
        return np.arange(1.0, len(survey.verdicts) + 1)
    if column == HAMILTONIAN:
        return np.where(survey.verdicts > Verdict.YES, math.nan, survey.verdicts)
    return {VERTICES: survey.vertices, EDGES: survey.edges, CYCLES: survey.cycles}[column]
