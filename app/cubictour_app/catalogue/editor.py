"""The tab of a catalogue: its table, and the chosen graph to look at and solve. Editing it takes a tab of its own."""

from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QMouseEvent, QWheelEvent
from PySide6.QtWidgets import QTabWidget, QWidget

import cubictour as ct

from ..documents.document import stamp_of
from ..documents.editor import Editor, Maker
from ..graph.canvas.surface import Surface
from ..graph.document import GraphDocument
from ..graph.editor import load_graph
from ..graph.exporting import ExportCommands
from ..graph.hints import summary
from ..graph.opening import OpenedGraph, prepare
from ..graph.viewing import ZOOM_STEP, ViewCommands
from ..jobs import Job
from ..solving.panel import SolvePanel
from ..solving.questions import Goal
from ..widgets.builders import Sections, column, make_action, scrolling, worded
from ..widgets.feedback import Chore
from ..widgets.split import Split
from .document import CatalogueDocument
from .panel import CataloguePanel


class Preview(Surface):
    """A drag pans and the wheel zooms."""

    _last = np.zeros(2)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._last = np.array(event.position().toTuple())

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        before, self._last = self._last, np.array(event.position().toTuple())
        self.set_camera(self.camera.panned(self._last - before))

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.zoom(ZOOM_STEP ** (event.angleDelta().y() / 120), np.array(event.position().toTuple()))


class CatalogueEditor(Editor):
    """`chosen` holds the graph of the current row."""

    document: CatalogueDocument

    def __init__(self, document: CatalogueDocument, notices: tuple[str, ...] = ()) -> None:
        super().__init__(document)
        self.chosen = GraphDocument()
        self.chosen.setParent(self)
        self.panel, self.preview, self.solver = CataloguePanel(document), Preview(self.chosen), SolvePanel(live=True)
        self.viewing = ViewCommands(self.preview)
        self.exporting = ExportCommands(self.chosen, self.solver, self.feedback, lambda: self.preview.scene)
        self._preparing, self._notices = Chore(self.feedback, mends=False), notices
        self.edit = make_action(self, "&Edit this graph", self._edit, icon="rename", tip="Open it in a tab of its own")
        self.edit.setEnabled(False)
        self.preview.setAccessibleName("The chosen graph")
        self.preview.restyle(grid=False)
        self.split = Split(self.preview, self._build_sidebar(), self.panel.least_width, "catalogue/sidebar")
        self.set_body(self.split, self.panel.table)
        self.panel.graph_chosen.connect(self._prepare)
        self.panel.graph_activated.connect(self._open)
        self.panel.cramped.connect(self._widen)
        self.solver.overlay_changed.connect(self.preview.set_overlay)
        self.solver.path_chosen.connect(self._pose)
        self.solver.ended_aside.connect(self.feedback.status)
        for action in self.solver.task_actions.values():
            action.triggered.connect(lambda: self.sidebar.setCurrentIndex(1))
        self.feedback.notice(*notices)

    def menus(self) -> dict[str, Sections]:
        return {
            "&File": [[self.panel.export_action], self.exporting.to_files],
            "&Edit": [self.exporting.to_clipboard],
            "&Catalogue": [[self.edit], [self.panel.columns_menu, self.panel.pause]],
            "&Solve": self.solver.sections,
            "&View": [self.viewing.zooming, self.viewing.showing, [self.split.toggle]],
        }

    def tools(self) -> tuple[Sections, Sections]:
        return [[worded(self.edit), self.viewing.fit]], [[self.exporting.figure]]

    def summary(self) -> str:
        return summary(self.chosen) if self.edit.isEnabled() else ""

    def _build_sidebar(self) -> QWidget:
        self.sidebar, page = QTabWidget(documentMode=True), QWidget()
        page.setLayout(column(self.solver, margin=12))
        self.sidebar.addTab(scrolling(self.panel), "Graphs")
        self.sidebar.addTab(scrolling(page), "Solve")
        self.sidebar.setAccessibleName("Panels")
        self.sidebar.tabBar().setExpanding(True)
        return self.sidebar

    def _widen(self, pixels: int) -> None:
        """The picture keeps at least half of the width."""
        view, panels = self.split.sizes()
        if self.split.orientation() == Qt.Orientation.Horizontal and (given := min(pixels, (view - panels) // 2)) > 0:
            self.split.setSizes([view - given, panels + given])

    def _prepare(self, graph: ct.Graph) -> None:
        self._preparing.run("Laying out", partial(prepare, graph), self._show)

    def _show(self, opened: OpenedGraph) -> None:
        self.chosen.replace(opened.drawing, opened.name)
        self._pose(self.solver.goal.path)
        self.edit.setEnabled(True)
        self.feedback.notice(*self._notices, *opened.notices)
        self.summary_changed.emit()

    def _pose(self, path: bool) -> None:
        self.solver.set_graph(self.chosen.graph, Goal(path))
        self.preview.set_overlay(self.solver.overlay)

    def _edit(self) -> None:
        self._open(self.chosen.graph)

    def _open(self, graph: ct.Graph) -> None:
        self.open_requested.emit("Laying out the graph", partial(load_graph, graph, path=self.solver.goal.path))


def restore(saved: ct.Document, job: Job) -> Maker:
    source = Path(saved.source)
    if not stamp_of(source):
        raise ct.InputError(
            f"The graphs of “{saved.name}” have been moved or deleted: there is no {source}. "
            "Put that file back, or in the document's folder."
        )
    saved = replace(saved, name=saved.name or source.name)
    return lambda: CatalogueEditor(CatalogueDocument(saved), saved.notices)
