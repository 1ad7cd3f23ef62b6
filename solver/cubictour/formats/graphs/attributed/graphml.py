"""GraphML, with the labels and positions that yEd and Gephi write.

Source: U. Brandes, M. Eiglsperger and J. Lerner, "GraphML Primer".
"""

import html
import re
from collections.abc import Iterator

from ....errors import InputError
from ....graph import Graph
from ... import limits
from ...safe_xml import Element, parse_xml
from ..builder import GraphBuilder
from ..records import Batch, Records
from ..values import fault, parse_coordinate
from .attributes import Link, add_links, edge_attributes, lowered, place, upright_positions


def recognises(head: str) -> bool:
    return head.lstrip().startswith("<") and re.search(r"<(?:\w+:)?graphml\b", head, re.I) is not None


def read(batch: Batch) -> Records:
    notices: list[str] = []
    root = parse_xml(batch.data, notices)
    if root.tag != "graphml":
        raise InputError(f"This XML starts with <{root.tag[:40]}>; it is neither GraphML nor GEXF.")
    keys = _Keys(root)
    return Records.of(*(_graph(element, keys, GraphBuilder(batch, notices)) for element in root.named("graph")))


def write(graph: Graph) -> str:
    """y points up, as in Gephi. Labels serve as ids where the schema lets them."""
    labels = [str(label) for label in graph.labels]
    plain = all(re.fullmatch(r"[A-Za-z0-9_.:-]+", label) for label in labels)
    ids = labels if plain else [f"n{vertex}" for vertex in range(len(labels))]
    points = upright_positions(graph)
    number = "long" if graph.weights.dtype.kind == "i" else "double"
    keys = [("graph", "name", "string"), ("node", "label", "string"), ("node", "x", "double"), ("node", "y", "double")]
    keys += [("edge", "weight", number), ("edge", "state", "string")]
    lines = ['<?xml version="1.0" encoding="UTF-8"?>', '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">']
    lines += [f'  <key id="{key}" for="{owner}" attr.name="{key}" attr.type="{kind}"/>' for owner, key, kind in keys]
    lines.append(
        f'  <graph edgedefault="{"" if graph.directed else "un"}directed">'
        + (_data(name=graph.name) if graph.name else "")
    )
    for vertex, label in enumerate(labels):
        position = dict(zip("xy", points.get(vertex, ()), strict=False))
        lines.append(f'    <node id="{ids[vertex]}">{_data(label=label, **position)}</node>')
    for edge, (u, v, attributes) in enumerate(edge_attributes(graph)):
        lines.append(f'    <edge id="e{edge}" source="{ids[u]}" target="{ids[v]}">{_data(**attributes)}</edge>')
    return "\n".join([*lines, "  </graph>", "</graphml>\n"])


def _data(**values: object) -> str:
    return "".join(f'<data key="{key}">{html.escape(str(value), quote=False)}</data>' for key, value in values.items())


class _Keys:
    """The declared attributes: their names and defaults."""

    def __init__(self, root: Element) -> None:
        self._names: dict[tuple[str, str], str] = {}
        self._defaults: dict[str, dict[str, str]] = {"graph": {}, "node": {}, "edge": {}}
        for key in root.named("key"):
            key_id = key.attributes.get("id", "")
            name = key.attributes.get("attr.name", key_id)
            for owner, defaults in self._defaults.items():
                if key.attributes.get("for", "all").lower() in (owner, "all"):
                    self._names[owner, key_id] = name
                    defaults.update((name, default.text) for default in key.named("default"))
                    limits.check_limit(len(defaults), limits.MAX_DEFAULTS, "attributes with defaults")

    def values(self, element: Element) -> dict[str, str]:
        values = {**self._defaults[element.tag], **element.attributes}
        for data in element.named("data"):
            key_id = data.attributes.get("key", "")
            values[self._names.get((element.tag, key_id), key_id)] = data.text
            if label := data.find("nodelabel") or data.find("edgelabel") or data.find("label.text"):
                values["label"] = label.text.strip()
        return values


def _graph(element: Element, keys: _Keys, builder: GraphBuilder) -> Graph:
    builder.name = lowered(keys.values(element)).get("name", "")
    members = list(_members(element, False))
    if any(member.tag == "graph" for member, _ in members):
        builder.notices.append("Some nodes hold graphs of their own; all nodes, the groups too, became vertices.")
    for node, _ in members:
        if node.tag == "node":
            _add_node(builder, node, lowered(keys.values(node)))
    links = []
    for edge, by_default in members:
        if edge.tag == "edge":
            u, v = (builder.declared(edge.attributes.get(end), edge.line) for end in ("source", "target"))
            directed = edge.attributes.get("directed", str(by_default)).lower() in ("true", "1")
            links.append(Link(u, v, keys.values(edge), directed, edge.line))
    add_links(builder, links)
    return builder.build()


def _members(element: Element, directed: bool) -> Iterator[tuple[Element, bool]]:
    """Nodes, edges and inner graphs at any depth, each with whether its graph is directed."""
    if "edgedefault" in element.attributes:
        directed = element.attributes["edgedefault"].lower() == "directed"
    for child in element.children:
        if child.tag == "hyperedge":
            raise fault(child.line, "there is a hyperedge, which a graph cannot hold")
        if child.tag == "locator":
            raise fault(child.line, "a locator points to another file, and those are never opened")
        if child.tag in ("node", "edge", "graph"):
            yield child, directed
            yield from _members(child, directed)


def _add_node(builder: GraphBuilder, node: Element, values: dict[str, str]) -> None:
    vertex = builder.declare(node.attributes.get("id"), node.line)
    if label := values.get("label") or values.get("name"):
        builder.labels[vertex] = label
    place(builder, vertex, values, node.line, y_up=True)
    for data in node.named("data"):
        if box := data.find("geometry") or data.find("rectd"):
            x, y, width, height = (
                parse_coordinate(box.attributes.get(name, "0"), box.line) for name in ("x", "y", "width", "height")
            )
            builder.positions[vertex] = x + width / 2, y + height / 2
