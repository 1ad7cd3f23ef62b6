"""Graphviz's DOT language. Its y axis points up.

Source: "DOT Language" in the Graphviz documentation.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import pairwise, product

from ....errors import InputError
from ....graph import Graph
from ....wording import counted
from ... import limits
from ...text import decode
from ..builder import GraphBuilder, skipped_titles
from ..records import Batch, Records
from .attributes import MEANINGFUL, Link, add_links, edge_attributes, place, unescape, upright_positions
from .dot_tokens import END, Tokens

_START = re.compile(
    r"/\*(?:.*?\*/|.*)|//[^\n]*+|\#[^\n]*+|(?:^|(?<=\*/))[ \t]*+"
    r'((?:strict\s++)?(?:di)?graph\b\s*+(?:"(?>(?:[^"\\]|\\.)*)"|[\w.-]++)?(?>(?:\s|//[^\n]*+)*)\{)',
    re.I | re.S | re.M,
)
_STYLES = {"forced": "bold", "forbidden": "dotted"}

Attributes = dict[str, str]


def recognises(head: str) -> bool:
    return _start(head) is not None


def read(batch: Batch) -> Records:
    notices: list[str] = []
    text = decode(batch.data, notices)
    start = _start(text)
    if start is None:
        raise InputError("There is no `graph {` or `digraph {`, with which DOT starts.")
    notices += skipped_titles(re.sub(r"/\*.*?\*/", lambda note: "\n" * note[0].count("\n"), text[:start], flags=re.S))
    tokens = Tokens(text, start)
    graphs = []
    while tokens.kind != END:
        graphs.append(_Parser(tokens, GraphBuilder(batch, notices)).graph())
        tokens.accept(";")
    return Records.of(*graphs)


def write(graph: Graph) -> str:
    """Labels serve as names unless Graphviz would read an escape into one."""
    labels = [str(label) for label in graph.labels]
    plain = not any(re.search(r"[\\&\n]", label) for label in labels)
    names = [_quoted(label) if plain else str(vertex) for vertex, label in enumerate(labels)]
    points = upright_positions(graph)
    lines = [f"graph {_quoted(graph.name)} {{" if graph.name else "graph {"]
    for vertex, label in enumerate(labels):
        position = {"pos": "{},{}".format(*points[vertex])} if vertex in points else {}
        lines.append(_statement(names[vertex], ({} if plain else {"label": label}) | position))
    for u, v, attributes in edge_attributes(graph):
        style = {"style": _STYLES[str(attributes["state"])]} if "state" in attributes else {}
        lines.append(_statement(f"{names[u]} -- {names[v]}", {**attributes, **style}))
    return "\n".join([*lines, "}\n"])


def _quoted(text: str) -> str:
    return '"' + text.replace("&", "&amp;").replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n") + '"'


def _statement(subject: str, attributes: Mapping[str, object]) -> str:
    listed = ", ".join(f"{key}={_quoted(str(value))}" for key, value in attributes.items())
    return f"  {subject} [{listed}];" if listed else f"  {subject};"


def _displayed(label: str, name: str) -> str:
    """A label as Graphviz would show it."""
    meanings = {"N": name, "n": "\n", "l": "\n", "r": "\n"}
    return unescape(re.sub(r"\\(.)", lambda escape: meanings.get(escape[1], escape[1]), label))


def _start(text: str) -> int | None:
    return next((found.start(1) for found in _START.finditer(text) if found[1]), None)


@dataclass
class _Scope:
    """A graph or subgraph: the default attributes in force, and its vertices in order."""

    node: Attributes = field(default_factory=dict)
    edge: Attributes = field(default_factory=dict)
    members: dict[int, None] = field(default_factory=dict)


class _Parser:
    """Recursive descent over one graph, a method for each rule of the grammar."""

    def __init__(self, tokens: Tokens, builder: GraphBuilder) -> None:
        self._tokens = tokens
        self._builder = builder
        self._nodes: list[tuple[Attributes, int]] = []
        self._links: list[Link] = []
        self._subgraphs: dict[str, _Scope] = {}
        self._implied = 0

    def graph(self) -> Graph:
        tokens, builder = self._tokens, self._builder
        strict = tokens.accept("strict")
        if not tokens.accept("graph", "digraph"):
            raise tokens.surprise("'graph' or 'digraph'")
        builder.name = _displayed(tokens.name(), "") if tokens.at_name else ""
        self._block(_Scope(), 0)
        for vertex, (name, (attributes, line)) in enumerate(zip(builder.numbers, self._nodes, strict=True)):
            if "label" in attributes:
                builder.labels[vertex] = _displayed(attributes["label"], str(name))
            point = dict(zip("xy", attributes.get("pos", "").strip('!"').split(","), strict=False))
            place(builder, vertex, point, line, y_up=True)
        add_links(builder, self._without_repeats() if strict else self._links)
        return builder.build()

    def _block(self, scope: _Scope, depth: int) -> None:
        limits.check_limit(depth, limits.MAX_NESTING, "levels of nesting")
        self._tokens.expect("{")
        while not self._tokens.accept("}"):
            if not self._tokens.accept(";"):
                self._statement(scope, depth)

    def _statement(self, scope: _Scope, depth: int) -> None:
        tokens = self._tokens
        kind, line = tokens.kind, tokens.line
        if tokens.accept("graph", "node", "edge"):
            defaults = {"node": scope.node, "edge": scope.edge}.get(kind, {})
            defaults.update(self._attributes())
            return
        lone = tokens.name() if tokens.at_name else None
        if lone is not None and tokens.accept("="):
            tokens.name()
            return
        groups, arrows = [self._group(scope, depth, lone)], []
        while tokens.kind in ("--", "->"):
            arrows.append(tokens.kind)
            tokens.expect(tokens.kind)
            groups.append(self._group(scope, depth, tokens.name() if tokens.at_name else None))
        given = self._attributes()
        for vertex in groups[0] if lone is not None and not arrows else ():
            self._nodes[vertex][0].update(given)
        for (tails, heads), arrow in zip(pairwise(groups), arrows, strict=True):
            self._join(tails, heads, scope.edge | given, arrow == "->", line)

    def _group(self, scope: _Scope, depth: int, name: str | None) -> list[int]:
        """One end of an edge: a subgraph, or else the node `name` and any others after commas."""
        if name is None:
            return self._subgraph(scope, depth + 1)
        vertices = [self._node(scope, name)]
        while self._tokens.accept(","):
            vertices.append(self._node(scope, self._tokens.name()))
        return vertices

    def _node(self, scope: _Scope, name: str) -> int:
        vertex = self._builder.vertex(name)
        if vertex == len(self._nodes):
            self._nodes.append((dict(scope.node), self._tokens.line))
        while self._tokens.accept(":"):
            self._tokens.name()
        scope.members[vertex] = None
        return vertex

    def _subgraph(self, outer: _Scope, depth: int) -> list[int]:
        tokens = self._tokens
        if tokens.kind not in ("subgraph", "{"):
            raise tokens.surprise("a name or a bracket")
        scope = _Scope(dict(outer.node), dict(outer.edge))
        if tokens.accept("subgraph") and tokens.at_name:
            scope = self._subgraphs.setdefault(tokens.name(), scope)
            self._imply(len(scope.members))
        if tokens.kind == "{":
            self._block(scope, depth)
        outer.members.update(scope.members)
        return list(scope.members)

    def _attributes(self) -> Attributes:
        tokens = self._tokens
        attributes = {}
        while tokens.accept("["):
            while not tokens.accept("]"):
                key = tokens.name().lower()
                value = tokens.name() if tokens.accept("=") else "true"
                tokens.accept(",", ";")
                if key in MEANINGFUL:
                    attributes[key] = value
        return attributes

    def _join(self, tails: list[int], heads: list[int], attributes: Attributes, arrow: bool, line: int) -> None:
        self._imply(max(len(tails) * len(heads) - 1, 0))
        directed = arrow and attributes.get("dir") not in ("none", "both")
        self._links += [Link(u, v, attributes, directed, line) for u, v in product(tails, heads)]

    def _imply(self, count: int) -> None:
        self._implied += count
        limits.check_limit(self._implied, limits.MAX_IMPLIED, "edges and members that subgraphs imply")

    def _without_repeats(self) -> list[Link]:
        """In a strict graph, an edge given again is the same edge, with its attributes updated."""
        links: dict[tuple[int, ...], Link] = {}
        for link in self._links:
            key = (link.u, link.v) if link.directed else tuple(sorted((link.u, link.v)))
            first = links.get(key, link)
            links[key] = first._replace(attributes={**first.attributes, **link.attributes})
        if repeats := len(self._links) - len(links):
            self._builder.notices.append(f"The graph is strict, so {counted(repeats, 'repeated edge')} left out.")
        return list(links.values())
