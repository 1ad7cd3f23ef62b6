"""Strips as an index buffer and the draw calls on it. A draw call has one material."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np

from ...arrays import Ids
from ...mesh.distinct import number_rows
from ...strips.indexing import batch_ends, cache_misses, strip_indices
from ...strips.layouts import stitch, strip_lengths, unstrip
from ...strips.options import Options
from .raw import Table

if TYPE_CHECKING:
    from ...strips.result import StripResult

SHORT_VERTICES = (1 << 16) - 1  # The largest index is the restart, which glTF forbids even in a list.


@dataclass(frozen=True)
class IndexBuffer:
    """In `indices` the largest value of the type restarts a strip.

    `draws` has a row for each draw call: its first index, its number of indices, its material or -1, and its base
    vertex, which is added to each index. `vertices` holds the mesh's number of each vertex of the buffer.
    """

    indices: Table
    draws: Table
    vertices: Table

    @property
    def restart(self) -> int:
        return int(np.iinfo(self.indices.dtype).max)

    def misses(self, cache: int) -> int:
        numbers = (self.indices + self.draws[:, 3].repeat(self.draws[:, 1])).astype(np.int32)
        return cache_misses(numbers[self.indices != self.restart], len(self.vertices), cache)


def index_buffer(
    result: StripResult, layout: str, index_bits: int | None = None, materials: bool = True
) -> IndexBuffer:
    """Without `index_bits`, indices have 16 bits where that is enough."""
    count, options = result.mesh.vertex_count, result._options
    if batched := index_bits == 16 and count > SHORT_VERTICES:
        options = replace(options, max_length=min(options.max_length or SHORT_VERTICES, SHORT_VERTICES))
    pieces, draws, vertices, base = [], [], [], 0
    for material, strips in _indices_by_material(result, options) if materials else [(-1, result.indices)]:
        for indices, own in _batches(strips, count) if batched else [(strips, np.empty(0, np.int32))]:
            laid_out, lengths = _laid_out(indices, layout, result._options.max_length)
            pieces.append(laid_out)
            draws.append(np.column_stack(np.broadcast_arrays(lengths, material, base)))
            vertices.append(own)
            base += len(own)
    table = np.concatenate(draws)
    return IndexBuffer(
        np.concatenate(pieces).astype("<u2" if (index_bits or (32 if count > SHORT_VERTICES else 16)) == 16 else "<u4"),
        np.column_stack([np.cumsum(table[:, 0]) - table[:, 0], table]),
        np.concatenate(vertices) if batched else np.arange(count),
    )


def _laid_out(indices: Ids, layout: str, max_length: int | None) -> tuple[Ids, Table]:
    """The indices, and how many each draw call takes."""
    if layout == "separate":
        return indices[indices >= 0], strip_lengths(indices)
    if layout == "stitched":
        joined = [stitch(run) for run in _parted(indices, _full_restarts(indices, max_length) if max_length else [])]
        return np.concatenate(joined), np.array([len(run) for run in joined])
    indices = unstrip(indices) if layout == "list" else indices
    return indices, np.array([len(indices)])


def _full_restarts(indices: Ids, max_length: int) -> Iterator[int]:
    """Those at which to stop stitching, so that the stitched strips keep to `max_length` too."""
    held, *lengths = strip_lengths(indices).tolist()
    for restart, length in zip(np.flatnonzero(indices < 0).tolist(), lengths, strict=True):
        held += held % 2 + 2 + length
        if held > max_length:
            held = length
            yield restart


def _parted(indices: Ids, restarts: Iterator[int] | list[int]) -> list[Ids]:
    return [indices[start + 1 : end] for start, end in pairwise([-1, *restarts, len(indices)])]


def _batches(indices: Ids, vertex_count: int) -> Iterator[tuple[Ids, Ids]]:
    """Runs of strips that each fit 16 bits on vertices of their own, and those vertices."""
    for batch in _parted(indices, batch_ends(indices, vertex_count, SHORT_VERTICES)):
        with_restart = np.append(np.int32(-1), batch)
        numbers, firsts = number_rows(with_restart[:, None])
        yield numbers[1:] - 1, with_restart[firsts[1:]]


def _indices_by_material(result: StripResult, options: Options) -> Iterator[tuple[int, Ids]]:
    """A strip that crosses from one material to another is cut there."""
    mesh = result.mesh
    materials = np.full(len(result.order), -1) if mesh.face_materials is None else mesh.face_materials[result.order]
    if np.ptp(materials) == 0 and options == result._options:
        yield int(materials[0]), result.indices
        return
    begins = np.diff(materials, prepend=-2) != 0
    begins[result.starts[:-1]] = True
    places = np.argsort(materials, kind="stable")
    for own in np.split(places, np.flatnonzero(np.diff(materials[places])) + 1):
        starts = np.append(np.flatnonzero(begins[own]), len(own)).astype(np.int32)
        strips = options.cut(mesh.triangles, mesh.welded, result.order[own], starts)
        yield int(materials[own[0]]), strip_indices(mesh.triangles, mesh.welded, *strips)
