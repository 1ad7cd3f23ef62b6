"""GEXF 1.0 to 1.3, Gephi's own format. Its y axis points up.

Source: the GEXF Working Group's primer.
"""

import re
from collections.abc import Iterator

from ....errors import InputError
from ... import limits
from ...safe_xml import Element, parse_xml
from ..builder import GraphBuilder
from ..records import Batch, Records
from .attributes import Link, add_links, place


def recognises(head: str) -> bool:
    return head.lstrip().startswith("<") and re.search(r"<(?:\w+:)?gexf\b", head, re.I) is not None


def read(batch: Batch) -> Records:
    builder = GraphBuilder(batch)
    root = parse_xml(batch.data, builder.notices)
    graph = next(root.named("graph"), None)
    if root.tag != "gexf" or graph is None:
        raise InputError("This XML has no <graph> inside <gexf>.")
    builder.name = graph.attributes.get("name", "")
    if graph.attributes.get("mode", "").lower() == "dynamic":
        builder.notices.append("The graph changes over time; all that is there at any time was read, with last values.")
    for node in _members(graph, "node"):
        vertex = builder.declare(node.attributes.get("id"), node.line)
        builder.labels[vertex] = node.attributes.get("label", "")
        for position in node.named("position"):
            place(builder, vertex, position.attributes, position.line, y_up=True)
    add_links(builder, list(_links(builder, graph)), weight_is_optional=True)
    return Records.of(builder.build())


def _members(element: Element, tag: str) -> Iterator[Element]:
    """The nodes or the edges, with those inside the nodes of a hierarchy."""
    for child in element.children:
        if child.tag == tag:
            yield child
        if child.tag in ("nodes", "node", "edges"):
            yield from _members(child, tag)


def _links(builder: GraphBuilder, graph: Element) -> Iterator[Link]:
    titles: dict[str | None, str] = {}
    defaults: dict[str, str] = {}
    for group in graph.named("attributes"):
        for attribute in group.named("attribute") if group.attributes.get("class", "").lower() == "edge" else ():
            key = attribute.attributes.get("id")
            title = titles[key] = "weight" if key == "weight" else attribute.attributes.get("title", "")
            defaults.update((title, default.text) for default in attribute.named("default"))
    limits.check_limit(len(defaults), limits.MAX_DEFAULTS, "attributes with defaults")
    usual_type = graph.attributes.get("defaultedgetype", "undirected")
    for edge in _members(graph, "edge"):
        values = defaults | edge.attributes
        for group in edge.named("attvalues"):
            for value in group.named("attvalue"):
                key = value.attributes.get("for") or value.attributes.get("id", "")
                values[titles.get(key) or key] = value.attributes.get("value", "")
        u, v = (builder.declared(edge.attributes.get(end), edge.line) for end in ("source", "target"))
        kind = edge.attributes.get("type", usual_type).lower()
        yield Link(u, v, values, kind in ("directed", "dir"), edge.line, two_way=kind == "mutual")
