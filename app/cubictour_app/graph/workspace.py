"""The page for a graph: the canvas, the sidebar, and a catalogue's table when there is one."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QSplitter, QTabWidget, QWidget

from ..solving.overlay import Overlay
from ..solving.panel import SolvePanel
from ..widgets.builders import column, scrolling
from .canvas.view import Canvas
from .document import Document
from .hints import Hint

if TYPE_CHECKING:
    from ..catalogue.panel import CataloguePanel
    from ..steps.panel import StepperPanel
    from .inspector import Inspector

SIDEBAR_WIDTH = 330
CATALOGUE_WIDTH = 380
SOLVE_TAB, INSPECT_TAB, STEPS_TAB = range(3)


class GraphWorkspace(QSplitter):
    """The inspector, the stepper and the catalogue are made on first use, which keeps start-up short."""

    graph_chosen = Signal(object)

    def __init__(self, document: Document) -> None:
        super().__init__(Qt.Orientation.Horizontal, childrenCollapsible=False)
        self.document = document
        self.canvas = Canvas(document)
        self.hint = Hint(self.canvas)
        self.solver = SolvePanel(live=True)
        self.inspector: Inspector | None = None
        self.inspector_actions: list[QAction] = []
        self.stepper: StepperPanel | None = None
        self.catalogue: CataloguePanel | None = None
        self.sidebar = QTabWidget()
        self.sidebar.setAccessibleName("Panels")
        self.sidebar.setMinimumWidth(SIDEBAR_WIDTH)
        self.sidebar.addTab(scrolling(_fill(QWidget(), self.solver)), "Solve")
        self.sidebar.addTab(QWidget(), "Inspect")
        self.sidebar.addTab(QWidget(), "Steps")
        self.sidebar.setDocumentMode(True)
        self.sidebar.tabBar().setExpanding(True)
        self.addWidget(self.canvas)
        self.addWidget(self.sidebar)
        self.setStretchFactor(0, 1)
        self.setSizes([1000, SIDEBAR_WIDTH])
        document.replaced.connect(lambda: self._pose(fresh=True))
        document.problem_changed.connect(self._pose)
        document.renamed.connect(self._relabel)
        self.solver.overlay_changed.connect(self._show_answer)
        self.sidebar.currentChanged.connect(self._switch_tab)
        for action in self.solver.task_actions.values():
            action.triggered.connect(lambda: self.show_tab(SOLVE_TAB))

    @property
    def stepping(self) -> bool:
        return self.sidebar.currentIndex() == STEPS_TAB

    def show_tab(self, tab: int) -> None:
        self.sidebar.show()
        self.sidebar.setCurrentIndex(tab)

    def show_catalogue(self, path: str | None) -> None:
        if path is not None and self.catalogue is None:
            from ..catalogue.panel import CataloguePanel

            self.catalogue = CataloguePanel()
            self.catalogue.graph_chosen.connect(self.graph_chosen)
            self.insertWidget(0, self.catalogue)
        if self.catalogue is None:
            return
        self.catalogue.setVisible(path is not None)
        if path is None:
            self.catalogue.clear()
        else:
            self.catalogue.open(path)
            self.setSizes([CATALOGUE_WIDTH, self.width() - CATALOGUE_WIDTH - SIDEBAR_WIDTH, SIDEBAR_WIDTH])

    def _pose(self, fresh: bool = False) -> None:
        self.solver.set_graph(self.document.graph, fresh=fresh)
        self._retrace()

    def _relabel(self) -> None:
        self.solver.relabel(self.document.graph)
        self._retrace()

    def _retrace(self) -> None:
        if self.stepper and self.stepping:
            self.canvas.set_overlay(None)
            self.stepper.set_graph(self.document.graph)

    def _show_answer(self, overlay: Overlay) -> None:
        if not self.stepping:
            self.canvas.set_overlay(overlay)

    def _show_step(self, overlay: Overlay | None) -> None:
        if self.stepping:
            self.canvas.set_overlay(overlay)

    def _switch_tab(self) -> None:
        page = self.sidebar.currentWidget()
        if self.sidebar.currentIndex() == INSPECT_TAB and self.inspector is None:
            from .inspector import Inspector

            self.inspector = Inspector(self.document, self.inspector_actions)
            self.inspector.table.edge_chosen.connect(self._reveal_edge)
            _fill(page, self.inspector)
            self.inspector.show()
        if self.stepping and self.stepper is None:
            from ..steps.panel import StepperPanel

            self.stepper = StepperPanel()
            self.stepper.overlay_changed.connect(self._show_step)
            _fill(page, self.stepper)
        self.canvas.set_overlay(None if self.stepping else self.solver.overlay)
        if self.stepper:
            self.stepper.set_graph(self.document.graph if self.stepping else None)

    def _reveal_edge(self, edge: int) -> None:
        self.canvas.reveal(self.canvas.scene.geometry.midpoints(np.array([edge]))[0])


def _fill(page: QWidget, panel: QWidget) -> QWidget:
    page.setLayout(column(panel, margin=12))
    return page
