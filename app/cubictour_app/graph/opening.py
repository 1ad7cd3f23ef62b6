"""Turning a graph into something to show. All of this runs on a job's thread."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

import cubictour as ct

from .. import layout
from ..importing.wording import for_banner
from ..jobs import Job
from ..layout.units import EDGE_LENGTH, Ends, Points, typical_length
from .drawing import FARTHEST, Drawing
from .storing import dressed


@dataclass(frozen=True)
class OpenedGraph:
    drawing: Drawing
    name: str
    notices: tuple[str, ...] = ()


def prepare_saved(saved: ct.Document, job: Job) -> OpenedGraph:
    if saved.graph is None:
        raise ct.InputError(f"This is the document of a {saved.kind}, and holds no graph.")
    return OpenedGraph(dressed(prepare(saved.graph, job, rescale=False).drawing, saved), saved.name, saved.notices)


def prepare(graph: ct.Graph, job: Job, *, rescale: bool = True) -> OpenedGraph:
    """Lay out the vertices that have no position. With `rescale`, bring the others to the canvas's scale first."""
    positions = graph.positions
    if positions is not None and (rescale or (abs(positions) > FARTHEST).any()):
        positions = _to_canvas_scale(positions, graph.ends)
    if positions is None or np.isnan(positions).any():
        partly_placed = ct.Graph.from_arrays(graph.vertex_count, graph.ends, graph.weights, positions=positions)
        positions = layout.auto_layout(partly_placed, cancel=job.cancel)
    return OpenedGraph(Drawing.of(graph, positions), graph.name, tuple(map(for_banner, graph.notices)))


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
