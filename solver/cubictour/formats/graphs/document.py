"""The `.cubictour` document: versioned JSON, specified in docs/documents.md. Every version must open for ever."""

from __future__ import annotations

import json
import math
import os
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path, PurePath
from typing import Any

from ...errors import InputError
from ...graph import EdgeState, Graph
from ...runtime.atomic import atomic_write
from .. import limits
from ..safe_json import load_json
from ..source import Source, example_name, naming, read_bytes
from ..text import decode
from .records import Batch, Records
from .values import is_state, parse_state, shown

VERSION = 2
_FORMAT = "cubictour"
_WHOLE = "The document"
_VERSION_1_KEYS = {"name", "weight_name", "vertices", "edges"}


@dataclass(frozen=True, eq=False, kw_only=True)
class Document:
    """All that a `.cubictour` file holds. `read_graph` and `write_graph` deal with its graph alone.

    Attributes:
        kind: "graph", which has a `graph`; or "mesh" or "catalogue", which refer to a `source`.
        path: whether paths are asked for. `start` and `end` are the numbers of their fixed ends.
        vertex_colours, edge_colours: "#rrggbb" by vertex number and edge id.
        source: the path of the model or the catalogue, or "example:NAME". `fingerprint` tells if that has changed.
        forced, forbidden: pairs of a mesh's triangles.
        options: any JSON values, by name.
        notices: what reading found, as sentences.
    """

    kind: str = "graph"
    name: str = ""
    graph: Graph | None = None
    path: bool = False
    start: int | None = None
    end: int | None = None
    vertex_colours: Mapping[int, str] = field(default_factory=dict)
    edge_colours: Mapping[int, str] = field(default_factory=dict)
    source: str = ""
    fingerprint: str = ""
    forced: Sequence[tuple[int, int]] = ()
    forbidden: Sequence[tuple[int, int]] = ()
    options: Mapping[str, Any] = field(default_factory=dict)
    notices: tuple[str, ...] = ()

    @classmethod
    def read(cls, file: Source) -> Document:
        """A `source` is looked for relative to the file, then where it was, then beside the file."""
        with naming(file):
            return cls.from_bytes(read_bytes(file), Path(os.path.realpath(file)).parent)

    @classmethod
    def from_bytes(cls, data: bytes, folder: Path | None = None) -> Document:
        """The document in the content of a file that lies in `folder`."""
        notices: list[str] = []
        fields = load_json(decode(data, notices))
        _check_version(fields)
        if fields["version"] == 1:
            fields = {key: fields[key] for key in ("version", *_VERSION_1_KEYS) if key in fields}
        kind, name = _field(fields, "kind", (str,), _WHOLE, "graph"), _field(fields, "name", (str,), _WHOLE, "")
        if kind not in ("graph", "mesh", "catalogue"):
            raise InputError(f"This document is of the kind {shown(kind)}; it must be graph, mesh or catalogue.")
        parts = _read_graph(fields, name, notices) if kind == "graph" else _read_reference(fields, folder, notices)
        options = _field(fields, "options", (dict,), _WHOLE, {})
        return cls(kind=kind, name=name, options=options, notices=tuple(notices), **parts)

    def write(self, file: Source) -> None:
        """A failure leaves an older file whole."""
        data = self.to_bytes(Path(os.path.realpath(file)).parent)
        with atomic_write(file) as stream:
            stream.write(data)

    def to_bytes(self, folder: Path | None = None) -> bytes:
        """In the lowest version that holds it all. One vertex or edge per line, so that versions compare well."""
        fields = _reference_fields(self, folder) if self.graph is None else _graph_fields(self, self.graph)
        fields = {"name": self.name} | ({"options": dict(self.options)} if self.options else {}) | fields
        plain = fields.keys() <= _VERSION_1_KEYS and not (self.vertex_colours or self.edge_colours)
        encode = json.JSONEncoder(ensure_ascii=False).encode

        def spelt(value: object) -> str:
            if isinstance(value, list):
                lines = value if isinstance(value, _Lines) else map(encode, value)
                return "[" + "\n    " * bool(value) + ",\n    ".join(lines) + "\n  ]"
            return encode(value)

        fields = {"format": _FORMAT, "version": 1 if plain else VERSION} | fields
        text = "{\n  " + ",\n  ".join(f'"{key}": {spelt(value)}' for key, value in fields.items()) + "\n}\n"
        return text.encode(errors="backslashreplace")


