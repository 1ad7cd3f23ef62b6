import itertools
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

import cubictour as ct
from cubictour_app.figures.shapes import Words, shapes_of
from cubictour_app.layout.units import is_point_set, lengths
from cubictour_app.scene import Mark, Overlay, Scene
from cubictour_app.scene.camera import Camera
from cubictour_app.scene.layers import Arrows, Stage, Strokes, Texts
from cubictour_app.scene.picture import Picture

CORNERS = {0: (0, 0), 1: (200, 0), 2: (200, 200), 3: (0, 200)}


def layers_of(scene, kind, scale=1):
    return [layer for layer in Picture(scene, Camera(scale)).whole() if isinstance(layer, kind) and len(layer.at)]


def text_boxes(scene, scale):
    shapes = shapes_of(layers_of(scene, Texts, scale), Stage(scene.geometry, Camera(scale)))
    return np.concatenate([shape.boxes for shape in shapes if isinstance(shape, Words) and shape.plate])


def complete(count, **options):
    points = np.random.default_rng(count).uniform(0, 1, (count, 2))
    return ct.Graph.from_arrays(count, list(itertools.combinations(range(count), 2)), positions=points, **options)


def test_scenes_and_vector_figures_need_no_qt():
    code = "import sys, cubictour_app.scene.picture, cubictour_app.cli.export; sys.exit('PySide6' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


@pytest.mark.parametrize("count", [200, 400])
def test_no_weight_or_label_covers_another_or_a_vertex(count):
    graph = ct.read_graph(f"example:random-cubic-{count}-1")
    points = np.random.default_rng(0).uniform(0, 1500, (count, 2))
    labels = [f"vertex {vertex}" if vertex % 5 == 0 else vertex for vertex in range(count)]
    scene = Scene.of(ct.Graph.from_arrays(labels, graph.ends, graph.weights), positions=points)
    low, high = text_boxes(scene, 0.8).transpose(1, 0, 2)
    assert count / 2 < len(low) < graph.edge_count + count / 5
    assert ((low[:, None] < high) & (low < high[:, None])).all(axis=2).sum() == len(low)
    assert not ((low[:, None] < 0.8 * points) & (0.8 * points < high[:, None])).all(axis=2).any()


def test_weights_step_aside_at_a_crossing_and_a_hidden_one_shows_under_the_pointer():
    crossed = Scene.of(ct.Graph([(0, 2, 5), (1, 3, 7)], positions=CORNERS))
    assert lengths(text_boxes(crossed, 1).mean(axis=1) - 100).min() > 20
    cramped = Scene.of(ct.Graph([(0, 1, 12345)]), positions=np.array([(0, 0), (30.0, 0)]))
    picture = Picture(cramped, Camera())
    assert picture.left_out() == (0, 1)
    hovered = picture.highlight(np.arange(0), np.arange(1), "#000000")
    assert ["12345"] in [layer.texts for layer in hovered if isinstance(layer, Texts)]


def test_of_two_vertices_on_one_spot_only_the_upper_shows_its_label():
    scene = Scene.of(ct.Graph(vertices="abc"), positions=np.array([(0, 0), (3.0, 2), (90, 0)]))
    assert [layer.texts for layer in layers_of(scene, Texts)] == [["b", "c"]]


def test_each_arc_has_a_head_of_its_own_at_its_target():
    graph = ct.Graph([(0, 1), (1, 0), (1, 2), (3, 3)], positions=CORNERS, directed=True)
    scene = Scene.of(graph)
    [arrows] = layers_of(scene, Arrows)
    centres, directions = arrows.poses(Stage(scene.geometry, Camera()))
    to_targets = graph.positions[graph.ends[:, 1]] - centres
    assert (abs(lengths(to_targets) - 17) < 4).all()
    assert ((to_targets * directions).sum(axis=1) > 0.9 * lengths(to_targets)).all()
    assert centres[0, 1] * centres[1, 1] < 0
    assert not layers_of(replace(scene, body=replace(scene.body, directed=False)), Arrows)


def test_the_marks_of_edges_differ_by_more_than_colour():
    def look(marks, state="free"):
        scene = Scene.of(ct.Graph([(0, 1, 1, state)], positions=CORNERS), Overlay(dict.fromkeys(marks, (0,))))
        layers = [layer for layer in Picture(scene, Camera()).graph(np.arange(0), np.arange(1)) if len(layer.at)]
        return tuple(layer.pen[1:] if isinstance(layer, Strokes) else layer.disc.sign for layer in layers)

    searched = [[Mark.GUESSED], [Mark.DEDUCED], [Mark.DELETED], [Mark.GUESSED, Mark.DELETED], [Mark.PROBLEM]]
    looks = [look(marks) for marks in (*searched, [], [Mark.FOCUS], [Mark.TOUR], [Mark.TOUR, Mark.ADDED])]
    looks += [look([Mark.TOUR], "forced"), look([], "forbidden"), look([Mark.DROPPED]), look([Mark.EXCLUDED])]
    assert len(set(looks)) == len(looks)


def test_a_complete_graph_shows_only_the_edges_that_matter():
    states = np.zeros(435, int)
    states[400] = ct.EdgeState.FORBIDDEN
    scene = Scene.of(complete(30, weights=np.arange(435), states=states), Overlay({Mark.TOUR: [7, 3, 90]}))
    assert sorted(edge for layer in layers_of(scene, Strokes) for edge in layer.at) == [3, 7, 90, 400]
    assert scene.drawn_among(np.array([1, 3, 90, 91])).tolist() == [3, 90]
    assert [scene.geometry.edge_at(scene.geometry.midpoints(np.array([edge]))[0], 0.1) for edge in (90, 91)] == [
        90,
        None,
    ]


def test_small_or_merely_dense_graphs_keep_their_edges():
    assert not Scene.of(complete(20)).body.is_point_set and Scene.of(complete(31)).body.is_point_set
    assert not is_point_set(8, complete(8).ends)
    assert not is_point_set(20, np.concatenate([complete(20).ends[1:], [(4, 5)]]))
    assert is_point_set(301, complete(300).ends)
