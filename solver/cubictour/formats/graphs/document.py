"""The `.cubictour` document: versioned JSON that holds all of a Graph exactly. Every version must open for ever."""

import json
import math
import re
from typing import Any

from ...errors import InputError
from ...graph import EdgeState, Graph
from .. import limits
from ..text import decode
from .records import Batch, Records
from .values import fault, is_state, parse_state, shown

VERSION = 1
_KIND = "cubictour"


def recognises(head: str) -> bool:
    return re.match(r'\s*\{\s*"[^"\n]*"\s*:', head) is not None


def read(batch: Batch) -> Records:
    notices: list[str] = []
    document = _load(decode(batch.data, notices))
    _check_version(document)
    vertices, edges = _entries(document, "vertices", limits.MAX_VERTICES), _entries(document, "edges", limits.MAX_EDGES)
    labels = [_field(vertex, "label", (str, int), f"Vertex {index}") for index, vertex in enumerate(vertices)]
    points = [_position(vertex, f"Vertex {index}") for index, vertex in enumerate(vertices)]
    rows = [_edge(edge, f"Edge {index}") for index, edge in enumerate(edges)]
    ends, weights, states = ([row[part] for row in rows] for part in range(3))
    positions = points if any("x" in vertex for vertex in vertices) else None
    name = _field(document, "name", (str,), "The document", "")
    return Records.of(Graph.from_arrays(labels, ends, weights, states, positions, name=name, notices=notices))


def write(graph: Graph) -> str:
    """One vertex or edge a line, so that versions of a document compare well."""
    vertices: list[dict[str, Any]] = [{"label": label} for label in graph.labels]
    if graph.positions is not None:
        for vertex, (x, y) in zip(vertices, graph.positions.tolist(), strict=True):
            if not math.isnan(x) and not math.isnan(y):
                vertex.update(x=x, y=y)
    edges = [
        {"source": u, "target": v, "weight": weight} | ({"state": EdgeState(state).name.lower()} if state else {})
        for (u, v), weight, state in zip(
            graph.ends.tolist(), graph.weights.tolist(), graph.states.tolist(), strict=True
        )
    ]
    encode = json.JSONEncoder(ensure_ascii=False).encode
    fields = [f'"format": "{_KIND}"', f'"version": {VERSION}', f'"name": {encode(graph.name)}']
    for key, entries in (("vertices", vertices), ("edges", edges)):
        fields.append(f'"{key}": [' + ",".join("\n    " + encode(entry) for entry in entries) + "\n  ]")
    return "{\n  " + ",\n  ".join(fields) + "\n}\n"


def _load(text: str) -> Any:
    _check_limits(text)
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        raise fault(error.lineno, f"the JSON is malformed or cut short ({error.msg.removesuffix(' at')})") from None


def _check_limits(text: str) -> None:
    bare = re.sub(r'"(?>(?:[^"\\]++|\\.)*)"?', "", text)
    limits.check_limit(
        max(map(len, re.findall("[0-9]{99,}", bare)), default=0), limits.MAX_DIGITS, "digits in a number"
    )
    depth = 0
    for bracket in re.sub(r"[^][{}]++", "", bare):
        depth += 1 if bracket in "[{" else -1
        limits.check_limit(depth, limits.MAX_NESTING, "levels of nesting")


def _check_version(document: Any) -> None:
    if not isinstance(document, dict) or document.get("format") != _KIND:
        raise InputError("This JSON is not a Cubic Tour document.")
    version = _field(document, "version", (int,), "The document")
    if version > VERSION:
        raise InputError(
            f"This document is of version {version}, from a newer Cubic Tour; this one reads up to version {VERSION}. "
            "Update Cubic Tour to open it."
        )
    if version < 1:
        raise InputError(f"There is no document version {version}.")


def _field(entry: dict[str, Any], key: str, types: tuple[type, ...], owner: str, default: object = None) -> Any:
    value = entry.get(key, default)
    if type(value) not in types:
        raise InputError(f'{owner} has no valid "{key}".')
    return value


def _entries(document: dict[str, Any], key: str, limit: int) -> list[dict[str, Any]]:
    entries: list[Any] = _field(document, key, (list,), "The document")
    limits.check_limit(len(entries), limit, key)
    if not all(isinstance(entry, dict) for entry in entries):
        raise InputError(f'Each of the "{key}" must be a JSON object.')
    return entries


def _position(vertex: dict[str, Any], owner: str) -> list[float]:
    placed = "x" in vertex or "y" in vertex
    return [_field(vertex, axis, (int, float), owner) if placed else math.nan for axis in "xy"]


def _edge(edge: dict[str, Any], owner: str) -> tuple[list[int], int | float, int]:
    state = _field(edge, "state", (str,), owner, "")
    if not is_state(state):
        raise InputError(f"{owner} has the state {shown(state)}; it must be free, forced or forbidden.")
    ends = [_field(edge, end, (int,), owner) for end in ("source", "target")]
    return ends, _field(edge, "weight", (int, float), owner, 1), parse_state(state, 0)
