"""Edge lists: one edge a row, between commas, semicolons, tabs, bars or spaces. A row with one name is a vertex."""

import re
from collections.abc import Iterator
from itertools import chain, pairwise

from ....errors import InputError
from ....graph import EdgeState, Graph
from ....result import Cycle
from ....wording import counted
from ...text import decode
from ..builder import GraphBuilder
from ..records import Batch, Records
from ..values import COMMENTS, NumberStyle, fault, looks_numeric, parse_state, shown
from . import table
from .edge_columns import Columns, find_columns, find_delimiter
from .edge_sizes import without_end_marks, without_sizes
from .spellings import usual_spellings
from .table import Row

_TAGS_ARE_NAMES = ("# ", "##", "#\n", "%", "//")  # the comments of a list with a target such as #tag
_ARROWS = ("-", "--", "<->", "->")


def recognises(head: str) -> bool:
    """Only the plain header is sure. Without it, an edge list is what is left when no other format fits."""
    return re.match(r'\s*"?source"?[ \t,;|]+"?target\b', head, re.I) is not None


def read(batch: Batch) -> Records:
    builder = GraphBuilder(batch)
    text = decode(batch.data, builder.notices)
    if "\0" in text:
        raise InputError("This is binary data, in no format that Cubic Tour reads.")
    text = _without_dictionaries(text)
    comments = _TAGS_ARE_NAMES if re.search(r"(?m)^#?[^\s,;#]++[ \t,;]#\w", text) else COMMENTS
    delimiter = find_delimiter(text, comments)
    columns, rows = find_columns(_rows(text, delimiter, comments, builder.notices), builder.notices)
    if columns.names:
        rows = _fit_to_header(rows, columns, builder.notices)
    else:
        rows = _fit_without_header(rows, columns, builder, delimiter)
    _add_rows(builder, rows, columns, delimiter)
    if not columns.names:
        if not builder.edge_count:
            raise InputError("There are no edges in it, and it is in no other format that Cubic Tour reads.")
        if columns.direction is None:
            builder.merge_two_way_edges()
    return Records.of(builder.build())


def write(graph: Graph, delimiter: str = ",") -> str:
    cells = [table.to_cell(str(label), delimiter) for label in graph.labels]
    width = 4 if graph.states.any() else 3
    rows = [["source", "target", "weight", "state"]]
    for (u, v), weight, state in zip(graph.ends.tolist(), graph.weights.tolist(), graph.states.tolist(), strict=True):
        rows.append([cells[u], cells[v], str(weight), EdgeState(state).name.lower() if state else ""])
    rows += [[cell, "", "", ""] for cell, degree in zip(cells, graph.degrees.tolist(), strict=True) if not degree]
    return "".join(delimiter.join(row[:width]) + "\n" for row in rows)


def write_tabbed(graph: Graph) -> str:
    return write(graph, "\t")


def write_tour(graph: Graph, cycle: Cycle) -> str:
    """One row a step, so the file is also an edge list of the cycle."""
    cells = [table.to_cell(str(label), ",") for label in cycle.vertices]
    weights = graph.weights[list(cycle.edges)].tolist()
    steps = zip(pairwise([*cells, cells[0]]), weights, cycle.edges, strict=True)
    return "source,target,weight,edge\n" + "".join(f"{u},{v},{weight},{edge}\n" for (u, v), weight, edge in steps)


def _rows(text: str, delimiter: str, comments: tuple[str, ...], notices: list[str]) -> list[Row]:
    mark = re.escape(delimiter)
    if delimiter != table.SPACES and (remark := table.trailing_comment(delimiter).search(text)):
        notices.append(f"Endings such as {shown(remark[0].strip())} were skipped as comments; quote a name with a #.")
    found = re.search(rf"^[#%]\w[^\n{mark}]*+{mark}.*", text, re.M)
    if found and found[0].startswith(comments) and delimiter != table.SPACES:
        notices.append(f"Lines such as {shown(found[0])} were skipped as comments; quote a name that starts so.")
    return list(table.rows(text, delimiter, comments))


def _without_dictionaries(text: str) -> str:
    """NetworkX ends each line with the edge's attributes, as in `0 1 {'weight': 5}`."""

    def weight(attributes: re.Match[str]) -> str:
        found = re.search(r"""["']weight["']:\s*(?:np\.\w+\()?([^,})\s]+)""", attributes[0])
        return attributes["ends"] + (attributes["mark"] + found[1] if found else "")

    line = r"""(?m)^(?P<ends>[^{}\n]+?)(?P<mark>[ \t,;|])\{(?:['"][^{}\n]*+)?\}[ \t]*$"""
    return re.sub(line, weight, text) if "{" in text else text


