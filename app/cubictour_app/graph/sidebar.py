"""The panels beside a graph's canvas, and which of them draws on it."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtCore import Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QSizePolicy, QStackedWidget, QTabWidget, QWidget

from ..scene import Overlay
from ..solving.panel import SolvePanel
from ..solving.questions import Goal
from ..widgets.builders import column, make_action, scrolling
from . import edits
from .canvas.view import Canvas
from .drawing import PathEnd

if TYPE_CHECKING:
    from ..solving.properties import PropertiesPanel
    from .inspector import Inspector
    from .stepping import Stepping


class Sidebar(QTabWidget):
    """A panel is a row of `_makers`. All but the first are made on first use, which keeps start-up short."""

    wanted = Signal()

    def __init__(self, canvas: Canvas, stage: QStackedWidget, solver: SolvePanel, on_selection: list[QAction]) -> None:
        super().__init__(documentMode=True)
        self._canvas, self._document, self._stage = canvas, canvas.document, stage
        self._solver, self._on_selection = solver, on_selection
        self.inspector: Inspector | None = None
        self.properties: PropertiesPanel | None = None
        self.steps: Stepping | None = None
        self._makers = {"Solve": lambda: solver, "Inspect": self._make_inspector, "Steps": self._make_steps}
        self._pages = {name: QWidget() for name in self._makers}
        self.panel_actions = []
        for place, (name, page) in enumerate(self._pages.items(), 1):
            self.addTab(scrolling(page), name)
            self.panel_actions.append(make_action(self, f"{name} panel", partial(self._focus, name), f"Alt+{place}"))
        self.setAccessibleName("Panels")
        self.tabBar().setExpanding(True)
        self._switch()
        self.currentChanged.connect(self._switch)
        self._document.replaced.connect(partial(self._pose, fresh=True))
        self._document.problem_changed.connect(self._pose)
        self._document.renamed.connect(lambda: solver.relabel(self._document.graph))
        solver.overlay_changed.connect(self._show_answer)
        solver.explains, solver.switch.hint = True, "Press A or B on a vertex to start or end there."
        solver.path_chosen.connect(partial(edits.set_path, self._document))
        solver.ends_freed.connect(self._free_ends)
        solver.why_requested.connect(self._show_why)
        for action in solver.task_actions.values():
            action.triggered.connect(lambda: self.show_panel("Solve"))

    @property
    def shown(self) -> str:
        return list(self._makers)[self.currentIndex()]

    def show_panel(self, name: str) -> None:
        self.wanted.emit()
        self.setCurrentIndex(list(self._makers).index(name))

    def _focus(self, name: str) -> None:
        self.show_panel(name)
        self.setFocus()

    def _make_inspector(self) -> QWidget:
        from ..solving.properties import PropertiesPanel
        from .inspector import Inspector

        self.inspector = Inspector(self._document, self._on_selection)
        self.inspector.table.edge_chosen.connect(self._reveal_edge)
        self.properties = properties = PropertiesPanel(lambda: self._document.graph)
        for signal in (self._document.replaced, self._document.problem_changed):
            signal.connect(properties.follow_graph)
        leftover = QSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Ignored)
        leftover.setVerticalStretch(1)
        self.inspector.table.setSizePolicy(leftover)  # so that the properties stay in view in a low window
        self.inspector.table.setMinimumHeight(90)
        page = QWidget()
        page.setLayout(layout := column(self.inspector, properties, spacing=10))
        layout.setStretch(0, 1)
        return page

    def _make_steps(self) -> QWidget:
        from .stepping import Stepping

        self.steps = Stepping(self._canvas, self._stage)
        return self.steps.panel

    def _switch(self) -> None:
        if (page := self._pages[self.shown]).layout() is None:
            panel = self._makers[self.shown]()
            page.setLayout(column(panel, margin=12))
            panel.show()
        if self.steps:
            self.steps.set_active(self.shown == "Steps")
        self._show_answer(self._solver.overlay)

    def _pose(self, fresh: bool = False) -> None:
        drawing = self._document.drawing
        goal = Goal(drawing.path, drawing.path_end(PathEnd.START), drawing.path_end(PathEnd.END))
        edited = drawing.weight_name and self._document.weights_edited
        costs = f"Weights from “{drawing.weight_name:.60}”, with your edits." if edited else ""
        self._solver.set_graph(self._document.graph, goal, fresh=fresh, costs=costs)

    def _free_ends(self) -> None:
        with self._document.edit("Free the path's ends"):
            for end in (PathEnd.START, PathEnd.END):
                edits.set_path_end(self._document, end, None)

    def _show_why(self) -> None:
        self.show_panel("Steps")
        assert self.steps
        self.steps.show_proof()

    def _show_answer(self, overlay: Overlay) -> None:
        if self.shown != "Steps":
            self._canvas.set_overlay(overlay)

    def _reveal_edge(self, edge: int) -> None:
        self._canvas.reveal(self._canvas.scene.geometry.midpoints(np.array([edge]))[0])
