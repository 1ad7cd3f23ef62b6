"""The showing half of the canvas: the camera, the scene, and painting them."""

from dataclasses import replace
from typing import Any

import numpy as np
from PySide6.QtCore import QPoint, QRect, Qt, QTimer
from PySide6.QtGui import QHideEvent, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QWidget

from ... import theme
from ...layout.units import Points
from ...painting.batches import finish
from ...painting.layers import paint_layers
from ...painting.view import current_palette
from ...scene import Overlay
from ...scene.camera import Camera
from ...scene.geometry import Geometry
from ...scene.layers import Stage
from ...scene.picture import Picture, fitting_camera
from ..document import GraphDocument, Selection
from ..drawing import Ids
from .backdrop import Backdrop, View
from .foreground import Foreground
from .scene import GRID, CanvasScene

PATCHED = 1500  # edges; where a lift touches more, the whole picture is redrawn between events
FIT_MARGINS = (44, 44, 44, 76)  # left, top, right, bottom, where the hint is


class Surface(QWidget):
    def __init__(self, document: GraphDocument, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.document = document
        self.camera = Camera()
        self.hover = Selection()
        self.scene = CanvasScene.first(document.drawing, current_palette(), document.aim)
        self._carried: Geometry | None = None
        self._dropped = Selection()
        self._fitted = True
        self._reached = QRect()
        self._backdrop, self._foreground = Backdrop(), Foreground()
        self._drawing_on = QTimer(self, singleShot=True, interval=0)
        self._drawing_on.timeout.connect(self._draw_on)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setMinimumSize(240, 200)
        document.changed.connect(self._follow_edit)
        document.replaced.connect(self._start_afresh)
        document.selection_changed.connect(self.update)
        document.degree_changed.connect(lambda: self.restyle(degree=document.aim))
        theme.notifier().changed.connect(self._follow_theme)

    @property
    def settled(self) -> bool:
        """Whether the picture on the screen is up to date."""
        return self._backdrop.is_current(self._view())

    @property
    def centre(self) -> Points:
        return np.array([self.width() / 2, self.height() / 2])

    def restyle(self, **fields: Any) -> None:
        """Change fields of the scene."""
        self.scene = replace(self.scene, **fields)
        self.update()

    def set_overlay(self, overlay: Overlay | None) -> None:
        self.restyle(overlay=overlay or Overlay())

    def set_hover(self, hover: Selection) -> None:
        if len(hover) != len(self.hover) or not hover.holds(self.hover):
            self.hover = hover
            self.update()

    def set_camera(self, camera: Camera) -> None:
        self.camera, self._fitted = camera, False
        self.update()

    def zoom(self, factor: float, about: Points | None = None) -> None:
        self.set_camera(self.camera.zoomed(factor, self.centre if about is None else about))

    def fit(self) -> None:
        """Show the whole graph, and keep doing so as the window is resized, until the user pans, zooms or edits."""
        low, high = np.array(FIT_MARGINS[:2], float), 2 * self.centre - FIT_MARGINS[2:]
        self.set_camera(fitting_camera(self.scene, low, high))
        self._fitted = True

    def shows(self, points: Points) -> bool:
        """Whether all these world points are in view."""
        return bool((abs(self.camera.to_screen(points) - self.centre) <= self.centre).all())

    def reveal(self, point: Points) -> None:
        """Pan to a world point if it is out of view."""
        if not self.shows(point):
            self.set_camera(self.camera.panned(self.centre - self.camera.to_screen(point)))

    def snap(self, point: Points) -> Points:
        return np.rint(point / GRID) * GRID if self.scene.grid else point

    def vertex_at(self, pixel: Points) -> int | None:
        return Stage(self.scene.geometry, self.camera).vertex_at(pixel)

    def edge_at(self, pixel: Points) -> int | None:
        return Stage(self.scene.geometry, self.camera).edge_at(pixel)

    def hit(self, pixel: Points) -> Selection:
        """The vertex under a pixel, or else the edge, or nothing."""
        if (vertex := self.vertex_at(pixel)) is not None:
            return Selection.of(vertex)
        edge = self.edge_at(pixel)
        return Selection() if edge is None else Selection.of(edges=edge)

    def lift(self, vertices: Ids) -> None:
        """Take vertices and their edges off the cached picture, ready to be carried."""
        before, lifted = (
            self._view(),
            Selection(vertices, self.scene.drawn_among(self.scene.drawing.edges_at(vertices))),
        )
        self.restyle(lifted=lifted)
        box = self._box(self.scene.geometry)
        if len(self.scene.geometry.edges_near(*box)) <= PATCHED:
            self._backdrop.patch(before, self.scene, box)

    def carry(self, shift: Points) -> None:
        """Show the lifted vertices that far from their places. Only what they leave and reach is repainted."""
        scene, vertices = self.scene, self.scene.lifted.vertices
        positions = self._carried.positions if self._carried else scene.drawing.positions.copy()
        positions[vertices] = scene.drawing.positions[vertices] + shift
        self._carried = scene.geometry.moved(positions)
        corners = np.clip(self.camera.to_screen(self._box(self._carried)), 0, 2 * self.centre).astype(int).tolist()
        reached = QRect(QPoint(*corners[0]), QPoint(*corners[1]))
        self.update(reached | self._reached)
        self._reached = reached

    def put_down(self) -> None:
        self._carried = None
        if self.scene.lifted:
            self._dropped = self.scene.lifted
            self.restyle(lifted=Selection())

    def paintEvent(self, event: QPaintEvent) -> None:
        view = self._view()
        if view.small:
            self._backdrop.advance(view)
        elif not self._backdrop.is_current(view):
            self._drawing_on.start()
        with QPainter(self) as painter:
            self._backdrop.paint(painter, view)
            geometry = self._carried or self.scene.geometry
            layers = self._foreground.layers(
                view, geometry.positions, self._loose(), self.document.selection, self.hover
            )
            finish(paint_layers(painter, layers, Stage(geometry, self.camera)))
            self.paint_over(painter)

    def paint_over(self, painter: QPainter) -> None:
        """For subclasses: paint on top of everything."""

    def resizeEvent(self, event: QResizeEvent) -> None:
        if self._fitted:
            self.fit()

    def hideEvent(self, event: QHideEvent) -> None:
        self._drawing_on.stop()
        self._backdrop.clear()

    def _view(self) -> View:
        return View(self.scene, self.camera, self.width(), self.height(), self.devicePixelRatioF())

    def _draw_on(self) -> None:
        if self._backdrop.advance(self._view()):
            self.update()
        elif not self.settled:
            self._drawing_on.start()

    def _loose(self) -> Selection:
        """What is being dragged, or was just dropped and is not yet in its new place in the cached picture."""
        cached = self._backdrop.scene
        if not self.scene.lifted and cached and (cached.lifted or cached.body.geometry is not self.scene.body.geometry):
            return self._dropped
        return self.scene.lifted

    def _box(self, geometry: Geometry) -> Points:
        """The corners of a world box that holds everything drawn for the lifted part."""
        lines, curves = geometry.shapes(self.scene.lifted.edges)
        points = np.concatenate(
            [geometry.positions[self.scene.lifted.vertices], lines.reshape(-1, 2), curves.reshape(-1, 2)]
        )
        overhang = Picture(self.scene, self.camera).overhang / self.camera.scale
        return np.array([points.min(axis=0) - overhang, points.max(axis=0) + overhang])

    def _follow_edit(self) -> None:
        if self.document.drawing.ends is not self.scene.drawing.ends:
            self._dropped = Selection()
        self.scene, self.hover = self.scene.redrawn(self.document.drawing), Selection()
        if self.scene.degree != self.document.aim:
            self.restyle(degree=self.document.aim)
        self._fitted = False
        self.put_down()
        self.update()

    def _start_afresh(self) -> None:
        self._backdrop.clear()
        self.set_overlay(None)
        self.fit()

    def _follow_theme(self) -> None:
        self.restyle(palette=current_palette())
