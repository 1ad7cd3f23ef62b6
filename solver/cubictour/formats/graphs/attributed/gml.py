"""GML: nested lists of keys and values.

Source: M. Himsolt, "GML: A portable graph file format".
"""

import re

from ....errors import InputError
from ....graph import Graph
from ... import limits
from ...safe_xml import Element
from ...text import decode
from ..builder import GraphBuilder, skipped_titles
from ..records import Batch, Records
from ..values import fault, shown
from .attributes import Link, add_links, place, unescape

_START = re.compile(
    r'^[ \t]*+(?>(?:\w++[ \t]++(?:"[^"\n]*+"|[\d.]++)[ \t]*+)*)(graph)\s*+\[\s*+[A-Za-z#\]]', re.I | re.M
)
_KEYS = ("id", "source", "target", "directed", "label", "name", "x", "y")
_GAP = r"(?>(?:\s++|#[^\n]*+)*)"
_ENTRY = re.compile(rf'{_GAP}(?:(\])|([A-Za-z_][\w.]*+){_GAP}(?:(\[)|"([^"]*+)"|([^\s\[\]"]++))|(\Z))')


def recognises(head: str) -> bool:
    start = _START.search(head)
    return start is not None and "{" not in head[: start.start(1)]


def read(batch: Batch) -> Records:
    notices: list[str] = []
    text = decode(batch.data, notices)
    start = _START.search(text)
    if start is None:
        raise InputError("There is no `graph [`, with which GML starts.")
    notices += skipped_titles(text[: start.start(1)], ("#", "Creator", "Version"))
    return Records.of(
        *(_graph(graph, GraphBuilder(batch, notices)) for graph in _parse(text, start.start(1)).named("graph"))
    )


def _parse(text: str, position: int) -> Element:
    """Lists become elements, and other values their attributes."""
    path = [Element("", {}, 0)]
    line = text.count("\n", 0, position) + 1
    while entry := _ENTRY.match(text, position):
        line += entry[0].count("\n")
        position = entry.end()
        closing, key, opening, string, word, end = entry.groups()
        if end is not None and len(path) == 1:
            return path[0]
        if end is not None:
            raise fault(path[-1].line, f"the list {shown(path[-1].tag)} is never closed; the file may be cut short")
        if closing and len(path) == 1:
            raise fault(line, "a bracket closes no list")
        if closing:
            path.pop()
        elif opening:
            limits.check_limit(len(path), limits.MAX_NESTING, "levels of nesting")
            path.append(Element(key.lower(), {}, line))
            path[-2].children.append(path[-1])
        else:
            _set(path[-1].attributes, key, word, string)
    rest = text[position:].lstrip()
    line += text.count("\n", position, len(text) - len(rest))
    raise fault(line, f"a key and its value should come here, not {shown(rest[:50].splitlines()[0])}")


def _set(attributes: dict[str, str], key: str, word: str | None, string: str) -> None:
    """Ids are integers, so `03` and `+3` are 3. The format's own keys may be in any case, if not there twice."""
    if word and key.lower() in ("id", "source", "target") and re.fullmatch(r"[+-]?[0-9]{1,99}", word):
        word = str(int(word))
    if key.lower() in _KEYS and key.lower() not in attributes:
        key = key.lower()
    attributes[key] = word or unescape(string)


def _graph(graph: Element, builder: GraphBuilder) -> Graph:
    builder.name = graph.attributes.get("name") or graph.attributes.get("label", "")
    for node in graph.named("node"):
        vertex = builder.declare(node.attributes.get("id"), node.line)
        builder.labels[vertex] = node.attributes.get("label") or node.attributes.get("name", "")
        for holder in (node, *node.named("graphics"), *filter(None, [node.find("center")])):
            place(builder, vertex, holder.attributes, holder.line, y_up=False)
    links = []
    for edge in graph.named("edge"):
        u, v = (builder.declared(edge.attributes.get(end), edge.line) for end in ("source", "target"))
        directed = edge.attributes.get("directed", graph.attributes.get("directed", "0")).lower() in ("1", "true")
        links.append(Link(u, v, edge.attributes, directed, edge.line))
    add_links(builder, links)
    return builder.build()
