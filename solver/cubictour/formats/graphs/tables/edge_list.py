"""Edge lists: one edge per row, between commas, semicolons, tabs, bars or spaces. A row with one name is a vertex."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, pairwise

from ....errors import InputError
from ....graph import EdgeState, Graph
from ....result import Cycle
from ...text import decode
from ..builder import GraphBuilder, skipped_title
from ..records import Batch, Records
from ..values import COMMENTS, fault, is_state, looks_numeric, parse_state, shown
from ..weights import choose_weight, parse_weights, usual_weight
from . import edge_guess, table
from .edge_columns import Columns, find_columns, find_delimiter
from .edge_sizes import without_end_marks, without_sizes
from .paragraphs import separate_graphs
from .python_cells import Attributes, quote_tuples, without_dictionaries
from .spellings import usual_spellings
from .table import Row

_TAGS_ARE_NAMES = ("# ", "##", "#\n", "%", "//")  # the comments of a list with a target such as #tag
_ARROWS = ("-", "--", "<->", "->")
_ONE_WAY = ("directed", "->", "true", "yes", "1")


def recognises(head: str) -> bool:
    return re.match(r'\s*"?source"?[ \t,;|]+"?target\b', head, re.I) is not None


def resembles(head: str) -> bool:
    return True


def is_bare(head: str) -> bool:
    """Rows of plain numbers are an edge list even under another format's extension."""
    return re.match(r"(?:\s*+\d++[ \t]++\d++(?:[ \t]++[-\d.]++)?[ \t]*+\n){5}", head) is not None


def read(batch: Batch) -> Records:
    notices: list[str] = []
    text = decode(batch.data, notices)
    if "\0" in text:
        raise InputError("This is binary data, in no format that Cubic Tour reads.")
    text, attributes = without_dictionaries(text)
    text = quote_tuples(text)
    comments = _TAGS_ARE_NAMES if re.search(r"(?m)^#?[^\s,;#]++[ \t,;]#\w", text) else COMMENTS
    delimiter = find_delimiter(text, comments)
    skipped = list(_skipped_comments(text, delimiter, comments))
    rows = list(table.rows(text, delimiter, comments))
    batch.findings.show_table((), rows, batch.options.roles)
    columns, titles, rows = find_columns(rows, batch.options.roles, batch.guessing)
    batch.findings.show_table(columns.names or columns.caption, rows, columns.roles)
    if columns.names and not batch.options.format and not batch.options.columns:
        edge_guess.check_header(columns.names, rows, delimiter)
    if columns.names and (rows or not batch.guessing):
        batch.findings.guessed = False
    elif columns.names:
        raise InputError("There is a header, but no row below it.")
    elif batch.guessing:
        edge_guess.check_headings(titles, rows)
    notices += [skipped_title(line, " ".join(cells)) for line, cells in titles]
    parts = [rows] if columns.names or batch.options.columns else separate_graphs(rows)

    def graph(part: list[Row]) -> Graph:
        builder = GraphBuilder(batch, notices if part is parts[0] else ())
        for notice in skipped if part is parts[0] else ():
            builder.doubt(notice)
        if len(parts) > 1 and part is parts[0]:
            builder.doubt(f"Blank lines part {len(parts):,} lists on the same names; each was read as its own graph.")
        return _graph(batch, builder, part, replace(columns), delimiter, attributes)

    return Records.of(*map(graph, parts))


def write(graph: Graph, delimiter: str = ",") -> str:
    """Arcs are marked as in Gephi."""
    cells = [table.to_cell(str(label), delimiter) for label in graph.labels]
    wanted = [0, 1, 2, *[3] * bool(graph.states.any()), *[4] * graph.directed]
    rows = [["source", "target", "weight", "state", "type"]]
    for (u, v), weight, state in zip(graph.ends.tolist(), graph.weights.tolist(), graph.states.tolist(), strict=True):
        rows.append([cells[u], cells[v], str(weight), EdgeState(state).name.lower() if state else "", "Directed"])
    rows += [[cell, "", "", "", ""] for cell, degree in zip(cells, graph.degrees.tolist(), strict=True) if not degree]
    return "".join(delimiter.join([row[at] for at in wanted]) + "\n" for row in rows)


