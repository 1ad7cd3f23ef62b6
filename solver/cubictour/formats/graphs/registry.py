"""The table of graph formats, and how a file is matched to one. A new format is a module and a row."""

import gc
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from enum import Flag, auto
from importlib import import_module
from types import ModuleType

from ...errors import InputError
from ...graph import Graph
from ..text import preview
from .records import Batch, Records


class Keeps(Flag):
    """What a written file holds, besides vertices and simple edges."""

    NOTHING = 0
    LABELS = auto()
    POSITIONS = auto()
    WEIGHTS = auto()
    FORCED = auto()
    FORBIDDEN = auto()
    MULTIGRAPH = auto()
    ALL = LABELS | POSITIONS | WEIGHTS | FORCED | FORBIDDEN | MULTIGRAPH


@dataclass(frozen=True)
class FileFormat:
    """A graph format. `name` is for `format_graph`, `title` for people, and `extensions` start with the usual one."""

    name: str
    title: str
    extensions: tuple[str, ...]
    writable: bool


@dataclass(frozen=True)
class Codec:
    """A row of the table. The module, loaded on first use, has these functions:

    recognises(head: str) -> bool          whether the start of a file is surely of this format
    read(batch: Batch) -> Records
    batches(chunks) -> Iterator[Batch]     optional; with it a catalogue is streamed instead of held
    the one named by `writer`, (graph: Graph) -> str
    """

    name: str
    title: str
    extensions: str
    module_name: str
    writer: str = ""
    keeps: Keeps = Keeps.ALL

    @property
    def module(self) -> ModuleType:
        return import_module(f".{self.module_name}", __package__)

    def read(self, batch: Batch) -> Records:
        with _collector_paused(len(batch.data) > _LARGE_BYTES):
            records: Records = self.module.read(batch)
        if records.size == 1 and len(batch.data) > _LARGE_BYTES:
            return records._replace(graph=_collector_paused(True)(records.graph))
        return records

    def write(self, graph: Graph) -> str:
        text: str = getattr(self.module, self.writer)(graph)
        return text


# In the order of trying on content: the formats with the clearest marks come first.
CODECS = (
    Codec("planar_code", "planar_code", ".plc .pc .planar_code", "generated.planar_code"),
    Codec("graph6", "graph6", ".g6 .graph6", "generated.graph6", "write_graph6", Keeps.NOTHING),
    Codec("sparse6", "sparse6", ".s6 .sparse6", "generated.graph6", "write_sparse6", Keeps.MULTIGRAPH),
    Codec("cubictour", "Cubic Tour document", ".cubictour", "document", "write"),
    Codec("csv", "CSV", ".csv", "tables.edge_list", "write", Keeps.ALL & ~Keeps.POSITIONS),
    Codec("tsv", "TSV", ".tsv", "tables.edge_list", "write_tabbed", Keeps.ALL & ~Keeps.POSITIONS),
    Codec("edges", "Edge list", ".txt .edges .edgelist", "tables.edge_list"),
    Codec("graphml", "GraphML", ".graphml .xml", "attributed.graphml", "write"),
    Codec("gexf", "GEXF", ".gexf", "attributed.gexf"),
    Codec("gml", "GML", ".gml", "attributed.gml"),
    Codec("dot", "DOT", ".dot .gv", "attributed.dot", "write"),
    Codec("pajek", "Pajek", ".net .paj", "numbered.pajek"),
    Codec("dimacs", "DIMACS", ".dimacs .col .clq .gr", "numbered.dimacs"),
    Codec("hcp", "TSPLIB HCP", ".hcp", "numbered.tsplib", "write", Keeps.FORCED | Keeps.MULTIGRAPH),
    Codec("lcf", "LCF code", ".lcf", "generated.lcf"),
    Codec("adjacency_list", "Adjacency list", ".lst .adjlist", "lists.adjacency_list"),
    Codec("counted_edges", "Edge lists with their sizes", "", "lists.counted_edges"),
    Codec("matrix", "Adjacency matrix", ".mat .matrix", "tables.matrix"),
    Codec("neighbour_rows", "Rows of neighbours", "", "lists.neighbour_rows"),
    Codec("pairs", "List of pairs", "", "lists.pairs"),
)
BY_NAME = {codec.name: codec for codec in CODECS}
BY_EXTENSION = {extension: codec for codec in CODECS for extension in codec.extensions.split()}

_LARGE_BYTES = 1 << 16
_BARE_EDGES = r"(?:\s*+\d++[ \t]++\d++(?:[ \t]++[-\d.]++)?[ \t]*+\n){5}"
_FOREIGN = {
    b"PK\x03\x04": "a ZIP archive or a spreadsheet; unpack it, or save the sheet as CSV",
    b"\xd0\xcf\x11\xe0": "an Office file; save the sheet as CSV",
    b"\xfd7zXZ\0": "packed with xz; unpack it, or use gzip",
    b"BZh91AY": "packed with bzip2; unpack it, or use gzip",
    b"%%MatrixMarket": "a Matrix Market file; save its entries as an edge list",
    b"%MatrixMarket": "a Matrix Market file; save its entries as an edge list",
    b"MATLAB 5.0": "a MATLAB file; save the matrix as CSV",
    b"%PDF-": "a PDF file, not a graph",
    b"{\\rtf": "rich text; save it as plain text",
    b"version https://git-lfs": "a Git LFS pointer, not the file itself",
}


@contextmanager
def _collector_paused(wanted: bool) -> Iterator[None]:
    """A parser makes many objects and no cycles. Looking through them again and again would cost more than parsing."""
    pausing = wanted and gc.isenabled()
    if pausing:
        gc.disable()
    try:
        yield
    finally:
        if pausing:
            gc.enable()


def graph_formats() -> tuple[FileFormat, ...]:
    """The graph formats that are read, and which of them are written. Each may also be gzipped."""
    return tuple(
        FileFormat(codec.name, codec.title, tuple(codec.extensions.split()), bool(codec.writer))
        for codec in CODECS
        if codec.extensions
    )


def named(name: str) -> Codec:
    """The format of this name or extension."""
    codec = BY_NAME.get(name.lower()) or BY_EXTENSION.get("." + name.lower().lstrip("."))
    if codec is None:
        raise InputError(f"There is no format {name!r}; choose from {', '.join(BY_NAME)}.")
    return codec


def identify(start: bytes, extension: str) -> Codec:
    """The extension's format if the content agrees, else the one that the content shows, else the extension's."""
    for mark, what in _FOREIGN.items():
        if start.startswith(mark):
            raise InputError(f"This is {what}.")
    head = preview(start)
    if extension == ".adjlist":  # without colons, its rows may look like those of any table
        return BY_EXTENSION[extension]
    expected = BY_EXTENSION.get(extension, BY_NAME["edges"])
    for codec in (expected, *CODECS):
        if codec.module.recognises(head):
            return codec
    return BY_NAME["edges"] if re.match(_BARE_EDGES, head) else expected
