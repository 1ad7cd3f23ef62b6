"""The camera, picking and routes, which need no OpenGL."""

import numpy as np
import pytest

import cubictour as ct
from cubictour.gallery import meshes
from cubictour_app.mesh.camera import FILL, Camera
from cubictour_app.mesh.route import NO_SIDE, Route
from cubictour_app.mesh.surface import Surface


@pytest.mark.parametrize("aspect", [0.5, 2.0])
@pytest.mark.parametrize("z_up", [False, True])
def test_fitting_shows_everything_and_no_more(aspect, z_up):
    points, camera = Surface(meshes.knot()).points, Camera(z_up=z_up)
    camera.fit(points, aspect)
    assert abs(camera.project(points)[:, :2] / (aspect, 1)).max() == pytest.approx(FILL)
    clip = np.column_stack([points, np.ones(len(points))]) @ (camera.projection(aspect) @ camera.view_matrix()).T
    assert (abs(clip[:, :3]) < clip[:, 3:]).all()


def test_zooming_keeps_the_point_under_the_pointer():
    camera, point = Camera(), np.array([[0.3, -0.2, 0.5]])
    before = camera.project(point)[0]
    camera.zoom(3, point[0])
    assert camera.project(point)[0] == pytest.approx(before / (1, 1, 3))


def test_picking_finds_the_nearest_triangle_on_the_ray():
    surface, camera = Surface(meshes.knot()), Camera()
    a, b, c = np.moveaxis(surface.points[surface.mesh.triangles], 1, 0)
    hits = 0
    for place in np.random.default_rng(0).uniform(-0.7, 0.7, (40, 2)):
        ray = camera.ray(place)
        systems = np.stack([b - a, c - a, np.broadcast_to(-ray, a.shape)], axis=2)
        u, v, depth = np.linalg.solve(systems, (camera.eye - a)[..., None])[..., 0].T
        depth[(u < 0) | (v < 0) | (u + v > 1)] = np.inf
        hit = surface.pick(camera.eye, ray)
        assert (hit and hit.triangle) == (depth.argmin() if np.isfinite(depth.min()) else None)
        hits += hit is not None
    assert 10 < hits < 40


def test_of_a_two_sided_face_the_side_in_view_is_picked():
    surface = Surface(ct.Mesh([(-1, -1, 0), (1, -1, 0), (0, 1, 0)], [(0, 1, 2), (2, 1, 0)]))
    assert [surface.pick(np.array([0, 0, z]), np.array([0, 0, -z])).triangle for z in (3.0, -3.0)] == [0, 1]


@pytest.mark.parametrize("goal", ["single", "compact"])
def test_a_route_leaves_each_triangle_where_it_enters_the_next(goal):
    result = ct.stripify(meshes.holes(), goal=goal)
    surface = Surface(result.mesh, result.parents)
    passages = Route.of_strips(surface, result).passages
    for strip, closed in zip(result.strips(), result.closed, strict=True):
        assert (surface.opposite[strip[:-1], passages[strip[:-1], 1]] == 3 * strip[1:] + passages[strip[1:], 0]).all()
        assert (passages[strip[0], 0] != NO_SIDE) == (passages[strip[-1], 1] != NO_SIDE) == closed
