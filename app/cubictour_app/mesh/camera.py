"""A turntable camera for a model that fits in the unit sphere. No Qt.

A place on the screen is given in half-heights from the middle of the view, with y pointing up.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

SLOPE = math.tan(math.radians(15))  # of half the field of view
FILL = 0.8  # of the view that a fitted model takes
NEAREST, FARTHEST = 1e-4, 100.0
HOME_YAW, HOME_PITCH = math.radians(28), math.radians(35)


@dataclass
class Camera:
    target: Floats = field(default_factory=lambda: np.zeros(3))
    distance: float = 4.5
    yaw: float = HOME_YAW
    pitch: float = HOME_PITCH
    z_up: bool = False

    def stored(self, *, fitted: bool) -> dict[str, Any]:
        """For a document. Where a fitted camera stands depends on the size of the view, so that is left out."""
        place = {} if fitted else {"target": self.target.tolist(), "distance": float(self.distance)}
        return {"yaw": float(self.yaw), "pitch": float(self.pitch), "z_up": self.z_up, **place}

    @classmethod
    def restored(cls, stored: Mapping[str, Any]) -> "Camera | None":
        """None unless it is what `stored` gives."""
        try:
            numbers = [stored["yaw"], stored["pitch"], stored.get("distance", 1), *stored.get("target", (0, 0, 0))]
            yaw, pitch, distance, x, y, z = map(float, numbers)
        except (KeyError, TypeError, ValueError, OverflowError):
            return None
        if not all(abs(number) < 1e9 for number in (yaw, pitch, distance, x, y, z)):
            return None
        return cls(np.array([x, y, z]), min(max(distance, NEAREST), FARTHEST), yaw, pitch, stored.get("z_up") is True)

    @property
    def axes(self) -> Floats:
        """Rows: the screen's right, its up, and the direction towards the viewer."""
        sin_yaw, cos_yaw, sin_pitch, cos_pitch = (f(a) for a in (self.yaw, self.pitch) for f in (math.sin, math.cos))
        right = np.array([cos_yaw, 0, -sin_yaw])
        back = np.array([sin_yaw * cos_pitch, sin_pitch, cos_yaw * cos_pitch])
        axes: Floats = np.array([right, np.cross(back, right), back]) @ self._upright
        return axes

    @property
    def eye(self) -> Floats:
        eye: Floats = self.target + self.distance * self.axes[2]
        return eye

    @property
    def _upright(self) -> Floats:
        return np.array([[1.0, 0, 0], [0, 0, 1], [0, -1, 0]]) if self.z_up else np.eye(3)

    def view_matrix(self) -> Floats:
        matrix = np.eye(4)
        matrix[:3] = np.column_stack([self.axes, -self.axes @ self.eye])
        return matrix

    def projection(self, aspect: float) -> Floats:
        """The depth range hugs the model."""
        depth = float(self.axes[2] @ self.eye)
        near = max(depth - 1.1, self.distance / 200)
        far = max(depth + 1.1, 2 * near)
        matrix = np.diag([1 / (SLOPE * aspect), 1 / SLOPE, (far + near) / (near - far), 0])
        matrix[2, 3], matrix[3, 2] = 2 * far * near / (near - far), -1
        return matrix

    def project(self, points: Floats) -> Floats:
        """The place of each point on the screen, and its depth."""
        seen = (points - self.eye) @ self.axes.T
        depth = -seen[:, 2:]
        return np.hstack([seen[:, :2] / (SLOPE * depth), depth])

    def ray(self, place: Floats) -> Floats:
        """The direction from the eye through a place on the screen."""
        direction: Floats = np.append(SLOPE * place, -1) @ self.axes
        return direction

    def orbit(self, yaw: float, pitch: float) -> None:
        self.yaw += yaw
        self.pitch = min(max(self.pitch + pitch, -math.pi / 2), math.pi / 2)

    def pan(self, shift: Floats) -> None:
        """Move the model by `shift` on the screen."""
        self.target = self.target - SLOPE * self.distance * shift @ self.axes[:2]

    def zoom(self, factor: float, towards: Floats | None = None) -> None:
        """Magnify. The point `towards` keeps its place on the screen."""
        distance = min(max(self.distance / factor, NEAREST), FARTHEST)
        if towards is not None:
            self.target = towards + (self.target - towards) * distance / self.distance
        self.distance = distance

    def face(self, normal: Floats) -> None:
        """Look at the side that `normal` points out of."""
        x, y, z = self._upright @ normal
        self.yaw, self.pitch = math.atan2(x, z), math.atan2(y, math.hypot(x, z))

    def fit(self, points: Floats, aspect: float) -> None:
        """Come as close as still shows all the points, without turning."""
        seen = points @ self.axes.T
        slopes = SLOPE * FILL * np.array([aspect, 1])
        widening = seen[:, 2:] * slopes  # The sides of the view are planes; each is pushed in until it meets a point.
        high, low = (seen[:, :2] + widening).max(axis=0), (seen[:, :2] - widening).min(axis=0)
        eye_depth, middle_depth = ((high - low) / (2 * slopes)).max(), (seen[:, 2].min() + seen[:, 2].max()) / 2
        self.target = np.append((high + low) / 2, middle_depth) @ self.axes
        self.distance = max(float(eye_depth - middle_depth), NEAREST)
