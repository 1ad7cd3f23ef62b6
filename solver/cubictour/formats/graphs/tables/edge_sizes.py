"""Rows of an edge list without a header that are no edges: its sizes above, and end marks below."""

from ..builder import GraphBuilder
from ..values import is_whole
from .table import Row

_END_MARKS = (["-1"], ["-1", "-1"], ["EOF"])


def without_end_marks(rows: list[Row], notices: list[str]) -> list[Row]:
    end = len(rows)
    while end > 1 and rows[end - 1][1] in _END_MARKS:
        end -= 1
    if end > 3 and rows[end - 1][1] == ["0", "0"] and not any("0" in cells[:2] for _, cells in rows[: end - 1]):
        end -= 1
    if end == len(rows) or not all(is_whole(label) for _, cells in rows[1:end] for label in cells[:2]):
        return rows
    notices.append(f"Line {rows[end][0]} was taken for the end of the list.")
    return rows[:end]


def without_sizes(rows: list[Row], builder: GraphBuilder) -> list[Row]:
    """Many lists open with the number of vertices, of edges, or both. Only an exact fit counts as such."""
    above = 2 if all(len(cells) == 1 for _, cells in rows[:2]) else 1
    words, edges = [word for _, cells in rows[:above] for word in cells], rows[above:]
    if len(edges) < 3 or len(words) > 3 or not all(map(is_whole, words)) or any(len(cells) < 2 for _, cells in edges):
        return rows
    labels = {label for _, cells in edges for label in cells[:2]}
    if not all(map(is_whole, labels)):
        return rows
    numbers, first = list(map(int, words)), 0 if "0" in labels else 1
    least = max(map(int, labels)) + 1 - first
    order = _order(numbers, least, len(edges), len(edges[0][1]))
    if order is None:
        if doubt := _doubt(words, least, labels, edges):
            builder.doubt(f"Line {rows[0][0]} was read as an edge, but {doubt}.")
        return rows
    builder.notices.append(f"Line {rows[0][0]} was taken for the size of the graph, not for a part of it.")
    for label in range(first, first + order):
        builder.vertex(str(label))
    return edges


def _order(numbers: list[int], least: int, size: int, width: int) -> int | None:
    """The number of vertices, if these are the sizes of `size` edges of `width` cells that need `least` vertices."""
    match numbers:
        case [order] if least <= order <= least + 1:
            return order if order <= 2 * size else None
        case [count] if count == size and least <= 2 * size:
            return least
        case [order, count] if count == size and least <= order <= 2 * size and (order <= size or width > 2):
            return order
        case [count, order] if count == size > order == least:
            return order
        case [order, columns, count] if count == size and least <= order == columns <= 2 * size:
            return order
    return None


def _doubt(words: list[str], least: int, labels: set[str], edges: list[Row]) -> str:
    if len(words) == 2 and int(words[0]) == least < int(words[1]) and words[1] not in labels:
        return f"if it gives the sizes, it does not fit the {len(edges):,} edges below"
    if words in (["0", "1"], ["0", "1", "2"]) and any(cells[:2] == ["0", "1"] for _, cells in edges):
        return "it may be the numbers of the columns, as pandas writes them"
    return ""
