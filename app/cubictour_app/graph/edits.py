"""The things that a user can do to a document. Each is one undo step."""

import itertools
import random
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

import cubictour as ct

from ..layout.curves import Curves
from ..layout.units import EDGE_LENGTH, Points, lengths, on_circle
from .document import GraphDocument
from .drawing import OPAQUE, Drawing, Ids, PathEnd, as_ids, objects, union

RANDOM_WEIGHTS = (1, 99)
STATE_VERBS = {ct.EdgeState.FREE: "Free", ct.EdgeState.FORCED: "Force", ct.EdgeState.FORBIDDEN: "Forbid"}


def add_vertices(document: GraphDocument, positions: ArrayLike) -> Ids:
    points = np.asarray(positions, float).reshape(-1, 2)
    labels = objects(itertools.islice(_fresh_labels(set(document.drawing.labels)), len(points)))
    with document.edit("Add vertex"):
        return document.append(Drawing(labels, points)).vertices


def add_edges(document: GraphDocument, ends: ArrayLike, weight: int = 1) -> Ids:
    pairs = as_ids(ends).reshape(-1, 2)
    rows = Drawing(ends=pairs, weights=objects([weight] * len(pairs)), states=np.zeros(len(pairs), np.uint8))
    with document.edit("Add edge"):
        return document.append(rows).edges


def grow(document: GraphDocument, vertex: int, position: Points) -> None:
    """Add a vertex, and an edge to it."""
    with document.edit("Add vertex and edge"):
        add_edges(document, [vertex, *add_vertices(document, position)])


def insert(document: GraphDocument, piece: Drawing, text: str, *, select: bool = True) -> None:
    """Add a whole drawing. A label that is taken gets a fresh number. Only an empty graph takes its path's ends."""
    taken = set(document.drawing.labels)
    fresh = _fresh_labels(taken | set(piece.labels))
    labels = objects(next(fresh) if label in taken else label for label in piece.labels)
    with document.edit(text):
        if not document.drawing.edge_count and piece.directed:
            document.switch("directed", True)
        if taken:
            piece = replace(piece, path_ends=np.zeros_like(piece.path_ends))
        else:
            document.switch("path", piece.path or document.drawing.path)
            document.switch("math_labels", piece.math_labels or document.drawing.math_labels)
        added = document.append(replace(piece, labels=labels, ends=piece.ends + document.drawing.vertex_count))
        if select:
            document.select(added.vertices, added.edges)


def delete(document: GraphDocument, vertices: ArrayLike, edges: ArrayLike, text: str = "Delete") -> None:
    with document.edit(text):
        document.remove(vertices, edges)


def move(
    document: GraphDocument, vertices: ArrayLike, to: ArrayLike, text: str = "Move", *, merge: bool = False
) -> None:
    with document.edit(text, merge=merge):
        document.assign("positions", vertices, to)


def rename(document: GraphDocument, vertex: int, label: str) -> None:
    label = label.strip()
    if not label:
        raise ct.InputError("A vertex needs a label.")
    if label in set(np.delete(document.drawing.labels, vertex)):
        raise ct.InputError(f"Another vertex is already called “{label}”.")
    with document.edit("Rename"):
        document.assign("labels", vertex, objects([label]))


def reconnect(document: GraphDocument, edge: int, end: int, vertex: int) -> None:
    """Move the first (0) or second (1) end of an edge to another vertex."""
    ends = document.drawing.ends[edge].copy()
    ends[end] = vertex
    with document.edit("Reconnect edge"):
        document.assign("ends", edge, ends)


def set_state(document: GraphDocument, edges: ArrayLike, state: ct.EdgeState) -> None:
    with document.edit(STATE_VERBS[state]):
        document.assign("states", edges, state)


def toggle_state(document: GraphDocument, edges: Ids, state: ct.EdgeState) -> None:
    """Give the edges that state, or free them if all have it."""
    set_state(document, edges, ct.EdgeState.FREE if (document.drawing.states[edges] == state).all() else state)


def set_weight(document: GraphDocument, edges: ArrayLike, weight: int | float) -> None:
    with document.edit("Set weight"):
        document.weights_follow_length = False
        document.assign("weights", edges, objects([weight]))


def randomise_weights(document: GraphDocument, edges: Ids) -> None:
    with document.edit("Random weights"):
        document.weights_follow_length = False
        document.assign("weights", edges, objects(random.randint(*RANDOM_WEIGHTS) for _ in edges))


