"""Edges as people type them and programs print them: `[(0, 1), (1, 2, 5)]`, `{a <-> b, b <-> c}` or `1-2 2-3`."""

import re
from collections.abc import Iterator
from itertools import islice

from ...text import decode, may_go_on, whole_lines
from .. import signs
from ..attributed.attributes import Link, add_links
from ..builder import GraphBuilder
from ..records import Batch, Records
from ..tables.python_cells import has_tuples_for_names, plain_entries
from ..values import fault, numbered_lines, shown

_NAME = r"""(\w++|"[^"\n]*+"|'[^'\n]*+')"""
_WEIGHT = r"(?:\s*+,\s*+(?:(\{[^{}]*+\})|None|([^\s,()\[\]{}]++)))?"
_TUPLE = rf"[(\[{{]\s*+{_NAME}(?:\s*+,\s*+|[ \t]++){_NAME}{_WEIGHT}\s*+[)\]}}]"
_DASHED = rf"{_NAME}[ \t]*+(<->|->|→|--|-|–)[ \t]*+{_NAME}"
_WEIGHTED = re.compile(rf"{_NAME}(<->|->|→|--|-|–){_NAME}(?:[ \t]*+[:=][ \t]*+|[ \t]++)(-?[0-9.]++)")
_ITEM = re.compile(rf"{_TUPLE}|{_DASHED}(?![^\s,;\]}}])|[\s,;\[\]{{}}]|(?P<stray>.+)")
_PAIR_OF_NAMES = re.compile(r"\s*+[^\s,;]++[ \t,;]++[^\s,;]++[ \t]*+$", re.M)
_NOTHING: dict[str, str] = {}

_Edge = tuple[int, str, str, str | None, str | None]  # its line, ends, weight and arrow


def resembles(head: str) -> bool:
    """Two dashed words a line, as in `a-1,b-2`, are more likely names in an edge list."""
    if has_tuples_for_names(head):
        return False
    if _are_weighted_lines(whole_lines(head)):
        return True
    items = list(_ITEM.finditer(head))
    edges = [item for item in items if item[1] or item[5]]
    if not edges or any(item["stray"] and not (may_go_on(head) and item.end() == len(head)) for item in items):
        return False
    return bool(edges[0][1]) or not _PAIR_OF_NAMES.match(head)


def read(batch: Batch) -> Records:
    builder = GraphBuilder(batch)
    text = decode(batch.data, builder.notices)
    links = []
    for line, source, target, weight, arrow in _weighted_lines(text) if _are_weighted_lines(text) else _edges(text):
        u, v = (builder.vertex(name[1:-1] if name[0] in "\"'" else name) for name in (source, target))
        attributes = _NOTHING if not weight else plain_entries(weight) if weight[0] == "{" else {"weight": weight}
        links.append(Link(u, v, attributes, arrow in ("->", "→"), line, arrow == "<->"))
    add_links(builder, links)
    builder.doubt_directions()
    graph = builder.build()
    if batch.guessing:
        signs.check_shape(graph)
    return Records.of(graph)


def _are_weighted_lines(text: str) -> bool:
    """Whether it is all lines such as `A-B 6`, whose names recur. With blanks round the dash it is an edge list."""
    found = [_WEIGHTED.fullmatch(line) for _, line in islice(numbered_lines(text), 1000)]
    edges = [line.group(1, 3) for line in found if line]
    return all(found) and len(set(edges)) == len(edges) and bool({u for u, _ in edges} & {v for _, v in edges})


def _weighted_lines(text: str) -> Iterator[_Edge]:
    for number, line in numbered_lines(text):
        if not (found := _WEIGHTED.fullmatch(line)):
            raise fault(number, f"{shown(line)} is not an edge and its weight, such as A-B 6")
        yield number, found[1], found[3], found[4], found[2]


def _edges(text: str) -> Iterator[_Edge]:
    line = 1
    for item in _ITEM.finditer(text):
        if item["stray"]:
            raise fault(line, f"{shown(item[0])} is not an edge such as (1, 2) or 1-2")
        if item[1] or item[5]:
            yield line, item[1] or item[5], item[2] or item[7], item[3] or item[4], item[6]
        line += item[0].count("\n")
