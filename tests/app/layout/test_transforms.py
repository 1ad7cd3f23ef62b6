import numpy as np
import pytest

from cubictour_app.layout import VERTEX_RADIUS
from cubictour_app.layout.transforms import aligned, encircled, mirrored, rotated
from tests.drawings import as_complex, closest_pair, crossings

POINTS = np.array([(0.0, 0), (100, 60), (40, 200), (300, 120)])


@pytest.mark.parametrize(
    ("side", "axis", "value"),
    [("left", 0, 0), ("centre", 0, 150), ("right", 0, 300), ("top", 1, 0), ("middle", 1, 100), ("bottom", 1, 200)],
)
def test_aligning_moves_along_one_axis(side, axis, value):
    result = aligned(POINTS, side)
    assert (result[:, axis] == value).all() and np.allclose(result[:, 1 - axis], POINTS[:, 1 - axis])


def test_aligning_never_stacks_vertices():
    assert closest_pair(aligned(np.array([(0.0, 0), (80, 0), (160, 3)]), "left")) > 2 * VERTEX_RADIUS


def test_turns_are_clockwise_on_the_screen_and_add_up():
    assert np.allclose(rotated(np.array([(0.0, -10), (0, 10)]), 90), [(10, 0), (-10, 0)])
    assert np.allclose(rotated(rotated(POINTS, 100), 260), POINTS)


def test_mirroring_keeps_the_box():
    assert mirrored(POINTS).tolist() == [[300, 0], [200, 60], [260, 200], [0, 120]]
    assert mirrored(POINTS, vertically=True)[:, 1].tolist() == [200, 140, 0, 80]


def test_a_circle_is_even_and_untangles_a_cycle():
    ends = np.array([(0, 1), (1, 2), (2, 3), (3, 4), (4, 0)])
    star = np.array([(np.cos(turn), np.sin(turn)) for turn in 0.8 * np.pi * np.arange(5)]) * 100
    assert np.allclose(encircled(star), star)
    ring = encircled(star, ends)
    assert crossings(ring, ends) == 0 and np.allclose(abs(as_complex(ring)), 100)
    assert closest_pair(encircled(np.zeros((6, 2)))) > 2 * VERTEX_RADIUS and encircled(POINTS[:1]).tolist() == [[0, 0]]
