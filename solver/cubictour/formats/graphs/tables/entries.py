"""The entries of a matrix in a file, and the edges that they stand for."""

import numbers
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from ....matrices import Array, AsymmetryError, MatrixEdges, dense_edges, placeholder
from ..builder import GraphBuilder
from ..options import AUTO, NONE, NoEdge
from ..values import NumberStyle, Weight, fault, looks_numeric, parse_number
from .table import Row

_BLANKS = frozenset(("", "-", "--", "–", "—", "−", ".", "inf", "+inf", "infinity", "∞", "nan", "na", "none", "null"))
_TRUTHS = {"true": "1", "false": "0"}


def is_blank(cell: str) -> bool:
    return cell.lower() in _BLANKS


def is_entry(cell: str) -> bool:
    return looks_numeric(cell) or is_blank(cell) or cell.lower() in _TRUTHS


def square_edges(builder: GraphBuilder, rows: Iterable[Row], order: int, semicolons: bool = False) -> MatrixEdges:
    """The edges of an adjacency matrix. Zero is no edge, unless marks such as `inf` or `-` already say that."""
    lines: list[int] = []

    def checked() -> Iterator[Row]:
        for line, cells in rows:
            if len(cells) != order:
                raise fault(line, f"the row has {len(cells):,} entries, but the matrix has {order:,} rows")
            lines.append(line)
            yield line, cells

    values, blank, marked = (flat.reshape(order, order) for flat in parse_entries(builder, checked(), semicolons))
    zeros = (values == 0) & ~blank
    np.fill_diagonal(zeros, False)
    weighted = bool(((values != 0) & (values != 1)).any())
    marks_say_it = weighted and min(np.triu(marked, 1).sum(), np.tril(marked, -1).sum()) * 2 > zeros.sum() > 0
    edges = obeying_options(builder, values, blank, None if marks_say_it else 0, lines)
    if builder.options.no_edge != AUTO:
        return edges
    pairs = order * (order - 1) // (1 if builder.options.directed else 2)
    missing = pairs - np.count_nonzero(edges.ends[:, 0] != edges.ends[:, 1])
    if marks_say_it:
        builder.doubt("Other marks stand for no edge, so each zero became an edge; if it is none, use --no-edge 0.")
    elif weighted and missing and zeros.any():
        notice = "The entries were read as weights, and zero as no edge; if it is a distance, use --no-edge none."
        (builder.doubt if 3 * missing <= pairs else builder.notices.append)(notice)
    return edges


def parse_entries(builder: GraphBuilder, rows: Iterable[Row], semicolons: bool = False) -> tuple[Array, Array, Array]:
    """For each cell in turn: its value, whether it holds none, and whether it says so with a mark."""
    known: dict[str, int] = {}
    first_lines: list[int] = []
    parts = [np.empty(0, np.int32)]
    for line, cells in rows:
        parts.append(np.array([known.setdefault(cell, len(known)) for cell in cells], np.int32))
        first_lines += [line] * (len(known) - len(first_lines))
    codes = np.concatenate(parts)
    mark = None if isinstance(given_no_edge(builder), numbers.Real) else builder.options.no_edge
    texts = ["" if is_blank(cell) or cell == mark else _TRUTHS.get(cell.lower(), cell) for cell in known]
    style = NumberStyle(texts, semicolons, builder.notices)
    values = number_array(
        [style.parse(text, line) if text else 0 for text, line in zip(texts, first_lines, strict=True)]
    )
    blank = np.array([not text for text in texts], bool)
    return values[codes], blank[codes], (blank & np.array([bool(cell) for cell in known], bool))[codes]


def number_array(values: Sequence[Weight]) -> Array:
    """In a type that holds each of them exactly."""
    whole = [abs(value) for value in values if isinstance(value, int)]
    kind, room = (np.int64, 2**63) if len(whole) == len(values) else (np.float64, 2**53)
    return np.array(values, kind if max(whole, default=0) < room else object)


def given_no_edge(builder: GraphBuilder) -> NoEdge:
    """The user's entry for no edge: a number, a mark, None or AUTO."""
    given = builder.options.no_edge
    if not isinstance(given, str) or given.lower() == NONE:
        return None if isinstance(given, str) else given
    return parse_number(given, "--no-edge", "the value") if looks_numeric(given) and not is_blank(given) else given


def obeying_options(
    builder: GraphBuilder, values: Array, blank: Array, usual: int | None, lines: Sequence[int], directed: bool = False
) -> MatrixEdges:
    """The edges of a square array whose rows start on `lines`. `usual` is the entry for no edge unless one is given."""
    given = given_no_edge(builder)
    no_edge = usual if given == AUTO else None if isinstance(given, str) else given
    builder.findings.is_matrix, builder.findings.no_edge = True, usual if given == AUTO else given
    try:
        edges = dense_edges(values, blank, no_edge, directed or builder.options.directed)
    except AsymmetryError as error:
        builder.findings.has_directions = True
        u, v = error.row, error.column
        one, other = ("" if blank[at] else str(values[at]) for at in ((u, v), (v, u)))
        raise fault(
            lines[u],
            f"the matrix is not symmetric: row {u + 1} has {one!r} in column {v + 1}, "
            f"but row {v + 1} has {other!r} in column {u + 1}; if its entries are arcs, use --directed",
        ) from None
    return explained(builder, edges)


def explained(builder: GraphBuilder, edges: MatrixEdges) -> MatrixEdges:
    """Gives notice of what the edges leave in doubt. Weights that are all whole come back as integers."""
    if edges.triangular:
        builder.doubt("Only one triangle of the matrix is filled, and stands for both; for arcs, use --directed.")
    if edges.rounded:
        builder.notices.append("The two halves of the matrix differ in their last digits; the upper one was used.")
    weights = edges.weights
    if weights.dtype.kind == "f" and (weights % 1 == 0).all() and (abs(weights) < 2**53).all():
        edges = edges._replace(weights=weights.astype(np.int64))
    if builder.options.no_edge == AUTO and (odd := placeholder(edges)) is not None:
        builder.doubt(f"The entry {odd} was read as a weight; if it stands for no edge, use --no-edge={odd}.")
    return edges
