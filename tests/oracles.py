"""Brute force and seeded random inputs, sharing no code with the solvers."""

import random

import networkx as nx
import numpy as np

from cubictour.graph import EdgeState, Graph
from cubictour.methods.problem import Problem


def brute_cycles(vertex_count, ends, required=(), banned=()):
    """Every Hamiltonian cycle as a frozenset of edge ids, by growing paths from vertex 0."""
    incident = [[] for _ in range(vertex_count)]
    for edge, (u, v) in enumerate(np.asarray(ends).tolist()):
        if edge not in banned:
            incident[u].append((edge, v))
            incident[v].append((edge, u))
    cycles = set()
    paths = [(0, 1, ())] if vertex_count else []
    while paths:
        tip, visited, edges = paths.pop()
        complete = len(edges) == vertex_count - 1
        for edge, other in incident[tip]:
            if complete and other == 0 and edge not in edges:
                cycles.add(frozenset((*edges, edge)))
            elif not visited >> other & 1:
                paths.append((other, visited | 1 << other, (*edges, edge)))
    return {cycle for cycle in cycles if cycle.issuperset(required)}


def graph_cycles(graph):
    required, banned = (np.flatnonzero(graph.states == s).tolist() for s in (EdgeState.FORCED, EdgeState.FORBIDDEN))
    return brute_cycles(graph.vertex_count, graph.ends, required, banned)


def simple_walks(graph, closed, source=None, target=None):
    """Every cycle or path through the forced edges, of any length, as (vertices, edges): once from each start."""
    steps = [[] for _ in range(graph.vertex_count)]
    for edge, (u, v) in enumerate(graph.ends.tolist()):
        if graph.states[edge] != EdgeState.FORBIDDEN:
            steps[u].append((edge, v))
            steps[v] += [] if graph.directed else [(edge, u)]
    required = set(np.flatnonzero(graph.states == EdgeState.FORCED).tolist())
    walks, growing = set(), [((v,), ()) for v in range(graph.vertex_count) if source in (None, v)]
    while growing:
        vertices, edges = growing.pop()
        if not closed and target in (None, vertices[-1]):
            walks.add((vertices, edges))
        for edge, other in steps[vertices[-1]]:
            if other not in vertices:
                growing.append(((*vertices, other), (*edges, edge)))
            elif closed and other == vertices[0] and edge not in edges:
                walks.add((vertices, (*edges, edge)))
    return {walk for walk in walks if required.issubset(walk[1])}


def problem_cycles(problem):
    return brute_cycles(problem.vertex_count, problem.ends, np.flatnonzero(problem.forced).tolist())


def cheapest(problem):
    """The cost of a cheapest cycle, or None."""
    return min((problem.cost_of(list(cycle)) for cycle in problem_cycles(problem)), default=None)


def is_cycle(problem, edges):
    """Whether `edges` is a Hamiltonian cycle through all forced edges."""
    ring = nx.MultiGraph(problem.ends[edges].tolist())
    return (
        len(set(map(int, edges))) == len(ring) == problem.vertex_count
        and all(degree == 2 for _, degree in ring.degree)
        and nx.is_connected(ring)
        and set(np.flatnonzero(problem.forced).tolist()) <= set(map(int, edges))
    )


def make_problem(ends, costs=None, forced=(), vertex_count=None):
    """A Problem from vertex pairs or a NetworkX graph. `forced` holds edge ids."""
    if isinstance(ends, nx.Graph):
        ends = list(nx.convert_node_labels_to_integers(ends).edges())
    pairs = np.array(ends, np.int32).reshape(-1, 2)
    flags = np.zeros(len(pairs), np.uint8)
    flags[list(forced)] = 1
    weights = np.ones(len(pairs), np.int64) if costs is None else np.array(costs, np.int64)
    return Problem(vertex_count or int(pairs.max()) + 1, pairs, weights, flags)


def random_pairs(rng, vertex_count, degrees):
    """Edges from a random pairing of stubs; loops and parallel edges occur."""
    stubs = [vertex for vertex in range(vertex_count) for _ in range(rng.choice(degrees))]
    rng.shuffle(stubs)
    return [(stubs[i], stubs[i + 1]) for i in range(0, len(stubs) - 1, 2)]


def random_problem(seed, degrees=(3,), most_vertices=12, most_cost=20):
    """A small loopless multigraph, perhaps with forced edges, perhaps without any cycle."""
    rng = random.Random(seed)
    vertex_count = rng.randint(3, most_vertices)
    attempts = (random_pairs(rng, vertex_count, degrees) for _ in range(rng.choice([1, 8])))
    pairs = max(([(u, v) for u, v in pairs if u != v] for pairs in attempts), key=len)
    share = rng.choice([0, 0, 0.1, 0.25])
    forced = [edge for edge in range(len(pairs)) if rng.random() < share]
    return make_problem(pairs, [rng.randint(0, most_cost) for _ in pairs], forced, vertex_count)


def random_graph(seed, degrees=(3,), most_vertices=10, weight=lambda rng: rng.randint(-9, 20)):
    """A small multigraph with loops, and forced and forbidden edges."""
    rng = random.Random(seed)
    vertex_count = rng.randint(1, most_vertices)
    attempts = (random_pairs(rng, vertex_count, degrees) for _ in range(rng.choice([1, 8])))
    pairs = min(attempts, key=lambda pairs: sum(u == v for u, v in pairs))
    states = rng.choices(list(EdgeState), rng.choice([[1, 0, 0], [20, 3, 1]]), k=len(pairs))
    return Graph.from_arrays(vertex_count, pairs, [weight(rng) for _ in pairs], states)


def random_question(seed, most_vertices=7, weight=lambda rng: rng.randint(-9, 20)):
    """A small graph, directed half the time, the keywords that ask for cycles or some paths, and its `simple_walks`."""
    rng = random.Random(seed)
    graph = random_graph(seed, rng.choice([(3,), (1, 2, 3, 3, 4), (3, 4)]), most_vertices, weight)
    if rng.random() < 0.5:
        back = [pair[::-1] for pair in graph.ends.tolist() if rng.random() < 0.7]
        ends, weights = graph.ends.tolist() + back, graph.weights.tolist() + [weight(rng) for _ in back]
        states = graph.states.tolist() + [0] * len(back)
        graph = Graph.from_arrays(graph.vertex_count, ends, weights, states, directed=True)
    source, target = rng.sample(range(graph.vertex_count), 2) if graph.vertex_count > 1 else (0, 0)
    ends = rng.choice([None, {}, {}, {"source": source}, {"target": target}, {"source": source, "target": target}])
    return graph, {} if ends is None else {"path": True, **ends}, simple_walks(graph, ends is None, **ends or {})


def generalised_petersen(n):
    """GP(n, 2), which has no Hamiltonian cycle just when n is 5 modulo 6."""
    graph = nx.cycle_graph(n)
    graph.add_edges_from(edge for i in range(n) for edge in ((i, n + i), (n + i, n + (i + 2) % n)))
    return graph
