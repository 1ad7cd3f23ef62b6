"""Example meshes, generated at any size. All are wound anticlockwise seen from outside, with y pointing up."""

import numpy as np

from ..arrays import Floats, Ids
from ..mesh.model import Mesh


def sphere(rings: int = 16, segments: int = 16) -> Mesh:
    """A globe of `2 * segments * (rings - 1)` triangles."""
    down, around = np.meshgrid(np.linspace(0, np.pi, rings + 1), _turn(segments), indexing="ij")
    grid = np.stack([np.sin(down) * np.sin(around), np.cos(down), np.sin(down) * np.cos(around)], axis=-1)
    return _welded(grid, _grid_triangles(rings, segments), "Sphere")


def torus(rings: int = 20, segments: int = 10) -> Mesh:
    """A torus of `2 * rings * segments` triangles."""
    turn = _turn(rings)
    return _tube(np.column_stack([np.cos(turn), 0 * turn, np.sin(turn)]), 1, 0.45, segments, "Torus")


def knot(rings: int = 120, segments: int = 10) -> Mesh:
    """A tube of `2 * rings * segments` triangles around a trefoil knot."""
    turn = _turn(rings)
    reach = 2 + np.cos(3 * turn)
    curve = np.column_stack([reach * np.sin(2 * turn), reach * np.cos(2 * turn), 1.1 * np.sin(3 * turn)])
    return _tube(curve, 2, 0.55, segments, "Trefoil knot")


def holes(cell: int = 3, across: int = 3) -> Mesh:
    """A saddle with `across` by `across` square holes; a hole, and the bar beside it, is `cell` squares wide."""
    size = cell * (2 * across + 1)
    x, z = np.meshgrid(*[np.linspace(-1, 1, size + 1)] * 2)
    in_gap = np.arange(size) // cell % 2 == 1
    solid = np.repeat(~np.outer(in_gap, in_gap).ravel(), 2)
    grid = np.stack([x, 0.18 * (x * x - z * z), z], axis=-1)
    return _welded(grid, _grid_triangles(size, size, chequered=True)[solid], "Plate with holes")


def _turn(steps: int) -> Floats:
    """A full turn in equal steps. The last angle is the first again, so that seams close exactly."""
    return np.append(np.linspace(0, 2 * np.pi, steps, endpoint=False), 0)


def _tube(curve: Floats, up_axis: int, radius: float, segments: int, name: str) -> Mesh:
    """`curve` ends where it starts, and nowhere runs along the axis."""
    loop = curve[:-1]
    tangent = np.roll(loop, -1, axis=0) - np.roll(loop, 1, axis=0)
    side = np.cross(tangent, np.eye(3)[up_axis])
    side, up = (arm / np.linalg.norm(arm, axis=1, keepdims=True) for arm in (side, np.cross(side, tangent)))
    turn = _turn(segments)[:, None]
    grid = loop[:, None] + radius * (np.cos(turn) * side[:, None] + np.sin(turn) * up[:, None])
    return _welded(np.concatenate([grid, grid[:1]]), _grid_triangles(len(loop), segments), name)


def _grid_triangles(rows: int, columns: int, *, chequered: bool = False) -> Ids:
    """Two triangles for each square of a grid numbered row by row. If `chequered`, the diagonals alternate."""
    width = columns + 1
    row, column = np.indices((rows, columns)).reshape(2, -1, 1)
    falling, rising = [0, width, width + 1, 0, width + 1, 1], [0, width, 1, width, width + 1, 1]
    corners = row * width + column + np.where(chequered & ((row + column) % 2 == 1), rising, falling)
    triangles: Ids = corners.reshape(-1, 3).astype(np.int32)
    return triangles


def _welded(grid: Floats, triangles: Ids, name: str) -> Mesh:
    """Made twice, so that the welded mesh counts as the input."""
    mesh = Mesh(grid.reshape(-1, 3), triangles)
    return Mesh(mesh.positions, mesh.triangles, name=name)
