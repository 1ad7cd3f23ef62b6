import itertools
import threading
from collections import deque

import networkx as nx
import numpy as np
import pytest

import cubictour as ct
from cubictour.gallery import meshes
from tests.random_meshes import irregular_sphere

MODES = [{}, {"split": False}, {"goal": "compact"}]
CACHED = {"goal": "compact", "cache": 16}


def grid(rows, columns, *, wrapped=False, chequered=False):
    """A sheet, or a torus, whose positions matter only in being distinct."""
    height, width = rows + (not wrapped), columns + (not wrapped)
    faces = []
    for y, x in itertools.product(range(rows), range(columns)):
        a, b, c, d = ((y + j) % height * width + (x + i) % width for j, i in ((0, 0), (0, 1), (1, 1), (1, 0)))
        faces += [(a, b, d), (b, c, d)] if chequered and (x + y) % 2 else [(a, b, c), (a, c, d)]
    return ct.Mesh([(x, y, x * y % 3) for y in range(height) for x in range(width)], faces)


def starred(mesh):
    """Each triangle cut in three about its centre."""
    centres = mesh.vertex_count + np.arange(mesh.triangle_count)
    faces = [np.column_stack([np.roll(mesh.triangles, k, axis=1)[:, :2], centres]) for k in range(3)]
    return ct.Mesh(np.vstack([mesh.positions, mesh.centroids]), np.vstack(faces))


def damaged(seed):
    """Holes, several parts, flipped and two-sided faces, fins, and seams of UVs and materials."""
    rng = np.random.default_rng(seed)
    whole = irregular_sphere(2 * int(rng.integers(2, 50)), seed)
    faces = whole.triangles[np.append(True, rng.random(whole.triangle_count - 1) > rng.choice([0, 0.05, 0.4]))]
    share = rng.choice([0, 0.1])
    faces = np.where(rng.random((len(faces), 1)) < share, faces[:, ::-1], faces)
    fins = rng.integers(whole.vertex_count, size=(rng.choice([0, 8]), 3))
    faces = np.vstack([faces, faces[rng.random(len(faces)) < share, ::-1], fins])
    corners = whole.positions[faces]
    materials = (corners[:, 0, 0] > 0).astype(int)
    uvs = corners[:, :, :2] + (corners[:, :1, 1:2] > 0)
    return ct.Mesh(
        corners.reshape(-1, 3),
        np.arange(faces.size).reshape(-1, 3),
        uvs=uvs.reshape(-1, 2),
        normals=corners.reshape(-1, 3),
        face_materials=materials,
        materials=["left", "right"],
    )


def dual(mesh):
    graph = nx.empty_graph(mesh.triangle_count)
    graph.add_edges_from(ct.dual_graph(mesh).ends.tolist())
    return graph


def from_lowest(face):
    return min(tuple(face[k:] + face[:k]) for k in range(3))


def drawn(indices):
    """The triangles that a GPU draws, strip by strip."""
    for is_run, group in itertools.groupby(indices.tolist(), lambda index: index >= 0):
        if is_run:
            run = list(group)
            faces = ([run[i + i % 2], run[i + 1 - i % 2], run[i + 2]] for i in range(len(run) - 2))
            yield [from_lowest(face) for face in faces if len(set(face)) == 3]


def area_vectors(mesh):
    a, b, c = mesh.positions[mesh.triangles.T]
    return np.cross(b - a, c - a)


def steps(result):
    """The pairs of triangles that follow each other."""
    for strip, closed in zip(result.strips(), result.closed, strict=True):
        yield from itertools.pairwise([*strip.tolist(), *strip[: int(closed)].tolist()])


def check(mesh, result):
    out = result.mesh
    assert sorted(result.order.tolist()) == list(range(out.triangle_count))
    assert out.triangle_count == mesh.triangle_count + result.added_triangles
    points = [set(map(tuple, corners)) for corners in out.positions[out.triangles].tolist()]
    assert all(len(points[one] & points[other]) >= 2 for one, other in steps(result))
    expected = [[from_lowest(face) for face in out.triangles[strip].tolist()] for strip in result.strips()]
    assert list(drawn(result.indices)) == expected
    pieces, wholes = area_vectors(out), area_vectors(mesh)
    summed = np.zeros_like(wholes)
    np.add.at(summed, result.parents, pieces)
    assert np.allclose(summed, wholes)
    assert ((pieces * wholes[result.parents]).sum(axis=1) >= -1e-12).all()
    assert np.array_equal(result.added, np.isin(result.parents, result.parents[mesh.triangle_count :]))


@pytest.mark.parametrize(
    "mesh",
    [
        meshes.sphere(),
        meshes.torus(50, 40),
        meshes.knot(),
        irregular_sphere(6000, seed=1),
        grid(40, 40, wrapped=True, chequered=True),
        starred(irregular_sphere(300)),
        ct.Mesh(np.eye(3), [(0, 1, 2), (2, 1, 0)]),
    ],
    ids=["sphere", "torus", "knot", "irregular", "chequered", "starred", "two-sided"],
)
def test_a_closed_mesh_is_one_loop_with_nothing_added(mesh):
    result = ct.stripify(mesh)
    check(mesh, result)
    assert (result.closed.tolist(), result.added_triangles, result.status) == ([True], 0, ct.Status.FOUND)


