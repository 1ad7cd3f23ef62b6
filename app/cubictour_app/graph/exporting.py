"""Getting work out: figures, other graph formats and tours, as files or on the clipboard."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtGui import QGuiApplication, QImage

import cubictour as ct

from ..documents.document import EXTENSION
from ..solving.panel import SolvePanel
from ..widgets.builders import make_action, worded
from ..widgets.choosers import Kinds, choose_to_save
from ..widgets.feedback import Chore, Feedback
from . import clipboard
from .document import GraphDocument

TOUR_KINDS = {"TSPLIB tour": [".tour"], "CSV table": [".csv"]}


class ExportCommands(QObject):
    def __init__(self, document: GraphDocument, solver: SolvePanel, feedback: Feedback) -> None:
        super().__init__(feedback)
        self._document, self._solver, self._feedback = document, solver, feedback
        self.exporter, self.copier = Chore(feedback, stoppable=False), Chore(feedback)
        self.figure = make_action(
            self, "&Export figure…", self._export, "Ctrl+E", icon="export", tip="Export what is shown"
        )
        worded(self.figure, "Export")
        self.graph = make_action(
            self, "Export gra&ph…", self._export_graph, tip="Write graph6, GraphML, DOT, CSV or HCP"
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
        from ..figures import FIGURE_FORMATS, save_figure

        kinds: dict[str, list[str]] = {}
        for extension, title in FIGURE_FORMATS.items():
            kinds.setdefault(title, []).append(extension)
        graph, cycle = self._document.graph, self._solver.cycle
        self._write("Export figure", kinds, lambda path: save_figure(graph, cycle, path))

    def _export_graph(self) -> None:
        graph = self._document.graph
        writable = (kind for kind in ct.graph_formats() if kind.writable and EXTENSION not in kind.extensions)
        self._write("Export graph", {kind.title: kind.extensions for kind in writable}, partial(ct.write_graph, graph))

    def _export_tour(self) -> None:
        if cycle := self._solver.cycle:
            self._write("Export tour", TOUR_KINDS, partial(ct.write_tour, self._document.graph, cycle))

    def _write(self, title: str, kinds: Kinds, write: Callable[[Path], tuple[str, ...] | None]) -> None:
        def report(warnings: tuple[str, ...] | None) -> None:
            self._feedback.notice(*warnings or ())
            self._feedback.status(f"Exported {path}")

        if path := choose_to_save(self._feedback, title, self._document.name, kinds):
            self.exporter.finish()
            self.exporter.run(f"Writing {path.name}", lambda _: write(path), report)

    def _copy_image(self) -> None:
        from ..figures import figure_image

        def copy(image: QImage) -> None:
            QGuiApplication.clipboard().setImage(image)
            self._feedback.status("Copied the figure as an image")

        graph, cycle = self._document.graph, self._solver.cycle
        self.copier.run("Drawing the figure", lambda _: figure_image(graph, cycle), copy)

    def _copy_graph6(self) -> None:
        def copy(result: tuple[str, str]) -> None:
            code, kind = result
            QGuiApplication.clipboard().setText(code)
            self._feedback.status(f"Copied as {kind}. Labels, weights and forced edges are not part of it.")

        drawing = clipboard.selected_part(self._document) if self._document.selection else self._document.drawing
        self.copier.run("Copying", lambda _: clipboard.graph6(drawing), copy)
