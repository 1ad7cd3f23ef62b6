"""Whether a table without a header can be taken for an edge list. Nearly any text splits into pairs of names."""

import re
from itertools import pairwise

from ....errors import InputError
from ....graph import Graph
from .. import signs
from ..builder import GraphBuilder
from ..values import SHOWG_HEADING, fault, is_whole, looks_numeric, shown
from .edge_columns import end_columns
from .table import SPACES, Row, counts_rows

_KEYWORD = re.compile(r"[aenptv]|edge|arc|link|node|vertex|\W+", re.I)
_REMEDY = "--columns gives the role of each column"


def check_headings(headings: list[Row], rows: list[Row]) -> None:
    """A guess must explain the whole file, so what it skips may not look like data."""
    names = {name for _, cells in rows for name in cells[:2]} if headings else ()
    for line, cells in headings:
        text = " ".join(cells)
        ending = cells[-3:-1] if looks_numeric(cells[-1]) else cells[-1:]
        names_a_vertex = len(cells) <= 6 and any(cell in names and not looks_numeric(cell) for cell in ending)
        if SHOWG_HEADING.fullmatch(text):
            raise fault(line, "this is nauty's heading, but in no layout that is read; use showg without flags")
        if names_a_vertex or len(re.findall(r"\d+", text)) > max(len(rows), 8) or len(headings) > max(len(rows), 2):
            raise fault(line, f"{shown(text)} is neither a title nor an edge like those below; quote names with spaces")


def check_graph(graph: Graph, rows: list[Row], by_extension: bool) -> None:
    signs.check_names(graph.labels)
    signs.check_separators(graph)
    _check_lone_names(graph, rows)
    _check_keywords(rows)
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
    elif loop := next((line for line, cells in rows if cells[1:2] == cells[:1]), None):
        builder.doubt(f"Line {loop} was read as a loop, though it may give sizes or a point.")
    elif _has_counter(rows) and _is_rivalled(rows):
        builder.doubt(f"The first column counts the rows, but was read as the source of each edge; {_REMEDY}.")


def check_header(header: list[str], rows: list[Row], delimiter: str) -> None:
    """Words such as `u` and `v` also turn up in program text. A table printed with its row numbers is out of line."""
    signs.check_names(header[:2])
    if (
        delimiter == SPACES
        and header[0]
        and _has_counter(rows)
        and rows[0][1][0] == "0"
        and end_columns(header) == (0, 1)
    ):
        targets = {cells[1] for _, cells in rows}
        if len(targets) < len(rows) and not _are_parents(rows):
            raise InputError(f"The first column counts the rows, so the header may be out of line; {_REMEDY}.")


def _check_lone_names(graph: Graph, rows: list[Row]) -> None:
    """A row that was not split is no vertex, nor is a size."""
    lone = [(line, cells) for line, cells in rows if len(cells) == 1]
    joined = {name for _, cells in rows if len(cells) > 1 for name in cells[:2]} if lone else ()
    for line, cells in lone:
        if cells[0] not in joined and re.search(r"\S[\s,;|]+\S", cells[0]) and not cells[0].startswith("("):
            raise fault(line, f"{shown(cells[0])} has another separator than the other rows")
    isolated = {cells[0]: line for line, cells in lone if cells[0] not in joined}
    if isolated and len({min(len(cells), 3) for _, cells in rows}) == 3:
        raise fault(
            min(isolated.values()), "the rows have one, two and three cells, as in a triangle or a list of neighbours"
        )
    if isolated and (split := next((name for name in joined if isolated.keys() & name.split()), None)):
        raise InputError(f"{shown(split)} would be a name, but a part of it stands alone in another row.")
    (line, first), following = rows[0], rows[min(1, len(rows) - 1)][1]
    if len(first) == 1 < len(following) and is_whole(first[0]) and not graph.degrees[0]:
        raise fault(line, f"{first[0]} is in no edge, and as a size it does not fit the rows below")


def _check_keywords(rows: list[Row]) -> None:
    """In `e 1 2` the first word says what kind of row it is."""
    if len(rows) > 2 and all(
        _KEYWORD.fullmatch(cells[0]) and is_whole("".join(cells[1:2]) or "0") for _, cells in rows[:-1]
    ):
        raise InputError(f"Each row starts with a mark such as {shown(rows[0][1][0])}, which is no vertex; {_REMEDY}.")


def _has_counter(rows: list[Row]) -> bool:
    return len(rows) > 2 and counts_rows(rows) and all(len(cells) > 2 for _, cells in rows)


def _is_ring(graph: Graph) -> bool:
    return bool((graph.degrees == 2).all() and (graph.ends[:, 0] != graph.ends[:, 1]).all())


def _are_parents(rows: list[Row]) -> bool:
    """Each vertex points to another or to one root, and the last two columns make no plausible graph themselves."""
    first, second, third = ({cells[at] for _, cells in rows} for at in range(3))
    if all(one[1] == other[0] for (_, one), (_, other) in pairwise(rows)):  # a path, unless the last two make one too
        return not _is_rivalled(rows) or 2 * sum(a[2] == b[1] for (_, a), (_, b) in pairwise(rows)) < len(rows) - 1
    loops = any(cells[0] == cells[1] for _, cells in rows)
    return len(second - first) <= 1 and not loops and not (_is_rivalled(rows) and len(second | third) <= len(rows) + 1)


def _is_rivalled(rows: list[Row]) -> bool:
    """Whether the second and third columns share their names as the ends of edges do."""
    second, third = ({cells[at] for _, cells in rows} for at in (1, 2))
    return 2 * len(second & third) >= max(len(second), len(third)) and all(cells[1] != cells[2] for _, cells in rows)
