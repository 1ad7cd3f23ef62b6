import numpy as np
import pytest

import cubictour as ct
from cubictour_app import theme
from cubictour_app.figures import Page, Style
from cubictour_app.figures.composing import Album
from cubictour_app.figures.svg import svg_text
from cubictour_app.graph import edits
from cubictour_app.graph.drawing import PathEnd
from cubictour_app.scene import Mark, Overlay
from cubictour_app.scene.geometry import Geometry
from cubictour_app.scene.spatial import BoxIndex
from tests.app.driving import CTRL, LEFT, wait_until


def colour_at(user, place):
    image = user.canvas.grab().toImage()
    return image.pixelColor(*(user.pixel(place) * image.devicePixelRatio()).astype(int).tolist())


def settle(user):
    wait_until(lambda: user.canvas.grab() and user.canvas.settled)


@pytest.mark.parametrize("count", [0, 1, 64, 1000])
def test_the_index_finds_what_brute_force_finds(count):
    rng = np.random.default_rng(count)
    low = rng.uniform(0, 100, (count, 2))
    high = low + rng.exponential(5, (count, 2))
    index = BoxIndex(low, high)
    for first, last in np.sort(rng.uniform(-10, 110, (30, 2, 2)), axis=1):
        expected = np.flatnonzero(((low <= last) & (high >= first)).all(axis=1))
        assert sorted(index.touching(first, last)) == expected.tolist()


def test_the_nearest_edge_within_reach_is_hit():
    geometry = Geometry(np.array([(0.0, 0), (100, 100), (100, 0)]), np.array([(0, 1), (0, 2)]))
    assert [geometry.edge_at(np.array(point), 6) for point in [(50, 52), (6, 1), (70, 30), (110, 110)]] == [
        0,
        1,
        None,
        None,
    ]


def test_a_long_label_goes_where_no_edge_is():
    column = Geometry(np.array([(0.0, 0), (0, 100), (0, 200), (100, 100)]), np.array([(0, 1), (1, 2), (1, 3)]))
    assert column.free_sides(np.arange(4))[:, 0].tolist() == [[0, -1], [-1, 0], [0, 1], [0, 1]]


def test_exactly_the_edges_of_the_tour_are_painted_in_its_colour(user):
    user.open("example:dodecahedron")
    painted = [edge for edge in range(30) if colour_at(user, user.on_edge(edge)) == theme.current().tour]
    assert painted == sorted(user.solver.cycle.edges)


def test_every_mark_changes_the_picture_in_its_own_way(user):
    user.open("example:cube")
    overlays = [Overlay({mark: [0]}, {mark: [0]}) for mark in Mark]
    overlays += [Overlay(), Overlay(groups=[[0, 1]]), Overlay(shares=np.linspace(0, 1, 12))]
    pictures = set()
    for overlay in overlays:
        user.canvas.set_overlay(overlay)
        image = user.canvas.grab().toImage()
        pictures.add(bytes(image.constBits()))
    assert len(pictures) == len(overlays)


def test_a_large_graph_is_drawn_between_events_and_a_dragged_vertex_never_vanishes(user):
    user.solver.options.live_box.setChecked(False)
    user.open("example:grid-30x30")
    user.canvas.zoom(1 / user.canvas.camera.scale)
    settle(user)
    label = user.labels[np.hypot(*(user.canvas.camera.to_screen(user.document.drawing.positions) - 300).T).argmin()]
    old, background = user.pixel(label), theme.current().canvas
    new, neighbour = old + 35, old + np.array([80, 0])
    assert colour_at(user, old + np.array([20, 0])) != background
    user.hold(label, keys=CTRL)
    user.hover(new, LEFT)
    user.let_go(new)
    user.press("Esc")
    for _ in range(2):
        assert colour_at(user, (new + neighbour) / 2) != background
        settle(user)
    assert colour_at(user, old + np.array([20, 0])) == background


def test_absurd_positions_are_brought_into_view(user, tmp_path):
    for scale in (1e-200, 1e300, 0):
        graph = ct.Graph([(0, 1), (1, 2), (2, 0)], positions={0: (-scale, 0), 1: (scale, 0), 2: (0, scale)})
        ct.write_graph(graph, tmp_path / "far.graphml")
        user.open(tmp_path / "far.graphml")
        assert 50 < np.hypot(*(user.pixel("0") - user.pixel("1"))) < 500
        assert colour_at(user, user.on_edge(0)) == theme.current().tour


@pytest.mark.parametrize("shift", [(200, 0), (-170, 130), (37, -150)])
def test_a_picture_that_was_scrolled_equals_one_drawn_afresh(user, shift):
    def pixels():
        settle(user)
        image = user.canvas.grab().toImage()
        return np.frombuffer(image.constBits(), np.uint8).astype(int)

    user.open("example:grid-30x30")
    user.canvas.zoom(0.7 / user.canvas.camera.scale)
    for _ in range(3):
        settle(user)
        user.canvas.set_camera(user.canvas.camera.panned(np.array(shift)))
    scrolled = pixels()
    user.canvas.restyle()
    assert (abs(scrolled - pixels()) > 40).mean() < 1e-4


def test_the_canvas_and_its_figure_follow_arcs_colours_path_ends_and_formulas(user):
    user.solver.options.live_box.setChecked(False)
    user.open("example:cube")
    edits.rename(user.document, 0, "v_1")
    screens, figures = set(), set()
    changes = [
        lambda: None,
        lambda: edits.set_directed(user.document, True),
        lambda: edits.set_colour(user.document, [1], [], 0xFFFF0000),
        lambda: edits.set_colour(user.document, [], [1], 0xFFFF0000),
        lambda: edits.set_path_end(user.document, PathEnd.START, 2),
        lambda: edits.set_math_labels(user.document, True),
    ]
    for change in changes:
        change()
        screen = user.canvas.grab().toImage()
        screens.add(bytes(screen.constBits()))
        figures.add(svg_text(*Album([Page([user.canvas.scene])], Style())))
    assert len(screens) == len(figures) == len(changes)


def test_a_complete_graph_shows_its_tour_alone_and_can_be_dragged(user, tmp_path):
    points, ends = np.random.default_rng(1).uniform(0, 900, (14, 2)), np.transpose(np.triu_indices(14, 1))
    weights = np.hypot(*(points[ends[:, 0]] - points[ends[:, 1]]).T).astype(int)
    ct.write_graph(ct.Graph.from_arrays(14, ends, weights, positions=points), tmp_path / "map.graphml")
    user.open(tmp_path / "map.graphml")
    assert user.canvas.scene.geometry.edges.tolist() == sorted(user.solver.cycle.edges)
    goal = user.pixel("3") + 25
    user.hold("3", keys=CTRL)
    user.hover(goal, LEFT)
    assert len(user.canvas.scene.lifted.edges) == 2
    user.let_go(goal)
    assert np.allclose(user.pixel("3"), goal, atol=1)
