"""Positions for a graph that has none, or only some."""

from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import NDArray

import cubictour as ct

from . import parts, rings
from .measures import crossing_count, rotation_order
from .parts import Cancel, Numbers, Plane
from .spacing import nearest_distances, push_apart
from .stress import stress_layout
from .tutte import tutte_layout
from .units import EDGE_LENGTH, Ends, Points, is_point_set

MOST_EDGES_FOR_PLANAR = 200
LEAST_PLANAR_GAP = 0.03  # between the closest vertices, as a share of the drawing's width
BLENDING_ROUNDS = 40
ROUGHLY = 0.08  # of its radius, by which a drawing may miss a symmetry and still seem to have it


def auto_layout(graph: ct.Graph, cancel: Cancel = None) -> Points:
    """Keep the known positions and place the other vertices among them.

    With none known this is the stress layout, unless a small graph has a clear planar drawing that saves crossings or
    shows a rotation, or a drawing in rings that is worth its crossings. The more turns, the more it is worth.
    """
    given = np.full((graph.vertex_count, 2), np.nan) if graph.positions is None else np.array(graph.positions)
    known = ~np.isnan(given[:, 0] + given[:, 1])
    if known.all():
        return given
    drawing = stress_layout(graph, cancel)
    if known.any():
        placed = _fit_to_known(graph.ends, parts.as_plane(drawing), parts.as_plane(given), known, cancel)
        return np.where(known[:, None], given, parts.as_points(placed))
    if graph.vertex_count > rings.MOST_VERTICES or is_point_set(graph.vertex_count, graph.ends):
        return drawing
    return parts.as_points(_clearest(graph, parts.as_plane(drawing), cancel))


def symmetric_layout(graph: ct.Graph, cancel: Cancel = None) -> Points:
    """A drawing that a rotation takes to itself, without crossings if that is clear. Raises InputError if none is."""
    matrix = parts.adjacency(graph.vertex_count, graph.ends)
    if not rings.takes(matrix):
        limits = f"up to {rings.MOST_VERTICES} vertices and {rings.MOST_EDGES} edges"
        raise ct.InputError(f"The symmetric layout takes sparse connected graphs of {limits}. Try the stress layout.")
    planar = _clear_planar(graph, cancel)
    if planar is not None and rotation_order(planar, graph.ends) > 1:
        return parts.as_points(planar)
    if found := rings.ring_drawing(matrix, cancel):
        return parts.as_points(found[0])
    raise ct.InputError("No symmetry of this graph was found that a drawing could show as a rotation.")


def _clearest(graph: ct.Graph, stressed: Plane, cancel: Cancel) -> Plane:
    matrix = parts.adjacency(graph.vertex_count, graph.ends)
    ends = parts.edges_of(matrix)
    if not graph.vertex_count <= len(ends) <= rings.MOST_EDGES:
        return stressed
    crossings = crossing_count(stressed, ends)
    if not crossings and rotation_order(stressed, ends, ROUGHLY) > 1:
        return stressed
    planar = _clear_planar(graph, cancel) if len(ends) <= MOST_EDGES_FOR_PLANAR else None
    if planar is not None and (crossings or rotation_order(planar, ends) > 2):
        return planar
    if crossings and (found := rings.ring_drawing(matrix, cancel)):
        plane, order = found
        if crossing_count(plane, ends) <= (crossings + 1) * order**0.5:
            return plane
    return stressed


def _clear_planar(graph: ct.Graph, cancel: Cancel) -> Plane | None:
    with suppress(ct.InputError):
        planar = tutte_layout(graph, cancel)
        if len(planar) > 1 and nearest_distances(parts.as_plane(planar)).min() > LEAST_PLANAR_GAP * np.ptp(planar):
            return parts.as_plane(planar)
    return None


def _fit_to_known(ends: Ends, drawing: Plane, given: Plane, known: NDArray[np.bool_], cancel: Cancel) -> Plane:
    """Turn and bend `drawing` onto the known positions. Components with none go to the right of the rest."""
    matrix = parts.adjacency(len(drawing), ends)
    component = parts.components(matrix)
    unit = _unit(drawing, given, known, ends)
    target = np.where(known, given / unit, 0)
    plane = _aligned(drawing, target, known, component)
    plane = plane + _blend(matrix, target - plane, known, cancel)
    adrift = ~np.isin(component, component[known])
    if adrift.any():
        block, anchored = parts.pack(drawing[adrift], component[adrift]), plane[~adrift]
        plane[adrift] = block + complex(anchored.real.max() - block.real.min() + EDGE_LENGTH, anchored.imag.mean())
    return np.asarray(push_apart(plane, cancel, ~known) * unit, complex)


def _unit(drawing: Plane, given: Plane, known: NDArray[np.bool_], ends: Ends) -> float:
    """How many of the given units make one of ours, going by known edges or else by known vertices."""
    vertices = np.flatnonzero(known)
    for first, second in (ends[known[ends].all(axis=1)].T, (vertices[:-1], vertices[1:])):
        theirs, ours = (abs(plane[first] - plane[second]).sum() for plane in (given, drawing))
        if theirs > 0:
            return float(theirs / ours)
    return 1.0


def _aligned(drawing: Plane, target: Plane, known: NDArray[np.bool_], component: Numbers) -> Plane:
    """Each component moved, turned and perhaps mirrored to lie closest to its known points."""

    def mean(values: Plane) -> Plane:
        sums = np.bincount(component, values.real * known) + 1j * np.bincount(component, values.imag * known)
        return np.asarray(sums / np.maximum(np.bincount(component, known), 1), complex)[component]

    centred, centre = drawing - mean(drawing), mean(target)
    direct, mirrored = mean((target - centre) * centred.conj()), mean((target - centre) * centred)
    turned, flipped = centred * np.exp(1j * np.angle(direct)), centred.conj() * np.exp(1j * np.angle(mirrored))
    return np.asarray(centre + np.where(abs(direct) >= abs(mirrored), turned, flipped), complex)


def _blend(matrix: Any, misses: Plane, known: NDArray[np.bool_], cancel: Cancel) -> Plane:
    """The shifts that the known vertices need, passed on smoothly to the vertices around them."""
    shifts = np.where(known, misses, 0)
    degrees = np.diff(matrix.indptr)
    for _ in range(BLENDING_ROUNDS):
        parts.check(cancel)
        shifts = np.where(known, misses, (shifts + matrix @ shifts) / (degrees + 1))
    return shifts
