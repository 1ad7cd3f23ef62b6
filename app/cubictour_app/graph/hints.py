"""Words around the canvas: the line that says what can be done next, tooltips, and the status bar's summary."""

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QHelpEvent
from PySide6.QtWidgets import QToolTip

from cubictour import EdgeState

from ..numerals import brief, counted, number
from ..widgets.builders import plain_label, plain_tip
from .canvas.view import Canvas
from .document import GraphDocument, Selection
from .drawing import Drawing

SEPARATOR = "  ·  "


class Hint(QObject):
    def __init__(self, canvas: Canvas) -> None:
        super().__init__(canvas)
        self._canvas = canvas
        self.label = plain_label(role="hint", wrap=False)
        self.label.setParent(canvas)
        self.label.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        canvas.installEventFilter(self)
        canvas.hover_changed.connect(self._refresh)
        canvas.hover_changed.connect(QToolTip.hideText)
        canvas.document.selection_changed.connect(self._refresh)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self._refresh()
        elif isinstance(event, QHelpEvent) and (hover := self._canvas.hover):
            QToolTip.showText(
                event.globalPos(), plain_tip(_describe(self._canvas.document.drawing, hover)), self._canvas
            )
            return True
        return False

    def _refresh(self) -> None:
        """Tips are dropped from the end until the line fits."""
        label, canvas, tips = self.label, self._canvas, self._tips()
        while len(tips) > 1 and label.fontMetrics().horizontalAdvance(SEPARATOR.join(tips)) > canvas.width() - 50:
            tips.pop()
        label.setText(SEPARATOR.join(tips))
        label.adjustSize()
        empty = not canvas.document.drawing.vertex_count
        top = (canvas.height() - label.height()) // 2 if empty else canvas.height() - label.height() - 12
        label.move((canvas.width() - label.width()) // 2, top)

    def _tips(self) -> list[str]:
        document, target = self._canvas.document, self._canvas.target
        if not document.drawing.vertex_count:
            return ["Click anywhere to add a vertex", "or paste an edge list, graph6 or LCF code"]
        if len(target.edges) and not len(target.vertices):
            arcs = ["D reverses", "Shift+D makes two-way"] * document.drawing.directed
            return ["Type a weight", "F forces", "X forbids", *arcs, "S subdivides", "C contracts", "Delete removes"]
        ends = ["A starts the path here", "B ends it"] * document.drawing.path
        if len(document.selection.vertices) == 1:
            return ["Drag to move", "Esc deselects, to draw edges again", *ends, "F2 renames", "T makes a triangle"]
        if document.selection:
            return ["Drag or use the arrow keys to move", "Delete removes", "Esc deselects", "Right-click for more"]
        if target:
            return [*ends, "Drag to draw an edge", "Click to select, then drag to move", "Double-click to rename"]
        if self._canvas.scene.body.is_point_set:
            return ["All points are joined; only tour and marked edges are drawn", "Right-drag pans", "Wheel zooms"]
        return ["Click to add a vertex", "Drag from a vertex to add an edge", "Right-drag pans", "Wheel zooms"]


def _describe(drawing: Drawing, hover: Selection) -> str:
    """What is under the pointer, which the picture may have no room to say."""
    if len(hover.vertices):
        vertex = hover.vertices[0]
        return f"Vertex {drawing.labels[vertex]:.80}, {drawing.degree_words(vertex)}"
    edge = hover.edges[0]
    state, text = EdgeState(drawing.states[edge]), f"{drawing.edge_name(edge)}, weight {brief(drawing.weights[edge])}"
    return f"{text}, {state.name.lower()}" if state else text


def summary(document: GraphDocument) -> str:
    drawing, degree = document.drawing, document.aim
    parts = [counted(drawing.vertex_count, "vertex", "vertices"), counted(drawing.edge_count, drawing.edge_noun)]
    degrees = drawing.degrees()
    if degree is None or (drawing.vertex_count and degrees.min() > 2 * degree):  # no one is aiming for that degree
        return SEPARATOR.join(parts)
    for count, side in ((int((degrees < degree).sum()), "below"), (int((degrees > degree).sum()), "above")):
        if count:
            parts.append(f"{number(count)} {side} degree {degree}")
    if drawing.vertex_count and (degrees == degree).all():
        parts.append(f"all of degree {degree}")
    return SEPARATOR.join(parts)
