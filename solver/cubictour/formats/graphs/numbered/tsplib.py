"""TSPLIB's Hamiltonian cycle problems, with fixed edges as forced ones, and its tours. Vertices are numbered from 1.

Source: G. Reinelt, "TSPLIB 95".
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator

import numpy as np

from ....errors import InputError
from ....graph import EdgeState, Graph
from ....result import Cycle
from ....wording import counted
from ...text import decode
from ..builder import GraphBuilder, skipped_title
from ..records import Batch, Records
from ..values import fault, numbered_lines, parse_coordinate, parse_whole, shown

_KEYWORD = re.compile(
    r"(NAME|TYPE|COMMENT|DIMEN[ST]ION|CAPACITY|EOF|FIXED_EDGES|[A-Z_]+_(?:TYPE|FORMAT|SE(?:LE)?CTION))\b\s*[:=]?\s*(.*)",
    re.I,
)
_MISSPELLINGS = {"DIMENTION": "DIMENSION", "EDGE_DATA_SELECTION": "EDGE_DATA_SECTION"}  # in published instances
_MARK = re.compile(r"^[ \t]*(?:DIMEN[ST]ION[ \t]*:[ \t]*\d|EDGE_DATA_SE(?:LE)?CTION[ \t:]*$)", re.I | re.M)
_END = "-1"

Words = list[tuple[int, str]]
Pair = tuple[int, int]


def recognises(head: str) -> bool:
    return _MARK.search(head) is not None


def read(batch: Batch) -> Records:
    builder = GraphBuilder(batch)
    header, sections = _parts(decode(batch.data, builder.notices), builder.notices)
    _check_kind(header, sections)
    line, dimension = header["DIMENSION"]
    builder.number(parse_whole(dimension, line, "DIMENSION"))
    builder.name = header.get("NAME", (0, ""))[1]
    edges = _edges(builder, header, sections["EDGE_DATA_SECTION"])
    fixed = _pairs(builder, sections.get("FIXED_EDGES_SECTION") or sections.get("FIXED_EDGES", []))
    _add_edges(builder, edges, list(fixed))
    _place(builder, sections.get("DISPLAY_DATA_SECTION", []))
    if "EOF" not in header and _END not in (word for words in sections.values() for _, word in words[-1:]):
        builder.notices.append("The file ends without -1 or EOF, so it may be cut short.")
    return Records.of(builder.build())


def write(graph: Graph) -> str:
    pairs = np.sort(graph.ends) + 1
    lines = [*_heading(graph, "HCP"), "EDGE_DATA_FORMAT : EDGE_LIST", "EDGE_DATA_SECTION"]
    lines += [*(f"{u} {v}" for u, v in pairs.tolist()), _END]
    if forced := pairs[graph.states == EdgeState.FORCED].tolist():
        lines += ["FIXED_EDGES_SECTION", *(f"{u} {v}" for u, v in forced), _END]
    return "\n".join([*lines, "EOF\n"])


def write_tour(graph: Graph, cycle: Cycle) -> str:
    """Vertices are numbered as `write` numbers them."""
    number = {label: index for index, label in enumerate(graph.labels, 1)}
    stops = [str(number[label]) for label in cycle.vertices]
    return "\n".join(
        [*_heading(graph, "TOUR"), f"COMMENT : Length {cycle.cost}", "TOUR_SECTION", *stops, _END, "EOF\n"]
    )


def _heading(graph: Graph, kind: str) -> list[str]:
    return [f"NAME : {' '.join(graph.name.split()) or 'graph'}", f"TYPE : {kind}", f"DIMENSION : {graph.vertex_count}"]


def _parts(text: str, notices: list[str]) -> tuple[dict[str, tuple[int, str]], dict[str, Words]]:
    """The header's values and each section's words, with their lines."""
    header: dict[str, tuple[int, str]] = {}
    sections: dict[str, Words] = {}
    words: Words | None = None
    for number, line in numbered_lines(text):
        keyword = _KEYWORD.match(line)
        key = _MISSPELLINGS.get(keyword[1].upper(), keyword[1].upper()) if keyword else ""
        if "EOF" in header and key != "EOF":
            raise fault(number, "there is more after EOF; a file holds one graph")
        if keyword and key.endswith(("_SECTION", "FIXED_EDGES")):
            if key in sections:
                raise fault(number, f"there is a second {key}")
            words = sections[key] = [(number, word) for word in keyword[2].split()]
        elif keyword:
            header[key], words = (number, keyword[2]), None
        elif words is not None:
            words += [(number, word) for word in line.partition("#")[0].split()]
        elif sections or line[0].isdigit():
            raise fault(number, f"{shown(line)} is outside any section")
        else:
            notices.append(skipped_title(number, line))
    return header, sections


def _check_kind(header: dict[str, tuple[int, str]], sections: dict[str, Words]) -> None:
    line, kind = header.get("TYPE", (0, "HCP"))
    if not kind.upper().startswith("HCP") and ("EDGE_DATA_SECTION" not in sections or "EDGE_WEIGHT_TYPE" in header):
        raise fault(line, f"the TSPLIB type is {shown(kind)}; only HCP is read")
    if "EDGE_WEIGHT_SECTION" in sections:
        raise InputError("There is an EDGE_WEIGHT_SECTION, but HCP has no weights.")
    for key, present in (("DIMENSION", header), ("EDGE_DATA_SECTION", sections)):
        if key not in present:
            raise InputError(f"There is no {key}, which an HCP file needs.")


def _edges(builder: GraphBuilder, header: dict[str, tuple[int, str]], words: Words) -> list[Pair]:
    line, layout = header.get("EDGE_DATA_FORMAT", (0, "EDGE_LIST"))
    if layout.upper() == "EDGE_LIST":
        return list(_pairs(builder, words))
    if layout.upper() == "ADJ_LIST":
        return list(_adjacent(builder, words))
    raise fault(line, f"EDGE_DATA_FORMAT is {shown(layout)}; it must be EDGE_LIST or ADJ_LIST")


def _pairs(builder: GraphBuilder, words: Words) -> Iterator[Pair]:
    size = len(words)
    while size and words[size - 1][1] == _END:
        size -= 1
    for at in range(0, size, 2):
        line, word = words[at]
        if at + 1 == size or (words[at + 1][0] != line and at and words[at - 1][0] == line):
            raise fault(line, "an edge needs exactly two vertices")
        yield builder.numbered(word, line), builder.numbered(words[at + 1][1], words[at + 1][0])


def _adjacent(builder: GraphBuilder, words: Words) -> Iterator[Pair]:
    """An edge may be listed at either of its ends, or at both."""
    unanswered: Counter[Pair] = Counter()
    vertex = None
    for line, word in words:
        if word == _END:
            vertex = None
        elif vertex is None:
            vertex = builder.numbered(word, line)
        elif unanswered[(other := builder.numbered(word, line)), vertex] and other != vertex:
            unanswered[other, vertex] -= 1
        else:
            unanswered[vertex, other] += 1
            yield vertex, other


def _add_edges(builder: GraphBuilder, edges: list[Pair], fixed: list[Pair]) -> None:
    """A fixed pair forces the first edge between its ends that is still free."""
    for u, v in edges:
        builder.edge(u, v)
    builder.merge_two_way_edges()
    if not fixed:
        return
    free = defaultdict(list)
    for edge in reversed(range(builder.edge_count)):
        free[frozenset(builder.ends[2 * edge : 2 * edge + 2])].append(edge)
    listed = builder.edge_count
    for pair in fixed:
        if frozenset(pair) not in free:
            free[frozenset(pair)] = []
            builder.edge(*pair, state=EdgeState.FORCED)
        elif free[frozenset(pair)]:
            builder.states[free[frozenset(pair)].pop()] = EdgeState.FORCED
    if added := builder.edge_count - listed:
        builder.notices.append(f"Added {counted(added, 'fixed edge')} that the edge section lacks.")


def _place(builder: GraphBuilder, words: Words) -> None:
    for (line, vertex), (_, x), (_, y) in zip(words[0::3], words[1::3], words[2::3], strict=False):
        builder.positions[builder.numbered(vertex, line)] = parse_coordinate(x, line), -parse_coordinate(y, line)
