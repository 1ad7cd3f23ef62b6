"""How a file would be read, for showing to the user before the graph is trusted."""

from dataclasses import dataclass
from itertools import islice
from typing import Any, ClassVar

from ...errors import InputError
from ...graph import Graph
from ..source import Source
from .options import EDGE_ROLES, POINT_ROLES, Findings, NoEdge, Options
from .reading import graphs_of, records_of_text
from .registry import CODECS, FileFormat


@dataclass(frozen=True)
class GraphPreview:
    """One reading of a file. As much is filled in as was known when it ended, so a refusal has its table too.

    Attributes:
        graph: the first graph, or None if the file was refused.
        error: the refusal, or "".
        several: whether more graphs follow.
        lines: the first lines of the text.
        format: the name of the format; "" for an example or a mesh.
        guessed: whether neither the file nor an option named it.
        considered: the names of the formats that were tried.
        header, rows, columns: of a table, its header if it has one, its first rows, and the role of each column.
        weights: the columns or attributes that hold numbers. `graph.weight_name` is the one in use.
        is_matrix, no_edge: whether it is a matrix, and the entry that was taken for no edge.
        has_directions: whether the file gives directions, obeyed or not.
        doubts: those of the graph's notices that could change the answer.
    """

    ROLES: ClassVar[tuple[str, ...]] = EDGE_ROLES + POINT_ROLES
    FORMATS: ClassVar[tuple[FileFormat, ...]] = tuple(codec.public for codec in CODECS)

    graph: Graph | None
    error: str
    several: bool
    lines: tuple[str, ...]
    format: str
    guessed: bool
    considered: tuple[str, ...]
    header: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]
    columns: tuple[str, ...]
    weights: tuple[str, ...]
    is_matrix: bool
    no_edge: NoEdge
    has_directions: bool
    doubts: tuple[str, ...]

    @property
    def plain(self) -> bool:
        """Whether there is nothing to ask: no doubt, and no guess that had to assume or skip anything."""
        return self.graph is not None and not self.doubts and not (self.guessed and self.graph.notices)


def preview_graph(source: Source | None = None, *, text: str = "", **reading: Any) -> GraphPreview:
    r"""Read a source, or else `text`, with the keywords of `read_graph`. Bad input is reported, not raised.

    >>> roads = preview_graph(text="from,to,minutes\na,b,5\nb,c,2\nc,a,4")
    >>> roads.columns, roads.weights, roads.plain
    (('source', 'target', ''), ('minutes',), False)
    """
    findings = Findings()
    graphs: list[Graph] = []
    error = ""
    try:
        if source is None:
            records = records_of_text(text, Options(**reading), findings)
            graphs = [records.graph(index) for index in range(min(records.size, 2))]
        else:
            graphs = list(islice(graphs_of(source, Options(**reading), findings), 2))
    except InputError as refusal:
        error = str(refusal)
    graph = graphs[0] if graphs else None
    doubts = tuple(notice for notice in graph.notices if notice in findings.doubts) if graph else ()
    found = {name: value for name, value in vars(findings).items() if name not in ("doubts", "weighed")}
    return GraphPreview(
        graph, error or ("" if graph else "There is no graph in it."), len(graphs) > 1, doubts=doubts, **found
    )
