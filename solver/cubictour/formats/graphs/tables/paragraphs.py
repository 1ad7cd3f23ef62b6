"""Edge lists of several graphs, with blank lines between them."""

from itertools import pairwise

from .table import Row


def separate_graphs(rows: list[Row]) -> list[list[Row]]:
    """The paragraphs, if they are graphs on the same names that repeat each other's edges; otherwise all the rows."""
    breaks = [at for at in range(1, len(rows)) if rows[at][0] > rows[at - 1][0] + 1]
    if not breaks or any(len(cells) < 2 for _, cells in rows):
        return [rows]
    parts = [rows[start:stop] for start, stop in pairwise([0, *breaks, len(rows)])]
    if min(map(len, parts)) < 3:
        return [rows]
    arcs = [{(cells[0], cells[1]) for _, cells in part} for part in parts]
    edges = [set(map(frozenset, part)) for part in arcs]
    names = [{name for edge in part for name in edge} for part in edges]
    widest = max(names, key=len)
    whole = all(part <= widest and len(joins) >= len(part) - 1 for part, joins in zip(names, edges, strict=True))
    repeating = len(set().union(*edges)) < sum(map(len, edges))
    way_back = len(parts) == 2 and arcs[1] == {(v, u) for u, v in arcs[0]} != arcs[0]
    return parts if whole and repeating and not way_back else [rows]
