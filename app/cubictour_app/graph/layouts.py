"""The commands that lay a graph out, or arrange a part of it."""

from collections.abc import Callable
from functools import partial
from typing import get_args

import numpy as np
from PySide6.QtCore import QObject
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu

from .. import layout
from ..layout import transforms
from ..layout.units import Ids, Points
from ..solving.panel import SolvePanel
from ..widgets.builders import fill, make_action, menu_actions, worded
from ..widgets.feedback import Chore, Feedback
from . import edits
from .canvas.view import Canvas

TURNS = (
    ("Rotate 90° &clockwise", 90),
    ("Rotate 90° &anticlockwise", -90),
    ("Rotate 15° c&lockwise", 15, ">"),
    ("Rotate 15° a&nticlockwise", -15, "<"),
)


class LayoutCommands(QObject):
    """`actions` lay out the whole graph. `arranging` moves the selection, or with none every vertex."""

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
        self.symmetric = make_action(
            self,
            "&Symmetric",
            lambda: self._arrange(layout.symmetric_layout),
            "Ctrl+Shift+Y",
            icon="symmetric",
            tip="Rings that show a rotation of the graph",
        )
        self.circle = make_action(
            self,
            "&Circle",
            self._encircle,
            "Ctrl+R",
            icon="circle",
            tip="The tour as a circle, with the rest as chords",
        )
        self.actions = [worded(action) for action in (self.stress, self.tutte, self.symmetric, self.circle)]
        self._make_arranging()
        self._document.changed.connect(self.arranger.abandon)
        for signal in (self._document.changed, solver.cycle_changed):
            signal.connect(self._refresh)
        self._refresh()

    def _make_arranging(self) -> None:
        def command(text: str, step: str, transform: Callable[[Points], Points], *keys: str) -> QAction:
            return make_action(self, text, partial(self._transform, step, transform), *keys)

        aligns = [
            command(f"Align &{side}", "Align", partial(transforms.aligned, side=side))
            for side in get_args(transforms.Side)
        ]
        turns = [
            command(text, "Rotate", partial(transforms.rotated, degrees=degrees), *keys)
            for text, degrees, *keys in TURNS
        ]
        mirrors = [
            command("Mirror left to &right", "Mirror", transforms.mirrored),
            command("Mirror top to &bottom", "Mirror", partial(transforms.mirrored, vertically=True)),
        ]
        self._menus = [
            fill(QMenu(title, self._canvas), sections)
            for title, sections in (("&Align", [aligns[:3], aligns[3:]]), ("&Rotate", [turns]), ("&Mirror", [mirrors]))
        ]
        self.ring = command("Put &on a circle", "Put on a circle", self._encircled)
        self.arranging: list[QAction | QMenu] = [*self._menus, self.ring]

    def _chosen(self) -> Ids:
        document = self._document
        return document.selected_with_ends() if document.selection else np.arange(document.drawing.vertex_count)

    def _transform(self, step: str, transform: Callable[[Points], Points]) -> None:
        vertices = self._chosen()
        positions = transform(self._document.drawing.positions[vertices])
        edits.move(self._document, vertices, positions, step)
        if not (self._document.selection or self._canvas.shows(positions)):
            self._canvas.fit()

    def _encircled(self, points: Points) -> Points:
        vertices, drawing = self._chosen(), self._document.drawing
        return transforms.encircled(points, vertices.searchsorted(drawing.ends[drawing.edges_within(vertices)]))

    def _refresh(self) -> None:
        arranging = [action for menu in self._menus for action in menu_actions(menu)]
        for action in (self.stress, self.tutte, self.symmetric, self.ring, *arranging):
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
