"""Welding, adjacency, the dual graph, triangulation and the generated meshes."""

from collections import defaultdict

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import cubictour as ct
from cubictour.gallery import meshes
from cubictour.mesh.adjacency import sort_sides
from cubictour.mesh.findings import survey
from cubictour.mesh.polygons import triangulate
from tests.mesh_files import CUBE, TRIANGLES, measure
from tests.random_meshes import irregular_sphere


def soup(corners, **attributes):
    points = np.reshape(corners, (-1, 3))
    return ct.Mesh(points, np.arange(len(points)).reshape(-1, 3), **attributes)


@pytest.mark.parametrize("scale", [1e-12, 1, 1e12])
def test_rounding_gaps_are_welded_at_any_scale(scale):
    noise = np.random.default_rng(0).normal(scale=1e-15, size=(12, 3, 3))
    mesh = soup((CUBE[TRIANGLES] + noise) * scale)
    assert mesh.vertex_count == 8
    assert (mesh.opposite >= 0).all()


def test_a_far_vertex_does_not_collapse_the_rest():
    mesh = ct.Mesh([*CUBE, (1e13, 0, 0)], [*TRIANGLES, (0, 1, 8)])
    assert (mesh.vertex_count, mesh.triangle_count) == (9, 13)


def test_seams_keep_their_vertices_but_not_their_gap():
    uvs = np.arange(12).repeat(6).reshape(36, 2) // 2
    mesh = soup(CUBE[TRIANGLES], uvs=uvs)
    assert (mesh.vertex_count, mesh.welded.max()) == (24, 7)
    assert (mesh.uvs[mesh.triangles].reshape(36, 2) == uvs).all()
    assert (mesh.opposite >= 0).all()


def test_only_triangles_with_a_repeated_point_are_dropped():
    points = [(0, 0, 0), (1, 0, 0), (2, 0, 0), (0, 1, 0), (-0.0, 0, 0)]
    faces = [(0, 1, 2), (0, 4, 3), (0, 1, 3), (3, 1, 0), (1, 1, 2)]
    mesh = ct.Mesh(points, faces, face_materials=[0, 0, 1, -1, 0], materials="ab")
    assert mesh.triangles.tolist() == [[0, 1, 2], [0, 1, 3], [3, 1, 0]]
    assert mesh.face_materials.tolist() == [0, 1, -1]
    assert "Dropped 2 triangles with a repeated vertex." in mesh.notices
    assert "Kept 1 triangle of zero area." in survey(mesh)


def test_a_mesh_is_immutable_and_leaves_its_arguments_alone():
    points, faces = CUBE.copy(), TRIANGLES.astype(np.int32)
    mesh = ct.Mesh(points, faces)
    points[:], faces[:] = 0, 0
    assert measure(mesh) == pytest.approx((12, 6, 1))
    with pytest.raises(ValueError, match="read-only"):
        mesh.positions[0] = 1
    with pytest.raises(AttributeError):
        mesh.name = "other"


@pytest.mark.parametrize(
    ("points", "faces", "options", "cause"),
    [
        (CUBE, [], {}, "no faces"),
        (CUBE, [(0, 1, 8)], {}, "8 is out of range"),
        (CUBE, [(0, 1, -1)], {}, "-1 is out of range"),
        (CUBE, [(0, 1, 2, 3)], {}, "three vertex numbers"),
        (CUBE, [(0, 1, 1)], {}, "repeated vertex"),
        (CUBE[:, :2], [(0, 1, 2)], {}, "positions"),
        (CUBE * [1, 1, np.nan], [(0, 1, 2)], {}, "not a number"),
        (CUBE, [(0, 1, 2)], {"uvs": [(0, 0)]}, "uvs"),
        (CUBE, [(0, 1, 2)], {"face_materials": [0]}, "materials"),
    ],
)
def test_bad_arrays_are_refused(points, faces, options, cause):
    with pytest.raises(ct.InputError, match=cause):
        ct.Mesh(points, faces, **options)


@given(st.lists(st.permutations(range(6)), min_size=1, max_size=25))
def test_sides_are_paired_as_fully_and_as_evenly_wound_as_can_be(orders):
    mesh = ct.Mesh(np.random.default_rng(1).random((6, 3)), [order[:3] for order in orders])
    opposite, edges = mesh.opposite.ravel(), defaultdict(list)
    runs = [(face[k], face[(k + 1) % 3]) for face in mesh.triangles.tolist() for k in range(3)]
    for side, run in enumerate(runs):
        edges[frozenset(run)].append(side)
    for sides in edges.values():
        paired = [side for side in sides if opposite[side] >= 0]
        assert len(paired) == len(sides) // 2 * 2
        assert all(opposite[side] in sides and opposite[opposite[side]] == side != opposite[side] for side in paired)
        forward = sum(runs[side] == runs[sides[0]] for side in sides)
        assert sum(runs[side] != runs[opposite[side]] for side in paired) == 2 * min(forward, len(sides) - forward)


