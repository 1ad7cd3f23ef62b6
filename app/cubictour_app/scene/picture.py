"""A scene as layers, from the bottom up, at the level of detail that suits a camera."""

import numpy as np

from ..layout.units import Ids, Points
from .camera import Camera
from .layers import Anchors, Disc, Pen, Stamps, Strokes
from .looks import RINGS, Layers, Looks
from .model import Scene
from .texts import FEW_LABELS, LONGEST_LABEL, Lettering, has_edge_texts

TEXT = 7.5  # the radius of a vertex, in pixels, from which there is text
MOST_TEXTS = 4000
INNER_LABEL = 4  # characters; a longer label seldom fits inside its vertex


class Picture:
    """A figure asks for a `thorough` picture, which leaves nothing out for the sake of speed."""

    def __init__(self, scene: Scene, camera: Camera, *, thorough: bool = False) -> None:
        self._scene, self._radius, self._thorough = scene, camera.radius, thorough
        self._looks, self._lettering = Looks(scene, camera.radius, thorough), Lettering(scene, camera, thorough)

    @property
    def overhang(self) -> float:
        """How many pixels a halo or a label can reach beyond its vertex or edge."""
        if self._radius < TEXT:
            return 2 * self._radius + 8
        return LONGEST_LABEL + 30 if self._lettering.has_outer_labels else 50

    def whole(self) -> Layers:
        return self.graph(np.arange(self._scene.vertex_count), self._scene.geometry.edges)

    def graph(self, vertices: Ids, edges: Ids, *, insist: bool = False) -> Layers:
        """With `insist`, texts are drawn even where they overlap."""
        yield from self._looks.halos(vertices, edges)
        yield from self._looks.edges(edges)
        yield from self._looks.vertices(vertices)
        if self._radius >= RINGS:
            yield from self._looks.signs(vertices, edges)
        if self._radius >= TEXT and (self._thorough or len(vertices) + len(edges) <= MOST_TEXTS):
            yield from self._lettering.layers(vertices, edges, insist)

    def highlight(self, vertices: Ids, edges: Ids, colour: str) -> Layers:
        """For painting over the finished graph. Edges are painted again on their band, so they keep their colour.

        A single vertex or edge shows its text even if that was left out for want of room.
        """
        radius, single = self._radius, len(vertices) + len(edges) == 1
        if len(edges):
            yield Strokes("highlight", edges, Pen(self._looks.tint(colour), self._looks.bold + min(8, radius + 2)))
            yield from self.graph(np.unique(self._scene.geometry.ends[edges]), edges, insist=single)
        elif single and radius >= TEXT:
            yield from self._lettering.layers(vertices, edges, True)
        ring = Disc(radius + min(4, radius + 1), colour, Pen(colour, min(3, max(1.2, radius / 3))), opacity=0.14)
        yield Stamps("highlight", Anchors(vertices), ring)

    def left_out(self) -> tuple[int, int]:
        """How many labels and how many weights the whole picture has no room for."""
        scene = self._scene
        if self._radius >= TEXT:
            return self._lettering.left_out()
        return scene.labels * scene.vertex_count, has_edge_texts(scene) * len(scene.geometry.edges)


def fitting_camera(scene: Scene, low: Points, high: Points) -> Camera:
    """Shows the whole scene within the screen rectangle from `low` to `high`, with room for long labels."""
    geometry, labels = scene.geometry, scene.body.labels
    wordy = len(labels) <= FEW_LABELS and any(len(label) > INNER_LABEL for label in labels)
    for_labels = np.array([wordy * min(LONGEST_LABEL - 20, (high[0] - low[0]) / 7), 0])
    return boosted(Camera.fitting(geometry.outline(), low + for_labels, high - for_labels), scene)


def boosted(camera: Camera, scene: Scene) -> Camera:
    """With vertices as large as there is room for, unless they would hide loops."""
    geometry = scene.geometry
    ends = geometry.ends[geometry.edges]
    return camera if (ends[:, 0] == ends[:, 1]).any() else camera.boosted(geometry.positions)
