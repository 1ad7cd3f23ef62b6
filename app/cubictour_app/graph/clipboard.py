"""Drawings on the clipboard: exact for this app, and as an edge list for any other."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtCore import QMimeData
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QWidget

import cubictour as ct

from ..documents.document import Request, stamp_of
from ..documents.recovery import data_folder
from ..jobs import Job
from .document import GraphDocument
from .drawing import Drawing, union
from .opening import OpenedGraph, prepare, prepare_saved
from .storing import stored

if TYPE_CHECKING:
    from ..importing.asking import Reading

MIME_TYPE = "application/x-cubictour"
LARGEST_GRAPH6 = 10_000  # vertices; the text grows with the square

Pasted = OpenedGraph | Request  # one graph, or the file of several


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
    """The code, and what it is. Sparse6 stands in where graph6 would lose edges or be huge, and digraph6 for arcs."""
    low, high = np.sort(drawing.ends, axis=1).T
    if drawing.directed:
        if len(union(drawing.ends @ (drawing.vertex_count, 1))) < drawing.edge_count:
            raise ct.InputError("Digraph6 cannot hold parallel arcs. Copy gives an edge list, which can.")
        kind, why = "digraph6", ", to keep the directions"
    elif (low == high).any() or len(union(low * drawing.vertex_count + high)) < drawing.edge_count:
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


def parse(text: str, reading: Reading, parent: QWidget, job: Job, *, ask: bool) -> Callable[[], Pasted | None]:
    """Text from anywhere. Call the result on the GUI thread, where it may show the import preview."""
    from ..importing.asking import Import

    def finish(preview: ct.GraphPreview, reading: Reading, job: Job) -> Pasted:
        assert preview.graph is not None
        if preview.several:
            return _kept(text, {**reading, "format": preview.format})
        return parse_own(text, job) if preview.format == "cubictour" else prepare(preview.graph, job)

    if not text.strip():
        raise ct.InputError("There is no graph to paste. Copy an edge list, a graph6 string or an LCF code first.")
    return Import("Paste", partial(ct.preview_graph, text=text), finish, reading).begin(job, parent, ask=ask)


def parse_own(text: str, job: Job) -> OpenedGraph:
    return prepare_saved(ct.Document.from_bytes(text.encode()), job)


def _kept(text: str, reading: Reading) -> Request:
    """A catalogue refers to a file, so the text becomes one, which also lets its tab be reopened and saved."""
    import hashlib

    data = text.encode(errors="replace")
    path = data_folder() / "pasted" / f"Pasted graphs {hashlib.sha256(data).hexdigest()[:10]}"
    if not stamp_of(path):
        with suppress(OSError):  # the write then fails, and says why
            path.parent.mkdir(parents=True, exist_ok=True)
        with ct.atomic_write(path) as stream:
            stream.write(data)
    return Request(str(path), reading, stamp_of(path))
