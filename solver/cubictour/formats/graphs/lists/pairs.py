"""Edges as people type them and programs print them: `[(0, 1), (1, 2, 5)]`, `{a <-> b, b <-> c}` or `1-2 2-3`."""

import re
from collections.abc import Iterator

from ...text import decode, may_go_on
from ..builder import GraphBuilder
from ..records import Batch, Records
from ..values import fault, parse_number, shown

_NAME = r"""(\w++|"[^"\n]*+"|'[^'\n]*+')"""
_WEIGHT = r"""(?:\s*+,\s*+(?:\{["']weight["']:\s*+([^\s{},]++)\}|\{\}|None|([^\s,()\[\]{}]++)))?"""
_TUPLE = rf"[(\[{{]\s*+{_NAME}(?:\s*+,\s*+|[ \t]++){_NAME}{_WEIGHT}\s*+[)\]}}]"
_DASHED = rf"{_NAME}[ \t]*+(<->|->|→|--|-|–)[ \t]*+{_NAME}"
_ITEM = re.compile(rf"{_TUPLE}|{_DASHED}(?![^\s,;\]}}])|[\s,;\[\]{{}}]|(?P<stray>.+)")
_PAIR_OF_NAMES = re.compile(r"\s*+[^\s,;]++[ \t,;]++[^\s,;]++[ \t]*+$", re.M)


def recognises(head: str) -> bool:
    """Two dashed words a line, as in `a-1,b-2`, are more likely names in an edge list."""
    items = list(_ITEM.finditer(head))
    edges = [item for item in items if item[1] or item[5]]
    if not edges or any(item["stray"] and not (may_go_on(head) and item.end() == len(head)) for item in items):
        return False
    return bool(edges[0][1]) or not _PAIR_OF_NAMES.match(head)


def read(batch: Batch) -> Records:
    builder = GraphBuilder(batch)
    for line, source, target, weight, directed in _edges(decode(batch.data, builder.notices)):
        u, v = (builder.vertex(name[1:-1] if name[0] in "\"'" else name) for name in (source, target))
        builder.edge(u, v, parse_number(weight, line) if weight else 1, directed=directed)
    return Records.of(builder.build())


def _edges(text: str) -> Iterator[tuple[int, str, str, str | None, bool]]:
    line = 1
    for item in _ITEM.finditer(text):
        if item["stray"]:
            raise fault(line, f"{shown(item[0])} is not an edge such as (1, 2) or 1-2")
        if item[1] or item[5]:
            yield line, item[1] or item[5], item[2] or item[7], item[3] or item[4], item[6] in ("->", "→")
        line += item[0].count("\n")
