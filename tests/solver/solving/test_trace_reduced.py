"""The reduced graph of each step against the one in the kernel's own memory."""

from collections import Counter
from functools import cache
from itertools import pairwise

import numpy as np
import pytest

import cubictour as ct
from cubictour.methods.search import hitting_set, probe
from cubictour.methods.search.backtrack import Goal, Search
from cubictour.methods.search.degree_four import SplitGraph
from cubictour.methods.search.events import Event
from cubictour.runtime.run import Run
from cubictour.solving.arguments import make_instance
from cubictour.solving.tracing.captions import CAPTIONS
from cubictour.solving.tracing.narration import entries
from tests.oracles import random_graph

LEAVES = {"low-degree", "hamiltonian", "short-cycle", "claw", "no-spanning-tree", "tree-tour"}
PRUNING = {"disconnected", "odd-part", "too-dear"}
BEFORE_A_LEAF = {"cheaper-pairs", "spanning-tree"}
KINDS = sorted({event.name.lower().replace("_", "-") for event in CAPTIONS} - LEAVES - PRUNING - BEFORE_A_LEAF)


def held_graphs(problem, task):
    """What the kernel holds between any two reductions, by the number of steps that it has logged."""
    search, held = Search(Run().pulse, Goal.CHEAPEST if task == "tour" else Goal.ALL_CYCLES, False), {}
    search.keep_log(10**5)
    search.start(problem.vertex_count, problem.ends, problem.costs, problem.forced)
    while not search.finished:
        if graph := probe.held_graph(search):
            held[len(search.events)] = graph
        if not probe.reduce_once(search):
            search.explore(1, 0)
    codes = search.events[:, 0]
    told = np.append(0, np.cumsum((codes > Event.TOUCHED) & (codes != Event.GIVEN)))
    assert told[-1] == sum(entry.kind != Event.GIVEN for entry in entries(search.events, True))
    return {int(told[size]): graph for size, graph in held.items()}


def agrees(reduced, held, instance, split=()):
    graph, (mates, free, cost) = instance.graph, held
    number = [*range(graph.vertex_count), *(graph.vertex_count + vertex for vertex in split)]
    scaled = dict(zip(instance.edge_ids.tolist(), instance.problem.costs.tolist(), strict=True))
    forced = [edge for edge in reduced.edges.values() if edge.forced]
    assert set(reduced.vertices) == {number[vertex] for vertex in mates}
    assert sorted(sorted(edge.ends) for edge in forced) == sorted(
        [number[vertex], number[mate]] for vertex, mate in mates.items() if vertex < mate
    )
    assert cost == sum(scaled[member] for edge in forced for member in edge.members)
    assert {
        key: (set(edge.ends), sum(scaled[member] for member in edge.members))
        for key, edge in reduced.edges.items()
        if not edge.forced
    } == {instance.edge_ids[edge]: ({number[u], number[v]}, price) for edge, (u, v, price) in free.items()}
    for edge in reduced.edges.values():
        assert edge.weight == pytest.approx(sum(graph.weights[list(edge.members)].tolist()))
    return True


def samples():
    yield from (random_graph(seed, degrees, 10) for seed in range(50) for degrees in [(3,), (2, 3, 3, 4)])
    yield from (ct.read_graph(f"example:random-cubic-14-{seed}") for seed in range(12))


@cache
def compared():
    """For each kind of step, how often the graph after it was compared, at the kernel's next pause."""
    counts = Counter()
    for graph in samples():
        instance = make_instance(graph, (), (), weighted=True)
        for task in () if instance.settled else ("tour", "list"):
            steps = ct.trace_search(graph, task=task, limit=10**5)
            steps, last = steps[steps[1].kind == "loops" :], 0
            for place, held in held_graphs(instance.problem, task).items():
                assert agrees(steps[place].reduced, held, instance)
                counts.update(step.kind for step in steps[last + 1 : place + 1])
                last = place
    return counts


@pytest.mark.parametrize("kind", KINDS)
def test_after_each_rule_the_reduced_graph_is_the_kernels(kind):
    assert compared()[kind] > 0


def test_after_splitting_the_reduced_graph_is_the_kernels():
    graph = ct.read_graph("example:random-quartic-5-1")
    instance, steps = make_instance(graph, (), (), weighted=True), ct.trace_search(graph, split=True)
    splitter = SplitGraph(instance.problem)
    starts = [place + splitter.size for place, step in enumerate(steps) if step.kind == "splitting"]
    for start, word in zip(starts, hitting_set.hitting_set(splitter.size), strict=True):
        for place, held in held_graphs(splitter.split(word)[0], "tour").items():
            assert agrees(steps[start + place].reduced, held, instance, splitter.vertices)


def test_steps_that_only_look_leave_the_reduced_graph_as_it_was():
    seen = set()
    for graph in samples():
        steps = ct.trace_search(graph, prune=True)
        for before, step in pairwise(steps):
            if step.kind in (LEAVES | PRUNING | BEFORE_A_LEAF) - {"tree-tour"}:
                assert step.reduced[:2] == before.reduced[:2]
            if step.cycle and step.kind != "end":
                forced = [member for edge in step.reduced.edges.values() if edge.forced for member in edge.members]
                assert sorted(forced) == sorted(step.cycle.edges)
            seen.add(step.kind)
    assert seen >= {"low-degree", "hamiltonian", "short-cycle", "tree-tour", "too-dear", *BEFORE_A_LEAF}
