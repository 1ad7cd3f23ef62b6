"""What a press, a drag and a release of the mouse do. A gesture changes the document only on release."""

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QPainter

from ...layout.units import Points, lengths
from ...painting.batches import pen, translucent
from .. import edits
from ..document import Selection
from ..drawing import Ids, as_ids, union
from .surface import Surface

DRAG_PIXELS = 5


class Gesture:
    """Points are in pixels. `start` is kept in world units, so it survives a zoom in mid-gesture."""

    cursor = Qt.CursorShape.ArrowCursor

    def __init__(self, canvas: Surface, point: Points, extend: bool = False) -> None:
        self.canvas, self.document = canvas, canvas.document
        self.start, self.point = canvas.camera.to_world(point), point
        self.extend = extend
        self.dragging = False

    def move(self, point: Points) -> None:
        self.point = point
        if not self.dragging and lengths(point - self.canvas.camera.to_screen(self.start)) > DRAG_PIXELS:
            self.dragging = True
            self.canvas.setCursor(self.cursor)
        if self.dragging:
            self.drag()

    def drag(self) -> None:
        """The pointer moved."""
        self.canvas.update()

    def drop(self) -> None:
        """The button was released after a drag."""

    def click(self) -> None:
        """The button was released where it was pressed."""

    def paint(self, painter: QPainter) -> None:
        """Show what dropping would do."""

    @property
    def world(self) -> Points:
        return self.canvas.camera.to_world(self.point)

    def choose(self, hit: Selection) -> None:
        """Select what was clicked; with Shift, add it or take it out."""
        old = self.document.selection if self.extend else Selection()
        self.document.select(np.setxor1d(old.vertices, hit.vertices, True), np.setxor1d(old.edges, hit.edges, True))


class Pan(Gesture):
    cursor = Qt.CursorShape.ClosedHandCursor

    def drag(self) -> None:
        camera = self.canvas.camera
        self.canvas.set_camera(camera.panned(self.point - camera.to_screen(self.start)))


class Sweep(Gesture):
    """From empty space: a click deselects or adds a vertex, and a drag selects within a rubber band."""

    def click(self) -> None:
        if self.extend:
            return
        if self.document.selection:
            self.document.select()
        else:
            edits.add_vertices(self.document, self.canvas.snap(self.start))

    def drop(self) -> None:
        corners = np.sort([self.start, self.world], axis=0)
        old = self.document.selection if self.extend else Selection()
        vertices = union(old.vertices, self.canvas.scene.geometry.vertices_in(*corners))
        self.document.select(vertices, union(old.edges, self.document.drawing.edges_within(vertices)))

    def paint(self, painter: QPainter) -> None:
        colour = self.canvas.scene.palette.hover
        band = QRectF(QPointF(*self.canvas.camera.to_screen(self.start)), QPointF(*self.point)).normalized()
        painter.setPen(pen(colour, 1))
        painter.setBrush(translucent(colour, 0.12))
        painter.drawRect(band)


class Connect(Gesture):
    """From a vertex to another, to empty space for a new one, or out and back for a loop."""

    cursor = Qt.CursorShape.CrossCursor

    def __init__(self, canvas: Surface, point: Points, extend: bool, vertex: int) -> None:
        super().__init__(canvas, point, extend)
        self._source = vertex
        self._target: int | None = vertex
        self._has_left = False

    def click(self) -> None:
        self.choose(Selection.of(self._source))

    def drag(self) -> None:
        super().drag()
        self._target = self.canvas.vertex_at(self.point)
        if self._target is None:
            self._target = self.canvas.vertex_at(self.canvas.camera.to_screen(self.canvas.snap(self.world)))
        self._has_left = self._has_left or self._target != self._source
        self.canvas.set_hover(Selection.of([] if self._target is None else self._target))

    def drop(self) -> None:
        if self._target is None:
            edits.grow(self.document, self._source, self.canvas.snap(self.world))
        elif self._has_left:
            edits.add_edges(self.document, [self._source, self._target])
        else:
            self.click()

    def paint(self, painter: QPainter) -> None:
        camera, palette, positions = self.canvas.camera, self.canvas.scene.palette, self.document.drawing.positions
        goal = self.canvas.snap(self.world) if self._target is None else positions[self._target]
        source, end = camera.to_screen(np.array([positions[self._source], goal]))
        radius, span = camera.radius, float(lengths(end - source))
        painter.setPen(pen(palette.hover, 2, (3, 2)))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        if span > 2 * radius:
            trim = (end - source) * radius / span
            painter.drawLine(QLineF(*(source + trim), *(end - trim)))
        if self._target is None:
            painter.drawEllipse(QPointF(*end), radius, radius)
        elif self._target == self._source and self._has_left:
            painter.drawEllipse(QPointF(source[0], source[1] - 2 * radius), radius, 1.2 * radius)


class Move(Gesture):
    """Drags the selection by `hit`, or `hit` alone. A vertex with no edges that is dropped on an edge splits it."""

    cursor = Qt.CursorShape.SizeAllCursor

    def __init__(self, canvas: Surface, point: Points, extend: bool, hit: Selection) -> None:
        super().__init__(canvas, point, extend)
        self._hit, drawing = hit, self.document.drawing
        self._handle = drawing.positions[union(hit.vertices, drawing.ends[hit.edges])[0]]  # what snaps to the grid
        self._vertices: Ids = as_ids()
        self._shift = np.zeros(2)

    def click(self) -> None:
        self.choose(self._hit)

    def drag(self) -> None:
        if not len(self._vertices):
            if not self.document.selection.holds(self._hit):
                self.choose(self._hit)
            self._vertices = self.document.selected_with_ends()
            self.canvas.lift(self._vertices)
            self.canvas.set_hover(Selection())
        self._shift = self.canvas.snap(self._handle + self.world - self.start) - self._handle
        self.canvas.carry(self._shift)
        if self._is_lone:
            self.canvas.set_hover(Selection.of(edges=self._edge_to_split()))

    def drop(self) -> None:
        edges = self._edge_to_split()
        with self.document.edit("Split edge" if len(edges) else "Move"):
            edits.move(self.document, self._vertices, self.document.drawing.positions[self._vertices] + self._shift)
            if len(edges):
                edits.split(self.document, edges, self._vertices)

    @property
    def _is_lone(self) -> bool:
        return len(self._vertices) == 1 and not self.canvas.scene.degrees[self._vertices[0]]

    def _edge_to_split(self) -> Ids:
        if not self._is_lone:
            return as_ids()
        place = self.document.drawing.positions[self._vertices[0]] + self._shift
        edge = self.canvas.edge_at(self.canvas.camera.to_screen(place))
        return as_ids([] if edge is None else edge)


def begin(canvas: Surface, point: Points, modifiers: Qt.KeyboardModifier) -> Gesture:
    """The gesture that the left button starts at `point`."""
    hit, extend = canvas.hit(point), bool(modifiers & Qt.KeyboardModifier.ShiftModifier)
    if not hit:
        return Sweep(canvas, point, extend)
    moves = bool(modifiers & Qt.KeyboardModifier.ControlModifier) or canvas.document.selection.holds(hit)
    if len(hit.vertices) and not moves:
        return Connect(canvas, point, extend, int(hit.vertices[0]))
    return Move(canvas, point, extend, hit)
