"""What replaces the document: New, Open, the gallery, recent files and recovery."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QMenu

import cubictour as ct

from ..documents.recovery import Copy, Recovery, claim_orphan
from ..graph import opening
from ..graph.document import UNTITLED
from ..graph.drawing import Drawing
from ..graph.opening import OpenedGraph, OpenedMesh
from ..numerals import counted
from ..widgets import choosers
from ..widgets.builders import make_action
from ..widgets.feedback import APP_NAME, Chore, Feedback, ask
from .pages import Pages
from .saving import SaveCommands

Key = QKeySequence.StandardKey
RECOVER, DELETE, LATER = "&Recover", "&Delete the copy", "Ask me next time"


class FileCommands(QObject):
    def __init__(self, pages: Pages, feedback: Feedback, saving: SaveCommands) -> None:
        super().__init__(pages)
        self._saving = saving
        self._pages, self._feedback, self._document = pages, feedback, pages.document
        self.recovery = Recovery(pages.document)
        self.opener = Chore(feedback)
        self.new = make_action(self, "&New", self._start_new, Key.New, icon="new", tip="Start an empty graph")
        self.open = make_action(self, "&Open…", self._choose, Key.Open, icon="open", tip="Open a graph or a mesh")
        self.gallery = make_action(
            self, "&Gallery…", self._browse, "Ctrl+G", icon="gallery", tip="Pick a well-known graph or an example mesh"
        )
        self.recent = QMenu("Open &recent", pages)
        self.recent.aboutToShow.connect(self._list_recent)
        self.opener.runner.busy_changed.connect(pages.graph.hint.set_opening)
        pages.graph_chosen.connect(self._open_graph)

    def open_source(self, source: str, *notices: str) -> None:
        """Open a path or "example:NAME". Unsaved work is asked about only once there is a graph to replace it."""
        work = partial(opening.open_source, source)
        self.opener.start(f"Opening {Path(source).name}", work, partial(self._show_source, source, notices))

    def offer_recovery(self, otherwise: str) -> None:
        """Offer the work that a crash left behind, if any; unless it is taken, open the source `otherwise`."""
        copy = claim_orphan()
        if copy is None:
            self.open_source(otherwise)
            return

        def offer(opened: OpenedGraph) -> None:
            if not self._recover(copy, opened):
                self.open_source(otherwise)

        def give_up(error: Exception) -> None:
            notice = f"A recovery copy could not be read, and is now {copy.set_aside()}. {error}"
            self.open_source(otherwise, notice)

        self.opener.runner.start(copy.read, offer, on_error=give_up)

    def _recover(self, copy: Copy, opened: OpenedGraph) -> bool:
        drawing = opened.drawing
        size = f"{counted(drawing.vertex_count, 'vertex', 'vertices')}, {counted(drawing.edge_count, 'edge')}"
        text = f"{APP_NAME} closed before “{opened.name:.100}” ({size}) was saved. Recover it?"
        answer = ask(self._pages, text, RECOVER, DELETE, LATER)
        if answer == RECOVER and self._show(opened):
            self._document.history.resetClean()
            self.recovery.adopt(copy)
            return True
        if answer == DELETE:
            copy.delete()
        copy.release()
        return False

    def _start_new(self) -> None:
        self.opener.runner.abandon()
        if self._show(OpenedGraph(Drawing(), UNTITLED)):
            self._pages.graph.show_catalogue(None)
            self._pages.graph.canvas.setFocus()

    def _choose(self) -> None:
        if path := choosers.choose_to_open(self._pages):
            self.open_source(str(path))

    def _browse(self) -> None:
        from ..gallery.dialog import GalleryDialog

        dialog = GalleryDialog(self._pages)
        dialog.chosen.connect(self.open_source)
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()

    def _open_graph(self, graph: ct.Graph) -> None:
        self.opener.start("Laying out the graph", partial(opening.prepare, graph), self._show)

    def _show_source(self, source: str, notices: tuple[str, ...], opened: OpenedGraph | OpenedMesh) -> None:
        if isinstance(opened, OpenedMesh):
            self._feedback.notice(*notices)
            self._pages.open_mesh(opened.mesh, opened.name)
        elif self._show(replace(opened, notices=notices + opened.notices)):
            self._pages.graph.show_catalogue(source if opened.is_catalogue else None)
            self._pages.graph.canvas.setFocus()
        if Path(source).is_file():
            choosers.remember(Path(source))

    def _show(self, opened: OpenedGraph) -> bool:
        if not self._saving.may_discard():
            return False
        self._document.replace(opened.drawing, opened.name, opened.path)
        self._feedback.notice(*opened.notices)
        self._pages.show_graph()
        return True

    def _list_recent(self) -> None:
        self.recent.clear()
        paths = choosers.recent_files()
        for path in map(Path, paths):
            text = f"{path.name}  —  {path.parent}".replace("&", "&&").replace("\t", " ")
            self.recent.addAction(make_action(self.recent, text, partial(self.open_source, str(path))))
        self.recent.addSeparator()
        clear = self.recent.addAction("Clear this list" if paths else "No recent files", choosers.forget_recent_files)
        clear.setEnabled(bool(paths))
