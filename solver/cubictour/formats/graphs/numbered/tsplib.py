"""TSPLIB's Hamiltonian cycle problems, with fixed edges as forced ones, and its tours. Vertices are numbered from 1.

Source: G. Reinelt, "TSPLIB 95".
"""

from collections import defaultdict

import numpy as np

from ....errors import InputError
from ....graph import EdgeState, Graph
from ....result import Cycle
from ....wording import counted
from ... import limits
from ...text import decode
from ..builder import GraphBuilder
from ..records import Batch, Records
from ..values import fault, shown
from . import tsp
from .tsplib_parts import END, MARK, Pair, Parts, dimension


def recognises(head: str) -> bool:
    return MARK.search(head) is not None and not tsp.recognises(head)


def check_header(head: str) -> None:
    limits.check_limit(dimension(head), limits.MAX_VERTICES, "vertices")


def read(batch: Batch) -> Records:
    builder = GraphBuilder(batch)
    parts = Parts(decode(batch.data, builder.notices), builder)
    line, kind = parts.header.get("TYPE", (0, "HCP"))
    if not kind.upper().startswith("HCP") and "EDGE_DATA_SECTION" not in parts.sections:
        raise fault(line, f"the TSPLIB type is {shown(kind)}, and the file has neither edges nor distances")
    if "EDGE_WEIGHT_SECTION" in parts.sections:
        raise InputError("There is an EDGE_WEIGHT_SECTION, but HCP has no weights.")
    parts.number_vertices()
    _add_edges(builder, parts.edges(), parts.fixed_edges())
    parts.place("DISPLAY_DATA_SECTION")
    ended = any(text.split()[-1:] == [END] for rows in parts.sections.values() for _, text in rows[-1:])
    if "EOF" not in parts.header and not ended:
        builder.doubt("The file ends without -1 or EOF, so it may be cut short.")
    return Records.of(builder.build())


def write(graph: Graph) -> str:
    pairs = np.sort(graph.ends) + 1
    lines = [*_heading(graph, "HCP", graph.vertex_count), "EDGE_DATA_FORMAT : EDGE_LIST", "EDGE_DATA_SECTION"]
    lines += [*(f"{u} {v}" for u, v in pairs.tolist()), END]
    if forced := pairs[graph.states == EdgeState.FORCED].tolist():
        lines += ["FIXED_EDGES_SECTION", *(f"{u} {v}" for u, v in forced), END]
    return "\n".join([*lines, "EOF\n"])


def write_tour(graph: Graph, cycle: Cycle) -> str:
    """Vertices are numbered as `write` numbers them."""
    number = {label: index for index, label in enumerate(graph.labels, 1)}
    stops = [str(number[label]) for label in cycle.vertices]
    return "\n".join(
        [*_heading(graph, "TOUR", len(stops)), f"COMMENT : Length {cycle.cost}", "TOUR_SECTION", *stops, END, "EOF\n"]
    )


def _heading(graph: Graph, kind: str, order: int) -> list[str]:
    return [f"NAME : {' '.join(graph.name.split()) or 'graph'}", f"TYPE : {kind}", f"DIMENSION : {order}"]


def _add_edges(builder: GraphBuilder, edges: list[Pair], fixed: list[Pair]) -> None:
    """A fixed pair forces the first edge between its ends that is still free."""
    for u, v in edges:
        builder.edge(u, v)
    builder.merge_two_way_edges()
    if not fixed:
        return
    free = defaultdict(list)
    ends_of = tuple if builder.options.directed else frozenset
    for edge in reversed(range(builder.edge_count)):
        free[ends_of(builder.ends[2 * edge : 2 * edge + 2])].append(edge)
    listed = builder.edge_count
    for pair in fixed:
        if ends_of(pair) not in free:
            free[ends_of(pair)] = []
            builder.edge(*pair, state=EdgeState.FORCED)
        elif free[ends_of(pair)]:
            builder.states[free[ends_of(pair)].pop()] = EdgeState.FORCED
    if added := builder.edge_count - listed:
        builder.notices.append(f"Added {counted(added, 'fixed edge')} that the edge section lacks.")
