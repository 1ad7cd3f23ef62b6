"""Whether a table without a header can be taken for an edge list. Nearly any text splits into pairs of names."""

import re

from ....errors import InputError
from ....graph import Graph
from .. import signs
from ..builder import GraphBuilder
from ..values import fault, looks_numeric, shown
from .table import Row, counts_rows

_REMEDY = "--columns gives the role of each column"


def check_headings(headings: list[Row], rows: list[Row]) -> None:
    """A guess must explain the whole file, so what it skips may not look like data."""
    names = {name for _, cells in rows for name in cells[:2]} if headings else ()
    for line, cells in headings:
        text = " ".join(cells)
        names_a_vertex = len(cells) <= 4 and cells[-1] in names and not looks_numeric(cells[-1])
        if names_a_vertex or len(re.findall(r"\d+", text)) > max(len(rows), 8) or len(headings) > max(len(rows), 2):
            raise fault(line, f"{shown(text)} is neither a title nor an edge like those below; quote names with spaces")


def check_graph(graph: Graph, rows: list[Row], by_extension: bool) -> None:
    signs.check_names(graph.labels)
    signs.check_separators(graph)
    if by_extension:
        return
    if _has_counter(rows) and not _is_ring(graph) and not _are_parents(rows):
        raise InputError(f"The first column counts the rows, so it may hold no vertices; {_REMEDY}.")
    signs.check_shape(graph)


def doubt_layout(rows: list[Row], builder: GraphBuilder) -> None:
    """Other meanings that are less likely, but possible."""
    grid = [cells for _, cells in rows[:5]]
    if 1 < len(grid) < 5 and grid == [list(column) for column in zip(*grid, strict=False)]:
        builder.doubt("The rows were read as edges; if they are a matrix, use --format matrix.")
    elif _has_counter(rows):
        builder.doubt(f"The first column counts the rows, but was read as the source of each edge; {_REMEDY}.")


def _has_counter(rows: list[Row]) -> bool:
    return len(rows) > 2 and counts_rows(rows) and all(len(cells) > 2 for _, cells in rows)


def _is_ring(graph: Graph) -> bool:
    return bool((graph.degrees == 2).all() and (graph.ends[:, 0] != graph.ends[:, 1]).all())


def _are_parents(rows: list[Row]) -> bool:
    """Each vertex points to another or to one root, and the last two columns make no plausible graph themselves."""
    first, second, third = ({cells[at] for _, cells in rows} for at in range(3))
    rivalled = 2 * len(second & third) >= max(len(second), len(third)) or all(cells[1] < cells[2] for _, cells in rows)
    loops = any(cells[0] == cells[1] for _, cells in rows)
    return len(second - first) <= 1 and not loops and not (rivalled and len(second | third) < len(rows))