def write_tabbed(graph: Graph) -> str:
    return write(graph, "\t")


def write_tour(graph: Graph, cycle: Cycle) -> str:
    """One row a step, so the file is also an edge list of the cycle."""
    cells = [table.to_cell(str(label), ",") for label in cycle.vertices]
    weights = graph.weights[list(cycle.edges)].tolist()
    steps = zip(pairwise([*cells, cells[0]]), weights, cycle.edges, strict=False)  # a path has no step back
    return "source,target,weight,edge\n" + "".join(f"{u},{v},{weight},{edge}\n" for (u, v), weight, edge in steps)


def _skipped_comments(text: str, delimiter: str, comments: tuple[str, ...]) -> Iterator[str]:
    if delimiter == table.SPACES:
        return
    mark = re.escape(delimiter)
    if remark := table.trailing_comment(delimiter).search(text):
        yield f"Endings such as {shown(remark[0].strip())} were skipped as comments; quote a name with a #."
    found = re.search(rf"^[#%]\w[^\n{mark}]*+{mark}.*", text, re.M)
    if found and found[0].startswith(comments):
        yield f"Lines such as {shown(found[0])} were skipped as comments; quote a name that starts so."


def _graph(
    batch: Batch, builder: GraphBuilder, rows: list[Row], columns: Columns, delimiter: str, attributes: Attributes
) -> Graph:
    by_position = not columns.names and not batch.options.columns
    if columns.names:
        rows = _fit_to_header(rows, columns, builder)
    else:
        rows = without_sizes(without_end_marks(rows, builder.notices), builder)
    if by_position:
        rows = _fit_by_position(rows, columns, builder, delimiter)
    weights, states = _weights_and_states(builder, rows, columns, attributes)
    batch.findings.show_table(columns.names or columns.caption, rows, columns.roles)
    _add_rows(builder, rows, columns, weights, states, delimiter)
    if columns.weight is not None and builder.edge_count and not any(weights):
        builder.doubt("The column of weights is empty, so every edge weighs 1.")
    if not columns.names and not builder.edge_count:
        raise InputError("There are no edges in it, and it is in no other format that Cubic Tour reads.")
    if not columns.names and columns.direction is None:
        builder.merge_two_way_edges()
    elif columns.direction is None:
        builder.doubt_directions()
    if by_position and batch.guessing and not batch.by_extension:
        edge_guess.doubt_layout(rows, builder)
    graph = builder.build()
    if by_position and batch.guessing:
        edge_guess.check_graph(graph, rows, batch.by_extension)
    return graph


def _fit_to_header(rows: list[Row], columns: Columns, builder: GraphBuilder) -> list[Row]:
    for line, cells in rows:
        if len(cells) > len(columns.names):
            raise fault(
                line,
                f"there are {len(cells)} cells under a header of {len(columns.names)}; "
                "put quotation marks round a name or number that holds the separator",
            )
    kept = [row for row in rows if row[1] != columns.names or columns.weight is None]
    if len(kept) < len(rows):
        builder.notices.append("The header is repeated further down; the repeats were skipped.")
    kinds = {kind.lower() for kind in _column(kept, columns.direction)}
    if not builder.options.columns and not kinds <= {"", "directed", "undirected", "mixed"}:
        columns.direction = None
    return kept


def _fit_by_position(rows: list[Row], columns: Columns, builder: GraphBuilder, delimiter: str) -> list[Row]:
    if delimiter == table.SPACES and rows and all(len(cells) > 2 and cells[1] in _ARROWS for _, cells in rows):
        columns.target, columns.weight, columns.state, columns.direction = 2, 3, 4, 1
        rows = [(line, [cell.removesuffix(":") for cell in cells]) for line, cells in rows]
    elif builder.options.weight or (
        delimiter != "," and all(len(cells) == 4 and looks_numeric(cells[3]) for _, cells in rows)
    ):
        columns.state = columns.state if all(map(is_state, _column(rows, columns.state))) else None
        return rows
    if long := next((line for line, cells in rows if len(cells) > 4 + (columns.direction or 0)), None):
        raise fault(long, "there are over four cells, but no header names source and target, nor is it a square matrix")
    return rows


