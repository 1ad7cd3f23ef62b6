"""TSPLIB's travelling salesman problems, as complete graphs. An ATSP file always gives arcs.

Source: G. Reinelt, "TSPLIB 95".
"""

import re
from itertools import accumulate

import numpy as np

from ....arrays import Floats
from ....errors import InputError
from ....graph import EdgeState
from ....matrices import Array
from ... import limits
from ...text import decode
from ..builder import GraphBuilder
from ..distances import TSPLIB, complete_graph
from ..records import Batch, Records
from ..tables.entries import obeying_options, parse_entries
from ..values import fault, parse_coordinate, parse_whole, shown
from .tsplib_parts import MARK, Parts, dimension

_TRIANGLES = {  # row by row: whether it is the upper one. A column of one triangle is a row of the other
    **dict.fromkeys(("UPPER_ROW", "LOWER_COL", "UPPER_DIAG_ROW", "LOWER_DIAG_COL"), True),
    **dict.fromkeys(("LOWER_ROW", "UPPER_COL", "LOWER_DIAG_ROW", "UPPER_DIAG_COL"), False),
}
_WEIGHTS = re.compile(r"^[ \t]*+(?:EDGE_WEIGHT_(?:TYPE|SECTION)|NODE_COORD_SECTION)\b", re.I | re.M)
_HCP = re.compile(r"^[ \t]*+TYPE\s*+[:=]?\s*+HCP", re.I | re.M)


def recognises(head: str) -> bool:
    return bool(MARK.search(head) and _WEIGHTS.search(head) and not _HCP.search(head))


def check_header(head: str) -> None:
    limits.check_limit(dimension(head), limits.MAX_POINTS, "points")


def read(batch: Batch) -> Records:
    builder = GraphBuilder(batch)
    parts = Parts(decode(batch.data, builder.notices), builder)
    kind = re.split(r"\W", parts.value("TYPE") or "TSP")[0]
    if kind not in ("TSP", "ATSP"):
        raise fault(parts.header["TYPE"][0], f"the TSPLIB type is {shown(kind)}; only TSP, ATSP and HCP are read")
    order = parts.number_vertices()
    limits.check_limit(order, limits.MAX_POINTS, "points")
    directed = batch.options.directed or kind == "ATSP"
    batch.findings.has_directions = kind == "ATSP"
    if not batch.options.directed and kind == "ATSP":
        builder.notices.append("The distances of an ATSP file are one-way, so it was read as with --directed.")
    explicit = parts.value("EDGE_WEIGHT_TYPE") in ("EXPLICIT", "") and "NODE_COORD_SECTION" not in parts.sections
    if explicit or "EDGE_WEIGHT_SECTION" in parts.sections:
        ends, weights = _explicit(builder, parts, order, directed)
    else:
        ends, weights = _computed(builder, parts, order, directed)
    parts.place("DISPLAY_DATA_SECTION")
    builder.weight_name = "distance"
    if "EDGE_DATA_SECTION" in parts.sections:
        kept = _among(ends, parts.edges() + parts.fixed_edges(), kind == "ATSP")
        ends, weights = ends[kept], weights[kept]
    forced = _among(ends, parts.fixed_edges(), directed)
    if builder.counts_from_zero:
        raise InputError("An edge or a position is given for vertex 0, but TSPLIB numbers them from 1.")
    return Records.of(builder.build_from(ends, weights, forced * EdgeState.FORCED.value, directed=directed))


def _explicit(builder: GraphBuilder, parts: Parts, order: int, directed: bool) -> tuple[Array, Array]:
    """Zero is a distance, and the diagonal means nothing."""
    layout = parts.value("EDGE_WEIGHT_FORMAT") or "FULL_MATRIX"
    if layout not in ("FULL_MATRIX", *_TRIANGLES):
        raise fault(parts.header["EDGE_WEIGHT_FORMAT"][0], f"there is no EDGE_WEIGHT_FORMAT {shown(layout)}")
    given = np.ones((order, order), bool)
    if layout in _TRIANGLES:
        given = np.tri(order, k=0 if "DIAG" in layout else -1, dtype=bool)
        given = given.T if _TRIANGLES[layout] else given
    rows = parts.section("EDGE_WEIGHT_SECTION")
    totals = list(accumulate(len(text.split()) for _, text in rows))
    limits.check_promise(int(given.sum()), totals[-1] if totals else 0, "weights")
    if totals and totals[-1] > given.sum():
        raise fault(rows[-1][0], f"there are {totals[-1]:,} weights, but {layout} needs only {given.sum():,}")
    entries, blanks, _ = parse_entries(builder, ((line, text.split()) for line, text in rows))
    values, blank = np.zeros((order, order), entries.dtype), np.ones((order, order), bool)
    if layout in _TRIANGLES:
        values.T[given], blank.T[given] = entries, blanks
    values[given], blank[given] = entries, blanks
    np.fill_diagonal(blank, True)
    lines = [rows[at][0] for at in np.searchsorted(totals, np.arange(order) * order, "right") if at < len(rows)]
    parts.place("NODE_COORD_SECTION")
    return obeying_options(builder, values, blank, None, lines, directed)[:2]


def _computed(builder: GraphBuilder, parts: Parts, order: int, directed: bool) -> tuple[Array, Array]:
    name = parts.value("EDGE_WEIGHT_TYPE")
    if name not in TSPLIB:
        given = f"is {shown(name)}" if name else "is missing"
        raise InputError(f"EDGE_WEIGHT_TYPE {given}; with coordinates it must be one of {', '.join(TSPLIB)}.")
    size, metric = TSPLIB[name]
    first, points = _points(parts, order, size)
    if first == 0:
        builder.number(order, 0)
        builder.notices.append("The format numbers the vertices from 1, but this file numbers them from 0.")
        if parts.sections.keys() - {"NODE_COORD_SECTION"}:
            raise InputError("The points are numbered from 0, so the numbers in the other sections are in doubt.")
    flat = points[:, ::-1] if name.startswith("GEO") else points[:, :2]
    builder.positions = {vertex: (x, 0.0 - y) for vertex, (x, y) in enumerate(flat.tolist())}
    return complete_graph(points, metric, directed)


def _points(parts: Parts, order: int, size: int) -> tuple[int, Floats]:
    """The least number of a point, and the points in the order of their numbers."""
    points: dict[int, list[float]] = {}
    for line, text in parts.section("NODE_COORD_SECTION"):
        word, *coordinates = text.split()
        number = parse_whole(word, line, "a vertex")
        if len(coordinates) != size or "nan" in text.lower():
            raise fault(line, f"{shown(text)} is not a vertex and its {size} coordinates")
        if number in points or number > order or len(points) == order:
            raise fault(line, f"vertex {number} comes twice, or is beyond the {order:,} of DIMENSION")
        points[number] = [parse_coordinate(coordinate, line) for coordinate in coordinates]
    limits.check_promise(order, len(points), "points")
    if 0 in points and order in points:
        raise InputError(f"Both 0 and {order} are used; the header gives the vertices 1 to {order}.")
    return min(points, default=1), np.array([points[number] for number in sorted(points)]).reshape(order, size)


def _among(ends: Array, pairs: list[tuple[int, int]], directed: bool) -> Array:
    """For each edge, whether it is one of these pairs."""
    wanted = [u << 32 | v for u, v in pairs] + ([] if directed else [v << 32 | u for u, v in pairs])
    return np.isin(ends[:, 0].astype(np.int64) << 32 | ends[:, 1], np.array(wanted, np.int64))
