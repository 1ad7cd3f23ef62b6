"""DIMACS graphs: a `p` line with the sizes, then `e` lines for edges or `a` lines for arcs, perhaps with weights.

Sources: "Clique and coloring problems: graph format" (1993), and the formats of the flow and shortest path challenges.
"""

import re
from collections.abc import Iterator

from ....errors import InputError
from ... import limits
from ...text import decode
from ..builder import GraphBuilder, skipped_title
from ..records import Batch, Records
from ..values import NumberStyle, fault, numbered_lines, parse_coordinate, parse_whole, shown

_PROBLEM = re.compile(r"^[ \t]*p[ \t]+(?:([a-z][\w-]*)[ \t]+)?(\d+)[ \t]+(\d+)[ \t\d]*$", re.I | re.M)
_COMMENTS = ("c", "C", "#", "%", "//")
_MARKED_WEIGHT = re.compile(r"^[ \t]*+(?:[eaEA]|[0-9]++)[ \t][^\n.,]*[ \t]([^\s.,]*+[.,]\S*+)[ \t]*+$", re.M)
_FORMULAS = ("cnf", "wcnf", "sat")
_IGNORED = ("n", "d", "x", "s", "eof")  # vertex values, parameters of the problem, and a needless end mark


def recognises(head: str) -> bool:
    problem = _PROBLEM.search(head)
    edge = r"^[ \t]*[ea][ \t]+\d+[ \t]+\d"
    return problem is not None and bool(
        problem[1] or (len(problem[0].split()) == 3 and re.search(edge, head, re.I | re.M))
    )


def check_header(head: str) -> None:
    if (problem := _PROBLEM.search(head)) and (problem[1] or "").lower() not in _FORMULAS:
        limits.check_limit(int(problem[2][:99]), limits.MAX_VERTICES, "vertices")
        limits.check_limit(int(problem[3][:99]), limits.MAX_EDGES, "edges")


def read(batch: Batch) -> Records:
    builder = GraphBuilder(batch)
    text = decode(batch.data, builder.notices)
    lines = numbered_lines(text, comments=_COMMENTS)
    for number, line in lines:
        if problem := _PROBLEM.match(line):
            break
        builder.notices.append(skipped_title(number, line))
    else:
        raise InputError("There is no line such as `p edge 10 15`, with which DIMACS starts.")
    if (problem[1] or "").lower() in _FORMULAS:
        raise fault(number, "this DIMACS file holds a formula, not a graph")
    builder.number(parse_whole(problem[2], number, "the number of vertices"))
    promised = parse_whole(problem[3], number, "the number of edges")
    style = NumberStyle(_MARKED_WEIGHT.findall(text) if "." in text or "," in text else (), False, builder.notices)
    _add_lines(builder, lines, style, (problem[1] or "").lower() == "min")
    if promised != builder.edge_count:
        _explain_difference(builder, promised)
    builder.merge_two_way_edges()
    return Records.of(builder.build())


def _add_lines(builder: GraphBuilder, lines: Iterator[tuple[int, str]], style: NumberStyle, cost_last: bool) -> None:
    for line, text in lines:
        kind, *words = text.split()
        if kind[0].isdigit():  # the PACE challenges leave out the `e`
            kind, words = "e", [kind, *words]
        kind = kind.lower()
        if kind in ("e", "a") and (len(words) in (2, 3) or (cost_last and len(words) == 5)):
            weight = style.parse(words[-1], line) if len(words) > 2 else 1
            builder.edge(
                builder.numbered(words[0], line), builder.numbered(words[1], line), weight, directed=kind == "a"
            )
        elif kind == "v" and len(words) > 2:
            x, y = (parse_coordinate(word, line) for word in words[1:3])
            builder.positions[builder.numbered(words[0], line)] = x, 0.0 - y
        elif kind not in (*_IGNORED, "v"):
            raise fault(line, f"{shown(' '.join([kind, *words]))} is not an edge such as `e 1 2`")


def _explain_difference(builder: GraphBuilder, promised: int) -> None:
    """Some well-known files count each edge from both its ends, but list it once."""
    if promised != 2 * builder.edge_count:
        limits.check_promise(promised, builder.edge_count, "edges")
    builder.doubt(f"The header gives {promised:,} edges, but the file lists {builder.edge_count:,}.")
