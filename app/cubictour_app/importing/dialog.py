"""The import preview: the start of the file, the options for reading it, and the graph that results."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QFontDatabase
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QFormLayout,
    QLineEdit,
    QPlainTextEdit,
    QPushButton,
    QWidget,
)

import cubictour as ct

from ..jobs import Runner
from ..layout import auto_layout
from ..layout.units import to_scale
from ..painting.view import SceneView
from ..scene import Scene
from ..widgets.builders import column, form_label, plain_label, row
from .asking import Import, Reading
from .table import RoleTable
from .wording import describe, format_title, without_flags

MOST_PICTURED_EDGES = 5000
MOST_LAID_OUT_VERTICES = 300
LONGEST_MESSAGE = 700
POINT_ROLES = {"x", "y", "latitude", "longitude"}


class ImportDialog(QDialog):
    """Each change of an option reads again. `outcome` is what the import made of the reading accepted, or None."""

    def __init__(self, task: Import[Any], preview: ct.GraphPreview, reading: Reading, parent: QWidget) -> None:
        super().__init__(parent)
        self.outcome: Any = None
        self.preview, self.reading = preview, dict(reading)
        self._task, self._weights = task, preview.weights
        self._reader, self._painter = Runner(self), Runner(self)
        self.setWindowTitle(task.title)
        self._make_options()
        self._make_rest()
        self.resize(QSize(900, 560).boundedTo(self.screen().availableSize() * 0.92))
        self.finished.connect(self._reader.abandon)
        self.finished.connect(self._painter.abandon)
        self._show(preview)

    @property
    def busy(self) -> bool:
        return self._reader.busy or self._painter.busy

    def _make_options(self) -> None:
        self.format, self.weight, self.no_edge = QComboBox(), QComboBox(), QLineEdit()
        self.format.addItem("", None)
        for kind in sorted(ct.GraphPreview.FORMATS, key=lambda kind: kind.title.lower()):
            self.format.addItem(kind.title, kind.name)
        self.format.setCurrentIndex(max(self.format.findData(self.reading.get("format")), 0))
        self.format.activated.connect(self._choose_format)
        self.weight.activated.connect(self._choose_weight)
        self.no_edge.setToolTip("The entry of the matrix that means no edge, such as 0 or 99999")
        self.every_entry, self.directed = QCheckBox("&Every entry is an edge"), QCheckBox("&Directed")
        self.directed.setToolTip("Tours obey the arcs. In a table without directions, each runs from source to target")
        given = self.reading.get("no_edge", "")
        self.no_edge.setText("" if given is None else str(given))
        self.every_entry.setChecked(given is None)
        self.no_edge.textEdited.connect(self._choose_no_edge)
        self.every_entry.clicked.connect(self._choose_no_edge)
        self.directed.clicked.connect(lambda directed: self._change(directed=directed))
        self._form = QFormLayout()
        for text, field in (("Format", self.format), ("Weight", self.weight), ("No edge", self.no_edge)):
            field.setAccessibleName(text)
            field.setMinimumWidth(120)
            self._form.addRow(form_label(text), field)
        for box in (self.every_entry, self.directed):
            self._form.addRow("", box)

    def _make_rest(self) -> None:
        self.lines, self.table, self.picture = QPlainTextEdit(readOnly=True), RoleTable(), SceneView(margin=16)
        self.lines.setAccessibleName("The first lines")
        self.lines.setPlaceholderText("This file is not text.")
        self.lines.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        self.lines.setLineWrapMode(QPlainTextEdit.LineWrapMode.NoWrap)
        self.lines.setTabChangesFocus(True)
        self.table.roles_chosen.connect(self._choose_roles)
        self.picture.setAccessibleName("The resulting graph")
        self.summary, self.message, self.remarks = (plain_label(role=role) for role in ("heading", "banner", "muted"))
        self.message.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.open_button, cancel = QPushButton("&Import"), QPushButton("Cancel")
        self.open_button.setDefault(True)
        self.open_button.setProperty("role", "primary")
        self.open_button.clicked.connect(self._finish)
        cancel.clicked.connect(self.reject)
        self._options, side = QWidget(), QWidget()
        self._options.setLayout(column(self._form))
        self._allow_changes(True)
        right, left = column(self._options, self.picture, self.summary, spacing=8), column(self.lines, self.table)
        right.setStretch(1, 1)
        left.setStretch(0, 1)
        left.setStretch(1, 2)
        side.setLayout(right)
        side.setFixedWidth(340)
        parts = (self.message, row(left, side, spacing=16), self.remarks, row(None, cancel, self.open_button))
        self.setLayout(whole := column(*parts, spacing=10, margin=14))
        whole.setStretch(1, 1)
        self.format.setFocus()

    def _allow_changes(self, allowed: bool) -> None:
        for part in (self._options, self.table):
            part.setEnabled(allowed and self._task.repeatable)

    def _choose_format(self) -> None:
        self.no_edge.clear()
        self.every_entry.setChecked(False)
        self._weights = ()
        self._change("weight", "columns", "no_edge", format=self.format.currentData())

    def _choose_weight(self) -> None:
        if columns := self.reading.get("columns"):
            self.reading["columns"] = [role * (role != "weight") for role in columns]
        self._change(weight=self.weight.currentData())

    def _choose_no_edge(self) -> None:
        if self.every_entry.isChecked():
            self._change(no_edge=None)
        else:
            self._change("no_edge", **({"no_edge": text} if (text := self.no_edge.text().strip()) else {}))

    def _choose_roles(self, roles: list[str]) -> None:
        """The roles say whether the rows are edges or points, so a format that says otherwise has to go."""
        if POINT_ROLES.isdisjoint(roles) != POINT_ROLES.isdisjoint(self.preview.columns):
            self.format.setCurrentIndex(0)
        self._change("weight", columns=roles, format=self.format.currentData())

    def _change(self, *dropped: str, **chosen: Any) -> None:
        kept = {key: value for key, value in self.reading.items() if key not in dropped} | chosen
        self.reading = {key: value for key, value in kept.items() if value or key == "no_edge"}
        read, reading = self._task.read, dict(self.reading)
        self._wait("Reading…")
        self._reader.start(lambda _: read(**reading), self._show, on_error=self._fail)

    def _wait(self, text: str) -> None:
        self._painter.abandon()
        self.open_button.setEnabled(False)
        self.summary.setText(text)

    def _show(self, preview: ct.GraphPreview) -> None:
        self.preview, graph = preview, preview.graph
        if preview.lines and (text := "\n".join(preview.lines)) != self.lines.toPlainText():
            self.lines.setPlainText(text)
        if preview.columns:
            self.table.show_preview(preview)
        self.table.setVisible(bool(preview.columns) or ("columns" in self.reading and self.table.rowCount() > 0))
        self.lines.setVisible(bool(self.lines.toPlainText()) or not preview.columns)
        self._show_options()
        others = [notice for notice in graph.notices if notice not in preview.doubts] if graph else []
        for label, sentences in ((self.message, [preview.error, *preview.doubts]), (self.remarks, others)):
            text = without_flags(" ".join(sentences).strip())
            label.setText(text[:LONGEST_MESSAGE] + "…" * (len(text) > LONGEST_MESSAGE))
            label.setVisible(bool(text))
        self.summary.setText(describe(graph, preview.several) if graph else "No graph with these options")
        self.open_button.setEnabled(graph is not None)
        self.picture.set_scene(None)
        if graph and _can_picture(graph):
            self._painter.start(
                lambda job: Scene.of(graph, positions=to_scale(auto_layout(graph, cancel=job.cancel), graph.ends)),
                self.picture.set_scene,
            )

    def _show_options(self) -> None:
        preview, reading = self.preview, self.reading
        found = preview.format and preview.graph and "format" not in reading
        self.format.setItemText(0, f"Automatic: {format_title(preview.format)}" if found else "Automatic")
        self._weights = preview.weights or self._weights
        self.weight.clear()
        self.weight.addItem("Automatic", None)
        self.weight.addItem("None: every edge weighs 1", "none")
        for name in self._weights:
            self.weight.addItem(name, name)
        self.weight.setCurrentIndex(max(self.weight.findData(reading.get("weight")), 0))
        for field in (self.no_edge, self.every_entry):
            self._form.setRowVisible(field, preview.is_matrix or "no_edge" in reading)
        self.no_edge.setEnabled(not self.every_entry.isChecked())
        automatic = "no_edge" not in reading and preview.no_edge not in ("auto", None)
        self.no_edge.setPlaceholderText(f"Automatic: {preview.no_edge}" if automatic else "Automatic")
        always = bool(preview.graph and preview.graph.directed and "directed" not in reading)
        self.directed.setChecked(always or "directed" in reading)
        self.directed.setEnabled(not always)
        self.directed.setText("&Directed, as the file is" if preview.has_directions else "&Directed")

    def _finish(self) -> None:
        def accept(outcome: object) -> None:
            self.outcome = outcome
            self.accept()

        finish, preview, reading = self._task.finish, self.preview, dict(self.reading)
        self._wait("Laying out…")
        self._allow_changes(False)
        self._reader.start(lambda job: finish(preview, reading, job), accept, on_error=self._fail)

    def _fail(self, error: Exception) -> None:
        self._allow_changes(True)
        self._show(replace(self.preview, graph=None, error=str(error), doubts=()))
        if not isinstance(error, ct.CubicTourError):
            raise error


def _can_picture(graph: ct.Graph) -> bool:
    placed = graph.positions is not None or graph.vertex_count <= MOST_LAID_OUT_VERTICES
    return placed and graph.vertex_count > 0 and graph.edge_count <= MOST_PICTURED_EDGES
