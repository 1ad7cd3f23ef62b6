"""The tab of a graph: the canvas, the sidebar, and which command goes where."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QMenu, QStackedWidget

import cubictour as ct

from ..documents.document import EXAMPLE_PREFIX
from ..documents.editor import Editor, Maker
from ..jobs import Job
from ..solving.panel import SolvePanel
from ..widgets.builders import Sections, fill
from ..widgets.split import Split
from . import opening, storing
from .canvas.view import Canvas
from .copying import CopyCommands
from .document import GraphDocument
from .editing import EditCommands
from .exporting import ExportCommands
from .hints import Hint, summary
from .layouts import LayoutCommands
from .marking import MarkCommands
from .sidebar import Sidebar
from .viewing import ViewCommands

SIDEBAR_WIDTH = 330


class GraphEditor(Editor):
    """`stage` holds the canvas, and any view that a panel shows in its place."""

    document: GraphDocument

    def __init__(self, document: GraphDocument, notices: tuple[str, ...] = ()) -> None:
        super().__init__(document)
        self.canvas = canvas = Canvas(document)
        self.hint = Hint(canvas)
        self.solver = SolvePanel(live=True)
        self.editing = edit = EditCommands(canvas)
        self.marking = MarkCommands(canvas, self.feedback)
        self.copying = CopyCommands(canvas, self.feedback)
        self.viewing = ViewCommands(canvas)
        self.layouts = LayoutCommands(canvas, self.solver, self.feedback)
        self.exporting = ExportCommands(document, self.solver, self.feedback, lambda: canvas.scene)
        self.stage = QStackedWidget()
        self.stage.addWidget(canvas)
        on_selection = [edit.force, edit.forbid, edit.subdivide, edit.contract, edit.expand, edit.delete]
        on_selection += [self.marking.reverse, self.marking.two_way]
        self.sidebar = Sidebar(canvas, self.stage, self.solver, on_selection)
        self.exporting.steps = lambda: self.sidebar.steps.figures() if self.sidebar.steps else None
        self.split = Split(self.stage, self.sidebar, SIDEBAR_WIDTH, "window/sidebar")
        self.set_body(self.split, canvas)
        self._select_menu = fill(QMenu("&Select", self), [edit.cursor_keys])
        self.stage.currentChanged.connect(lambda: self.hint.label.setVisible(self.stage.currentWidget() is canvas))
        canvas.menu_requested.connect(self._show_context_menu)
        self.copying.several_pasted.connect(self.file_requested)
        self.sidebar.wanted.connect(partial(self.split.toggle.setChecked, True))
        self.solver.ended_aside.connect(self.feedback.status)
        document.degree_changed.connect(self.summary_changed)
        document.announce_afresh()
        self.feedback.notice(*notices)

    def menus(self) -> dict[str, Sections]:
        edit, copy, view, export, solver = self.editing, self.copying, self.viewing, self.exporting, self.solver
        return {
            "&File": [export.to_files],
            "&Edit": [
                [copy.cut, copy.copy, copy.paste, copy.preview, copy.duplicate, edit.delete],
                export.to_clipboard,
                [edit.select_all, edit.find, self._select_menu],
            ],
            "&Graph": [*edit.sections[:3], *self.marking.sections, *edit.sections[3:]],
            "&Solve": solver.sections,
            "&Layout": [self.layouts.actions, self.layouts.arranging, [view.grid]],
            "&View": [
                view.zooming,
                [*view.showing, self.marking.maths],
                [view.to_canvas, *self.sidebar.panel_actions, self.split.toggle],
            ],
        }

    def tools(self) -> tuple[Sections, Sections]:
        return [self.layouts.actions, [self.viewing.grid, self.viewing.fit]], [[self.exporting.figure]]

    def summary(self) -> str:
        return summary(self.document)

    def drop_text(self, text: str) -> bool:
        self.copying.paste_text(text)
        return True

    def _show_context_menu(self, place: QPoint) -> None:
        copy = self.copying
        self.editing.show_menu(
            place, self.marking.for_target, [copy.cut, copy.copy, copy.duplicate], [copy.paste, self.viewing.fit]
        )


def load_graph(graph: ct.Graph, job: Job, source: str = "", *, path: bool = False) -> Maker:
    """A tab for a graph from anywhere but a document of ours. With `path`, it asks for paths."""
    opened = opening.prepare(graph, job, rescale=not source.startswith(EXAMPLE_PREFIX))
    opened = replace(opened, drawing=replace(opened.drawing, path=path))
    return _maker(opened, opened.name or Path(source).stem, storing.Habits.of(opened.drawing))


def restore(saved: ct.Document, job: Job) -> Maker:
    opened = opening.prepare_saved(saved, job)
    return _maker(opened, saved.name, storing.Habits.of(opened.drawing, saved.options))


def _maker(opened: opening.OpenedGraph, name: str, habits: storing.Habits) -> Maker:
    def make() -> GraphEditor:
        document = GraphDocument()
        document.replace(opened.drawing, name, habits)
        return GraphEditor(document, opened.notices)

    return make
