"""One cycle up close: a slider that walks along it, and its vertices as text."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QPlainTextEdit, QSlider, QWidget

import cubictour as ct

from ..numerals import counted, number
from ..widgets.builders import column, heading, make_action, plain_label, row, tool_button
from .wording import Terms

LISTED_VERTICES = 200


class TourWalk(QWidget):
    """The slider's value is the number of edges walked; at its right end the whole cycle shows."""

    moved = Signal()

    def __init__(self, terms: Terms, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._cycle: ct.Cycle | None = None
        self._terms = terms
        self.copy = make_action(
            self, "Copy tour as text", self._copy, icon="copy", tip=terms.reword("Copy its vertices in order")
        )
        self.copy.setEnabled(False)
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setAccessibleName("Walk along the tour")
        self.slider.setToolTip("Walk along the tour")
        self.slider.valueChanged.connect(self._describe)
        self.slider.valueChanged.connect(self.moved)
        self.caption = plain_label(role="muted")
        self.vertices = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.vertices.setAccessibleName(terms.reword("Vertices of the tour"))
        self.vertices.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.vertices.document().setDocumentMargin(1)
        self.vertices.setFixedHeight(4 * self.fontMetrics().lineSpacing() + 12)
        self._title = heading("Tour")
        title = row(self._title, self.slider, tool_button(self.copy), spacing=10)
        self.setLayout(column(title, self.vertices, self.caption, spacing=4))

    @property
    def walking(self) -> bool:
        return self.slider.value() < self.slider.maximum()

    def set_terms(self, terms: Terms) -> None:
        self._terms = terms
        self._title.setText(terms.tour.title())
        self.copy.setText(f"Copy {terms.tour} as text")
        self.slider.setToolTip(f"Walk along the {terms.tour}")
        self._describe()

    def set_cycle(self, cycle: ct.Cycle | None) -> None:
        if cycle is self._cycle:
            return
        self._cycle = cycle
        self.copy.setEnabled(cycle is not None)
        length = len(cycle.edges) if cycle else 0
        self.slider.blockSignals(True)
        self.slider.setRange(0, length)
        self.slider.setValue(length)
        self.slider.blockSignals(False)
        if cycle:
            rest = len(cycle.vertices) - LISTED_VERTICES
            end = [f"… {number(rest)} more"] if rest > 0 else cycle.vertices[: cycle.closed]
            self.vertices.setPlainText(" → ".join(map(str, (*cycle.vertices[:LISTED_VERTICES], *end))))
        self._describe()

    def _describe(self) -> None:
        if not (cycle := self._cycle):
            return
        steps, length = self.slider.value(), len(cycle.edges)
        if self.walking:
            here = f"{self._terms.vertex} {cycle.vertices[steps]}"
            self.caption.setText(f"Step {number(steps)} of {number(length)}: at {here}")
        elif cycle.cost == length:
            self.caption.setText(counted(length, self._terms.edge))
        else:
            self.caption.setText(f"{counted(length, self._terms.edge)}, costing {number(cycle.cost)}")

    def _copy(self) -> None:
        if self._cycle:
            QGuiApplication.clipboard().setText(", ".join(map(str, self._cycle.vertices)))
