"""The cached picture of the graph, redrawn a few milliseconds at a time.

A small graph is redrawn within one frame. For a large one the last finished picture is shown, shifted and scaled to
the camera, until the next is ready; it has a margin beyond the window, so panning seldom uncovers its edge.
After a pan, the next picture is the last one shifted, and only the strips that come into view are drawn.
"""

import math
import time
from dataclasses import dataclass, replace

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QImage, QPainter

from ...layout.units import Points
from ...painting.batches import Steps, draw_lines, finish, pen, snapped
from ...painting.layers import paint_layers
from ...scene.camera import Camera
from ...scene.layers import Stage
from ...scene.picture import Picture
from .scene import GRID, CanvasScene

SMALL = 700  # vertices and edges
SLICE_SECONDS = 0.004
MARGIN = 0.3  # of the window, on each side
SEAM = 16  # pixels by which a new strip overlaps the old picture, whose rim may hold a misplaced letter


@dataclass(frozen=True)
class View:
    """What should be on the screen."""

    scene: CanvasScene
    camera: Camera
    width: int
    height: int
    ratio: float

    @property
    def small(self) -> bool:
        return self.scene.drawing.vertex_count + len(self.scene.geometry.edges) <= SMALL

    def pan_from(self, other: "View") -> Points | None:
        """How far the camera moved, in pixels. None if anything else differs."""
        shift = np.array([self.camera.x - other.camera.x, self.camera.y - other.camera.y])
        return shift if self._all_but_pan() == other._all_but_pan() else None

    def _all_but_pan(self) -> tuple[object, ...]:
        return self.scene, self.camera.scale, self.camera.boost, self.width, self.height, self.ratio


class _Render:
    def __init__(self, view: View, spare: QImage | None, last: "_Render | None") -> None:
        shift = view.pan_from(last.view) if last and not view.small else None
        if last and shift is not None:
            shift = snapped(shift, view.ratio)
            view = replace(view, camera=last.view.camera.panned(shift))
        self.view: View = view
        window = np.array([view.width, view.height])
        self.margin = snapped(window * (0 if view.small else MARGIN), view.ratio)
        self.size = window + 2 * self.margin
        self.camera = view.camera.panned(self.margin)
        width, height = np.ceil(self.size * view.ratio).astype(int).tolist()
        fits = spare is not None and (spare.width(), spare.height()) == (width, height)
        self.image = spare if spare is not None and fits else QImage(width, height, QImage.Format.Format_RGB32)
        self.image.setDevicePixelRatio(view.ratio)
        if last and shift is not None and (abs(shift) < self.size / 2).all():
            self.steps = self._scroll(last.image, shift)
        else:
            self.steps = self._paint(np.zeros(2), self.size)

    def serves(self, view: View) -> bool:
        """Whether this can stand for `view`: all is the same but a pan that leaves half of the margin."""
        shift = view.pan_from(self.view)
        return shift is not None and bool((abs(shift) <= self.margin / 2).all())

    def patch(self, scene: CanvasScene, box: Points) -> None:
        """Become a picture of `scene`, which differs from this one's only within the world box."""
        self.view = replace(self.view, scene=scene)
        low, high = np.clip(self.camera.to_screen(box), 0, self.size)
        finish(self._paint(np.floor(low), np.ceil(high)))

    def _scroll(self, image: QImage, shift: Points) -> Steps:
        with QPainter(self.image) as painter:
            painter.drawImage(QPointF(*shift), image)
        yield
        for axis in np.flatnonzero(shift):
            low, high = np.zeros(2), self.size.copy()
            if shift[axis] > 0:
                high[axis] = shift[axis] + SEAM
            else:
                low[axis] = high[axis] + shift[axis] - SEAM
            yield from self._paint(low, high)

    def _paint(self, low: Points, high: Points) -> Steps:
        scene, area = self.view.scene, QRectF(QPointF(*low), QPointF(*high))
        picture = Picture(scene, self.camera)
        box = self.camera.to_world(np.array([low - picture.overhang, high + picture.overhang]))
        vertices = np.sort(scene.geometry.vertices_in(*box))
        yield
        edges = np.sort(scene.geometry.edges_near(*box))
        yield
        if scene.lifted:
            vertices = vertices[~np.isin(vertices, scene.lifted.vertices, kind="table")]
            edges = edges[~np.isin(edges, scene.lifted.edges, kind="table")]
        with QPainter(self.image) as painter:
            painter.setClipRect(area.toAlignedRect())
            painter.fillRect(area.toAlignedRect(), QColor(scene.palette.canvas))
            yield
            if scene.grid:
                yield from draw_lines(painter, _grid_lines(self.camera, self.size), pen(scene.palette.grid, 1))
            yield from paint_layers(painter, picture.graph(vertices, edges), Stage(scene.geometry, self.camera))


def _grid_lines(camera: Camera, size: Points) -> Points:
    """Every line of the snap grid, or every fifth, twenty-fifth and so on as they crowd."""
    step = GRID * camera.scale
    step *= 5 ** max(0, math.ceil(math.log(10 / step, 5)))
    upright = [[(x, 0), (x, size[1])] for x in np.arange(camera.x % step, size[0], step)]
    level = [[(0, y), (size[0], y)] for y in np.arange(camera.y % step, size[1], step)]
    return np.floor(upright + level) + 0.5


class Backdrop:
    def __init__(self) -> None:
        self._shown: _Render | None = None
        self._next: _Render | None = None
        self._spare: QImage | None = None

    @property
    def scene(self) -> CanvasScene | None:
        """The scene of the picture that `paint` shows."""
        return self._shown.view.scene if self._shown else None

    def clear(self) -> None:
        if self._next:
            self._next.steps.close()
        self._shown = self._next = None

    def is_current(self, view: View) -> bool:
        return self._next is None and self._shown is not None and self._shown.serves(view)

    def patch(self, before: View, scene: CanvasScene, box: Points) -> None:
        """A short cut to `scene`, if the picture shows `before` and the two differ only within the world box."""
        if self._shown and self.is_current(before):
            self._shown.patch(scene, box)

    def advance(self, view: View) -> bool:
        """Work towards `view`, and say whether there is a new picture to show.

        A picture that was begun is finished even if outdated, or a stream of changes would never show any.
        """
        if self.is_current(view):
            return False
        if view.small and self._next:
            self.clear()
        if self._next is None:
            self._next, self._spare = _Render(view, self._spare, self._shown), None
        deadline = time.perf_counter() + SLICE_SECONDS
        for _ in self._next.steps:
            if not view.small and time.perf_counter() > deadline:
                return False
        self._spare = self._shown.image if self._shown else None
        self._shown, self._next = self._next, None
        return True

    def paint(self, painter: QPainter, view: View) -> None:
        shown, window = self._shown, QRectF(0, 0, view.width, view.height)
        if shown is None:
            painter.fillRect(window, QColor(view.scene.palette.canvas))
            return
        corners = view.camera.to_screen(shown.camera.to_world(np.array([(0, 0), shown.size])))
        target = QRectF(QPointF(*corners[0]), QPointF(*corners[1]))
        if not target.adjusted(-0.5, -0.5, 0.5, 0.5).contains(window):
            painter.fillRect(window, QColor(view.scene.palette.canvas))
        if shown.camera.scale == view.camera.scale:
            painter.drawImage(QPointF(*snapped(corners[0], view.ratio)), shown.image)
        else:
            painter.drawImage(target, shown.image)
