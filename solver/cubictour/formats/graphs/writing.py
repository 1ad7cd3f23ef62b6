"""Writing graphs and tours, with a warning for whatever a format cannot hold."""

import bz2
import gzip
import lzma
import numbers
import re
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from io import BufferedIOBase
from itertools import chain, islice
from pathlib import PurePath
from typing import BinaryIO

import numpy as np

from ...errors import InputError
from ...graph import EdgeState, Graph
from ...objects import GraphLike, as_graph
from ...result import Cycle
from ...runtime.atomic import atomic_write
from .. import limits
from ..source import Source, extension
from .registry import BY_EXTENSION, BY_NAME, CODECS, Codec, Keeps
from .tables.spellings import identity

_TOUR_FORMATS = {".tour": "hcp", ".csv": "csv"}
_PACKERS: dict[str, Callable[[BinaryIO], BufferedIOBase]] = {
    ".gz": lambda stream: gzip.GzipFile("", "wb", 6, stream, mtime=0),
    ".xz": partial(lzma.LZMAFile, mode="wb"),
    ".bz2": partial(bz2.BZ2File, mode="wb"),
}
_UNWRITABLE = r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufeff\ufffe\uffff]"


def write_graph(graph: GraphLike, path: Source) -> tuple[str, ...]:
    """Write in the format of the extension, packed after ".gz", ".xz" or ".bz2".

    Returns a warning for each thing that is lost. A failure leaves an older file whole.
    """
    codec = BY_EXTENSION.get(extension(path))
    if codec is None or not codec.writer:
        known = ", ".join(codec.extensions.split()[0] for codec in CODECS if codec.writer)
        raise InputError(f"Cannot write a graph as {PurePath(path).name}: the name must end in one of {known}.")
    text, warnings = _render(as_graph(graph), codec)
    _save(text, path)
    return warnings


def write_graphs(graphs: Iterable[GraphLike], path: Source) -> tuple[str, ...]:
    """`write_graph` for any number of graphs, streamed. Only ".g6", ".s6" and ".d6" hold other than one."""
    graphs = map(as_graph, graphs)
    first = list(islice(graphs, 2))
    if len(first) == 1:
        return write_graph(first[0], path)
    codec = line_codec(path)
    warnings: dict[str, None] = {}
    with output(path) as stream:
        for graph in chain(first, graphs):
            stream.write(codec.write(graph).encode())
            warnings.update(dict.fromkeys(_losses(graph, codec)))
    return tuple(warnings)


def format_graph(graph: GraphLike, format: str) -> str:
    """The text that `write_graph` would write, in a format named by `graph_formats`, such as "graph6" or "csv"."""
    codec = BY_NAME.get(format.lower()) or BY_EXTENSION.get("." + format.lower().lstrip("."))
    if codec is None or not codec.writer:
        known = ", ".join(codec.name for codec in CODECS if codec.writer)
        raise InputError(f"Cannot write the format {format!r}; choose from {known}.")
    return _render(as_graph(graph), codec)[0]


def write_tour(graph: GraphLike, cycle: Cycle, path: Source) -> None:
    """Write a cycle or path of the graph as a TSPLIB tour (".tour") or as its edges in order (".csv")."""
    name = _TOUR_FORMATS.get(extension(path))
    if name is None:
        raise InputError(f"Cannot write a tour as {PurePath(path).name}: the name must end in .tour or .csv.")
    graph = as_graph(graph)
    if not _belongs(cycle, graph):
        raise InputError("The cycle or path is not one of this graph.")
    _save(BY_NAME[name].module.write_tour(graph, cycle), path)


def line_codec(path: Source) -> Codec:
    """The format of a file that is to hold many graphs."""
    codec = BY_EXTENSION.get(extension(path))
    if codec is None or codec.module_name != "generated.graph6":
        raise InputError(
            f"Cannot write several graphs as {PurePath(path).name}: the name must end in .g6 or .s6, or .d6 for arcs."
        )
    return codec