def test_a_closed_mesh_without_a_cycle_is_split_once():
    """The dual of the projective plane on six vertices is the Petersen graph."""
    faces = [(0, k, k % 5 + 1) for k in range(1, 6)] + [(k, k % 5 + 1, (k + 2) % 5 + 1) for k in range(1, 6)]
    mesh = ct.Mesh(np.random.default_rng(0).random((6, 3)), faces)
    assert ct.find_cycle(ct.dual_graph(mesh)).status == ct.Status.NONE
    result = ct.stripify(mesh)
    check(mesh, result)
    assert (result.closed.tolist(), result.added_triangles) == ([True], 2)
    assert ct.stripify(mesh, split=False).closed.tolist() == [False]


@pytest.mark.parametrize("options", MODES[:2])
def test_a_ribbon_and_a_tube_need_no_split(options):
    torus = grid(12, 9, wrapped=True)
    for mesh in (grid(1, 1), grid(1, 200), ct.Mesh(torus.positions, torus.triangles[:-18])):
        result = ct.stripify(mesh, **options)
        check(mesh, result)
        assert (result.strip_count, result.added_triangles) == (1, 0)


def test_a_mesh_with_ragged_holes_is_split_at_little_more_than_its_ears():
    """A triangle with one neighbour costs a split, unless a strip ends there."""
    sphere = irregular_sphere(6000, seed=2)
    mesh = ct.Mesh(sphere.positions, sphere.triangles[np.abs(sphere.centroids).max(axis=1) < 0.95])
    result = ct.stripify(mesh)
    check(mesh, result)
    assert result.strip_count == nx.number_connected_components(dual(mesh))
    ears = ((mesh.opposite >= 0).sum(axis=1) == 1).sum()
    assert ears - 2 <= result.added_triangles / 2 <= 1.25 * ears


@pytest.mark.parametrize("seed", range(40))
def test_damaged_meshes_get_valid_strips(seed):
    mesh = damaged(seed)
    single, unsplit, compact = results = [ct.stripify(mesh, seed=seed, **options) for options in MODES]
    for result in results:
        check(mesh, result)
    assert unsplit.mesh is mesh
    assert compact.mesh is mesh
    parts = {frozenset(part) for part in nx.connected_components(dual(mesh))}
    assert {frozenset(single.parents[strip].tolist()) for strip in single.strips()} == parts
    assert single.strip_count == len(parts)
    for strip, closed in zip(single.strips(), single.closed, strict=True):
        assert closed or (mesh.opposite[single.parents[strip]] < 0).any()
    for one, other in steps(compact):
        assert mesh.face_materials[one] == mesh.face_materials[other]
        assert len(set(mesh.triangles[one]) & set(mesh.triangles[other])) >= 2


def test_splits_interpolate_the_attributes_on_each_side_of_a_seam():
    added = 0
    for mesh in map(damaged, range(12)):
        result = ct.stripify(mesh)
        out, sources = result.mesh, mesh.triangles[result.parents]
        added += result.added_triangles
        offsets = (mesh.uvs - mesh.positions[:, :2])[sources[:, :1]]
        assert np.allclose((out.uvs - out.positions[:, :2])[out.triangles], offsets, atol=1e-5)
        assert np.allclose(out.normals, out.positions / np.linalg.norm(out.positions, axis=1, keepdims=True), atol=1e-4)
        assert np.array_equal(out.face_materials, mesh.face_materials[result.parents])
        assert np.array_equal(out.positions, out.positions[np.unique(out.welded, return_index=True)[1]][out.welded])
    assert added > 20


def test_ignoring_seams_shortens_the_indices_and_says_so():
    sphere = meshes.sphere()
    corners = sphere.positions[sphere.triangles].reshape(-1, 3)
    mesh = ct.Mesh(corners, np.arange(len(corners)).reshape(-1, 3), normals=np.repeat(sphere.centroids, 3, axis=0))
    assert ct.stripify(mesh, goal="compact").strip_count == mesh.triangle_count
    result = ct.stripify(mesh, goal="compact", ignore_seams=True)
    check(mesh, result)
    assert result.indices_per_triangle < 1.2
    assert "Ignored the seams" in result.mesh.notices[-1]


def test_compact_strips_of_a_grid_are_its_long_rows():
    for mesh in (grid(10, 60), grid(60, 10)):
        assert len(ct.stripify(mesh, goal="compact").indices) <= mesh.triangle_count + 10 * 4 - 1


def test_compact_strips_wind_round_a_globe_ring_by_ring():
    """Each ring costs two swaps, and each triangle at a pole about one."""
    mesh = meshes.sphere(40, 40)
    result = ct.stripify(mesh, goal="compact")
    check(mesh, result)
    assert len(result.indices) <= mesh.triangle_count + 2 * 40 + 2 * 40 + 10
    assert not result.closed.any()


