"""The trace: its states against brute force, its bounds and its words."""

import threading

import networkx as nx
import pytest

import cubictour as ct
from cubictour.methods.search.events import Event
from cubictour.solving.tracing import trace
from cubictour.solving.tracing.captions import CAPTIONS
from tests.oracles import graph_cycles, random_graph


@pytest.mark.parametrize("prune", [False, True])
@pytest.mark.parametrize("degrees", [(3,), (2, 3, 4, 4)])
def test_no_reduction_in_a_listing_loses_a_cycle(degrees, prune):
    for seed in range(80):
        graph = random_graph(seed, degrees, 12 if degrees == (3,) else 8)
        cycles = alive = graph_cycles(graph)
        steps = ct.trace_search(graph, task="list", prune=prune, limit=10**5)
        for step in steps[:-1]:
            forced, removed = step.forced, step.removed
            before, alive = alive, {cycle for cycle in cycles if forced <= cycle and not removed & cycle}
            assert alive == before or step.rule == "2" or graph.vertex_count == 1
            assert not (alive and step.text.startswith("Dead end"))
            assert step.cycle is None or set(step.cycle.edges) == forced
        assert steps[-1].rule == "end"
        assert graph.vertex_count == 1 or sum(step.cycle is not None for step in steps) == len(cycles)


@pytest.mark.parametrize("prune", [False, True])
def test_the_last_step_has_a_cheapest_tour(prune):
    for seed in range(120):
        graph = random_graph(seed, (3, 3, 3, 4), 12)
        best = min((graph.weights[list(cycle)].sum() for cycle in graph_cycles(graph)), default=None)
        steps = ct.trace_search(graph, prune=prune, limit=10**5)
        assert (steps[-1].cycle and steps[-1].cycle.cost) == best
        assert all(step.rule and step.text.endswith(".") for step in steps)


@pytest.mark.parametrize(("task", "solve"), [("tour", ct.shortest_tour), ("list", ct.count_cycles)])
def test_the_trace_walks_the_same_tree_as_the_solver(task, solve):
    graph = nx.dodecahedral_graph()
    branches = sum("Try the cycles" in step.text for step in ct.trace_search(graph, task=task))
    assert branches + 1 == solve(graph, method="branch-reduce", prune=False).nodes


def test_contracted_vertices_have_two_forced_edges():
    graph = ct.Graph(nx.truncated_tetrahedron_graph().edges)
    for step in ct.trace_search(graph):
        ends = graph.ends[list(step.forced)]
        assert all((ends == vertex).sum() == 2 for vertex in step.contracted)
        assert all(len(group) % 2 and not group & step.contracted for group in step.merged)


def test_a_limit_cuts_the_same_trace_short(monkeypatch):
    graph = nx.dodecahedral_graph()
    whole = ct.trace_search(graph)
    monkeypatch.setattr(trace, "FIRST_LOG_CAPACITY", 4)
    assert ct.trace_search(graph, limit=len(whole)) == whole
    for limit in (1, 2, 50, len(whole) - 1):
        steps = ct.trace_search(graph, limit=limit)
        assert steps[:-1] == whole[: limit - 1] and steps[-1].rule == "limit"


@pytest.mark.parametrize("limit", [3, 12, 40])
def test_a_limit_cuts_a_pruned_trace_short(limit):
    graph = nx.hypercube_graph(4)
    steps = ct.trace_search(graph, limit=limit, prune=True)
    assert steps[:-1] == ct.trace_search(graph, prune=True)[: limit - 1] and steps[-1].rule == "limit"


@pytest.mark.parametrize("prune", [False, True])
def test_the_splittings_together_keep_a_cheapest_tour(prune):
    kinds = set()
    for seed in range(60):
        graph = random_graph(seed, (3, 3, 4), 8)
        best = min((graph.weights[list(cycle)].sum() for cycle in graph_cycles(graph)), default=None)
        steps = ct.trace_search(graph, prune=prune, split=True, limit=10**5)
        assert (steps[-1].cycle and steps[-1].cycle.cost) == best
        assert all(max(step.vertices, default=0) < max(graph.vertex_count, 1) for step in steps)
        kinds |= {step.kind for step in steps}
    assert {"splitting", "split"} <= kinds


def test_a_forced_chord_of_a_forced_tour_is_a_dead_end():
    graph = ct.Graph([(0, 1), (1, 2), (2, 3), (3, 0), (0, 2), (1, 3)])
    assert [step.kind for step in ct.trace_search(graph, forced=range(5))] == ["start-tour", "claw", "end"]


def test_labels_stay_as_they_are():
    steps = ct.trace_search(ct.Graph([("{0}", "<b>"), ("<b>", "{edge}"), ("{edge}", "{0}")]))
    assert steps[1].text == "Only two edges are left at {0}, so both are forced."


def test_every_step_has_a_caption():
    assert set(CAPTIONS) == {event for event in Event if event > Event.TOUCHED} - {Event.GIVEN}


def test_bad_arguments_and_cancel():
    cancel, graph = threading.Event(), nx.cubical_graph()
    cancel.set()
    with pytest.raises(ct.StoppedError):
        ct.trace_search(graph, cancel=cancel)
    for options in ({"task": "count"}, {"limit": 0}, {"task": "list", "split": True}):
        with pytest.raises(ct.InputError):
            ct.trace_search(graph, **options)
    assert "no vertices" in ct.trace_search(ct.Graph())[-1].text
