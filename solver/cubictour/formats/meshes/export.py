"""What the strip writers share: the job in hand, its companion files, and attributes fit for other programs."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO

import numpy as np

from ...mesh.material import Image
from ...mesh.model import Mesh
from ...runtime.atomic import atomic_write
from .draws import IndexBuffer, index_buffer
from .folder import Folder
from .raw import Table
from .report import Figures

if TYPE_CHECKING:
    from ...runtime.run import Run
    from ...strips.options import Options
    from ...strips.result import StripResult

ROWS_A_WRITE = 1 << 14
TOLERATED_ROUNDING = 1e-6  # of the model's extent


@dataclass
class Output:
    """`companions` are files to write beside the main one. ".strips" in their names keeps them off the model's own."""

    path: Path
    warnings: list[str] = field(default_factory=list)
    companions: dict[str, bytes] = field(default_factory=dict)
    _images: dict[Image, str] = field(default_factory=dict)

    @property
    def suffix(self) -> str:
        return self.path.suffix.lower()

    def add_companion(self, ending: str, content: bytes) -> str:
        """Returns the file's name, which has no space or other sign that a line of OBJ or PLY would trip on."""
        name = re.sub(r"[^\w.]", "_", self.path.stem) + ".strips" + ending
        self.companions[name] = content
        return name

    def add_image(self, image: Image) -> str:
        if image not in self._images:
            self._images[image] = self.add_companion(f"-{len(self._images) + 1}{image.suffix}", image.content)
        return self._images[image]

    @contextmanager
    def opened(self) -> Iterator[BinaryIO]:
        """The main file, which replaces an old one only when the companions are written too."""
        with atomic_write(self.path) as stream:
            yield stream
            for name, content in self.companions.items():
                with atomic_write(self.path.with_name(name)) as companion:
                    companion.write(content)


@dataclass(kw_only=True)
class Export(Output):
    """Strips on their way to a file. `layout` is one that the format has."""

    result: StripResult
    layout: str
    index_bits: int | None
    has_draws: bool

    @property
    def mesh(self) -> Mesh:
        return self.result.mesh

    @property
    def summary(self) -> str:
        return f"Cubic Tour: strips {self.result.strip_count}, triangles {len(self.result.order)}"

    @cached_property
    def buffer(self) -> IndexBuffer:
        return index_buffer(self.result, self.layout, self.index_bits if self.has_draws else 32, self.has_draws)

    def vertex_tables(self, baked: bool = True) -> dict[str, Table]:
        """The attributes of the buffer's vertices. UVs are `baked` for a file that has no texture transforms."""
        mesh = self.mesh
        uvs = mesh.texture_uvs if baked else mesh.uvs
        tables = {"positions": mesh.positions, "normals": unit_normals(mesh), "uvs": uvs, "colours": mesh.colours}
        return {key: table[self.buffer.vertices] for key, table in tables.items() if table is not None}


@dataclass(kw_only=True)
class SceneJob(Output):
    """A scene on its way from `folder` to a file. Its rewriter corrects `layout`, and fills in the figures."""

    folder: Folder
    options: Options
    layout: str
    index_bits: int | None
    run: Run
    before: Figures = field(default_factory=Figures)
    after: Figures = field(default_factory=Figures)
    strips: int = 0
    draws: int = 0

    def pointer_to(self, name: str) -> str | None:
        """A way from the output to a file that the input names and that is not copied, if there is such a file."""
        self.warnings.append(f"The file {name[:80]!r} was not copied; the output still refers to it.")
        try:
            path = self.folder.locate(name)
            return Path(os.path.relpath(path, os.path.realpath(self.path.parent))).as_posix() if path else None
        except ValueError:  # on another drive
            return None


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
    """Where a vertex has none, it gets the mean of its triangles' normals."""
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
