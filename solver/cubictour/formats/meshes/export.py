"""What the strip writers share: the job in hand, its companion files, and attributes fit for other programs."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO

import numpy as np

from ...mesh.material import Image
from ...mesh.model import Mesh
from .raw import Table

if TYPE_CHECKING:
    from ...strips.result import StripResult

ROWS_A_WRITE = 1 << 14
TOLERATED_ROUNDING = 1e-6  # of the model's extent


@dataclass
class Export:
    """`companions` are files to write beside the main one. ".strips" in their names keeps them off the model's own."""

    result: StripResult
    path: Path
    layout: str
    warnings: list[str] = field(default_factory=list)
    companions: dict[str, bytes] = field(default_factory=dict)
    _images: dict[Image, str] = field(default_factory=dict)

    @property
    def mesh(self) -> Mesh:
        return self.result.mesh

    @property
    def summary(self) -> str:
        return f"Cubic Tour: strips {self.result.strip_count}, triangles {len(self.result.order)}"

    def add_companion(self, ending: str, content: bytes) -> str:
        """Returns the file's name, which has no space or other sign that a line of OBJ or PLY would trip on."""
        name = re.sub(r"[^\w.]", "_", self.path.stem) + ".strips" + ending
        self.companions[name] = content
        return name

    def add_image(self, image: Image) -> str:
        if image not in self._images:
            self._images[image] = self.add_companion(f"-{len(self._images) + 1}{image.suffix}", image.content)
        return self._images[image]


def write_rows(stream: BinaryIO, pattern: str, table: Table, between: str = "") -> None:
    """`pattern % row` for each row."""
    for start in range(0, len(table), ROWS_A_WRITE):
        rows = table[start : start + ROWS_A_WRITE]
        text = between.join([pattern] * len(rows)) % tuple(rows.ravel().tolist())
        stream.write((between + text if start else text).encode())


def fits_single_precision(mesh: Mesh) -> bool:
    """Not so for a small model far from the origin, as in map coordinates."""
    rounding = np.abs(mesh.positions.astype(np.float32) - mesh.positions).max()
    return bool(rounding <= TOLERATED_ROUNDING * np.ptp(mesh.positions, axis=0).max())


def unit_normals(mesh: Mesh) -> Table | None:
    """Where a vertex has none, as when only some parts of a scene do, it gets the mean of its triangles' normals."""
    if mesh.normals is None:
        return None
    normals = mesh.normals.astype(np.float64)
    missing = np.count_nonzero(normals, axis=1) == 0
    if missing.any():
        triangles = mesh.triangles[missing[mesh.triangles].any(axis=1)]
        first, second, third = (mesh.positions[corner] for corner in triangles.T)
        sums = np.zeros_like(normals)
        np.add.at(sums, triangles, np.cross(second - first, third - first)[:, None])
        normals[missing] = sums[missing]
    lengths = np.linalg.norm(normals, axis=1, keepdims=True)
    unit = np.where(lengths > 0, normals / np.where(lengths > 0, lengths, 1), (0, 0, 1))
    return np.where(abs(lengths - 1) < 1e-4, normals, unit).astype(np.float32)