def test_point_numbers_too_large_to_pack_sort_the_same():
    small, large = (sort_sides((TRIANGLES + shift).astype(np.int32)) for shift in (0, 2**30))
    assert all((first == second).all() for first, second in zip(small, large, strict=True))


@pytest.mark.parametrize("shift", [(1, 1, 0), (1, 0, 0), (0, -1, 1), (0, 0, -1)])
def test_solids_that_touch_stay_apart(shift):
    order = np.random.default_rng(2).permutation(24)
    mesh = soup(np.concatenate([CUBE[TRIANGLES], CUBE[TRIANGLES] + shift])[order])
    cube = order // 12
    assert (mesh.opposite >= 0).all()
    assert (cube[mesh.opposite // 3] == cube[:, None]).all()


def test_a_two_sided_sheet_is_one_closed_surface():
    sheet = meshes.holes()
    mesh = ct.Mesh(sheet.positions, [*sheet.triangles, *sheet.triangles[:, ::-1]])
    assert (mesh.opposite >= 0).all()
    assert survey(mesh)[-1] == "Kept 720 two-sided or repeated triangles with the same corners as another."
    assert not any("parts" in finding for finding in survey(mesh))
    inner = sheet.opposite >= 0
    assert (mesh.opposite[: sheet.triangle_count][inner] == sheet.opposite[inner]).all()


def test_the_survey_names_each_oddity():
    points = [*CUBE, (2, 0, 0), *CUBE[:3] + 5]
    mesh = ct.Mesh(points, [TRIANGLES[0][::-1], *TRIANGLES[1:], (4, 5, 8), (9, 10, 11)])
    text = " ".join(survey(mesh))
    assert all(
        words in text for words in ("separate parts", "5 boundary edges", "1 non-manifold edge ", "across 3 edges")
    )


def test_the_dual_joins_neighbours_at_their_centroid_distance():
    mesh = meshes.holes()
    graph, faces = ct.dual_graph(mesh), [set(face) for face in mesh.triangles.tolist()]
    expected = {(a, b) for b in range(len(faces)) for a in range(b) if len(faces[a] & faces[b]) == 2}
    assert sorted(map(tuple, graph.ends.tolist())) == sorted(expected)
    centres = mesh.positions[mesh.triangles].mean(axis=1)[graph.ends]
    assert graph.weights == pytest.approx(np.linalg.norm(centres[:, 0] - centres[:, 1], axis=1))


@pytest.mark.parametrize(
    ("make", "triangles", "euler"),
    [(meshes.sphere, 480, 2), (meshes.torus, 400, 0), (meshes.knot, 2400, 0), (irregular_sphere, 480, 2)],
)
def test_closed_examples_are_sound_and_face_outwards(make, triangles, euler):
    mesh = make()
    assert (mesh.triangle_count, mesh.vertex_count - triangles // 2, survey(mesh)) == (triangles, euler, [])
    assert measure(mesh)[2] > 0


def triangle_areas(outline, axes=(0, 1, 2)):
    """The signed areas that a polygon in the plane is cut into, when its coordinates go to these axes."""
    flat = np.array(outline, float)
    points = np.zeros((len(flat), 3))
    points[:, axes[:2]] = flat
    cut = triangulate(points, np.arange(len(flat), dtype=np.int32), np.array([len(flat)], np.int32))
    assert len(cut) == len(flat) - 2
    return np.linalg.det(flat[cut][:, 1:] - flat[cut][:, :1]) / 2


def shoelace(outline):
    x, y = np.transpose(outline)
    return (x * np.roll(y, -1) - y * np.roll(x, -1)).sum() / 2


@given(st.lists(st.integers(1, 9), min_size=4, max_size=40), st.permutations(range(3)), st.sampled_from([1, -1]))
def test_star_shaped_polygons_are_tiled_with_their_own_winding(radii, axes, turn):
    angles = turn * np.linspace(0, 2 * np.pi, len(radii), endpoint=False)
    outline = np.column_stack([radii * np.cos(angles), radii * np.sin(angles)])
    assert abs(triangle_areas(outline, tuple(axes))).sum() == pytest.approx(abs(shoelace(outline)))


@given(st.lists(st.integers(1, 4), min_size=1, max_size=12), st.integers(0, 99))
def test_polygons_with_straight_and_repeated_corners_are_tiled(heights, start):
    top = [(x + step, height) for x, height in enumerate(heights) for step in (0, 1)]
    outline = np.roll([*((x, 0) for x in range(len(heights) + 1)), *reversed(top)], start, axis=0)
    assert abs(triangle_areas(outline)).sum() == pytest.approx(sum(heights))


@pytest.mark.parametrize("start", range(16))
def test_a_polygon_with_keyholes_keeps_its_holes(start):
    first, second = [(1, 1), (1, 2), (2, 2), (2, 1), (1, 1)], [(4, 4), (4, 3), (3, 3), (3, 4), (4, 4)]
    outline = np.roll([(0, 0), *first, (0, 0), (5, 0), (5, 5), *second, (5, 5), (0, 5)], start, axis=0)
    assert abs(triangle_areas(outline)).sum() == pytest.approx(23)