def follow_length(document: GraphDocument, following: bool) -> None:
    with document.edit("Weights follow length"):
        document.weights_follow_length = following


def set_directed(document: GraphDocument, directed: bool) -> None:
    """An edge becomes one arc. Two opposite arcs that are alike in weight and state become one edge."""
    drawing = document.drawing
    with document.edit("Make directed" if directed else "Make undirected"):
        document.switch("directed", directed)
        if drawing.directed and not directed:
            first, second = _opposite_pairs(drawing)
            alike = (drawing.weights[first] == drawing.weights[second]) & (
                drawing.states[first] == drawing.states[second]
            )
            document.remove(edges=np.maximum(first, second)[alike])


def make_two_way(document: GraphDocument, edges: Ids) -> None:
    """Give each arc that has none an opposite of its weight. No tour could use both, so that one is not forced."""
    drawing = document.drawing
    lone = np.setdiff1d(edges, np.concatenate(_opposite_pairs(drawing)))
    arcs = drawing.rows(as_ids(), lone[drawing.ends[lone, 0] != drawing.ends[lone, 1]])
    states = arcs.states * (arcs.states != ct.EdgeState.FORCED)
    with document.edit("Make two-way"):
        document.append(replace(arcs, ends=arcs.ends[:, ::-1], states=states))


def _opposite_pairs(drawing: Drawing) -> tuple[Ids, Ids]:
    """Arcs, and an opposite of each. Among parallel arcs, the k-th one way goes with the k-th the other way."""
    tails, heads = drawing.ends.T
    streets = np.minimum(tails, heads) * drawing.vertex_count + np.maximum(tails, heads)
    up, down = (
        arcs[streets[arcs].argsort(kind="stable")] for arcs in map(np.flatnonzero, (tails < heads, tails > heads))
    )
    ups, downs = streets[up], streets[down]
    places = downs.searchsorted(ups) + np.arange(len(up)) - ups.searchsorted(ups)
    paired = places < downs.searchsorted(ups, "right")
    return up[paired], down[places[paired]]


def reverse(document: GraphDocument, edges: ArrayLike) -> None:
    with document.edit("Reverse"):
        document.assign("ends", edges, document.drawing.ends[as_ids(edges), ::-1])


def set_path(document: GraphDocument, path: bool) -> None:
    """Ask for paths, or for cycles, which have no ends."""
    with document.edit("Ask for paths" if path else "Ask for cycles"):
        document.switch("path", path)
        if not path:
            free_path_ends(document)


def set_path_end(document: GraphDocument, which: PathEnd, vertex: int | None) -> None:
    """Fix the start or the end at a vertex, which asks for paths; or with None, free it."""
    if vertex == document.drawing.path_end(which):
        return
    with document.edit(f"{'Free' if vertex is None else 'Set'} the path's {which.name.lower()}"):
        document.assign("path_ends", np.flatnonzero(document.drawing.path_ends == which.value), PathEnd.NONE)
        if vertex is not None:
            document.switch("path", True)
            document.assign("path_ends", vertex, which)


def free_path_ends(document: GraphDocument) -> None:
    with document.edit("Free the path's ends"):
        document.assign("path_ends", np.flatnonzero(document.drawing.path_ends), PathEnd.NONE)


def set_colour(document: GraphDocument, vertices: ArrayLike, edges: ArrayLike, colour: int | None) -> None:
    """`colour` is 0xRRGGBB, or None for the theme's own."""
    value = 0 if colour is None else colour | OPAQUE
    with document.edit("Colour"):
        document.assign("vertex_colours", vertices, value)
        document.assign("edge_colours", edges, value)


def set_math_labels(document: GraphDocument, on: bool) -> None:
    with document.edit("Labels as mathematics"):
        document.switch("math_labels", on)


def subdivide(document: GraphDocument, edges: Ids) -> None:
    """Put a new vertex in the middle of each edge, and select those."""
    drawing = document.drawing
    with document.edit("Subdivide"):
        middles = add_vertices(document, Curves(drawing.ends).midpoints(drawing.positions)[edges])
        split(document, edges, middles)
        document.select(middles)


def split(document: GraphDocument, edges: Ids, vertices: Ids) -> None:
    """Route each edge through its vertex. Both halves keep the edge's weight and state."""
    halves = document.drawing.rows(as_ids(), edges)
    with document.edit("Split edge"):
        document.assign("ends", edges, np.column_stack([halves.ends[:, 0], vertices]))
        document.append(replace(halves, ends=np.column_stack([vertices, halves.ends[:, 1]])))


