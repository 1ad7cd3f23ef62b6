"""The commands that select and change vertices and edges, and the canvas's context menu."""

from collections.abc import Callable
from functools import partial

import numpy as np
from PySide6.QtCore import QObject, QPoint
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu

from cubictour import EdgeState

from ..layout.units import EDGE_LENGTH, Points
from ..widgets.builders import Keys, Sections, fill, make_action
from . import edits
from .canvas.view import Canvas
from .drawing import Ids

Key = QKeySequence.StandardKey


class EditCommands(QObject):
    """Commands act on the selection, or with none on what the pointer is over, so a key needs no click first.

    `sections` is the Graph menu.
    """

    def __init__(self, canvas: Canvas) -> None:
        super().__init__(canvas)
        self._canvas, self._document = canvas, canvas.document
        self._on_vertices: list[QAction] = []
        self._on_edges: list[QAction] = []
        self._make_selecting()
        self._make_reshaping()
        self._make_weighting()
        self.sections: Sections = [
            [self.add_vertex, self.join, self.loop, self.rename],
            [self.subdivide, self.contract, self.expand],
            [self.force, self.forbid, self.free, self.free_all],
            [self.weight, self.random_weights, self.unit_weights, self.follow_length],
            [fill(QMenu("Ai&m for degree", canvas), [list(self.degrees.values())])],
        ]
        for signal in (self._document.selection_changed, self._document.degree_changed, canvas.hover_changed):
            signal.connect(self._refresh)
        self._refresh()

    def _make_selecting(self) -> None:
        self.select_all = make_action(self, "Select &all", self._select_all, Key.SelectAll, icon="select-all")
        self.find = make_action(self, "&Find vertex…", self._find, Key.Find, icon="search")
        self.cursor_keys = [
            make_action(self, "Next vertex", partial(self._select_vertex, 1), "]"),
            make_action(self, "Previous vertex", partial(self._select_vertex, -1), "["),
            make_action(self, "Next edge", partial(self._select_edge, 1), "}"),
            make_action(self, "Previous edge", partial(self._select_edge, -1), "{"),
        ]

    def _make_reshaping(self) -> None:
        document = self._document
        self.add_vertex = make_action(self, "Add &vertex", self._add_vertex, "V")
        self.join = self._for_vertices("&Join…", self._join, "E", tip="Add an edge from the selected vertex")
        self.loop = self._for_vertices("Add &loop", lambda vertices: edits.add_edges(document, vertices.repeat(2)))
        self.rename = self._for_vertices(
            "&Rename", lambda ids: self._canvas.ask_label(int(ids[0])), "F2", icon="rename"
        )
        self.expand = self._for_vertices("Expand into &triangle", partial(edits.expand, document), "T", icon="triangle")
        self.subdivide = self._for_edges("&Subdivide edge", partial(edits.subdivide, document), "S", icon="subdivide")
        self.contract = self._for_edges("&Contract edge", partial(edits.contract, document), "C", icon="contract")
        self.delete = make_action(self, "&Delete", self._delete, "Delete", "Backspace", icon="delete")

    def _make_weighting(self) -> None:
        document = self._document
        toggle = partial(edits.toggle_state, document)
        self.force = self._for_edges(
            "&Force edge", partial(toggle, state=EdgeState.FORCED), "F", icon="force", tip="Make tours use the edge"
        )
        self.forbid = self._for_edges(
            "For&bid edge",
            partial(toggle, state=EdgeState.FORBIDDEN),
            "X",
            icon="forbid",
            tip="Keep tours off the edge",
        )
        self.free = self._for_edges("Fr&ee edge", partial(edits.set_state, document, state=EdgeState.FREE), icon="free")
        self.free_all = make_action(self, "Free &all edges", self._free_all)
        self.weight = self._for_edges("Set &weight…", self._canvas.ask_weight, "W", icon="weight")
        self.random_weights = make_action(
            self,
            "Ra&ndom weights",
            lambda: edits.randomise_weights(document, document.chosen_edges()),
            icon="random",
            tip="Give the selected edges, or all, random weights from 1 to 99",
        )
        self.unit_weights = make_action(
            self, "Reset weights to &1", lambda: edits.set_weight(document, document.chosen_edges(), 1)
        )
        self.follow_length = make_action(self, "Weights follow drawn len&gth", checked=False)
        self.follow_length.triggered.connect(lambda following: edits.follow_length(document, following))
        self.degrees = {
            degree: make_action(self, f"Aim for degree &{degree}", partial(document.set_degree, degree), checked=False)
            for degree in (3, 4)
        }

    def _for_vertices(self, text: str, command: Callable[[Ids], object], *keys: Keys, **looks: str) -> QAction:
        action = make_action(self, text, lambda: command(self._canvas.target.vertices), *keys, checked=None, **looks)
        self._on_vertices.append(action)
        return action

    def _for_edges(self, text: str, command: Callable[[Ids], object], *keys: Keys, **looks: str) -> QAction:
        action = make_action(self, text, lambda: command(self._canvas.target.edges), *keys, checked=None, **looks)
        self._on_edges.append(action)
        return action

    def show_menu(
        self, place: QPoint, marking: list[QAction | QMenu], copying: list[QAction], general: list[QAction]
    ) -> None:
        target, menu = self._canvas.target, QMenu(self._canvas)
        pixel = self._canvas.mapFromGlobal(place)  # the pointer will have left it by the time that an item is chosen
        add_here = make_action(
            menu, "Add &vertex here", lambda: self._add_vertex_at(np.array([pixel.x(), pixel.y()], float))
        )
        groups: Sections = [
            [self.force, self.forbid, self.free, self.weight],
            [self.subdivide, self.contract, self.rename, self.join, self.loop, self.expand],
            marking,
            [*copying, self.delete] if target else [add_here, *general, self.select_all],
        ]
        fill(menu, [[entry for entry in group if entry.isEnabled()] for group in groups])
        menu.aboutToHide.connect(menu.deleteLater)
        menu.popup(place)

    def _refresh(self) -> None:
        target, document = self._canvas.target, self._document
        drawing = document.drawing
        for actions, enabled in (
            (self._on_vertices, len(target.vertices)),
            (self._on_edges, len(target.edges)),
            ([self.rename], len(target.vertices) == 1),
            ([self.delete], len(target)),
            ([self.select_all, self.find, *self.cursor_keys[:2]], drawing.vertex_count),
            ([self.random_weights, self.unit_weights, *self.cursor_keys[2:]], drawing.edge_count),
            ([self.free], drawing.states[target.edges].any()),
            ([self.free_all], drawing.states.any()),
        ):
            for action in actions:
                action.setEnabled(bool(enabled))
        self.follow_length.setChecked(document.weights_follow_length)
        for degree, action in self.degrees.items():
            action.setChecked(degree == document.degree)

    def _select_all(self) -> None:
        drawing = self._document.drawing
        self._document.select(np.arange(drawing.vertex_count), np.arange(drawing.edge_count))

    def _find(self) -> None:
        place = self._canvas.centre * (1, 0.1)
        self._canvas.prompt.ask(
            "Vertex label", place, "", lambda text: self._go_to(self._document.drawing.vertex_called(text))
        )

    def _go_to(self, vertex: int) -> None:
        self._document.select(vertex)
        self._canvas.reveal(self._document.drawing.positions[vertex])

    def _select_vertex(self, step: int) -> None:
        self._go_to(_after(self._document.selected_with_ends(), step, self._document.drawing.vertex_count))

    def _select_edge(self, step: int) -> None:
        drawing, selection = self._document.drawing, self._document.selection
        around = drawing.edges_at(selection.vertices)
        edge = int(around[0]) if len(around) else _after(selection.edges, step, drawing.edge_count)
        self._document.select(edges=edge)
        self._canvas.reveal(drawing.positions[drawing.ends[edge]].mean(axis=0))

    def _add_vertex(self) -> None:
        self._add_vertex_at(self._canvas.centre if self._canvas.pointer is None else self._canvas.pointer)

    def _add_vertex_at(self, pixel: Points) -> None:
        """Or at the first free place to the right of it."""
        canvas = self._canvas
        place = canvas.snap(canvas.camera.to_world(pixel))
        while canvas.vertex_at(canvas.camera.to_screen(place)) is not None:
            place[0] += EDGE_LENGTH
        self._go_to(int(edits.add_vertices(self._document, place)[0]))

    def _join(self, vertices: Ids) -> None:
        """Several vertices are joined in a path. For a single one, ask for the other end."""
        document, canvas = self._document, self._canvas
        if len(vertices) > 1:
            edits.add_edges(document, np.column_stack([vertices[:-1], vertices[1:]]))
            return
        place = canvas.camera.to_screen(document.drawing.positions[vertices[0]]) + np.array([0, 36])
        canvas.prompt.ask(
            "Join to label",
            place,
            "",
            lambda text: edits.add_edges(document, [vertices[0], document.drawing.vertex_called(text)]),
        )

    def _delete(self) -> None:
        edits.delete(self._document, self._canvas.target.vertices, self._canvas.target.edges)

    def _free_all(self) -> None:
        edits.set_state(self._document, np.flatnonzero(self._document.drawing.states), EdgeState.FREE)


def _after(selected: Ids, step: int, count: int) -> int:
    return int(selected[0] + step) % count if len(selected) else min(step, 0) % count