class _Lines(list[str]):
    """Entries that are JSON already. A set of points has millions of edges, and the encoder is slow for each."""


def recognises(head: str) -> bool:
    return re.match(r'\s*\{\s*"[^"\n]*"\s*:', head) is not None


def read(batch: Batch) -> Records:
    document = Document.from_bytes(batch.data)
    if document.graph is None:
        raise InputError(
            f"This document holds no graph, but the window's settings for the {document.kind} {document.source}. "
            "Open it in the window, or name that file instead."
        )
    return Records.of(document.graph)


def write(graph: Graph) -> str:
    return Document(name=graph.name, graph=graph).to_bytes().decode()


def _graph_fields(document: Document, graph: Graph) -> dict[str, Any]:
    vertices: list[dict[str, Any]] = [{"label": label} for label in graph.labels]
    if graph.positions is not None:
        for vertex, (x, y) in zip(vertices, graph.positions.tolist(), strict=True):
            if not math.isnan(x) and not math.isnan(y):
                vertex.update(x=x, y=y)
    weights = graph.weights.tolist()
    if graph.weights.dtype == object and max(map(abs, weights)) >= 10 ** (limits.MAX_DIGITS - 1):
        raise InputError(f"A weight has {limits.MAX_DIGITS:,} digits or more, which is too many to write.")
    for number, colour in document.vertex_colours.items():
        vertices[number]["colour"] = colour
    extras = {
        edge: f', "state": "{EdgeState(graph.states[edge]).name.lower()}"'
        for edge in graph.states.nonzero()[0].tolist()
    }
    for edge, colour in document.edge_colours.items():
        extras[edge] = f'{extras.get(edge, "")}, "colour": {json.dumps(colour)}'
    edges = _Lines(
        f'{{"source": {u}, "target": {v}, "weight": {weight}{extras.get(edge, "")}}}'
        for edge, (u, v, weight) in enumerate(zip(*graph.ends.T.tolist(), weights, strict=True))
    )
    fields: dict[str, Any] = {"weight_name": graph.weight_name} if graph.weight_name not in ("", "weight") else {}
    if graph.directed:
        fields["directed"] = True
    ends = {key: end for key, end in (("from", document.start), ("to", document.end)) if end is not None}
    if document.path or ends:
        fields["path"] = ends
    return fields | {"vertices": vertices, "edges": edges}


def _reference_fields(document: Document, folder: Path | None) -> dict[str, Any]:
    source = {"path": document.source}
    if example_name(document.source) is None and folder is not None:
        source["path"] = os.path.realpath(document.source)
        with suppress(ValueError):  # on another drive
            source["relative"] = PurePath(os.path.relpath(source["path"], folder)).as_posix()
    pairs = {"forced": document.forced, "forbidden": document.forbidden}
    fields = {"kind": document.kind, "source": source | {"fingerprint": document.fingerprint}}
    return fields | {key: sorted(value) for key, value in pairs.items() if value}


def _read_graph(fields: dict[str, Any], name: str, notices: list[str]) -> dict[str, Any]:
    vertices, edges = _entries(fields, "vertices", limits.MAX_VERTICES), _entries(fields, "edges", limits.MAX_EDGES)
    labels = [_field(vertex, "label", (str, int), f"Vertex {index}") for index, vertex in enumerate(vertices)]
    points = [_position(vertex, f"Vertex {index}") for index, vertex in enumerate(vertices)]
    ends, weights, states = _edge_columns(edges)
    start, end = _path_ends(_field(fields, "path", (dict,), _WHOLE, {}), len(labels))
    graph = Graph.from_arrays(
        labels,
        ends,
        weights,
        states,
        points if any("x" in vertex for vertex in vertices) else None,
        name=name,
        notices=[*notices, _path_notice(labels, start, end)] if "path" in fields else notices,
        directed=_field(fields, "directed", (bool,), _WHOLE, False),
        weight_name=_field(fields, "weight_name", (str,), _WHOLE, ""),
    )
    parts = {"graph": graph, "path": "path" in fields, "start": start, "end": end}
    if fields["version"] == 1:
        return parts
    return parts | {"vertex_colours": _colours(vertices, "Vertex"), "edge_colours": _colours(edges, "Edge")}