def contract(document: GraphDocument, edges: Ids) -> None:
    """Merge the ends of each edge at their centre, under the earliest one's label. Other edges and path ends stay."""
    drawing = document.drawing
    keeper = _earliest_in_component(drawing.vertex_count, drawing.ends[edges])
    merged = union(drawing.ends[edges])
    keepers, group = np.unique(keeper[merged], return_inverse=True)
    centres = np.zeros((len(keepers), 2))
    np.add.at(centres, group, drawing.positions[merged])
    touched, gone = drawing.edges_at(merged), np.setdiff1d(merged, keepers)
    with document.edit("Contract"):
        document.assign("positions", keepers, centres / np.bincount(group)[:, None])
        document.assign("ends", touched, keeper[drawing.ends[touched]])
        for end in gone[drawing.path_ends[gone] != PathEnd.NONE]:
            if not document.drawing.path_ends[keeper[end]]:
                document.assign("path_ends", keeper[end], drawing.path_ends[end])
        document.remove(gone, edges)
        document.select(keepers - np.searchsorted(gone, keepers))


def expand(document: GraphDocument, vertices: Ids) -> None:
    """Replace each vertex by a ring with a corner for each of its edges: a triangle at degree three or less."""
    drawing = document.drawing
    slots = np.flatnonzero(drawing.ends_among(vertices))  # places in ends.ravel(); slot ^ 1 is the far end
    flat = drawing.ends.ravel()
    slots = slots[np.argsort(flat[slots], kind="stable")]
    ends, corners, rings = flat.copy(), [], []
    new_number = itertools.count(drawing.vertex_count)
    for vertex, own in zip(vertices, np.split(slots, np.searchsorted(flat[slots], vertices[1:])), strict=True):
        offsets, order = _ring_around(drawing.positions[flat[own ^ 1]] - drawing.positions[vertex])
        numbers = np.array([vertex, *itertools.islice(new_number, len(offsets) - 1)])
        ends[own] = numbers[: len(own)]
        corners.append(drawing.positions[vertex] + offsets)
        rings.append(np.column_stack([numbers[order], np.roll(numbers[order], 1)]))
    touched = drawing.edges_at(vertices)
    with document.edit("Expand into triangle"):
        document.assign("positions", vertices, [points[0] for points in corners])
        added = add_vertices(document, np.concatenate([points[1:] for points in corners]))
        document.assign("ends", touched, ends.reshape(-1, 2)[touched])
        document.select(np.concatenate([vertices, added]), add_edges(document, np.concatenate(rings)))


def _ring_around(spokes: Points) -> tuple[Points, Ids]:
    """A corner along each spoke, then any needed to make three; and the corners' order around the ring."""
    angles = list(np.arctan2(spokes[:, 0], -spokes[:, 1])) or [0.0]
    while len(angles) < 3:
        ordered = np.sort(np.mod(angles, 2 * np.pi))
        gaps = np.diff(ordered, append=ordered[0] + 2 * np.pi)
        angles.append(ordered[gaps.argmax()] + gaps.max() / (4 - len(angles)))
    order = np.argsort(np.mod(angles, 2 * np.pi), kind="stable")
    turns = np.array(angles)
    if np.diff(np.mod(turns, 2 * np.pi)[order]).min() < 0.2:  # parallel edges and loops point the same way
        turns[order] = turns[order[0]] + np.arange(len(turns)) * 2 * np.pi / len(turns)
    reach = np.clip(lengths(spokes).min(initial=2 * EDGE_LENGTH) * 0.3, EDGE_LENGTH / 4, EDGE_LENGTH / 2)
    return on_circle(turns) * reach, order


def _earliest_in_component(vertex_count: int, pairs: Ids) -> Ids:
    parent = np.arange(vertex_count)

    def root(vertex: int) -> int:
        while parent[vertex] != vertex:
            parent[vertex] = parent[parent[vertex]]
            vertex = parent[vertex]
        return vertex

    for pair in pairs.tolist():
        low, high = sorted(map(root, pair))
        parent[high] = low
    for vertex in union(pairs).tolist():
        parent[vertex] = root(vertex)
    return parent


def _fresh_labels(taken: set[str]) -> Iterator[str]:
    """Unused numbers, continuing those of the drawing whether it counts from 0 or from 1."""
    return (label for label in map(str, itertools.count(max(len(taken), 1))) if label not in taken)
