"""Getting work out: figures, other graph formats and tours, as files or on the clipboard."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject
from PySide6.QtGui import QGuiApplication, QImage

import cubictour as ct

from ..documents.document import EXTENSION
from ..scene import Scene
from ..solving.panel import SolvePanel
from ..widgets.builders import make_action, worded
from ..widgets.choosers import Kinds, choose_to_save
from ..widgets.feedback import Chore, Feedback
from . import clipboard
from .document import GraphDocument
from .drawing import Drawing

if TYPE_CHECKING:
    from ..figures import Page
    from ..figures.dialog import Series

TOUR_KINDS = {"TSPLIB tour": [".tour"], "CSV table": [".csv"]}


class ExportCommands(QObject):
    """`scene` gives what the canvas shows. `steps` gives the page and series of a step, while one is on the screen."""

    def __init__(
        self, document: GraphDocument, solver: SolvePanel, feedback: Feedback, scene: Callable[[], Scene]
    ) -> None:
        super().__init__(feedback)
        self._scene = scene
        self.steps: Callable[[], tuple[Page, Mapping[str, Series]] | None] = lambda: None
        self._document, self._solver, self._feedback = document, solver, feedback
        self.exporter, self.copier = Chore(feedback, stoppable=False), Chore(feedback)
        self.figure = make_action(
            self, "&Export figure…", self._export, "Ctrl+E", icon="export", tip="Export what is shown"
        )
        worded(self.figure, "Export")
        self.graph = make_action(
            self, "Export gra&ph…", self._export_graph, tip="Write graph6, GraphML, DOT, CSV or another format"
        )
        self.tour = make_action(self, "Export &tour…", self._export_tour, tip="Write the tour as TSPLIB or CSV")
        self.image = make_action(self, "Copy as &image", self._copy_image, "Ctrl+Shift+C", icon="image")
        self.graph6 = make_action(
            self, "Copy as graph&6", self._copy_graph6, "Ctrl+Shift+G", tip="Copy the selection, or the whole graph"
        )
        self.to_files = [self.figure, self.graph, self.tour]
        self.to_clipboard = [self.image, self.graph6, solver.walk.copy]
        for signal in (document.changed, solver.cycle_changed):
            signal.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        for action in (self.figure, self.graph, self.image, self.graph6):
            action.setEnabled(self._document.drawing.vertex_count > 0)
        self.tour.setEnabled(self._solver.cycle is not None)

    def _export(self) -> None:
        from ..figures.dialog import ExportDialog

        shown, series = self.steps() or (self._titled(), self._series())
        dialog = ExportDialog(shown, self._document.name, series, self._feedback.window())
        dialog.exported.connect(self._report)
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()

    def _titled(self) -> Scene:
        return replace(self._scene(), title=self._document.name)

    def _series(self) -> dict[str, Series]:
        """What else the dialog offers for this graph."""
        from ..figures.series import cycle_sheets, walk_pages

        scene, graph, cycle = self._titled(), self._document.graph, self._solver.cycle
        asked, noun = self._solver.keywords, "path" if self._solver.goal.path else "cycle"
        series: dict[str, Series] = {}
        if cycle:
            series[f"This {noun}, edge by edge"] = lambda _: walk_pages(scene, cycle)
        series[f"All {noun}s"] = lambda cancel: cycle_sheets(scene, ct.cycles(graph, cancel=cancel, **asked), noun)
        return series

    def _export_graph(self) -> None:
        graph, lost = self._document.graph, _beyond_graph(self._document.drawing)
        writable = (kind for kind in ct.graph_formats() if kind.writable and EXTENSION not in kind.extensions)
        kinds = {kind.title: kind.extensions for kind in writable}
        self._write("Export graph", kinds, lambda path: (*ct.write_graph(graph, path), *lost))

    def _export_tour(self) -> None:
        if cycle := self._solver.cycle:
            self._write("Export tour", TOUR_KINDS, partial(ct.write_tour, self._document.graph, cycle))

    def _write(self, title: str, kinds: Kinds, write: Callable[[Path], tuple[str, ...] | None]) -> None:
        if path := choose_to_save(self._feedback, title, self._document.name, kinds):
            self.exporter.finish()
            self.exporter.run(f"Writing {path.name}", lambda _: write(path), partial(self._report, path))

    def _report(self, path: Path, notices: tuple[str, ...] | None) -> None:
        self._feedback.notice(*notices or ())
        self._feedback.status(f"Exported {path}")

    def _copy_image(self) -> None:
        from ..figures import scene_image

        def copy(image: QImage) -> None:
            QGuiApplication.clipboard().setImage(image)
            self._feedback.status("Copied the figure as an image")

        shown = step[0] if (step := self.steps()) else self._titled()
        self.copier.run("Drawing the figure", lambda _: scene_image(shown), copy)

    def _copy_graph6(self) -> None:
        def copy(result: tuple[str, str]) -> None:
            code, kind = result
            QGuiApplication.clipboard().setText(code)
            self._feedback.status(f"Copied as {kind}. Labels, weights and forced edges are not part of it.")

        drawing = clipboard.selected_part(self._document) if self._document.selection else self._document.drawing
        self.copier.run("Copying", lambda _: clipboard.graph6(drawing), copy)


def _beyond_graph(drawing: Drawing) -> list[str]:
    """A notice of what only a document can hold, if the drawing has any of that."""
    marks = {
        "the path's ends": drawing.path_ends.any(),
        "the colours": drawing.vertex_colours.any() or drawing.edge_colours.any(),
    }
    lost = " and ".join(name for name, present in marks.items() if present)
    return [f"The export leaves out {lost}. Save keeps them."] if lost else []
