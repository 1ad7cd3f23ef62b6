"""The inspector: fields for whatever is selected, or for the whole graph, above the edge table."""

from collections.abc import Callable, Iterable
from functools import partial

import numpy as np
from PySide6.QtGui import QAction, QShowEvent
from PySide6.QtWidgets import QCheckBox, QComboBox, QFormLayout, QLineEdit, QPushButton, QWidget

from cubictour import EdgeState, InputError

from ..numerals import counted, exact, number, parse_weight
from ..widgets.builders import column, form_label, heading, plain_label, row, tool_button
from . import edits
from .document import GraphDocument
from .drawing import FARTHEST
from .edge_table import STATE_NAMES, EdgeTable


class Inspector(QWidget):
    def __init__(self, document: GraphDocument, actions: Iterable[QAction], parent: QWidget | None = None) -> None:
        """`actions` are commands on the selection, shown as buttons."""
        super().__init__(parent)
        self._document = document
        self.title, self.complaint = plain_label(role="title"), plain_label(role="error")
        self._table_title = heading("Edges")
        self.table = EdgeTable(document)
        self._empty = plain_label("No edges here yet. Drag from a vertex to draw one.", "muted")
        self._build_form()
        fields = (self.title, self._form, self.complaint, row(*map(tool_button, actions), None, spacing=2))
        self.setLayout(column(*fields, self._table_title, self._empty, self.table, spacing=8))
        self.table.edge_model.refused.connect(self._complain)
        self.table.listed.connect(self._describe_table)
        document.selection_changed.connect(self._refresh)
        document.degree_changed.connect(self._refresh)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _build_form(self) -> None:
        document = self._document
        self.label_field = self._field("Label", lambda text: edits.rename(document, self._vertex, text))
        self.x_field, self.y_field = (self._field(name, partial(self._place, axis)) for axis, name in enumerate("xy"))
        self.weight_field = self._field(
            "Weight", lambda text: edits.set_weight(document, document.selection.edges, parse_weight(text))
        )
        self.state_box = _choice("State", STATE_NAMES, "Whether a tour may, must or must not use the edge")
        self.state_box.activated.connect(
            lambda state: edits.set_state(document, document.selection.edges, EdgeState(state))
        )
        self.degree_box = _choice("Aim for degree", ["3", "4"], "Vertices below it are dashed, and those above get a +")
        self.degree_box.activated.connect(lambda index: document.set_degree(3 + index))
        self.random_button, self.unit_button = QPushButton("Random"), QPushButton("All 1")
        self.random_button.setToolTip("Give every edge a random weight from 1 to 99")
        self.random_button.clicked.connect(lambda: edits.randomise_weights(document, document.chosen_edges()))
        self.unit_button.setToolTip("Give every edge the weight 1")
        self.unit_button.clicked.connect(lambda: edits.set_weight(document, document.chosen_edges(), 1))
        self.length_box = QCheckBox("Weights follow drawn length")
        self.length_box.setToolTip("Keep each weight equal to the edge's length, also as vertices move")
        self.length_box.clicked.connect(lambda following: edits.follow_length(document, following))
        self.directed_box = QCheckBox("Directed: edges are one-way arcs")
        self.directed_box.clicked.connect(lambda directed: edits.set_directed(document, directed))
        self._form = QFormLayout()
        self._rows: list[str] = []
        for subject, name, field in (
            ("vertex", "Label", self.label_field),
            ("vertex", "Position", row(self.x_field, self.y_field)),
            ("edges", "Weight", self.weight_field),
            ("edges", "State", self.state_box),
            ("graph", "Aim for degree", self.degree_box),
            ("graph", "Weights", row(self.random_button, self.unit_button)),
        ):
            self._form.addRow(form_label(name), field)
            self._rows.append(subject)
        for box in (self.length_box, self.directed_box):
            self._form.addRow(box)
            self._rows.append("graph")

    @property
    def _vertex(self) -> int:
        return int(self._document.selection.vertices[0])

    def _field(self, name: str, accept: Callable[[str], object]) -> QLineEdit:
        field = QLineEdit()
        field.setAccessibleName(name)

        def finish() -> None:
            if field.isModified():
                field.setModified(False)
                try:
                    accept(field.text())
                except InputError as error:
                    self._refresh()
                    self._complain(str(error))

        field.editingFinished.connect(finish)
        return field

    def _place(self, axis: int, text: str) -> None:
        position = self._document.drawing.positions[self._vertex].copy()
        position[axis] = min(max(parse_weight(text, "coordinate"), -FARTHEST), FARTHEST)
        edits.move(self._document, self._vertex, position)

    def _complain(self, message: str) -> None:
        self.complaint.setText(message)
        self.complaint.setVisible(bool(message))

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        document = self._document
        drawing, vertices, edges = document.drawing, document.selection.vertices, document.selection.edges
        self._complain("")
        self.title.setText(self._subject())
        vertex_texts = ["", "", ""]
        if len(vertices) == 1:
            vertex_texts = [
                drawing.labels[self._vertex],
                *(f"{value:.6g}" for value in drawing.positions[self._vertex]),
            ]
        for field, text in zip((self.label_field, self.x_field, self.y_field), vertex_texts, strict=True):
            field.setText(text)
        weights, states = drawing.weights[edges], drawing.states[edges]
        self.weight_field.setPlaceholderText("Mixed")
        self.weight_field.setText(exact(weights[0]) if _uniform(weights) else "")
        self.state_box.setCurrentIndex(int(states[0]) if _uniform(states) else -1)
        self.degree_box.setCurrentIndex(document.degree - 3)
        self.length_box.setChecked(document.weights_follow_length)
        self.directed_box.setChecked(drawing.directed)
        for button in (self.random_button, self.unit_button):
            button.setEnabled(drawing.edge_count > 0)
        shown = {"vertex": len(vertices) == 1, "edges": len(edges) > 0, "graph": not document.selection}
        for index, subject in enumerate(self._rows):
            self._form.setRowVisible(index, shown[subject])

    def _subject(self) -> str:
        drawing, selection = self._document.drawing, self._document.selection
        vertices, edges = len(selection.vertices), len(selection.edges)
        if (vertices, edges) == (1, 0):
            return f"Vertex {drawing.labels[self._vertex]:.40}, {drawing.degree_words(self._vertex)}"
        if (vertices, edges) == (0, 1):
            return drawing.edge_name(selection.edges[0])
        parts = [counted(vertices, "vertex", "vertices")] * bool(vertices) + [counted(edges, drawing.edge_noun)] * bool(
            edges
        )
        return ", ".join(parts) or "Whole graph"

    def _describe_table(self) -> None:
        listed, total = len(self.table.edge_model.edges), self._document.drawing.edge_count
        title = f"{self._document.drawing.edge_noun.capitalize()}s"
        self._table_title.setText(title if listed == total else f"{title} here: {number(listed)} of {number(total)}")
        self._empty.setVisible(not listed)


def _choice(name: str, items: list[str], tip: str) -> QComboBox:
    box = QComboBox(placeholderText="Mixed")
    box.addItems(items)
    box.setAccessibleName(name)
    box.setToolTip(tip)
    return box


def _uniform(values: np.ndarray) -> bool:
    return bool(len(values) and (values == values[:1]).all())