def _render(graph: Graph, codec: Codec) -> tuple[str, tuple[str, ...]]:
    """The text and the warnings."""
    warnings = list(_losses(graph, codec))
    if graph.weights.dtype == object and max(map(abs, graph.weights.tolist())) >= 10 ** (limits.MAX_DIGITS - 1):
        raise InputError(f"A weight has {limits.MAX_DIGITS:,} digits or more, which is too many to write.")
    labels = _writable_labels(graph.labels, exact=codec.name == "cubictour") if Keeps.LABELS in codec.keeps else None
    if Keeps.LABELS in codec.keeps and labels is None:
        warnings.append(
            "Some labels are empty, alike as text or hold control characters; vertices are numbered instead."
        )
    plain = Graph.from_arrays(
        graph.vertex_count if labels is None else labels,
        graph.ends,
        graph.weights,
        graph.states,
        graph.positions,
        name=graph.name if codec.name == "cubictour" else re.sub(_UNWRITABLE, " ", graph.name),
        directed=graph.directed,
        weight_name=graph.weight_name,
    )
    return codec.write(plain), tuple(warnings)


@contextmanager
def output(path: Source) -> Iterator[BinaryIO | BufferedIOBase]:
    """An atomic write, packed if the name asks for it."""
    with atomic_write(path) as stream:
        if packer := _PACKERS.get(PurePath(path).suffix.lower()):
            with packer(stream) as packed:
                yield packed
        else:
            yield stream


def _save(text: str, path: Source) -> None:
    with output(path) as stream:
        stream.write(text.encode(errors="backslashreplace"))


def _belongs(cycle: Cycle, graph: Graph) -> bool:
    edges_exist = all(0 <= edge < graph.edge_count for edge in cycle.edges)
    steps_fit = len(cycle.vertices) - len(cycle.edges) in (0, 1)
    return edges_exist and len(cycle.vertices) > 0 and steps_fit and set(cycle.vertices) <= set(graph.labels)


def _writable_labels(labels: Sequence[Hashable], exact: bool) -> Sequence[Hashable] | None:
    """The labels as text, or for an `exact` format as text and integers. None if the file could not tell them apart."""
    if isinstance(labels, range):
        return labels
    plain = [int(label) if exact and isinstance(label, numbers.Integral) else str(label) for label in labels]
    fit = exact or ("" not in plain and not re.search(_UNWRITABLE, "".join(map(str, plain))))
    distinct = set(plain) if exact else {identity(str(label)) for label in plain}
    return plain if fit and len(distinct) == len(plain) else None


def _losses(graph: Graph, codec: Codec) -> Iterator[str]:
    lost = ~codec.keeps
    if Keeps.WEIGHTS in lost and (graph.weights != 1).any():
        yield f"{codec.title} holds no weights; they are left out."
    for flag, state in ((Keeps.FORCED, EdgeState.FORCED), (Keeps.FORBIDDEN, EdgeState.FORBIDDEN)):
        if flag in lost and state.value in graph.states:
            yield f"{codec.title} has no {state.name.lower()} state; such edges become free."
    if Keeps.ARCS in lost and graph.directed:
        yield f"{codec.title} holds no directions; each arc becomes an edge. CSV, DOT, GraphML and digraph6 keep them."
    if lost & Keeps.MULTIGRAPH:
        arcs = graph.directed and Keeps.ARCS not in lost
        u, v = (graph.ends if arcs else np.sort(graph.ends)).T.astype(np.int64)
        if Keeps.LOOPS in lost and (u == v).any():
            yield f"{codec.title} holds no loops; they are left out. sparse6 keeps them."
        if not np.diff(np.sort((u << 32 | v)[(u != v) | (Keeps.LOOPS not in lost)])).all():
            yield f"{codec.title} holds no parallel edges; each bundle becomes one edge. sparse6 and CSV keep them."
    if Keeps.LABELS in lost and not _is_numbering(graph.labels):
        yield f"{codec.title} holds no labels; the vertices are numbered in their order."
    if Keeps.POSITIONS in lost and graph.positions is not None:
        yield f"{codec.title} holds no positions; they are left out."


def _is_numbering(labels: Sequence[Hashable]) -> bool:
    if isinstance(labels, range):
        return labels.start in (0, 1)
    return any(all(str(label) == str(number) for number, label in enumerate(labels, first)) for first in (0, 1))
