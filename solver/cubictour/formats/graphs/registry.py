"""The table of graph formats. A new format is a module and a row."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from enum import Flag, auto
from importlib import import_module
from types import ModuleType

from ...errors import InputError
from ...graph import Graph
from .adjusting import adjusted
from .records import Batch, Records

SELF_CHECKING, TELLING, LAST_RESORT = 1, 2, 3  # the ranks of guesses


class Keeps(Flag):
    """What a written file holds, besides vertices and simple edges."""

    NOTHING = 0
    LABELS = auto()
    POSITIONS = auto()
    WEIGHTS = auto()
    FORCED = auto()
    FORBIDDEN = auto()
    LOOPS = auto()
    PARALLELS = auto()
    ARCS = auto()
    MULTIGRAPH = LOOPS | PARALLELS
    ALL = LABELS | POSITIONS | WEIGHTS | FORCED | FORBIDDEN | MULTIGRAPH | ARCS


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

    read(batch: Batch) -> Records
    recognises(head: str) -> bool          optional; whether the start of a file has this format's mark
    resembles(head: str) -> bool           with a `rank`; whether it is worth trying on a file without any mark.
                                           An InputError means no
    check_header(head: str) -> None        optional; refuses sizes past the limits
    batches(chunks) -> Iterator[Batch]     optional; with it a catalogue is streamed instead of held
    the one named by `writer`, (graph: Graph) -> str
    """

    name: str
    title: str
    extensions: str
    module_name: str
    writer: str = ""
    keeps: Keeps = Keeps.ALL
    rank: int = 0

    @property
    def module(self) -> ModuleType:
        return import_module(f".{self.module_name}", __package__)

    @property
    def public(self) -> FileFormat:
        return FileFormat(self.name, self.title, tuple(self.extensions.split()), bool(self.writer))

    @property
    def streams(self) -> bool:
        return hasattr(self.module, "batches")

    def recognises(self, head: str) -> bool:
        return hasattr(self.module, "recognises") and bool(self.module.recognises(head))

    def read(self, batch: Batch) -> Records:
        with _collector_paused(len(batch.data) > _LARGE_BYTES):
            records: Records = self.module.read(batch)
        if self.module_name != WORKBOOK:  # its sheets have been through here
            records = adjusted(records, batch, has_rows=self.name in ("cubictour", "json"))
        if records.size == 1 and len(batch.data) > _LARGE_BYTES:
            return records._replace(graph=_collector_paused(True)(records.graph))
        return records

    def write(self, graph: Graph) -> str:
        text: str = getattr(self.module, self.writer)(graph)
        return text


WORKBOOK, _EDGES, _GRAPH6 = "tables.workbook", "tables.edge_list", "generated.graph6"
_TABLE = Keeps.ALL & ~Keeps.POSITIONS

# In the order of trying on content: the formats with the clearest marks come first.
CODECS = (
    Codec("planar_code", "planar_code", ".plc .pc .planar_code", "generated.planar_code", rank=SELF_CHECKING),
    Codec("multi_code", "multi_code", ".mc .multicode .multi_code", "generated.multi_code", rank=SELF_CHECKING),
    Codec("graph6", "graph6", ".g6 .graph6", _GRAPH6, "write_graph6", Keeps.NOTHING, rank=SELF_CHECKING),
    Codec("sparse6", "sparse6", ".s6 .sparse6", _GRAPH6, "write_sparse6", Keeps.MULTIGRAPH),
    Codec("digraph6", "digraph6", ".d6 .digraph6", _GRAPH6, "write_digraph6", Keeps.LOOPS | Keeps.ARCS),
    Codec("json", "Node-link or Cytoscape JSON", ".json .cyjs", "attributed.node_link"),
    Codec("cubictour", "Cubic Tour document", ".cubictour", "document", "write"),
    Codec("csv", "CSV", ".csv", _EDGES, "write", _TABLE),
    Codec("tsv", "TSV", ".tsv", _EDGES, "write_tabbed", _TABLE),
    Codec("coordinates", "Table of coordinates", ".xy", "tables.coordinates", rank=TELLING),
    Codec("edges", "Edge list", ".txt .edges .edgelist .ncol", _EDGES, rank=LAST_RESORT),
    Codec("xlsx", "Excel workbook", ".xlsx .xlsm", WORKBOOK),
    Codec("ods", "OpenDocument spreadsheet", ".ods", WORKBOOK),
    Codec("matrix_market", "Matrix Market", ".mtx", "numbered.matrix_market"),
    Codec("graphml", "GraphML", ".graphml .xml", "attributed.graphml", "write"),
    Codec("gexf", "GEXF", ".gexf", "attributed.gexf"),
    Codec("gml", "GML", ".gml", "attributed.gml"),
    Codec("dot", "DOT", ".dot .gv", "attributed.dot", "write"),
    Codec("pajek", "Pajek", ".net .paj", "numbered.pajek"),
    Codec("dimacs", "DIMACS", ".dimacs .col .clq .gr", "numbered.dimacs"),
    Codec("tsp", "TSPLIB TSP or ATSP", ".tsp .atsp", "numbered.tsp"),
    Codec("hcp", "TSPLIB HCP", ".hcp", "numbered.tsplib", "write", Keeps.FORCED | Keeps.MULTIGRAPH),
    Codec("lcf", "LCF code", ".lcf", "generated.lcf"),
    Codec("plantri", "plantri's ASCII", "", "generated.plantri"),
    Codec("asp", "ASP facts", ".lp .asp", "lists.facts"),
    Codec("adjacency_list", "Adjacency list", ".lst .adjlist", "lists.adjacency_list", rank=SELF_CHECKING),
    Codec("tgf", "Trivial Graph Format", ".tgf", "lists.tgf", rank=SELF_CHECKING),
    Codec("lgl", "LGL", ".lgl", "lists.lgl", rank=SELF_CHECKING),
    Codec("counted_edges", "Edge lists with their sizes", "", "lists.counted_edges", rank=SELF_CHECKING),
    Codec("matrix", "Adjacency matrix", ".mat .matrix", "tables.matrix", rank=SELF_CHECKING),
    Codec("neighbour_rows", "Rows of neighbours", "", "lists.neighbour_rows", rank=SELF_CHECKING),
    Codec("pairs", "List of pairs", "", "lists.pairs", rank=TELLING),
)
BY_NAME = {codec.name: codec for codec in CODECS}
BY_EXTENSION = {extension: codec for codec in CODECS for extension in codec.extensions.split()}

_LARGE_BYTES = 1 << 16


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
    """The graph formats that have extensions, and which of them are written. Each may also be packed."""
    return tuple(codec.public for codec in CODECS if codec.extensions)


def named(name: str) -> Codec:
    """The format of this name or extension."""
    codec = BY_NAME.get(name.lower()) or BY_EXTENSION.get("." + name.lower().lstrip("."))
    if codec is None:
        raise InputError(f"There is no format {name!r}; choose from {', '.join(BY_NAME)}.")
    return codec
