"""The commands that lay a graph out."""

from collections.abc import Callable

import numpy as np
from PySide6.QtCore import QObject

from .. import layout
from ..layout.units import Points
from ..solving.panel import SolvePanel
from ..widgets.builders import make_action, worded
from ..widgets.feedback import Chore, Feedback
from . import edits
from .canvas.view import Canvas


class LayoutCommands(QObject):
    def __init__(self, canvas: Canvas, solver: SolvePanel, feedback: Feedback) -> None:
        super().__init__(canvas)
        self._canvas, self._document, self._solver = canvas, canvas.document, solver
        self.arranger = Chore(feedback)
        self.stress = make_action(
            self,
            "&Tidy",
            lambda: self._arrange(layout.stress_layout),
            "Ctrl+T",
            icon="layout",
            tip="Stress layout: drawn distances follow distances in the graph",
        )
        self.tutte = make_action(
            self,
            "&Planar",
            lambda: self._arrange(layout.tutte_layout),
            "Ctrl+Shift+T",
            icon="planar",
            tip="Tutte's embedding: no crossings, if the graph is planar",
        )
        self.circle = make_action(
            self,
            "&Circle",
            self._encircle,
            "Ctrl+R",
            icon="circle",
            tip="The tour as a circle, with the rest as chords",
        )
        self.actions = [worded(action) for action in (self.stress, self.tutte, self.circle)]
        self._document.changed.connect(self.arranger.abandon)
        for signal in (self._document.changed, solver.cycle_changed):
            signal.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        for action in (self.stress, self.tutte):
            action.setEnabled(self._document.drawing.vertex_count > 1)
        self.circle.setEnabled(self._solver.cycle is not None)

    def _arrange(self, method: Callable[..., Points]) -> None:
        graph = self._document.graph
        self.arranger.run("Laying out", lambda job: method(graph, cancel=job.cancel), self._place)

    def _encircle(self) -> None:
        if cycle := self._solver.cycle:
            self._place(layout.circle_layout(self._document.graph, cycle))

    def _place(self, positions: Points) -> None:
        edits.move(self._document, np.arange(len(positions)), positions, "Layout")
        self._canvas.fit()
