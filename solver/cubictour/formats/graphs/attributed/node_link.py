"""Graphs in JSON: the node-link form of NetworkX, D3 and their kin, Cytoscape's elements, and bare lists of edges."""

import re
from typing import Any

from ....errors import InputError
from ... import limits
from ...safe_json import load_json
from ...text import decode
from .. import document
from ..builder import GraphBuilder
from ..records import Batch, Records
from ..values import fault, shown
from .attributes import Link, add_links, lowered, place

_ENDS = (("source", "target"), ("from", "to"), ("Source", "Target"))

Entry = dict[str, Any]


def recognises(head: str) -> bool:
    """Any JSON that is made of objects, but for our own document."""
    objects = re.match(r'\s*+(?:\[\s*+)?\{\s*+"[^"\n]*+"\s*+:', head)
    return objects is not None and not re.search(r'"format"\s*+:\s*+"cubictour"', head)


def read(batch: Batch) -> Records:
    builder = GraphBuilder(batch)
    root = load_json(decode(batch.data, builder.notices))
    if isinstance(root, dict) and root.get("format") == "cubictour":
        return document.read(batch)
    about, nodes, edges = _parts(root)
    limits.check_limit(len(edges), limits.MAX_EDGES, "edges")
    builder.name = about["name"] if isinstance(about.get("name"), str) else ""
    for index, node in enumerate(nodes):
        _add_node(builder, node, index)
    ends = [_ends(edge, index) for index, edge in enumerate(edges)]
    vertices = _vertices(builder, [end for pair in ends for end in pair], bool(nodes))
    directed = about.get("directed") is True
    links = [
        Link(u, v, _texts(edge), edge.get("directed", directed) is True and not edge.get("undirected"), f"Edge {index}")
        for index, (u, v, edge) in enumerate(zip(vertices[::2], vertices[1::2], edges, strict=True))
    ]
    add_links(builder, links)
    return Records.of(builder.build())


def _parts(root: Any) -> tuple[Entry, list[Entry], list[Entry]]:
    """What is said of the whole graph, its nodes and its edges."""
    top = root if isinstance(root, dict) else {"elements": root}
    inner = [top[key] for key in ("graph", "data", "elements") if isinstance(top.get(key), dict)]
    about = {key: value for holder in (*inner, top) for key, value in holder.items()}
    if isinstance(about.get("options"), dict) and about["options"].get("type") in ("directed", "mixed"):
        about["directed"] = True
    if isinstance(top.get("elements"), list):
        entries = _entries(top["elements"])
        joins = [any(set(pair) <= entry.keys() for pair in _ENDS) for entry in entries]
        nodes, edges = ([e for e, joined in zip(entries, joins, strict=True) if joined == kind] for kind in (0, 1))
        if edges:
            return about, nodes, edges
    lists = [about[key] for key in ("edges", "links") if key in about]
    if len(lists) != 1:
        raise InputError('This JSON is no Cubic Tour document, nor has it one list of "edges" or "links".')
    return about, _entries(about.get("nodes", [])), _entries(lists[0])


def _entries(entries: Any) -> list[Entry]:
    """Each as one flat object. Cytoscape and graphology put the attributes one level down."""
    if isinstance(entries, dict) and all(isinstance(entry, dict) for entry in entries.values()):
        entries = [{"id": key} | entry for key, entry in entries.items()]
    if not isinstance(entries, list) or not all(isinstance(entry, dict) for entry in entries):
        raise InputError("The nodes and the edges must each be a list of JSON objects.")
    inner = ("data", "attributes", "metadata", "position")
    return [
        {key: value for part in inner if isinstance(entry.get(part), dict) for key, value in entry[part].items()}
        | entry
        for entry in entries
    ]


def _add_node(builder: GraphBuilder, node: Entry, index: int) -> None:
    key = next((node[name] for name in ("id", "key", "name") if name in node), index)
    vertex = builder.declare(_text(key), f"Node {index}")
    values = lowered(_texts(node))
    if label := values.get("label") or values.get("name"):
        builder.labels[vertex] = label
    if isinstance(node.get("pos"), list):
        values.update(zip("xy", map(_text, node["pos"]), strict=False))
    place(builder, vertex, values, f"Node {index}", y_up="pos" in node)


def _ends(edge: Entry, index: int) -> tuple[Any, Any]:
    for source, target in _ENDS:
        if edge.get(source) is not None and edge.get(target) is not None:
            return edge.pop(source), edge.pop(target)
    raise fault(f"Edge {index}", "it lacks its source or its target")


def _vertices(builder: GraphBuilder, ends: list[Any], declared: bool) -> list[int]:
    """Ends are ids, or as in D3 places in the list of nodes."""
    keys = [_text(end.get("id", end) if isinstance(end, dict) else end) for end in ends]
    unknown = next((at for at, key in enumerate(keys) if key not in builder.numbers), None)
    if unknown is None or not declared:
        return list(map(builder.vertex, keys))
    places = all(type(end) is int and 0 <= end < len(builder.numbers) for end in ends)
    if not places:
        raise fault(f"Edge {unknown // 2}", f"it ends at {shown(keys[unknown])}, but no node has that id")
    builder.doubt("The ends of the edges are no ids, so they were read as places in the list of nodes, from 0.")
    return ends


def _texts(entry: Entry) -> dict[str, str]:
    return {key: _text(value) for key, value in entry.items() if value is not None and not isinstance(value, dict)}


def _text(value: Any) -> str:
    return str(_restored(value))


def _restored(value: Any) -> Any:
    """JSON has made lists of Python's tuples."""
    return tuple(map(_restored, value)) if isinstance(value, list) else value
