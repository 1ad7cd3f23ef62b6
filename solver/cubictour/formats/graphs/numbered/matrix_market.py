"""Matrix Market: a square matrix, as its stored entries or in full. Vertices are numbered from 1.

SciPy's reader is not used: it reads `2.5` in an integer file as 2, and reorders the entries of a symmetric one.
Source: R. Boisvert, R. Pozo and K. Remington, "The Matrix Market exchange formats: initial design" (1996).
"""

import re
from collections.abc import Iterator

import numpy as np

from ....errors import InputError
from ....graph import Graph
from ....matrices import AsymmetryError, MatrixEdges, sparse_edges
from ... import limits
from ...text import decode
from ..builder import GraphBuilder, skipped_titles
from ..options import AUTO
from ..records import Batch, Records
from ..tables.entries import explained, given_no_edge, number_array, square_edges
from ..values import fault, numbered_lines, parse_number, parse_whole, shown

_BANNER = re.compile(r"^[ \t]*+%%?MatrixMarket\b(.*)", re.I | re.M)
_KINDS = (("matrix",), ("coordinate", "array"), ("real", "double", "integer", "unsigned-integer", "pattern"))

Lines = Iterator[tuple[int, str]]


def recognises(head: str) -> bool:
    return _BANNER.search(head) is not None


def check_header(head: str) -> None:
    _header(head)


def read(batch: Batch) -> Records:
    builder = GraphBuilder(batch)
    text = decode(batch.data, builder.notices)
    words, sizes, lines = _header(text)
    builder.notices += skipped_titles(_BANNER.split(text[: 1 << 16], 1)[0])
    builder.number(sizes[0])
    symmetric = words[3] == "symmetric"
    if words[1] == "array":
        return Records.of(_full(builder, lines, sizes[0], symmetric))
    edges = _stored(builder, lines, sizes, words[2] == "pattern")
    if symmetric or builder.options.directed:
        return Records.of(_listed(builder, explained(builder, edges), symmetric))
    try:
        edges = explained(builder, sparse_edges(edges.ends[:, 0], edges.ends[:, 1], edges.weights, False))
    except AsymmetryError:
        return Records.of(_listed(builder, explained(builder, edges), False))
    return Records.of(_listed(builder, edges, True))


def _header(text: str) -> tuple[list[str], list[int], Lines]:
    """The words of the banner, the sizes, and the lines that follow."""
    banner = _BANNER.search(text)
    if banner is None:
        raise InputError("There is no line %%MatrixMarket, with which that format starts.")
    words, first = banner[1].lower().split(), text.count("\n", 0, banner.start()) + 1
    kinds = (*_KINDS, ("general", "symmetric"))
    if len(words) != 4 or any(word not in known for word, known in zip(words, kinds, strict=True)):
        raise fault(first, f"{shown(' '.join(words))} is not read; it must be a real matrix, general or symmetric")
    lines = numbered_lines(text[banner.start() :], first)
    line, size_line = next(lines, (first, ""))
    sizes = [parse_whole(word, line, "a size") for word in size_line.split()]
    if len(sizes) != (2 if words[1] == "array" else 3) or sizes[0] != sizes[1]:
        raise fault(line, f"the sizes are {shown(size_line)}, but a graph needs those of a square matrix")
    limits.check_limit(sizes[0], limits.MAX_VERTICES, "vertices")
    limits.check_limit(sizes[2] if len(sizes) > 2 else 0, limits.MAX_EDGES, "edges")
    return words, sizes, lines


def _stored(builder: GraphBuilder, lines: Lines, sizes: list[int], pattern: bool) -> MatrixEdges:
    """Every stored entry is an edge, a zero too, as in SciPy and NetworkX."""
    order, _, promised = sizes
    no_edge = builder.findings.no_edge = given_no_edge(builder)
    builder.findings.is_matrix = True
    ends, weights, held = [], [], 0
    for held, (line, text) in enumerate(lines, 1):
        words = text.split()
        if held > promised:
            raise fault(line, f"the header gives {promised:,} entries, but there are more")
        if len(words) != 3 - pattern:
            raise fault(line, f"{shown(text)} is not a row and a column{'' if pattern else ', then a value'}")
        u, v = parse_whole(words[0], line, "the row"), parse_whole(words[1], line, "the column")
        if not (0 < u <= order and 0 < v <= order):
            raise fault(line, f"the entry is outside the rows and columns 1 to {order}")
        if (weight := 1 if pattern else parse_number(words[2], line)) != no_edge:
            ends += [u - 1, v - 1]
            weights.append(weight)
    limits.check_promise(promised, held, "entries")
    if no_edge == AUTO and 0 in weights:
        builder.doubt("Each stored zero became an edge that weighs nothing; if it is no edge, use --no-edge 0.")
    pairs = np.array(ends, np.int64).reshape(-1, 2)
    if len(np.unique(pairs[:, 0] << 32 | pairs[:, 1])) < len(pairs):
        builder.doubt("Some entries are given twice; they became parallel edges, and were not added up.")
    return MatrixEdges(pairs, number_array(weights))


def _listed(builder: GraphBuilder, edges: MatrixEdges, two_way: bool) -> Graph:
    for (u, v), weight in zip(edges.ends.tolist(), edges.weights.tolist(), strict=True):
        builder.edge(u, v, weight, directed=not two_way, two_way=two_way)
    return builder.build()


def _full(builder: GraphBuilder, lines: Lines, order: int, symmetric: bool) -> Graph:
    """Column by column, and if symmetric from the diagonal down."""
    numbers: list[int] = []
    cells: list[str] = []
    wanted = order * (order + 1) // 2 if symmetric else order * order
    for line, text in lines:
        cells += text.split()
        numbers += [line] * (len(cells) - len(numbers))
        if len(cells) > wanted:
            raise fault(line, "the matrix has too many entries")
    limits.check_promise(wanted, len(cells), "entries")
    places = np.arange(order * order).reshape(order, order).T
    if symmetric:
        above = np.triu_indices(order)
        places[above] = places.T[above] = np.arange(wanted)
    rows = ((numbers[row[0]], [cells[at] for at in row.tolist()]) for row in places)
    edges = square_edges(builder, rows, order)
    return builder.build_from(edges.ends, edges.weights, directed=builder.options.directed)
