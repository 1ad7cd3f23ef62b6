"""The canvas: a surface that takes the mouse and the keyboard."""

import numpy as np
from PySide6.QtCore import QEvent, QPoint, QPointF, Qt, Signal
from PySide6.QtGui import (
    QContextMenuEvent,
    QFocusEvent,
    QKeyEvent,
    QMouseEvent,
    QNativeGestureEvent,
    QPainter,
    QWheelEvent,
)
from PySide6.QtWidgets import QWidget

from ...layout.units import Points
from ...numerals import exact, parse_weight
from ...scene.camera import Camera
from .. import edits
from ..document import GraphDocument, Selection
from ..drawing import Ids
from . import gestures
from .prompt import Prompt
from .scene import GRID
from .surface import Surface

ARROWS: dict[int, tuple[int, int]] = {
    Qt.Key.Key_Left: (-1, 0),
    Qt.Key.Key_Right: (1, 0),
    Qt.Key.Key_Up: (0, -1),
    Qt.Key.Key_Down: (0, 1),
}
NUDGE_PIXELS = 4
PAN_PIXELS = 40
ZOOM_STEP = 1.2
WEIGHT_STARTS = frozenset("0123456789-.")


class Canvas(Surface):
    menu_requested = Signal(QPoint)
    hover_changed = Signal()

    def __init__(self, document: GraphDocument, parent: QWidget | None = None) -> None:
        super().__init__(document, parent)
        self.pointer: Points | None = None
        self.prompt = Prompt(self)
        self._gesture: gestures.Gesture | None = None
        self._button = Qt.MouseButton.NoButton
        self._space_held = False
        self._pressed_on_nothing = False
        self._double_clicked = Selection()
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleName("Graph canvas")
        self.setAccessibleDescription(
            "V adds a vertex, the brackets select vertices, and E joins them. F1 lists all keys."
        )
        document.changed.connect(self._end_gesture)
        document.changed.connect(self.prompt.cancel)
        document.changed.connect(self._follow_pointer)

    @property
    def target(self) -> Selection:
        """What a command acts on: the selection, or else what is under the pointer."""
        return self.document.selection or self.hover

    def set_hover(self, hover: Selection) -> None:
        before = self.hover
        super().set_hover(hover)
        if self.hover is not before:
            self.hover_changed.emit()

    def set_camera(self, camera: Camera) -> None:
        super().set_camera(camera)
        if self._gesture is None:
            self._follow_pointer()

    def ask_weight(self, edges: Ids, typed: str = "") -> None:
        place = self.scene.geometry.midpoints(edges[:1])[0]
        self.reveal(place)
        self.prompt.ask(
            "Weight",
            self.camera.to_screen(place),
            typed or exact(self.document.drawing.weights[edges[0]]),
            lambda text: edits.set_weight(self.document, edges, parse_weight(text)),
            select=not typed,
        )

    def ask_label(self, vertex: int) -> None:
        drawing = self.document.drawing
        self.reveal(drawing.positions[vertex])
        place = self.camera.to_screen(drawing.positions[vertex])
        self.prompt.ask("Label", place, drawing.labels[vertex], lambda text: edits.rename(self.document, vertex, text))

    def edit_text(self, target: Selection) -> None:
        """Ask for the label of a lone vertex, or else for the weight of the edges."""
        if len(target.vertices) == 1:
            self.ask_label(int(target.vertices[0]))
        elif len(target.edges):
            self.ask_weight(target.edges)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        only_dismisses, self.prompt.clicked_away = self.prompt.clicked_away, False
        if self._gesture or only_dismisses:
            self._end_gesture()
            return
        point, self._button = _point(event.position()), event.button()
        if self._button == Qt.MouseButton.LeftButton and not self._space_held:
            self._gesture = gestures.begin(self, point, event.modifiers())
        else:
            self._gesture = gestures.Pan(self, point)
        self._pressed_on_nothing = isinstance(self._gesture, gestures.Sweep)
        self._double_clicked = Selection()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        """Two quick clicks on empty space are just two clicks, and do not rename the vertex that the first one made."""
        hit = self.hit(_point(event.position()))
        plain = event.button() == Qt.MouseButton.LeftButton and not event.modifiers() and not self._pressed_on_nothing
        self.mousePressEvent(event)
        self._double_clicked = hit if plain else Selection()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self.pointer = _point(event.position())
        if self._gesture:
            self._gesture.move(self.pointer)
        else:
            self._follow_pointer()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        gesture = self._gesture
        if gesture is None or event.button() != self._button:
            return
        self.pointer = _point(event.position())
        gesture.move(self.pointer)
        self._end_gesture()
        if gesture.dragging:
            gesture.drop()
        elif event.button() == Qt.MouseButton.RightButton:
            self._open_menu(self.pointer)
        elif self._double_clicked:
            self.edit_text(self._double_clicked)
        else:
            gesture.click()
        self._follow_pointer()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        """The mouse opens the menu on release instead, as its right button also pans."""
        if event.reason() != QContextMenuEvent.Reason.Mouse:
            self.menu_requested.emit(event.globalPos())

    def wheelEvent(self, event: QWheelEvent) -> None:
        """A wheel zooms. A touchpad's scrolling pans, unless Ctrl is held."""
        self.prompt.cancel()
        zooms = event.modifiers() & Qt.KeyboardModifier.ControlModifier
        if event.phase() != Qt.ScrollPhase.NoScrollPhase and not zooms:
            self.set_camera(self.camera.panned(_point(event.pixelDelta())))
        else:
            self.zoom(ZOOM_STEP ** (event.angleDelta().y() / 120), _point(event.position()))

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QNativeGestureEvent) and event.gestureType() == Qt.NativeGestureType.ZoomNativeGesture:
            self.zoom(1 + event.value(), _point(event.position()))
            return True
        return super().event(event)

    def leaveEvent(self, event: QEvent) -> None:
        self.pointer = None
        self.set_hover(Selection())

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self._space_held = False

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = event.key()
        if key == Qt.Key.Key_Escape and self._gesture:
            self._end_gesture()
        elif key == Qt.Key.Key_Escape:
            self.document.select()
        elif key == Qt.Key.Key_Space:
            self._space_held = True
            self.setCursor(Qt.CursorShape.OpenHandCursor)
        elif key in ARROWS:
            stride = 5 if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else 1
            self._nudge(np.array(ARROWS[key], float) * stride, event.isAutoRepeat())
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.edit_text(self.target)
        elif event.text() in WEIGHT_STARTS and len(self.target.edges):
            self.ask_weight(self.target.edges, event.text())
        else:
            super().keyPressEvent(event)

    def keyReleaseEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space and not event.isAutoRepeat():
            self._space_held = False
            self._follow_pointer()

    def paint_over(self, painter: QPainter) -> None:
        if self._gesture and self._gesture.dragging:
            self._gesture.paint(painter)

    def _nudge(self, direction: Points, repeated: bool) -> None:
        """Move the selection, or with none the view. Holding the key is one gesture, and so one undo step."""
        vertices = self.document.selected_with_ends()
        if not len(vertices):
            self.set_camera(self.camera.panned(-direction * PAN_PIXELS))
            return
        step = GRID if self.scene.grid else NUDGE_PIXELS / self.camera.scale
        positions = self.document.drawing.positions[vertices]
        shift = self.snap(positions[0] + direction * step) - positions[0]
        edits.move(self.document, vertices, positions + shift, "Nudge", merge=repeated)

    def _open_menu(self, point: Points) -> None:
        hit = self.hit(point)
        if not (hit and self.document.selection.holds(hit)):
            self.document.select(hit.vertices, hit.edges)
        self.menu_requested.emit(self.mapToGlobal(QPointF(*point)).toPoint())

    def _follow_pointer(self) -> None:
        """Highlight what a press would take, and let the cursor say what a drag would do."""
        hit = Selection() if self.pointer is None else self.hit(self.pointer)
        self.set_hover(hit)
        if self._space_held:
            self.setCursor(Qt.CursorShape.OpenHandCursor)
        elif hit and self.document.selection.holds(hit):
            self.setCursor(Qt.CursorShape.SizeAllCursor)
        else:
            self.setCursor(Qt.CursorShape.PointingHandCursor if hit else Qt.CursorShape.ArrowCursor)

    def _end_gesture(self) -> None:
        self._gesture = None
        self.put_down()
        self.unsetCursor()
        self.update()


def _point(position: QPointF | QPoint) -> Points:
    return np.array([position.x(), position.y()], float)
