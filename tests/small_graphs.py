"""Random small multigraphs with arcs and edge states, and their properties by brute force."""

import math
from collections import Counter
from itertools import combinations, permutations, product

import networkx as nx

import cubictour as ct


def random_graph(rng, directed, states=True):
    count = rng.randint(0, 6)
    pairs = list((permutations if directed else combinations)(range(count), 2))
    ends = rng.sample(pairs, round(len(pairs) * rng.uniform(0.3, 1)))
    ends += [(rng.randrange(count), rng.randrange(count)) for _ in range(count and rng.choice([0, 0, 2]))]
    marks = rng.choices([0, 1, 2], [10, 1, 1], k=len(ends)) if states and rng.random() < 0.5 else None
    return ct.Graph.from_arrays(count, ends, states=marks, directed=directed)


def routes(graph, closed, usable):
    """Each simple cycle or path over the `usable` edges, as the set of its vertices and the set of its edges."""
    steps = [(*graph.ends[edge].tolist(), edge) for edge in usable]
    steps += [] if graph.directed else [(v, u, edge) for u, v, edge in steps]
    found, waiting = set(), [((vertex,), ()) for vertex in range(graph.vertex_count)]
    while waiting:
        route, edges = waiting.pop()
        if not closed:
            found.add((frozenset(route), frozenset(edges)))
        for u, v, edge in steps:
            if u == route[-1] and v not in route:
                waiting.append(((*route, v), (*edges, edge)))
            elif u == route[-1] and closed and v == route[0] and edge not in edges:
                found.add((frozenset(route), frozenset((*edges, edge))))
    return found


def brute_properties(graph):
    count, ends, everyone = graph.vertex_count, graph.ends.tolist(), set(range(graph.vertex_count))
    usable = [edge for edge, state in enumerate(graph.states) if state != ct.EdgeState.FORBIDDEN]
    forced = {edge for edge, state in enumerate(graph.states) if state == ct.EdgeState.FORCED}
    cycles = routes(graph, True, usable)
    longest = max((len(on) for on, edges in cycles if forced <= edges), default=0)
    arcs = nx.DiGraph(ends if graph.directed else [*ends, *(pair[::-1] for pair in ends)])
    arcs.add_nodes_from(everyone)
    cuts = (set(cut) for size in range(count - 1) for cut in combinations(everyone, size))
    arrange = tuple if graph.directed else frozenset
    images = [Counter(arrange((to[u], to[v])) for u, v in ends) for to in permutations(range(count))]

    def has_cycle_without(vertex):
        left = {edge for edge in forced if vertex not in ends[edge]}
        return any(on == everyone - {vertex} and left <= edges for on, edges in cycles)

    return {
        "girth": min((len(on) for on, _ in routes(graph, True, range(len(ends)))), default=math.inf),
        "connectivity": next(
            (len(cut) for cut in cuts if not nx.is_strongly_connected(arcs.subgraph(everyone - cut))), max(count - 1, 0)
        ),
        "planar": nx.is_planar(arcs.to_undirected()),
        "bipartite": any(all(side[u] != side[v] for u, v in ends) for side in product((0, 1), repeat=count)),
        "automorphisms": images.count(images[0]),
        "hamiltonian": 0 < count == longest,
        "traceable": any(on == everyone and forced <= edges for on, edges in routes(graph, False, usable)),
        "hypohamiltonian": 3 <= count != longest and all(map(has_cycle_without, everyone)),
        "circumference": longest,
    }