def _path_ends(path: dict[str, Any], vertex_count: int) -> tuple[int | None, int | None]:
    start, end = (_field(path, key, (int,), "The path") if key in path else None for key in ("from", "to"))
    if any(vertex is not None and not 0 <= vertex < vertex_count for vertex in (start, end)):
        raise InputError("An end of the path is not the place of a vertex.")
    if start is not None and start == end:
        raise InputError("The path starts and ends at the same vertex.")
    return start, end


def _path_notice(labels: list[Any], start: int | None, end: int | None) -> str:
    ends = {word: labels[vertex] for word, vertex in (("from", start), ("to", end)) if vertex is not None}
    where = "".join(f" {word} {label}" for word, label in ends.items())
    flags = " and ".join(f"--{word}" for word in ends) or "--path"
    return f"The document asks for a path{where}, which is not part of its graph. Ask for it with {flags}."


def _colours(entries: list[dict[str, Any]], noun: str) -> dict[int, str]:
    colours = {number: entry["colour"] for number, entry in enumerate(entries) if "colour" in entry}
    for number, colour in colours.items():
        if not (isinstance(colour, str) and re.fullmatch("#[0-9a-fA-F]{6}", colour)):
            raise InputError(f'{noun} {number} has no valid "colour"; write it as "#rrggbb".')
    return colours


def _read_reference(fields: dict[str, Any], folder: Path | None, notices: list[str]) -> dict[str, Any]:
    source = _field(fields, "source", (dict,), _WHOLE)
    path = _field(source, "path", (str,), "The source")
    relative, fingerprint = (_field(source, key, (str,), "The source", "") for key in ("relative", "fingerprint"))
    if folder is not None and example_name(path) is None:
        places = [folder / relative, folder / path, folder / PurePath(relative or path).name]
        found = next(filter(os.path.isfile, places), places[1])
        if found not in places[:2]:
            notices.append(f"{path} has moved, so the file of that name beside the document is used.")
        path = os.path.normpath(found)
    return {"source": path, "fingerprint": fingerprint} | {key: _pairs(fields, key) for key in ("forced", "forbidden")}


def _pairs(fields: dict[str, Any], key: str) -> list[tuple[int, int]]:
    pairs = _field(fields, key, (list,), _WHOLE, [])
    if not all(isinstance(pair, list) and [type(number) for number in pair] == [int, int] for pair in pairs):
        raise InputError(f'Each entry of "{key}" must be the numbers of two triangles.')
    return [(min(pair), max(pair)) for pair in pairs]


def _check_version(document: Any) -> None:
    if not isinstance(document, dict) or document.get("format") != _FORMAT:
        raise InputError("This JSON is not a Cubic Tour document.")
    version = _field(document, "version", (int,), _WHOLE)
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
    entries: list[Any] = _field(document, key, (list,), _WHOLE)
    limits.check_limit(len(entries), limit, key)
    if not all(isinstance(entry, dict) for entry in entries):
        raise InputError(f'Each of the "{key}" must be a JSON object.')
    return entries


def _position(vertex: dict[str, Any], owner: str) -> list[float]:
    placed = "x" in vertex or "y" in vertex
    return [_field(vertex, axis, (int, float), owner) if placed else math.nan for axis in "xy"]


def _edge_columns(edges: list[dict[str, Any]]) -> tuple[list[tuple[int, int]], list[int | float], list[int]]:
    sources, targets = _column(edges, "source", (int,)), _column(edges, "target", (int,))
    words = _column(edges, "state", (str,), "")
    states = {word: parse_state(word, 0).value for word in set(words) if is_state(word)}
    for index, word in enumerate(words):
        if word not in states:
            raise InputError(f"Edge {index} has the state {shown(word)}; it must be free, forced or forbidden.")
    return (
        list(zip(sources, targets, strict=True)),
        _column(edges, "weight", (int, float), 1),
        [states[word] for word in words],
    )


def _column(edges: list[dict[str, Any]], key: str, types: tuple[type, ...], default: object = None) -> list[Any]:
    values = [edge.get(key, default) for edge in edges]
    if not set(map(type, values)) <= set(types):
        for index, edge in enumerate(edges):
            _field(edge, key, types, f"Edge {index}", default)
    return values