def _weights_and_states(
    builder: GraphBuilder, rows: list[Row], columns: Columns, attributes: Attributes
) -> tuple[list[str], list[str]]:
    """The texts of both for each row, from a column or from NetworkX's dictionaries."""
    names, taken = _names(rows, columns), columns.used - {columns.weight}
    values: dict[str, set[str]] = {name: set() for name, at in names.items() if at not in taken}
    named_at = {names[name]: name for name in values}
    for _, cells in rows if values else ():
        for at, cell in enumerate(cells):
            if cell and at in named_at:
                values[named_at[at]].add(cell)
    for entries in attributes.values():
        for key, value in entries.items():
            values.setdefault(key, set()).update([value] if value else ())
    usual = named_at.get(-1 if columns.weight is None else columns.weight)
    chosen = choose_weight(builder, values, usual or (usual_weight(values) if attributes else None), "column")
    columns.weight = names.get(chosen or "")
    unused = [name for name in columns.names if values.get(name) and name not in (chosen, *builder.findings.weights)]
    if unused and not builder.options.columns:
        builder.notices.append(f"These columns were not used: {', '.join(map(shown, unused))}.")

    def texts(name: str | None, at: int | None) -> list[str]:
        if at is None and attributes:
            return [attributes.get(line, {}).get(name or "", "") for line, _ in rows]
        return list(_column(rows, at))

    if attributes and values.get("state") and all(map(is_state, values["state"])):
        return texts(chosen, columns.weight), texts("state", None)
    return texts(chosen, columns.weight), list(_column(rows, columns.state))


def _names(rows: list[Row], columns: Columns) -> dict[str, int]:
    """A distinct name for each column. One that a header leaves unnamed only numbers the rows, and gets none."""
    header = columns.names or columns.caption
    names: dict[str, int] = {}
    for at in range(max(len(header), max((len(cells) for _, cells in rows), default=0))):
        name = header[at] if at < len(header) else None
        if name != "" or at == columns.weight:
            names[name if name and name not in names else f"column {at + 1}"] = at
    return names


def _column(rows: list[Row], at: int | None) -> Iterator[str]:
    return (cells[at] if at is not None and at < len(cells) else "" for _, cells in rows)


def _add_rows(
    builder: GraphBuilder, rows: list[Row], columns: Columns, weights: list[str], states: list[str], delimiter: str
) -> None:
    sources, targets = list(_column(rows, columns.source)), list(_column(rows, columns.target))
    cells = dict.fromkeys(chain(sources, targets))
    usual = usual_spellings(filter(None, map(table.from_cell, cells)), builder)
    name = {cell: usual[table.from_cell(cell)] for cell in cells if cell}
    joins = [at for at, target in enumerate(targets) if target]
    lines = [rows[at][0] for at in joins]
    numbers = iter(parse_weights(builder, [weights[at] for at in joins], lines, delimiter == ";"))
    kinds = _column(rows, columns.direction)
    lone = []
    for (line, _), source, target, weight, state, kind in zip(
        rows, sources, targets, weights, states, kinds, strict=True
    ):
        if source and target:
            builder.edge(
                builder.vertex(name[source]),
                builder.vertex(name[target]),
                next(numbers),
                parse_state(state, line) if state else 0,
                directed=kind.lower() in _ONE_WAY,
                two_way=kind == "<->",
            )
        elif source and not weight and not state:
            lone.append((line, builder.vertex(name[source])))
        else:
            raise fault(line, f"the edge has no {'target' if source else 'source'}")
    if not columns.names and (twice := next((b for (_, a), b in pairwise(lone) if a == b[1]), None)):
        raise fault(twice[0], "a name stands alone twice over, so this is no edge list")
    joined = set(builder.ends) if lone else ()
    if isolated := [line for line, vertex in lone if vertex not in joined]:
        builder.doubt(f"Line {isolated[0]} names a vertex without edges ({len(isolated):,} in all).")