def _fit_to_header(rows: list[Row], columns: Columns, notices: list[str]) -> list[Row]:
    for line, cells in rows:
        if len(cells) > len(columns.names):
            raise fault(
                line,
                f"there are {len(cells)} cells under a header of {len(columns.names)}; "
                "put quotation marks round a name or number that holds the separator",
            )
    kept = [row for row in rows if row[1] != columns.names or columns.weight is None]
    if len(kept) < len(rows):
        notices.append("The header is repeated further down; the repeats were skipped.")
    if not {kind.lower() for kind in _column(kept, columns.direction)} <= {"", "directed", "undirected", "mixed"}:
        columns.direction = None
    ignored = [name for at, name in enumerate(columns.names) if at not in columns.used and any(_column(kept, at))]
    if named := [shown(name) for name in ignored if name]:
        notices.append(f"These columns were not used: {', '.join(named)}.")
    return kept


def _fit_without_header(rows: list[Row], columns: Columns, builder: GraphBuilder, delimiter: str) -> list[Row]:
    rows = without_sizes(without_end_marks(rows, builder.notices), builder)
    _check_brackets(rows)
    if delimiter == table.SPACES and rows and all(len(cells) > 2 and cells[1] in _ARROWS for _, cells in rows):
        columns.target, columns.weight, columns.state, columns.direction = 2, 3, 4, 1
        rows = [(line, [cell.removesuffix(":") for cell in cells]) for line, cells in rows]
    elif delimiter != "," and all(len(cells) == 4 and looks_numeric(cells[3]) for _, cells in rows):
        columns.state = None
        builder.notices.append("There is no header, so only three columns were used: source, target and weight.")
    elif long := next((line for line, cells in rows if len(cells) > 4), None):
        raise fault(long, "there are over four cells, but no header names source and target, nor is it a square matrix")
    return _overlaid(rows, builder.notices) if delimiter == table.SPACES else rows


def _check_brackets(rows: list[Row]) -> None:
    """Program text such as `edge(1,2).` falls apart into names with half a bracket each."""
    if rows and all(sum(map(cells[0].count, "([{")) > sum(map(cells[0].count, ")]}")) for _, cells in rows[:2]):
        raise fault(rows[0][0], f"{shown(rows[0][1][0])} does not close its bracket, so this is no list of names")


def _overlaid(rows: list[Row], notices: list[str]) -> list[Row]:
    """Bare pairs in paragraphs that each cover all the vertices are layers of one simple graph."""
    breaks = [at for at in range(1, len(rows)) if rows[at][0] > rows[at - 1][0] + 1]
    if not breaks or any(len(cells) != 2 for _, cells in rows):
        return rows
    layers = [rows[start:stop] for start, stop in pairwise([0, *breaks, len(rows)])]
    covered = {frozenset(label for _, cells in layer for label in cells) for layer in layers}
    distinct = {frozenset(row[1]): row for row in reversed(rows)}
    if len(covered) > 1 or any(len(layer) < len(min(covered)) for layer in layers) or len(distinct) in (1, len(rows)):
        return rows
    notices.append(
        f"Blank lines part {len(layers)} lists on the same vertices. They were laid over one another, and "
        f"{counted(len(rows) - len(distinct), 'repeated edge')} left out; if they are separate graphs, save them apart."
    )
    return sorted(distinct.values())


def _column(rows: list[Row], at: int | None) -> Iterator[str]:
    return (cells[at] if at is not None and at < len(cells) else "" for _, cells in rows)


def _add_rows(builder: GraphBuilder, rows: list[Row], columns: Columns, delimiter: str) -> None:
    style = NumberStyle(_column(rows, columns.weight), delimiter == ";", builder.notices)
    wanted = (columns.source, columns.target, columns.weight, columns.state, columns.direction)
    cells = dict.fromkeys(chain(_column(rows, columns.source), _column(rows, columns.target)))
    usual = usual_spellings(filter(None, map(table.from_cell, cells)), builder.notices)
    name = {cell: usual[table.from_cell(cell)] for cell in cells if cell}
    unweighted, lone = [], []
    for (line, _), source, target, weight, state, kind in zip(rows, *(_column(rows, at) for at in wanted), strict=True):
        if source and target:
            builder.edge(
                builder.vertex(name[source]),
                builder.vertex(name[target]),
                style.parse(weight, line) if weight else 1,
                parse_state(state, line) if state else 0,
                directed=kind.lower() in ("directed", "->"),
            )
            if not weight:
                unweighted.append(line)
        elif source and not weight and not state:
            lone.append((line, builder.vertex(name[source])))
        else:
            raise fault(line, f"the edge has no {'target' if source else 'source'}")
    if 0 < len(unweighted) < builder.edge_count:
        builder.notices.append(f"Line {unweighted[0]} has no weight. Such edges weigh 1 ({len(unweighted):,} in all).")
    if not columns.names and (twice := next((b for (_, a), b in pairwise(lone) if a == b[1]), None)):
        raise fault(twice[0], "a name stands alone twice over, so this is no edge list")
    joined = set(builder.ends) if lone else ()
    if isolated := [line for line, vertex in lone if vertex not in joined]:
        builder.notices.append(f"Line {isolated[0]} names a vertex without edges ({len(isolated):,} in all).")
