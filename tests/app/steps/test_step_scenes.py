"""The pictures of every step, and the tree, against the trace and the solver."""

from functools import cache

import numpy as np
import pytest

import cubictour as ct
from cubictour.methods.search.backtrack import Goal, Search
from cubictour.methods.search.prices import Prices
from cubictour.runtime.run import Run
from cubictour.solving.instance import Instance
from cubictour.solving.tracing.captions import CAPTIONS
from cubictour_app.figures import save_pages
from cubictour_app.scene import Mark, Scene
from cubictour_app.steps import outline
from cubictour_app.steps.rules import RULES
from cubictour_app.steps.scenes import Story, step_pages
from cubictour_app.steps.tree import DEAD_ENDS, SearchTree
from tests.oracles import random_graph


@cache
def story_of(name, **options):
    graph = ct.read_graph(f"example:{name}")
    return Story(Scene.of(graph), SearchTree(ct.trace_search(graph, **options)))


def first(story, kind):
    return story.moment(story.tree.following(0, [kind]))


def test_every_kind_of_step_has_a_name_and_every_rule_a_sketch():
    for event in CAPTIONS:
        before, after = RULES[event.name.lower().replace("_", "-")].sketches()
        assert len(before.geometry.ends) and len(after.geometry.ends)


@pytest.mark.parametrize("prune", [False, True])
@pytest.mark.parametrize("name", ["petersen", "frucht", "dodecahedron", "chvatal", "random-cubic-20-1"])
def test_the_tree_has_the_kernels_nodes(name, prune):
    graph = ct.read_graph(f"example:{name}")
    problem = Instance(graph).problem
    for task, goal in (("tour", Goal.CHEAPEST), ("list", Goal.ALL_CYCLES)):
        tree, prices = SearchTree(ct.trace_search(graph, task=task, prune=prune, limit=10**5)), Prices(problem)
        search = Search(Run().pulse, goal, prune)
        search.start(problem.vertex_count, problem.ends, prices.costs, problem.forced)
        search.explore(10**9, 0, prices.cutoff(None), prices.margin)
        assert tree.calls == tree.root.size == search.nodes == 2 * tree.root.leaves - 1
        for node in tree.nodes:
            last = tree.steps[node.last]
            assert len(node.children) == (0 if last.cycle or last.kind in DEAD_ENDS else 2)
            assert all(tree.steps[child.first].edges[0] == last.edges[0] for child in node.children)


@pytest.mark.parametrize("options", [{}, {"task": "list"}, {"prune": True, "split": True}])
def test_every_step_shows_its_reduced_graph_its_guesses_and_its_cause(options):
    for seed in range(25):
        graph = random_graph(seed, (3, 3, 3, 4), 10)
        scene = Scene.of(graph, positions=np.random.default_rng(seed).random((graph.vertex_count, 2)) * 400)
        story = Story(scene, SearchTree(ct.trace_search(graph, limit=40, **options)))
        for index, step in enumerate(story.tree.steps):
            moment, reduced = story.moment(index), step.reduced
            marks, shown = moment.overlay.edges, moment.pane.scene
            assert story.page(index).scenes[1].title and np.isfinite(shown.geometry.positions).all()
            if motion := moment.motion():
                assert np.allclose(motion.at(len(motion.stops)).geometry.positions, motion.stops[-1])
            if "spanning-tree" not in step.kind:
                live = ~shown.edge_marks[Mark.EXCLUDED]
                ends = shown.body.labels[shown.geometry.ends[live]].tolist()
                assert list(zip(ends, shown.body.weights[live], strict=True)) == [
                    ([reduced.vertices[end].label for end in edge.ends], edge.weight) for edge in reduced.edges.values()
                ]
            if not step.cycle:
                assert len(marks[Mark.GUESSED]) == max(step.depth - ("splitting" in story.tree.kinds), 0)
                assert set(marks[Mark.GUESSED]) <= step.forced | step.removed
                assert (Mark.PROBLEM in marks) == (step.kind in DEAD_ENDS)
            if step.kind == "short-cycle" and not options.get("split"):
                assert set(np.bincount(graph.ends[marks[Mark.PROBLEM]].ravel())) - {0} == {2}


