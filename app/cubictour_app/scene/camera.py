"""Which part of the world the canvas shows."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ..layout.units import VERTEX_RADIUS, Points, lengths

SCALES = (1e-4, 40.0)
MOST_BOOSTED = 300  # vertices
FIT_SCALE = 1.6  # fitting never enlarges more than this


@dataclass(frozen=True)
class Camera:
    """A world point p is drawn at p * scale + (x, y), in device-independent pixels."""

    scale: float = 1.0
    x: float = 0.0
    y: float = 0.0
    boost: float = 1.0  # vertices are sized as at this many times the scale

    @classmethod
    def fitting(cls, points: Points, low: Points, high: Points, largest: float = FIT_SCALE) -> Camera:
        """Show all the points within the screen rectangle from `low` to `high`."""
        first, last = (points.min(axis=0), points.max(axis=0)) if len(points) else (np.zeros(2), np.zeros(2))
        scale = float(np.min(np.maximum(high - low, 1) / np.maximum(last - first, 1e-9)))
        scale = min(scale, largest) if len(points) > 1 else 1.0
        return cls(scale, *((low + high) / 2 - (first + last) / 2 * scale).tolist())

    @property
    def radius(self) -> float:
        """Of a vertex, in pixels. It grows slower than the scale: labels stay legible far out, and modest close in."""
        scale = self.scale * self.boost
        return float(min(1.1 * VERTEX_RADIUS * scale**0.5, 1.5 * VERTEX_RADIUS * scale, 16))

    def boosted(self, points: Points) -> Camera:
        """With vertices enlarged towards a legible size, as far as the room between these points allows."""
        if not 1 < len(points) <= MOST_BOOSTED:
            return self
        nearest = np.sort(np.partition(lengths(points[:, None] - points), 1, axis=1)[:, 1])
        room = float(nearest[len(points) // 10]) / (3.8 * VERTEX_RADIUS)
        return replace(self, boost=max(1.0, min(room, 1 / self.scale)))

    def to_screen(self, points: Points) -> Points:
        return np.asarray(points * self.scale + (self.x, self.y))

    def to_world(self, points: Points) -> Points:
        return np.asarray((points - (self.x, self.y)) / self.scale)

    def panned(self, by: Points) -> Camera:
        return Camera(self.scale, self.x + float(by[0]), self.y + float(by[1]), self.boost)

    def zoomed(self, factor: float, about: Points) -> Camera:
        scale = min(max(self.scale * factor, min(SCALES[0], self.scale)), SCALES[1])
        x, y = (about - self.to_world(about) * scale).tolist()
        return Camera(scale, x, y, self.boost)
