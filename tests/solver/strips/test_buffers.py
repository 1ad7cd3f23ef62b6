import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import cubictour as ct
from tests.mesh_files import drawn, wound
from tests.random_meshes import irregular_sphere

SOUPS = st.lists(st.tuples(*[st.integers(0, 7)] * 3), max_size=30)
OPTIONS = st.sampled_from([{}, {"goal": "single"}, {"cache": 4}, {"cache": 100}])


@given(SOUPS, OPTIONS, st.sampled_from([None, 3, 6]), st.booleans())
def test_any_triangles_are_drawn_once_within_the_limits(soup, options, most, degenerates):
    indices = ct.stripify_indices(soup, max_length=most, degenerates=degenerates, **options)
    real = [face for face in soup if len(set(face)) == 3]
    assert wound(drawn(indices.tolist(), -1)) == wound(real)
    lengths = np.diff(np.flatnonzero(indices < 0), prepend=-1, append=len(indices)) - 1
    assert lengths.max() <= (most or np.inf)
    assert degenerates or not real or (lengths - 2).sum() == len(real)


@given(SOUPS, OPTIONS)
def test_the_other_layouts_draw_the_same(soup, options):
    real = wound(face for face in soup if len(set(face)) == 3)
    assert wound(drawn(ct.stripify_indices(soup, layout="stitched", **options).tolist())) == real
    assert wound(ct.stripify_indices(soup, layout="list", **options).reshape(-1, 3).tolist()) == real


@pytest.mark.parametrize(
    ("kind", "largest", "result"), [("u1", 254, "u1"), ("u1", 255, "u2"), (">u2", 9000, "u2"), ("u4", 2**32 - 2, "u4")]
)
def test_the_callers_numbers_and_type_come_back(kind, largest, result):
    flat = np.array([largest, 1, 2, 7, 8, 9], kind)
    indices = ct.stripify_indices(flat)
    assert indices.dtype == result
    assert wound(drawn(indices.tolist(), np.iinfo(result).max)) == wound(flat.reshape(-1, 3).tolist())


@pytest.mark.parametrize("count", [100, 3000])
def test_both_sides_of_a_two_sided_surface_get_long_strips(count):
    front = irregular_sphere(count).triangles
    assert len(ct.stripify_indices(np.stack([front, front[:, ::-1]], axis=1).ravel())) < 1.45 * 2 * count


@pytest.mark.parametrize(
    ("triangles", "options", "cause"),
    [
        ([0, 1], {}, "three"),
        ([(0, 1, 2.5)], {}, "whole numbers"),
        ([(0, 1, 2), (3,)], {}, "three"),
        ([(0, 1, -2)], {}, "-2 is out of range"),
        ([(0, 1, 2)], {"layout": "separate"}, "layout"),
        ([(0, 1, 2)], {"layout": "stitched", "degenerates": False}, "Stitching"),
    ],
)
def test_bad_arguments_name_their_cause(triangles, options, cause):
    with pytest.raises(ct.InputError, match=cause):
        ct.stripify_indices(triangles, **options)


def test_a_mesh_maps_back_to_the_callers_numbers():
    points = np.array([(9, 9, 9), (0, 0, 0), (2, 0, 0), (1, 2, 0), (0, 0, 0), (1, -2, 0), (3, 2, 0), (-1, 2, 0)])
    mesh = ct.Mesh(points, [(1, 4, 2), (1, 2, 3), (2, 4, 5), (3, 2, 6), (1, 3, 7)])
    assert (mesh.source_vertices.tolist(), mesh.source_triangles.tolist()) == ([1, 2, 3, 5, 6, 7], [1, 2, 3, 4])
    result = ct.stripify(mesh)
    assert result.mesh.source_vertices.tolist() == [1, 2, 3, 5, 6, 7, -1]
    assert np.array_equal(result.mesh.source_triangles, result.parents + 1)
