"""The commands that mark vertices and edges: directions, the ends of a path, colours, and formulas for labels."""

from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction, QColor, QIcon, QPixmap
from PySide6.QtWidgets import QColorDialog, QMenu

from ..numerals import counted
from ..widgets.builders import Sections, fill, make_action
from ..widgets.feedback import Feedback
from . import edits
from .canvas.view import Canvas
from .document import Selection
from .drawing import OPAQUE, PathEnd

COLOURS = {  # after Okabe and Ito, so that colour-blind readers can tell them apart
    "&Red": 0xD55E00,
    "&Orange": 0xE69F00,
    "&Yellow": 0xF0E442,
    "&Green": 0x009E73,
    "&Sky blue": 0x56B4E9,
    "&Blue": 0x0072B2,
    "&Pink": 0xCC79A7,
}


class MarkCommands(QObject):
    """They act on the canvas's target. `sections` joins the Graph menu, and `for_target` the context menu."""

    def __init__(self, canvas: Canvas, feedback: Feedback) -> None:
        super().__init__(canvas)
        self._canvas, self._document, self._feedback = canvas, canvas.document, feedback
        self._colour = next(iter(COLOURS.values()))
        self.directed = make_action(self, "&Directed graph", tip="Every edge is a one-way arc", checked=False)
        self.directed.triggered.connect(self._direct)
        self.reverse = make_action(self, "Reverse arc", self._reverse, "D", icon="reverse")
        self.two_way = make_action(
            self, "Make tw&o-way", self._add_opposites, "Shift+D", icon="two-way", tip="Add the opposite arc"
        )
        self.ends = {
            which: make_action(self, text, partial(self._toggle_end, which), key, checked=False)
            for which, text, key in ((PathEnd.START, "Path starts &here", "A"), (PathEnd.END, "Path ends her&e", "B"))
        }
        self.free_ends = make_action(self, "Free the &path's ends", partial(edits.free_path_ends, self._document))
        tip = "Show v_1 with a subscript, and write it to TikZ as a formula"
        self.maths = make_action(self, "Labels as &mathematics", tip=tip, checked=False)
        self.maths.triggered.connect(lambda on: edits.set_math_labels(self._document, on))
        self.again = make_action(self, "&Last colour", self._toggle_colour, "K")
        others = [
            self.again,
            make_action(self, "O&ther colour…", self._choose_colour),
            make_action(self, "&No colour", partial(self._paint, None)),
        ]
        self.colours = fill(QMenu("Colo&ur", canvas), [list(map(self._swatch, COLOURS)), others])
        path = fill(QMenu("&Path", canvas), [list(self.ends.values()), [self.free_ends]])
        arcs = [self.reverse, self.two_way]
        self.sections: Sections = [[self.directed, *arcs], [path, self.colours]]
        self.for_target: list[QAction | QMenu] = [*arcs, *self.ends.values(), self.colours]
        for signal in (self._document.selection_changed, canvas.hover_changed):
            signal.connect(self._refresh)
        self._refresh()

    def _swatch(self, name: str) -> QAction:
        action, square = make_action(self, name, partial(self._paint, COLOURS[name])), QPixmap(14, 14)
        square.fill(QColor(COLOURS[name]))
        action.setIcon(QIcon(square))
        return action

    def _refresh(self) -> None:
        target, drawing = self._canvas.target, self._document.drawing
        self.directed.setChecked(drawing.directed)
        self.maths.setChecked(drawing.math_labels)
        for action in (self.reverse, self.two_way):
            action.setEnabled(drawing.directed and len(target.edges) > 0)
        for which, action in self.ends.items():
            action.setEnabled(len(target.vertices) == 1)
            action.setChecked(target.vertices.tolist() == [drawing.path_end(which)])
        self.free_ends.setEnabled(bool(drawing.path_ends.any()))
        self.colours.setEnabled(bool(target))
        for action in self.colours.actions():
            action.setEnabled(bool(target))

    def _direct(self, directed: bool) -> None:
        before = self._document.drawing.edge_count
        edits.set_directed(self._document, directed)
        if merged := before - self._document.drawing.edge_count:
            self._feedback.status(f"{counted(merged, 'pair')} of opposite arcs became one edge each")

    def _reverse(self) -> None:
        edits.reverse(self._document, self._canvas.target.edges)

    def _add_opposites(self) -> None:
        edits.make_two_way(self._document, self._canvas.target.edges)

    def _toggle_end(self, which: PathEnd) -> None:
        vertex = int(self._canvas.target.vertices[0])
        edits.set_path_end(self._document, which, None if vertex == self._document.drawing.path_end(which) else vertex)

    def _toggle_colour(self) -> None:
        target, drawing, colour = self._canvas.target, self._document.drawing, self._colour | OPAQUE
        has = (drawing.vertex_colours[target.vertices] == colour).all()
        self._paint(None if has and (drawing.edge_colours[target.edges] == colour).all() else self._colour)

    def _choose_colour(self) -> None:
        target, drawing = self._canvas.target, self._document.drawing
        colour = QColorDialog.getColor(QColor(self._colour), self._canvas.window(), "Colour")
        if colour.isValid() and drawing is self._document.drawing:
            self._paint(colour.rgb() & ~OPAQUE, target)

    def _paint(self, colour: int | None, target: Selection | None = None) -> None:
        target = target or self._canvas.target
        self._colour = self._colour if colour is None else colour
        edits.set_colour(self._document, target.vertices, target.edges, colour)
