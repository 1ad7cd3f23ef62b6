"""Graphviz's DOT language. Its y axis points up.

Source: "DOT Language" in the Graphviz documentation.
"""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from itertools import pairwise, product

from ....errors import InputError
from ....graph import Graph
from ....wording import counted
from ... import limits
from ...text import decode
from ..builder import GraphBuilder, skipped_titles
from ..records import Batch, Records
from .attributes import Link, add_links, edge_attributes, lowered, place, unescape, upright_positions
from .dot_tokens import END, Tokens

_GAP = r"(?>(?:\s++|//[^\n]*+|\#[^\n]*+|/\*.*?(?:\*/|\Z))*)"
_ID = r'(?:"(?>(?:[^"\\]|\\.)*)"|[\w.\x80-\U0010ffff-]++|<[^{}]{0,2000}>)'
_START = re.compile(
    r"/\*(?:.*?\*/|.*)|//[^\n]*+|\#[^\n]*+|(?:^|(?<=\*/))[ \t]*+"
    rf"((?:strict\b{_GAP})?(?:di)?graph\b{_GAP}(?:{_ID}{_GAP}(?:\+{_GAP}{_ID}{_GAP})*)?\{{)",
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
    kind, arrow = ("digraph", "->") if graph.directed else ("graph", "--")
    lines = [f"{kind} {_quoted(graph.name)} {{" if graph.name else f"{kind} {{"]
    for vertex, label in enumerate(labels):
        position = {"pos": "{},{}".format(*points[vertex])} if vertex in points else {}
        lines.append(_statement(names[vertex], ({} if plain else {"label": label}) | position))
    for u, v, attributes in edge_attributes(graph):
        style = {"style": _STYLES[str(attributes["state"])]} if "state" in attributes else {}
        lines.append(_statement(f"{names[u]} {arrow} {names[v]}", {**attributes, **style}))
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
    """A graph or subgraph: its vertices in order, and its subgraphs, whose names hold only inside it.

    `own` are the defaults for nodes and edges that it set itself. They last; the rest of `defaults` is taken from the
    outer graph each time it is opened.
    """

    own: dict[str, Attributes] = field(default_factory=lambda: {"node": {}, "edge": {}})
    defaults: dict[str, Attributes] = field(default_factory=lambda: {"node": {}, "edge": {}})
    subgraphs: dict[str, "_Scope"] = field(default_factory=dict)
    members: dict[int, None] = field(default_factory=dict)


class _Parser:
    """Recursive descent over one graph, a method for each rule of the grammar."""

    def __init__(self, tokens: Tokens, builder: GraphBuilder) -> None:
        self._tokens = tokens
        self._builder = builder
        self._nodes: list[tuple[Attributes, int]] = []
        self._links: list[Link] = []
        self._known: dict[tuple[int, int, str | None], int] = {}  # the link that has these ends and this key
        self._strict = False
        self._repeats = 0
        self._implied = 0

    def graph(self) -> Graph:
        tokens, builder = self._tokens, self._builder
        self._strict = tokens.accept("strict")
        if not tokens.accept("graph", "digraph"):
            raise tokens.surprise("'graph' or 'digraph'")
        builder.name = _displayed(tokens.name(), "") if tokens.at_name else ""
        self._block(_Scope(), 0)
        for vertex, (name, (given, line)) in enumerate(zip(builder.numbers, self._nodes, strict=True)):
            attributes = lowered(given)
            if "label" in attributes:
                builder.labels[vertex] = _displayed(attributes["label"], str(name))
            point = dict(zip("xy", attributes.get("pos", "").strip('!"').split(","), strict=False))
            place(builder, vertex, point, line, y_up=True)
        if self._repeats:
            why = "The graph is strict" if self._strict else "Edges with the same ends and key are one"
            builder.notices.append(f"{why}, so {counted(self._repeats, 'repeated edge')} left out.")
        add_links(builder, [self._as_drawn(link) for link in self._links])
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
            given = self._attributes()
            if kind != "graph":
                scope.own[kind].update(given)
                scope.defaults[kind] = scope.defaults[kind] | given
                limits.check_limit(len(scope.defaults[kind]), limits.MAX_DEFAULTS, "attributes with defaults")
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
            self._nodes[vertex] = self._nodes[vertex][0] | given, self._nodes[vertex][1]
        attributes = scope.defaults["edge"] | given if given else scope.defaults["edge"]
        for (tails, heads), arrow in zip(pairwise(groups), arrows, strict=True):
            self._imply(max(len(tails) * len(heads) - 1, 0))
            for u, v in product(tails, heads):
                self._join(Link(u, v, attributes, arrow == "->", line), given)

    def _group(self, scope: _Scope, depth: int, name: str | None) -> Collection[int]:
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
            self._nodes.append((scope.defaults["node"], self._tokens.line))
        while self._tokens.accept(":"):
            self._tokens.name()
        scope.members[vertex] = None
        return vertex

    def _subgraph(self, outer: _Scope, depth: int) -> Collection[int]:
        """Its vertices, with any that the rest of the statement may add."""
        tokens = self._tokens
        if tokens.kind not in ("subgraph", "{"):
            raise tokens.surprise("a name or a bracket")
        scope = _Scope()
        if tokens.accept("subgraph") and tokens.at_name:
            scope = outer.subgraphs.setdefault(tokens.name(), scope)
            self._imply(len(scope.members))
        scope.defaults = {
            kind: outer.defaults[kind] | own if own else outer.defaults[kind] for kind, own in scope.own.items()
        }
        if tokens.kind == "{":
            self._block(scope, depth)
        outer.members.update(scope.members)
        return scope.members

    def _attributes(self) -> Attributes:
        tokens = self._tokens
        attributes = {}
        while tokens.accept("["):
            while not tokens.accept("]"):
                key = tokens.name()
                value = tokens.name() if tokens.accept("=") else "true"
                tokens.accept(",", ";")
                attributes[key] = value
        return attributes

    def _join(self, link: Link, given: Attributes) -> None:
        """An edge given again, by its key or in a strict graph, takes on the `given` attributes but no defaults."""
        key = given.get("key")
        if key is not None or self._strict:
            u, v = (link.u, link.v) if link.directed else sorted((link.u, link.v))
            known = self._known.setdefault((u, v, None if self._strict else key), len(self._links))
            if known < len(self._links):
                first = self._links[known]
                if key is None or key == first.attributes.get("key"):
                    self._links[known] = first._replace(attributes={**first.attributes, **given})
                self._repeats += 1
                return
        limits.check_limit(len(self._links) + 1, limits.MAX_EDGES, "edges")
        self._links.append(link)

    def _as_drawn(self, link: Link) -> Link:
        """`dir` says which ends have arrowheads."""
        way = link.attributes.get("dir")
        if way in ("none", "both"):
            return link._replace(directed=False, two_way=link.directed or way == "both")
        if way in ("forward", "back") and self._builder.options.directed:
            u, v = (link.u, link.v) if way == "forward" else (link.v, link.u)
            return link._replace(u=u, v=v, directed=True)
        return link

    def _imply(self, count: int) -> None:
        self._implied += count
        limits.check_limit(self._implied, limits.MAX_IMPLIED, "edges and members that subgraphs imply")
