"""Cut, copy, paste and duplicate."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QGuiApplication, QKeySequence

from ..documents.document import Request
from ..layout.units import EDGE_LENGTH
from ..widgets.builders import make_action
from ..widgets.feedback import Chore, Feedback
from . import clipboard, edits
from .canvas.scene import GRID
from .canvas.view import Canvas
from .drawing import Drawing
from .opening import OpenedGraph

Key = QKeySequence.StandardKey


class CopyCommands(QObject):
    several_pasted = Signal(object)  # the Request that opens them as a catalogue

    def __init__(self, canvas: Canvas, feedback: Feedback) -> None:
        super().__init__(canvas)
        self._canvas, self._document, self._feedback = canvas, canvas.document, feedback
        self.encoder, self.parser = Chore(feedback, stoppable=False), Chore(feedback)
        self.cut = make_action(self, "Cu&t", self._cut, Key.Cut, icon="cut")
        self.copy = make_action(self, "&Copy", self._copy, Key.Copy, icon="copy")
        self.paste = make_action(
            self,
            "&Paste",
            self._paste,
            Key.Paste,
            icon="paste",
            tip="Paste a drawing, an edge list, graph6 or LCF code",
        )
        self.preview = make_action(self, "Paste with pre&view…", partial(self._paste, ask=True), "Ctrl+Shift+V")
        self.duplicate = make_action(self, "Dup&licate", self._duplicate, "Ctrl+D", icon="duplicate")
        self._document.selection_changed.connect(self._refresh)
        self._document.replaced.connect(self.parser.abandon)
        self._refresh()

    def paste_text(self, text: str, ask: bool = False) -> None:
        def take(confirm: Callable[[], clipboard.Pasted | None]) -> None:
            if isinstance(pasted := confirm(), Request):
                self.several_pasted.emit(pasted)
            elif pasted:
                self._insert_parsed(False, pasted)

        reading = {"directed": True} if self._document.drawing.directed else {}
        self.parser.run("Pasting", partial(clipboard.parse, text, reading, self._canvas, ask=ask), take)

    def _refresh(self) -> None:
        for action in (self.cut, self.copy, self.duplicate):
            action.setEnabled(bool(self._document.selection))

    def _copy(self) -> None:
        piece = clipboard.selected_part(self._document)
        self.encoder.run("Copying", lambda _: clipboard.encode(piece), clipboard.offer)

    def _cut(self) -> None:
        self._copy()
        edits.delete(self._document, self._document.selection.vertices, self._document.selection.edges, "Cut")

    def _paste(self, ask: bool = False) -> None:
        self.encoder.finish()
        text, own = clipboard.text_of(QGuiApplication.clipboard().mimeData())
        if own:
            self.parser.run("Pasting", partial(clipboard.parse_own, text), partial(self._insert_parsed, True))
        else:
            self.paste_text(text, ask)

    def _duplicate(self) -> None:
        self._insert(self._staggered(clipboard.selected_part(self._document)), "Duplicate")

    def _insert_parsed(self, own: bool, opened: OpenedGraph) -> None:
        drawing = self._document.drawing
        loses_arrows = opened.drawing.directed and drawing.edge_count and not drawing.directed
        gains_arrows = opened.drawing.edge_count and not opened.drawing.directed and drawing.directed
        kind = "two-way" if loses_arrows else "one-way" if gains_arrows else ""
        if notices := [*opened.notices, *[f"The pasted edges are now {kind}, like those of this graph."] * bool(kind)]:
            self._feedback.notice(*notices)
        if opened.drawing.vertex_count:
            self._insert(self._staggered(opened.drawing) if own else self._beside(opened.drawing), "Paste")

    def _staggered(self, piece: Drawing) -> Drawing:
        """Where it was, but stepped aside from the original and from earlier copies."""
        first = piece.positions[0].copy()
        while self._canvas.scene.geometry.vertex_at(first, GRID / 2) is not None:
            first += 2 * GRID
        return replace(piece, positions=piece.positions + (first - piece.positions[0]))

    def _beside(self, piece: Drawing) -> Drawing:
        """To the right of what is drawn already."""
        there, new = self._document.drawing.positions, piece.positions
        if not len(there):
            return piece
        shift = there[:, 0].max() + EDGE_LENGTH - new[:, 0].min(), there[:, 1].mean() - new[:, 1].mean()
        return replace(piece, positions=new + np.array(shift))

    def _insert(self, piece: Drawing, text: str) -> None:
        was_empty = not self._document.drawing.vertex_count
        edits.insert(self._document, piece, text, select=not was_empty)
        if was_empty or not self._canvas.shows(piece.positions):
            self._canvas.fit()
