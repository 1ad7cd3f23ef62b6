"""Any scene in a widget, fitted to it. For graphs small enough to paint in every frame; the canvas is for the rest."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import QEvent, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from .. import theme
from ..layout.units import Ids, Points
from ..scene import Scene
from ..scene.camera import Camera
from ..scene.layers import Stage
from ..scene.palette import DARK, LIGHT, Palette
from ..scene.picture import Picture, fitting_camera
from .batches import finish
from .layers import paint_layers

_NOTHING: Ids = np.empty(0, np.intp)


def current_palette() -> Palette:
    return DARK if theme.current().dark else LIGHT


class SceneView(QWidget):
    """Follows the theme. `pointed` gives the vertex and the edge under the pointer, of which one or both are None."""

    pointed = Signal(object, object)

    def __init__(self, parent: QWidget | None = None, *, margin: float = 24) -> None:
        super().__init__(parent)
        self.scene: Scene | None = None
        self._frame: Scene | None = None
        self._margin = margin
        self._highlighted = (_NOTHING, _NOTHING)
        self._pointed: tuple[int | None, int | None] = (None, None)
        self.setMouseTracking(True)
        theme.notifier().changed.connect(self._follow_theme)

    def set_scene(self, scene: Scene | None, frame: Scene | None = None) -> None:
        """The view is fitted to `frame`, if given, so that it keeps still while the scene changes."""
        self.scene, self._frame = scene and replace(scene, palette=current_palette()), frame
        self._pointed = (None, None)
        self.highlight()

    def highlight(self, vertices: Ids = _NOTHING, edges: Ids = _NOTHING) -> None:
        self._highlighted = (np.asarray(vertices, np.intp), np.asarray(edges, np.intp))
        self.update()

    @property
    def camera(self) -> Camera:
        fitted, low = self._frame or self.scene, np.full(2, self._margin, float)
        return fitting_camera(fitted, low, np.array([self.width(), self.height()]) - low) if fitted else Camera()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(current_palette().canvas))
            if scene := self.scene:
                camera = self.camera
                picture = Picture(scene, camera)
                layers = [*picture.whole(), *picture.highlight(*self._highlighted, scene.palette.hover)]
                finish(paint_layers(painter, layers, Stage(scene.geometry, camera)))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self.scene:
            pixel: Points = np.array([event.position().x(), event.position().y()])
            stage = Stage(self.scene.geometry, self.camera)
            vertex = stage.vertex_at(pixel)
            self._point(vertex, stage.edge_at(pixel) if vertex is None else None)

    def leaveEvent(self, event: QEvent) -> None:
        self._point(None, None)

    def _point(self, vertex: int | None, edge: int | None) -> None:
        if (vertex, edge) != self._pointed:
            self._pointed = (vertex, edge)
            self.pointed.emit(vertex, edge)

    def _follow_theme(self) -> None:
        self.set_scene(self.scene, self._frame)