def test_compact_beats_a_single_strip_on_an_irregular_mesh():
    mesh = irregular_sphere(2000)
    assert ct.stripify(mesh, goal="compact").indices_per_triangle < 1.3 < ct.stripify(mesh).indices_per_triangle


def test_cache_misses_are_those_of_a_queue_of_sixteen():
    result = ct.stripify(irregular_sphere(500), split=False)
    cache, misses = deque(maxlen=16), 0
    for index in result.indices[result.indices >= 0].tolist():
        if index not in cache:
            cache.append(index)
            misses += 1
    assert result.cache_misses_per_triangle == misses / 500


@pytest.mark.parametrize("options", MODES)
def test_the_seed_fixes_the_strips(options):
    mesh = irregular_sphere(400)
    first, again, other = (ct.stripify(mesh, seed=seed, **options).indices for seed in (5, 5, -6))
    assert np.array_equal(first, again)
    assert not np.array_equal(first, other)


@pytest.mark.parametrize("mesh", [irregular_sphere(3000), grid(40, 40), meshes.sphere(30, 30)])
@pytest.mark.parametrize("size", [16, 32])
def test_a_cache_saves_many_misses_for_few_indices(mesh, size):
    plain, cached = ct.stripify(mesh, goal="compact"), ct.stripify(mesh, goal="compact", cache=size)
    check(mesh, cached)
    assert cached.cache_misses_per_triangle < 0.88 * plain.cache_misses_per_triangle
    assert cached.indices_per_triangle < plain.indices_per_triangle + 0.2


@pytest.mark.parametrize("seed", range(24))
def test_limits_and_caches_give_valid_strips(seed):
    mesh, most, degenerates = damaged(seed), [3, 4, 9, None][seed % 4], seed % 8 < 4
    options = [{}, {"goal": "compact"}, {"goal": "compact", "cache": 3 + 7 * seed}][seed % 3]
    result = ct.stripify(mesh, max_length=most, degenerates=degenerates, **options)
    check(mesh, result)
    lengths = np.diff(np.flatnonzero(result.indices < 0), prepend=-1, append=len(result.indices)) - 1
    assert lengths.max() <= (most or np.inf)
    assert degenerates or np.array_equal(lengths, np.diff(result.starts) + 2)
    assert not options or all(mesh.face_materials[a] == mesh.face_materials[b] for a, b in steps(result))


def test_strips_without_degenerates_stay_long():
    assert ct.stripify(irregular_sphere(1000), goal="compact", degenerates=False).indices_per_triangle < 1.6
    assert ct.stripify(grid(8, 40), goal="compact", degenerates=False).indices_per_triangle < 1.07


@pytest.mark.parametrize("options", [*MODES, CACHED])
def test_a_stopped_search_still_gives_valid_strips(options):
    mesh, cancel = irregular_sphere(2000), threading.Event()
    cancel.set()
    for stop in ({"time_limit": 0}, {"cancel": cancel}):
        result = ct.stripify(mesh, **options, **stop)
        check(mesh, result)
        assert result.status == ct.Status.STOPPED


@pytest.mark.parametrize("seed", range(0, 20, 2))
def test_forced_and_forbidden_edges_are_honoured(seed):
    mesh = irregular_sphere(100, seed)
    edges = np.random.default_rng(seed).permutation(sorted(dual(mesh).edges)).tolist()
    forced, forbidden = sorted(nx.maximal_matching(nx.Graph(edges[: 2 * seed]))), edges[-seed - 1 :]
    for split in (True, False):
        result = ct.stripify(mesh, forced=forced, forbidden=forbidden, split=split)
        check(mesh, result)
        crossed = {frozenset(result.parents[list(step)].tolist()) for step in steps(result)}
        assert crossed >= set(map(frozenset, forced))
        assert crossed.isdisjoint(map(frozenset, forbidden))


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"goal": "short"}, "must be one of"),
        ({"goal": "compact", "forced": [(0, 1)]}, "Only the goal"),
        ({"forced": [(0, 1)], "forbidden": [(1, 0)]}, "both forced and forbidden"),
        ({"forced": [(0, 1), (0, 2), (3, 0)]}, "edges of triangle 0"),
        ({"forced": [(0, 0)]}, "not neighbours"),
        ({"forbidden": [(0, 4)]}, "outside"),
        ({"forbidden": [7]}, "two triangle numbers"),
        ({"cache": 16}, "Only the goal"),
        ({"goal": "compact", "cache": 2.5}, "whole number"),
        ({"max_length": 2}, "3 or more"),
        ({"time_limit": -1}, "time limit"),
    ],
)
def test_bad_options_name_their_cause(options, cause):
    with pytest.raises(ct.InputError, match=cause):
        ct.stripify(irregular_sphere(4), **options)


@pytest.mark.parametrize("way", [1, -1])
def test_a_strip_starts_at_the_first_forced_triangle_if_that_is_an_end(way):
    mesh = grid(1, 4)
    order = ct.stripify(mesh).order.tolist()[::way]
    assert ct.stripify(mesh, forced=[order[:2]]).order.tolist() == order
