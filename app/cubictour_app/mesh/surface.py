"""A mesh made ready for the view: scaled into the unit sphere, laid out for the GPU, and pickable. No Qt."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

import cubictour as ct

from .camera import Floats

Numbers = NDArray[np.integer]
Pair = tuple[int, int]

SAMPLED = 20_000


@dataclass(frozen=True)
class Hit:
    """Where a ray meets the surface, and the side of that triangle which is nearest."""

    triangle: int
    side: int
    point: Floats


class Surface:
    """`parents` gives for each triangle the one of the user's mesh that it lies in; they differ after splits.

    A dual edge is a pair of the user's triangles, the lower first.
    """

    def __init__(self, mesh: ct.Mesh, parents: Numbers | None = None) -> None:
        self.mesh = mesh
        self.opposite = mesh.opposite
        self.parents: Numbers = np.arange(mesh.triangle_count) if parents is None else parents
        centred = mesh.positions - (mesh.positions.min(axis=0) + mesh.positions.max(axis=0)) / 2
        centred /= np.abs(centred).max()
        self.points: Floats = centred / np.linalg.norm(centred, axis=1).max()
        self.corners = self.points.astype(np.float32)[mesh.triangles]
        sample = self.corners[:: mesh.triangle_count // SAMPLED + 1].astype(np.float64)
        normals = np.cross(sample[:, 1] - sample[:, 0], sample[:, 2] - sample[:, 0])
        areas = np.linalg.norm(normals, axis=1)
        self.typical_edge = float(np.sqrt(areas.mean()))
        flat = np.linalg.norm(normals.sum(axis=0)) > 0.98 * areas.sum()
        self.facing: Floats | None = normals.sum(axis=0) if flat else None

    @property
    def outline(self) -> Floats:
        """Enough of the points to fit the view to."""
        extremes = np.concatenate([self.points.argmin(axis=0), self.points.argmax(axis=0)])
        return np.vstack([self.points[:: len(self.points) // SAMPLED + 1], self.points[extremes]])

    def middle(self, triangle: int, side: int) -> Floats:
        middle: Floats = self.points[self.mesh.triangles[triangle, [side, (side + 1) % 3]]].mean(axis=0)
        return middle

    def dual_edge(self, triangle: int, side: int) -> Pair | None:
        """The one that crosses a side, unless that is on a boundary or inside a split triangle."""
        across = int(self.opposite[triangle, side])
        low, high = sorted(self.parents[[triangle, across // 3]].tolist())
        return (low, high) if across >= 0 and low != high else None

    def sides_of(self, pairs: list[Pair]) -> Numbers:
        """The sides that these dual edges cross, in both triangles."""
        if not pairs:
            return np.empty(0, np.intp)
        involved = np.zeros(len(self.parents), bool)
        involved[np.ravel(pairs)] = True
        wanted = set(pairs)
        triangles = np.flatnonzero(involved[self.parents]).tolist()
        return np.array(
            [3 * t + side for t in triangles for side in range(3) if self.dual_edge(t, side) in wanted], int
        )

    def pick(self, eye: Floats, direction: Floats, hidden: NDArray[np.bool_] | None = None) -> Hit | None:
        """The first visible triangle along a ray. Seen along the ray, that is the nearest one around the origin."""
        along = direction / np.linalg.norm(direction)
        across = np.cross(along, np.eye(3)[np.abs(along).argmin()])
        seen = (self.points - eye) @ np.column_stack([across, np.cross(along, across), along])
        x, y = seen[:, 0], seen[:, 1]
        outside = np.packbits(np.column_stack([x < 0, x > 0, y < 0, y > 0]), axis=1)[:, 0][self.mesh.triangles]
        near = np.flatnonzero(outside[:, 0] & outside[:, 1] & outside[:, 2] == 0)
        near = near if hidden is None else near[~hidden[near]]
        x, y, depth = np.moveaxis(seen[self.mesh.triangles[near]], 2, 0)
        weights = np.roll(x, -1, 1) * np.roll(y, -2, 1) - np.roll(y, -1, 1) * np.roll(x, -2, 1)
        from_behind = weights.sum(axis=1) > 0
        with np.errstate(all="ignore"):
            weights /= weights.sum(axis=1, keepdims=True)
            depths = (weights * depth).sum(axis=1)
        hits = np.flatnonzero((weights >= -1e-12).all(axis=1) & (depths > 0) & np.isfinite(depths))
        if not len(hits):
            return None
        first = hits[np.argmin(depths[hits] * (1 + 1e-9 * from_behind[hits]))]  # Of a two-sided face, the front.
        return Hit(int(near[first]), (int(weights[first].argmin()) + 1) % 3, eye + depths[first] * along)
