"""Drawings on the clipboard: exact for this app, and as an edge list for any other."""

import numpy as np
from PySide6.QtCore import QMimeData
from PySide6.QtGui import QGuiApplication

import cubictour as ct

from ..jobs import Job
from .document import GraphDocument
from .drawing import Drawing, union
from .opening import OpenedGraph, prepare, prepare_saved
from .storing import stored

MIME_TYPE = "application/x-cubictour"
LARGEST_GRAPH6 = 10_000  # vertices; the text grows with the square


def selected_part(document: GraphDocument) -> Drawing:
    """The selected edges with their ends, and the selected vertices with the edges between them."""
    drawing, selection = document.drawing, document.selection
    edges = union(selection.edges, drawing.edges_within(selection.vertices))
    return drawing.part(document.selected_with_ends(), edges)


def encode(drawing: Drawing) -> dict[str, bytes]:
    """By MIME type."""
    saved = stored(drawing)
    assert saved.graph is not None
    return {MIME_TYPE: saved.to_bytes(), "text/plain": ct.format_graph(saved.graph, "csv").encode()}


def offer(contents: dict[str, bytes]) -> None:
    data = QMimeData()
    for kind, content in contents.items():
        data.setData(kind, content)
    QGuiApplication.clipboard().setMimeData(data)


def graph6(drawing: Drawing) -> tuple[str, str]:
    """The code, and what it is. Sparse6 stands in where graph6 would lose edges or be huge."""
    low, high = np.sort(drawing.ends, axis=1).T
    if (low == high).any() or len(union(low * drawing.vertex_count + high)) < drawing.edge_count:
        kind, why = "sparse6", ", to keep loops and parallel edges"
    elif drawing.vertex_count > LARGEST_GRAPH6:
        kind, why = "sparse6", ", as graph6 would be huge"
    else:
        kind, why = "graph6", ""
    return ct.format_graph(drawing.graph(), kind).strip(), kind + why


def text_of(data: QMimeData | None) -> tuple[str, bool]:
    """The text to parse, and whether this app put it there."""
    if data is None:
        return "", False
    if data.hasFormat(MIME_TYPE):
        return bytes(data.data(MIME_TYPE).data()).decode(errors="replace"), True
    return data.text(), False


def parse(text: str, own: bool, job: Job) -> OpenedGraph:
    if not text.strip():
        raise ct.InputError("There is no graph to paste. Copy an edge list, a graph6 string or an LCF code first.")
    try:
        if own:
            return prepare_saved(ct.Document.from_bytes(text.encode()), job)
        return prepare(ct.parse_graph(text), job)
    except ct.InputError as error:
        raise ct.InputError(f"That text cannot be pasted as a graph. {error}") from error
