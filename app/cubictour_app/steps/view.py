"""What fills the window in Steps: a place for the graph, the reduced graph beside it, a legend, and the tree below."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import Qt, QVariantAnimation, Signal
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QWheelEvent
from PySide6.QtWidgets import QGridLayout, QLabel, QSizePolicy, QSplitter, QWidget

import cubictour as ct

from ..painting.batches import finish
from ..painting.layers import paint_layers
from ..painting.view import SceneView, current_palette
from ..scene import Body, Overlay, Scene
from ..scene.camera import Camera
from ..scene.layers import Stage
from ..scene.picture import Picture
from ..widgets.builders import plain_label
from .moment import Motion, Pane
from .scenes import LEGEND
from .tree_view import TreeView

LEG_MILLISECONDS = 850
LEAST_ZOOM = 0.55  # at which labels still fit
SAMPLE = 40  # pixels of an edge in the legend


class ReducedView(SceneView):
    """Seen through the camera that it is given, so that a vertex lies where it does in the graph beside it."""

    wheeled = Signal(object)

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.pane: Pane | None = None
        self._camera = Camera()
        self._motion: Motion | None = None
        self._clock = QVariantAnimation(self)
        self._clock.setStartValue(0.0)
        self._clock.valueChanged.connect(self._move)
        self._clock.finished.connect(lambda: self.show_pane(self.pane))
        self.setAccessibleName("The reduced graph")

    @property
    def camera(self) -> Camera:
        return self._camera

    @property
    def moving(self) -> bool:
        return self._motion is not None

    def follow(self, camera: Camera, crowded: bool) -> None:
        """Vertices are smaller in a `crowded` picture."""
        if crowded:
            camera = replace(camera, boost=min(camera.boost, max(1, LEAST_ZOOM / camera.scale)))
        if camera != self._camera:
            self._camera = camera
            self.update()

    def show_pane(self, pane: Pane | None, motion: Motion | None = None) -> None:
        self._clock.stop()
        self.pane, self._motion = pane, motion
        self.set_scene(motion.scene if motion else pane.scene if pane else None)
        if motion:
            self._clock.setEndValue(float(len(motion.stops)))
            self._clock.setDuration(LEG_MILLISECONDS * len(motion.stops))
            self._clock.setCurrentTime(0)
            self._clock.start()

    def meaning(self, vertex: int | None, edge: int | None) -> tuple[list[int], list[int]]:
        """The vertices and edges of the user's graph that one of this picture stands for."""
        if self.pane is None or self.moving:
            return [], []
        return [] if vertex is None else [*self.pane.vertices[vertex]], [] if edge is None else [*self.pane.edges[edge]]

    def mark(self, vertices: set[int], edges: set[int]) -> None:
        """Highlight what stands for any of these vertices and edges of the user's graph."""
        if self.pane and not self.moving:
            self.highlight(
                np.flatnonzero([not vertices.isdisjoint(own) for own in self.pane.vertices]),
                np.flatnonzero([not edges.isdisjoint(own) for own in self.pane.edges]),
            )

    def wheelEvent(self, event: QWheelEvent) -> None:
        self.wheeled.emit(event)

    def _move(self, time: float) -> None:
        if self._motion:
            self.set_scene(self._motion.at(time))


class Legend(QWidget):
    """One line, which shrinks to fit."""

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setFixedHeight(28)
        self._body = Body.of(ct.Graph([(0, 1)]), np.array([(0.0, 0), (SAMPLE, 0)]))

    def paintEvent(self, event: QPaintEvent) -> None:
        palette, metrics = current_palette(), self.fontMetrics()
        widths = [SAMPLE + 28 + metrics.horizontalAdvance(words) for words in LEGEND]
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(palette.canvas))
            painter.translate(self.width() / 2, self.height() / 2)
            painter.scale(scale := min(1, self.width() / (sum(widths) + 10)), scale)
            x = 10 - sum(widths) // 2
            for (words, marks), width in zip(LEGEND.items(), widths, strict=True):
                scene = Scene(self._body, Overlay(dict.fromkeys(marks, (0,))), palette=palette)
                camera = Camera(1, x, 0)
                layers = Picture(scene, camera).graph(np.arange(0), np.arange(1))
                finish(paint_layers(painter, layers, Stage(scene.geometry, camera)))
                painter.setFont(self.font())
                painter.setPen(QColor(palette.label))
                painter.drawText(x + SAMPLE + 10, metrics.capHeight() // 2, words)
                x += width


class StepsView(QSplitter):
    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(Qt.Orientation.Vertical, parent)
        self.reduced, self.tree = ReducedView(), TreeView()
        self.title = _title("The reduced graph")
        pictures, below = QWidget(), QWidget()
        self._grid = _grid(pictures)
        self._grid.addWidget(_title("The graph"), 0, 0)
        self._grid.addWidget(self.title, 0, 1)
        self._grid.addWidget(self.reduced, 1, 1)
        self._grid.addWidget(Legend(), 2, 0, 1, 2)
        self._grid.setColumnStretch(0, 1)
        grid = _grid(below)
        grid.addWidget(_title("The search tree"), 0, 0)
        grid.addWidget(self.tree, 1, 0)
        for place, (part, share) in enumerate(((pictures, 7), (below, 3))):
            self.addWidget(part)
            self.setStretchFactor(place, share)
        self.setCollapsible(0, False)
        self.setSizes([700, 310])
        self.show_reduced(True)

    def hold(self, canvas: QWidget) -> None:
        """Put the graph's own view beside the reduced graph."""
        self._grid.addWidget(canvas, 1, 0)
        canvas.show()

    def show_reduced(self, shown: bool) -> None:
        self._grid.setColumnStretch(1, int(shown))
        for part in (self.title, self.reduced):
            part.setVisible(shown)


def _grid(holder: QWidget) -> QGridLayout:
    grid = QGridLayout(holder)
    grid.setContentsMargins(0, 0, 0, 0)
    grid.setSpacing(1)
    grid.setRowStretch(1, 1)
    return grid


def _title(text: str) -> QLabel:
    label = plain_label(text, "heading", wrap=False)
    label.setContentsMargins(10, 3, 0, 3)
    label.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
    return label
