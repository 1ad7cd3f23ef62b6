"""The window's two pages. A mesh opens in front of the graph, which stays as it was."""

from __future__ import annotations

from typing import TYPE_CHECKING

from PySide6.QtCore import Signal
from PySide6.QtGui import QUndoGroup
from PySide6.QtWidgets import QStackedWidget

import cubictour as ct

from ..graph.document import Document
from ..graph.workspace import GraphWorkspace

if TYPE_CHECKING:
    from ..mesh.workspace import MeshWorkspace


class Pages(QStackedWidget):
    graph_chosen = Signal(object)  # from a catalogue, or as a mesh's dual
    switched = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        self.graph = GraphWorkspace(document)
        self.mesh: MeshWorkspace | None = None
        self.history = QUndoGroup(self)
        self.history.addStack(document.history)
        self._mesh_name = ""
        self.addWidget(self.graph)
        self.graph.graph_chosen.connect(self.graph_chosen)
        self.show_graph()

    @property
    def shown_mesh(self) -> MeshWorkspace | None:
        return self.mesh if self.currentWidget() is self.mesh else None

    @property
    def title(self) -> str:
        return self._mesh_name if self.shown_mesh else self.document.name + "*" * self.document.modified

    def show_graph(self) -> None:
        if self.shown_mesh:
            self.setCurrentWidget(self.graph)
            self.graph.canvas.setFocus()
        self.history.setActiveStack(self.document.history)
        self.switched.emit()

    def show_mesh(self) -> None:
        if self.mesh:
            self.setCurrentWidget(self.mesh)
            self.mesh.setFocus()
            self.history.setActiveStack(self.mesh.undo_stack)
            self.switched.emit()

    def open_mesh(self, mesh: ct.Mesh, name: str) -> None:
        if self.mesh is None:
            from ..mesh.workspace import MeshWorkspace

            self.mesh = MeshWorkspace()
            self.mesh.graph_requested.connect(self.graph_chosen)
            self.history.addStack(self.mesh.undo_stack)
            self.addWidget(self.mesh)
        self._mesh_name = name
        self.show_mesh()
        self.mesh.show_mesh(mesh, name)
