"""Tutte's planar drawing: pin a face to a polygon, and put every other vertex at a mean of its neighbours.

Any positive weights in the means keep the drawing planar, so they are adjusted to open up the crowded middle. A graph
that is not 3-connected may collapse; then a scaffold of hidden vertices in each face, which makes it a triangulation,
props it open. A small graph is drawn with several faces outside, and the best for room and symmetry is kept.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

import cubictour as ct

from . import parts
from .measures import mirror_heading, rotation_order, upright
from .parts import Cancel, Numbers, Plane
from .spacing import CLEARANCE, EDGE_CLEARANCE, distances_to_segments, nearest_distances
from .units import EDGE_LENGTH, Points

MOST_VERTICES = 25_000  # the planarity test cannot be interrupted, and takes seconds at this size
MOST_CHOOSING = 300  # vertices; a larger graph has its longest face outside
OUTER_FACES = 4  # that are tried
_NOT_PLANAR = "This graph is not planar: every drawing of it has edges that cross."

Face = list[int]


def tutte_layout(graph: ct.Graph, cancel: Cancel = None) -> Points:
    """A drawing without crossings. Raises InputError if there is none."""
    if graph.vertex_count > MOST_VERTICES:
        raise ct.InputError(f"The planar layout takes up to {MOST_VERTICES:,} vertices. Try the stress layout.")
    matrix = parts.adjacency(graph.vertex_count, graph.ends)
    component = parts.components(matrix)
    orbits = None
    faces: dict[int, list[Face]] = {}
    for face in _faces(matrix, cancel):
        faces.setdefault(component[face[0]], []).append(face)
    if graph.vertex_count <= MOST_CHOOSING and len(faces) == 1:
        orbits = ct.automorphisms(
            ct.Graph.from_arrays(graph.vertex_count, parts.edges_of(matrix)), cancel=cancel
        ).orbits
    rounds = int(np.clip(10_000 // max(graph.vertex_count, 1), 1, 40))
    plane = np.zeros(graph.vertex_count, complex)
    for own_faces in faces.values():
        number = {vertex: index for index, vertex in enumerate({vertex for face in own_faces for vertex in face})}
        renumbered = [[number[vertex] for vertex in face] for face in sorted(own_faces, key=len)]
        if orbits is None or len(number) < 3:
            plane[list(number)] = _draw(renumbered, len(number), rounds, cancel)[0]
        else:
            plane[list(number)] = _draw_best(renumbered, orbits[list(number)].tolist(), rounds, cancel)
    return parts.as_points(parts.pack(plane, component))


def _faces(matrix: Any, cancel: Cancel) -> list[Face]:
    """The faces of an embedding. If it can, it has all leaves in one face, where a small face would cramp them."""
    import networkx as nx

    if matrix.nnz > 6 * matrix.shape[0]:
        raise ct.InputError(_NOT_PLANAR)
    edges = np.transpose(matrix.nonzero()).tolist()
    gathering = [(-1, leaf) for leaf in np.flatnonzero(np.diff(matrix.indptr) == 1).tolist()]
    for extra in [gathering, []] if gathering else [[]]:
        parts.check(cancel)
        is_planar, found = nx.check_planarity(nx.Graph(edges + extra))
        if is_planar:
            break
    else:
        raise ct.InputError(_NOT_PLANAR)
    parts.check(cancel)
    embedding, seen = nx.PlanarEmbedding(), set[tuple[int, int]]()
    embedding.set_data({v: [w for w in around if w >= 0] for v, around in found.get_data().items() if v >= 0})
    return [embedding.traverse_face(*arc, seen) for arc in embedding.edges if arc not in seen]


def _draw_best(faces: list[Face], orbits: list[int], rounds: int, cancel: Cancel) -> Plane:
    """Try the longest face outside, and those around which the orbits repeat most often. `faces` ascend in length."""
    kinds = {_pattern([orbits[vertex] for vertex in face]): face for face in faces}
    promising = sorted(kinds, key=lambda pattern: -len(pattern) * _repeats(pattern))
    longest = max(kinds, key=len)
    ends, tried = np.array([(face[i - 1], face[i]) for face in faces for i in range(len(face))]), []
    for pattern in list(dict.fromkeys([longest, *promising]))[:OUTER_FACES]:
        ordered = [*(face for face in faces if face is not kinds[pattern]), kinds[pattern]]
        plane, room = _draw(ordered, len(orbits), rounds // 5, cancel)
        order, mirrored = rotation_order(plane, ends), mirror_heading(plane, ends) is not None
        tried.append((room + 1.2 * (order > 2) + 0.4 * np.log(order) + 0.5 * mirrored, ordered, order > 1 or mirrored))
    _, ordered, symmetric = max(tried, key=lambda each: each[0])
    plane = _draw(ordered, len(orbits), rounds, cancel)[0]
    return upright(plane, ends) if symmetric else plane


def _pattern(labels: list[int]) -> tuple[int, ...]:
    """The same for every way of reading a ring of labels."""
    return min(tuple(way[start:] + way[:start]) for way in (labels, labels[::-1]) for start in range(len(labels)))


def _repeats(pattern: tuple[int, ...]) -> int:
    """How many turns and reflections of a ring of labels leave it as it is."""
    return sum(
        way[start:] + way[:start] == pattern for way in (pattern, pattern[::-1]) for start in range(len(pattern))
    )


def _draw(faces: list[Face], count: int, rounds: int, cancel: Cancel) -> tuple[Plane, float]:
    """One component with its last face outside, as large as it needs within reason, and a measure of its room."""
    if count == 2:
        return np.array([0, EDGE_LENGTH], complex), 0
    springs = _Springs(faces) if all(map(_is_simple, faces)) else None
    if springs is None or not springs.is_open():
        springs = _Springs(_scaffolded(faces, count))
    corners = np.array([(face[i - 2], face[i - 1], face[i]) for face in faces for i in range(len(face))])
    corners = corners[corners[:, 0] != corners[:, 2]]
    tries = [(springs.plane[:count].copy(), _room(springs.plane[:count], corners))]
    for _ in range(rounds if len(springs.free) else 0):
        parts.check(cancel)
        springs.open_up()
        tries.append((springs.plane[:count].copy(), _room(springs.plane[:count], corners)))
    plane, room = max(tries, key=lambda tried: _roominess(tried[1]))
    least = EDGE_LENGTH / 2 * np.sqrt(count + 8)
    scale = np.clip(1 / room.min(), least, max(4 * least, 2 * CLEARANCE * count / np.pi))
    return np.asarray(plane * scale), _roominess(room)


def _roominess(room: NDArray[np.float64]) -> float:
    return float(np.log(room).min() + np.log(room).mean())


def _room(plane: Plane, corners: Numbers) -> NDArray[np.float64]:
    """For each vertex, the share that it has of its clearance from other vertices and from the edges next to it."""
    room = nearest_distances(plane) / CLEARANCE
    for vertex, middle, far in (corners.T, corners.T[::-1]):
        np.minimum.at(room, vertex, distances_to_segments(plane[vertex], plane[middle], plane[far]) / EDGE_CLEARANCE)
    return room + 1e-300


def _is_simple(face: Face) -> bool:
    return len(set(face)) == len(face)


def _scaffolded(faces: list[Face], count: int) -> list[Face]:
    """Fill the inner faces with triangles about a hub, after lining with a ring each face that repeats a vertex."""
    result: list[Face] = []
    for face in faces:
        rim = face
        if not _is_simple(face):
            rim = list(range(count, count + len(face)))
            count += len(face)
            for i in range(len(face)):
                result += [[face[i - 1], face[i], rim[i - 1]], [face[i], rim[i], rim[i - 1]]]
        if face is faces[-1]:
            result.append(rim)
        else:
            result += [[rim[i - 1], rim[i], count] for i in range(len(rim))]
            count += 1
    return result


class _Springs:
    """A spring on every edge of a plane graph, given as its faces with the outer one last."""

    def __init__(self, faces: list[Face]) -> None:
        self.tails = np.array([vertex for face in faces for vertex in face])
        self.heads = np.array([vertex for face in faces for vertex in (*face[1:], face[0])])
        self.sizes = np.array(list(map(len, faces)))
        self.face_of = np.repeat(np.arange(len(faces)), self.sizes)
        self.stiffness = np.ones(len(self.tails))
        self.plane = np.zeros(self.tails.max() + 1, complex)
        corners = len(faces[-1])
        self.plane[faces[-1]] = 1j * np.exp(2j * np.pi * (np.arange(corners) + 0.5) / corners)  # flat side down
        self.free: Numbers = np.flatnonzero(self.plane == 0)
        self._settle()

    def is_open(self) -> bool:
        """Whether no face has collapsed."""
        return bool(self._areas().min() > 1e-13)

    def open_up(self) -> None:
        """Tighten the springs around large faces and along long edges."""
        shares = self._areas() / self.sizes
        shares[-1] = shares[:-1].mean()
        excess = np.sqrt(shares[self.face_of]) * abs(self.plane[self.tails] - self.plane[self.heads]) + 1e-12
        self.stiffness = np.clip(self.stiffness * (excess / excess.mean()) ** 0.2, 1e-9, 1e3)
        self._settle()

    def _areas(self) -> NDArray[np.float64]:
        doubled = np.bincount(self.face_of, (self.plane[self.tails].conj() * self.plane[self.heads]).imag)
        return np.asarray(abs(doubled) / 2)

    def _settle(self) -> None:
        from scipy.sparse import csr_matrix
        from scipy.sparse.csgraph import laplacian
        from scipy.sparse.linalg import splu

        if len(self.free):
            weights = csr_matrix((self.stiffness, (self.tails, self.heads)))
            rows = laplacian(weights + weights.T).tocsr()[self.free]
            self.plane[self.free] = 0
            pull = parts.as_points(-(rows @ self.plane))
            self.plane[self.free] = parts.as_plane(splu(rows[:, self.free].tocsc()).solve(pull))
