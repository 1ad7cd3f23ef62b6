"""Turning a file, an example or pasted text into something to show. All of this runs on a job's thread."""

from __future__ import annotations

import itertools
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

import cubictour as ct

from .. import layout
from ..jobs import Job
from ..layout.units import EDGE_LENGTH, Ends, Points, typical_length
from .document import EXTENSION
from .drawing import FARTHEST, Drawing

EXAMPLE_PREFIX = "example:"


@dataclass(frozen=True)
class OpenedGraph:
    """`path` is where Save may write: only a document of our own has one."""

    drawing: Drawing
    name: str
    notices: tuple[str, ...] = ()
    path: Path | None = None
    is_catalogue: bool = False


@dataclass(frozen=True)
class OpenedMesh:
    mesh: ct.Mesh
    name: str


def open_source(source: str, job: Job) -> OpenedGraph | OpenedMesh:
    """Of a file with many graphs, this reads the first."""
    path = Path(source)
    if ct.is_mesh(source):
        mesh = ct.read_mesh(source, cancel=job.cancel)
        return OpenedMesh(mesh, (mesh.name or source) if source.startswith(EXAMPLE_PREFIX) else path.name)
    graphs = list(itertools.islice(ct.read_graphs(source), 2))
    if not graphs:
        raise ct.InputError(f"{source} holds no graph.")
    own = path.suffix.lower() == EXTENSION
    opened = prepare(graphs[0], job, rescale=not (own or source.startswith(EXAMPLE_PREFIX)))
    name = path.stem if own or not opened.name else opened.name
    return replace(opened, name=name, path=path.absolute() if own else None, is_catalogue=len(graphs) > 1)


def prepare(graph: ct.Graph, job: Job, *, rescale: bool = True) -> OpenedGraph:
    """Lay out the vertices that have no position. With `rescale`, bring the others to the canvas's scale first."""
    positions = graph.positions
    if positions is not None and (rescale or (abs(positions) > FARTHEST).any()):
        positions = _to_canvas_scale(positions, graph.ends)
    if positions is None or np.isnan(positions).any():
        partly_placed = ct.Graph.from_arrays(graph.vertex_count, graph.ends, graph.weights, positions=positions)
        positions = layout.auto_layout(partly_placed, cancel=job.cancel)
    return OpenedGraph(Drawing.of(graph, positions), graph.name, graph.notices)


def _to_canvas_scale(positions: Points, ends: Ends) -> Points | None:
    """Scaled uniformly if the edges are far from a comfortable length. None if the positions all coincide."""
    known = positions[~np.isnan(positions).any(axis=1)]
    if len(known) < 2 or (known == known[0]).all():
        return None
    largest = float(abs(known).max())
    unit = positions / largest  # so that no difference overflows
    span = float(np.ptp(known / largest, axis=0).max())
    length = typical_length(unit, ends) or span / len(known) ** 0.5
    if 0.7 <= length * largest / EDGE_LENGTH <= 3 and largest <= FARTHEST:
        return positions
    scale = EDGE_LENGTH / max(length, span * EDGE_LENGTH / FARTHEST)
    return np.asarray((unit - known[0] / largest) * scale)
