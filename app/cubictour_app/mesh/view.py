"""The 3D widget: it draws a Picture, and turns the mouse and the arrow keys into camera moves and picks."""

import math
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QEvent, QPoint, QPointF, Qt, Signal, Slot
from PySide6.QtGui import (
    QContextMenuEvent,
    QHideEvent,
    QImage,
    QKeyEvent,
    QMouseEvent,
    QNativeGestureEvent,
    QSurfaceFormat,
    QWheelEvent,
)
from PySide6.QtOpenGLWidgets import QOpenGLWidget
from PySide6.QtWidgets import QApplication, QWidget

from .. import theme
from .camera import Camera, Floats
from .flags import Flag
from .renderer import SAMPLES, GraphicsError, Picture, Renderer
from .surface import Hit

ORBIT_RADIANS = 2.2  # for a drag of half the view's height
KEY_STEP = 0.08  # half-heights of the view
ZOOM_STEP = 1.2
CLOSE_UP = 24  # the distance from which a triangle is shown, in its own size
PHOTOGRAPH_SCALE = 2
ARROWS = {Qt.Key.Key_Left: (-1, 0), Qt.Key.Key_Right: (1, 0), Qt.Key.Key_Up: (0, 1), Qt.Key.Key_Down: (0, -1)}


class MeshView(QOpenGLWidget):
    """Call `update` after changing the picture. `picked` carries a Hit, or None for a click on the background."""

    picked = Signal(object)
    menu_requested = Signal(QPoint)
    moved = Signal()  # the camera, by the user
    failed = Signal()

    def __init__(self, picture: Picture, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.picture = picture
        self.camera = Camera()
        self._renderer: Renderer | None = None
        self._pressed = self._last = QPointF()
        self._dragged = False
        self.fitted = True
        self._anchor: Floats | None = None  # of the last zoom; picking it again at each notch is slow on a huge mesh
        wanted = QSurfaceFormat()
        wanted.setDepthBufferSize(24)
        wanted.setSamples(SAMPLES)
        self.setFormat(wanted)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMinimumSize(200, 160)
        self.setAccessibleName("3D view of the mesh")
        self.setAccessibleDescription("Arrows orbit, Shift and arrows pan, Enter inspects the triangle in the middle.")
        theme.notifier().changed.connect(self.update)

    def reset_camera(self, *, z_up: bool) -> None:
        self.camera = Camera(z_up=z_up)
        if self.picture.surface and self.picture.surface.facing is not None:
            self.camera.face(self.picture.surface.facing)
        self.fit()

    def set_camera(self, camera: Camera, *, fitted: bool) -> None:
        self.camera, self.fitted, self._anchor = camera, fitted, None
        if fitted:
            self.fit()
        self.update()

    def fit(self) -> None:
        """The model stays fitted through resizes, until the camera is moved."""
        if self.picture.surface:
            self.camera.fit(self.picture.surface.outline, self.width() / self.height())
        self.fitted, self._anchor = True, None
        self.update()

    def zoom(self, factor: float, towards: Floats | None = None) -> None:
        self.camera.zoom(factor, towards)
        self._moved()

    def look_at(self, triangle: int) -> None:
        """Turn to a triangle, and come close enough to see it."""
        if self.picture.surface:
            corners = self.picture.surface.corners[triangle].astype(np.float64)
            self.camera.face(np.cross(corners[1] - corners[0], corners[2] - corners[0]))
            self.camera.target = corners.mean(axis=0)
            self.zoom(max(1.0, self.camera.distance / max(CLOSE_UP * float(np.ptp(corners, axis=0).max()), 1e-9)))

    def hit_at(self, position: QPointF) -> Hit | None:
        surface, flags = self.picture.surface, self.picture.flags
        hidden = None if flags is None else flags >= Flag.HIDDEN.value
        return surface.pick(self.camera.eye, self.camera.ray(self._place(position)), hidden) if surface else None

    def photograph(self) -> QImage:
        """What is on show, finer than on a plain screen and with no triangle picked."""
        image = None
        if self._renderer:
            self.makeCurrent()
            picture, scale = replace(self.picture, picked=None), max(PHOTOGRAPH_SCALE, self.devicePixelRatioF())
            image = self._renderer.photograph(picture, self.camera, self.width(), self.height(), scale)
            self.doneCurrent()
        return (self.grabFramebuffer() if image is None else image).convertToFormat(QImage.Format.Format_RGB32)

    def position_of(self, point: Floats) -> QPointF:
        x, y, _ = self.camera.project(point[None])[0] * self.height() / 2
        return QPointF(self.width() / 2 + x, self.height() / 2 - y)

    def initializeGL(self) -> None:
        self.context().aboutToBeDestroyed.connect(self._release, Qt.ConnectionType.DirectConnection)
        try:
            self._renderer = Renderer(self.context())
        except GraphicsError:
            self.failed.emit()

    def resizeGL(self, width: int, height: int) -> None:
        if self.fitted:
            self.fit()

    def paintGL(self) -> None:
        try:
            if self._renderer:
                self._renderer.draw(self.picture, self.camera, self.width(), self.height(), self.devicePixelRatioF())
        except GraphicsError:
            self.failed.emit()

    def hideEvent(self, event: QHideEvent) -> None:
        """A texture must not outlive its context, and a widget that is being destroyed hears nothing of that."""
        if self._renderer and self.picture.images:
            self.makeCurrent()
            self._renderer.release_textures()
            self.doneCurrent()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pressed = self._last = event.position()
        self._dragged = False

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._dragged |= (event.position() - self._pressed).manhattanLength() >= QApplication.startDragDistance() / 2
        if self._dragged and event.buttons():
            shift = self._place(event.position()) - self._place(self._last)
            self._last = event.position()
            self._move(shift, event.buttons() != Qt.MouseButton.LeftButton or _shifted(event))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if not self._dragged and event.button() in (Qt.MouseButton.LeftButton, Qt.MouseButton.RightButton):
            self.picked.emit(self.hit_at(event.position()))
            if event.button() == Qt.MouseButton.RightButton:
                self.menu_requested.emit(event.globalPosition().toPoint())

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        """The point becomes the pivot."""
        self.mousePressEvent(event)
        if event.button() == Qt.MouseButton.LeftButton and (hit := self.hit_at(event.position())):
            self._dragged = True
            self.camera.distance = float((self.camera.eye - hit.point) @ self.camera.axes[2])
            self.camera.target = hit.point
            self._moved()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        """The mouse's menu waits for the release, since a drag with that button pans."""
        if event.reason() == QContextMenuEvent.Reason.Keyboard:
            self.menu_requested.emit(self.mapToGlobal(self.rect().center()))

    def wheelEvent(self, event: QWheelEvent) -> None:
        self._zoom_at(event.position(), math.pow(ZOOM_STEP, event.angleDelta().y() / 120))

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QNativeGestureEvent) and event.gestureType() == Qt.NativeGestureType.ZoomNativeGesture:
            self._zoom_at(event.position(), math.exp(event.value()))
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in ARROWS:
            self._move(KEY_STEP * np.array(ARROWS[Qt.Key(event.key())], float), _shifted(event))
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.picked.emit(self.hit_at(QPointF(self.width() / 2, self.height() / 2)))
        else:
            super().keyPressEvent(event)

    def _place(self, position: QPointF) -> Floats:
        place: Floats = np.array([2 * position.x() - self.width(), self.height() - 2 * position.y()]) / self.height()
        return place

    def _move(self, shift: Floats, pans: bool) -> None:
        if pans:
            self.camera.pan(shift)
        else:
            self.camera.orbit(*(-ORBIT_RADIANS * shift).tolist())
        self._anchor = None
        self._moved()

    def _zoom_at(self, position: QPointF, factor: float) -> None:
        """Towards the surface under the pointer, so the camera never passes through it."""
        camera = self.camera
        if self._anchor is None or (self.position_of(self._anchor) - position).manhattanLength() > 0.01:
            hit = self.hit_at(position)
            self._anchor = hit.point if hit else camera.eye + camera.distance * camera.ray(self._place(position))
        self.zoom(factor, self._anchor)

    def _moved(self) -> None:
        self.fitted = False
        self.update()
        self.moved.emit()

    @Slot()
    def _release(self) -> None:
        if self._renderer:
            self.makeCurrent()
            self._renderer.release()
            self._renderer = None
            self.doneCurrent()


def _shifted(event: QKeyEvent | QMouseEvent) -> bool:
    return bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