def test_a_triangle_is_seen_and_then_shrinks_with_its_new_weights():
    moment = first(story_of("frucht"), "contract-triangle")
    motion = moment.motion()
    corners = motion.scene.vertex_marks[Mark.FOCUS]
    assert corners.sum() == motion.scene.edge_marks[Mark.FOCUS].sum() == 3
    opened, shrunk = (motion.at(time).geometry.positions[corners] for time in (1, 2))
    assert abs(np.linalg.det(opened[1:] - opened[0])) > 5000 and np.allclose(shrunk, shrunk[0])
    after = moment.pane.scene
    assert after.body.weights[after.edge_marks[Mark.FOCUS]].tolist() == [2, 2, 2]
    assert "1 + 1 = 2" in " ".join(moment.text.split())


@pytest.mark.parametrize(
    ("kind", "forced"), [("claw", [(0, 1), (0, 4), (0, 5)]), ("odd-part", [(v, v + 5) for v in range(5)])]
)
def test_forced_edges_that_no_tour_can_use_together_are_the_cause(kind, forced):
    graph = ct.read_graph("example:petersen")
    tree = SearchTree(ct.trace_search(graph, forced=forced, prune=True))
    moment = first(Story(Scene.of(graph), tree), kind)
    assert sorted(moment.overlay.edges[Mark.PROBLEM]) == sorted(tree.steps[0].forced)
    assert moment.pane.scene.edge_marks[Mark.PROBLEM].sum() == len(forced)


def test_the_prism_reaches_the_spanning_tree():
    moment = first(story_of("prism-6"), "spanning-tree")
    assert moment.pane.scene.body.labels.tolist() == ["A", "B"]
    assert sorted(vertex for ring in moment.pane.vertices for vertex in ring) == sorted(moment.step.reduced.vertices)
    (chosen,) = moment.pane.scene.overlay.edges[Mark.DEDUCED]
    assert set(moment.pane.edges[chosen]) >= set(moment.step.edges)


def test_the_swaps_shown_cost_what_the_tour_pays_for_them():
    story = story_of("random-cubic-12-23")
    index = first(story, "spanning-tree").index
    marks, rings = story.moment(index).overlay.edges, story.moment(index).pane.scene
    cover = story.scene.body.weights[[*marks[Mark.DEDUCED], *marks[Mark.AHEAD]]].sum()
    swaps = rings.body.weights[rings.edge_marks[Mark.DEDUCED]].sum()
    assert swaps > 0 and cover + swaps == story.tree.steps[index + 1].cycle.cost


def test_the_octahedron_is_split_into_a_cubic_graph():
    story = story_of("octahedron", split=True)
    scene = story.moment(first(story, "split").index + 5).pane.scene
    assert scene.degrees.tolist() == [3] * 12 and "0\N{PRIME}" in scene.body.labels
    assert story.tree.calls == len(story.tree.nodes) - 1 and "(3/2)^f" in story.effort(0)


def test_the_nodes_stand_beside_the_papers_bound():
    assert "1 of 11" in story_of("petersen").effort(0) and "2^(n/3) ≈ 10 " in story_of("petersen").effort(0)
    assert "2^(3n/8) ≈ 13 " in story_of("petersen", task="list").effort(0)
    assert "≈" not in story_of("octahedron").effort(0)


def test_a_large_tree_opens_along_the_way_to_the_step():
    tree = story_of("c60").tree
    node = max(tree.nodes, key=lambda node: tree.steps[node.first].depth)
    spots = outline.arrange(tree, node.first, {})
    assert set(node.path()) <= set(spots) and len(spots) <= 2 * len(list(node.path())) < len(tree.nodes)
    folded = next(other for other, spot in spots.items() if spot.folded)
    assert set(outline.arrange(tree, node.first, {folded: True})) == {*spots, *folded.children}


def test_pages_name_the_rule_the_paper_and_the_tree(tmp_path):
    story = story_of("petersen")
    page = step_pages(story.scene, story.tree.steps)[0]
    assert len(page.scenes) == 2 and "Eppstein" in page.caption
    assert "Dead end: a short cycle (rule 1(d)" in story.page(first(story, "short-cycle").index).caption
    save_pages([story.tree_page(outline.arrange(story.tree, 0, {}))], tmp_path / "tree.svg")
    assert (tmp_path / "tree.svg").read_text().count("short cycle") == 6
