"""Tables of points, read as the complete graph of their distances."""

from collections import Counter

import numpy as np

from ....arrays import Floats
from ....errors import InputError
from ... import limits
from ...text import decode, whole_lines
from .. import signs
from ..builder import GraphBuilder, skipped_title
from ..distances import complete_graph, euclidean, great_circle
from ..options import POINT_ROLES
from ..records import Batch, Records
from ..values import COMMENTS, NumberStyle, fault, is_whole, looks_numeric, parse_coordinate, plain_name
from . import table
from .edge_columns import end_columns
from .spellings import identity
from .table import Row

_NAMES = {
    "label": ("label", "name", "city", "town", "place", "id", "node", "vertex", "point"),
    **{axis: (axis, f"{axis}coord", f"{axis}coordinate", f"{axis}pos", f"pos{axis}") for axis in "xyz"},
    "latitude": ("latitude", "lat"),
    "longitude": ("longitude", "lon", "long", "lng"),
}
_AXES = (("x", "y", "z"), ("x", "y"), ("latitude", "longitude"))

Roles = dict[str, int]


def resembles(head: str) -> bool:
    """A header of x and y; or two numbers after a name or a count; or two numbers with decimals that seldom recur."""
    rows = _rows(whole_lines(head))[1]
    start, roles = _header(rows)
    captioned = 0 < start < len(rows) and len(rows[start - 1][1]) == len(rows[start][1])  # its columns are other things
    rows = rows[start:]
    if roles or captioned or len(rows) < 3:
        return bool(roles)
    roles = _by_position(rows)
    if len({len(cells) for _, cells in rows}) > 1 or "z" in roles or not all(_has_point(c, roles) for _, c in rows):
        return False
    first, second = ({cells[at] for _, cells in rows} for at in (0, 1))
    if "label" in roles:
        named = table.counts_rows(rows) or (len(first) == len(rows) and not any(map(looks_numeric, first)))
        thirds = {cells[2] for _, cells in rows}
        return named and 2 * len(second - first) > len(second) > 2 and len(second | thirds) > len(rows)
    return not all(is_whole(identity(x).lstrip("-")) for x in first) and 2 * len(first | second) > 3 * len(rows)


def read(batch: Batch) -> Records:
    builder = GraphBuilder(batch)
    delimiter, rows = _rows(decode(batch.data, builder.notices))
    start, named = _header(rows)
    header = rows[start - 1][1] if named else []
    builder.notices += [skipped_title(line, " ".join(cells)) for line, cells in rows[: start - bool(named)]]
    rows = rows[start:]
    if named and rows and all(len(cells) == len(header) + 1 for _, cells in rows):  # R leaves the row names unnamed
        header, named = ["", *header], {"label": 0} | {role: at + 1 for role, at in named.items()}
    for line, cells in rows if named else ():
        if len(cells) > len(header) or (len(cells) < len(header) and delimiter == table.SPACES):
            raise fault(line, f"there are {len(cells)} cells under a header of {len(header)}; quote names with spaces")
    roles = batch.options.roles or named or _by_position(rows)
    batch.findings.show_table(header, rows, roles)
    axes = _axes(roles)
    if not axes or not roles.keys() <= set(POINT_ROLES) or not rows:
        raise InputError("A table of coordinates needs rows with x and y, or with latitude and longitude.")
    points = _points(rows, [roles[axis] for axis in axes], delimiter == ";", builder.notices)
    on_earth = axes[0] == "latitude"
    if on_earth and len(beyond := np.flatnonzero(abs(points[:, 0]) > 90)):
        raise fault(rows[beyond[0]][0], "the latitude is beyond 90 degrees")
    builder.number(len(rows))
    if "label" in roles:
        builder.labels = {
            at: table.from_cell("".join(cells[roles["label"] :][:1])) for at, (_, cells) in enumerate(rows)
        }
    if plain_name(builder.labels.get(len(rows) - 1, "")) in ("total", "sum", "mean", "average"):
        raise fault(rows[-1][0], "the row sums up the others, and is no point; delete it")
    builder.positions = {
        at: (x, 0.0 - y) for at, (x, y) in enumerate(points[:, :: -1 if on_earth else 1][:, :2].tolist())
    }
    builder.weight_name = "distance"
    way = "kilometres on the globe" if on_earth else "their straight distance"
    notice = f"The rows were read as points, and every two joined at {way}; if they are edges, use --format edges."
    (builder.doubt if batch.guessing and not batch.by_extension else builder.notices.append)(notice)
    if batch.guessing and not batch.by_extension:
        signs.check_names(() if named else builder.labels.values())
        _check_rival(rows)
    directed = batch.options.directed
    ends, weights = complete_graph(points, great_circle if on_earth else euclidean, directed)
    return Records.of(builder.build_from(ends, weights, directed=directed))


def _check_rival(rows: list[Row]) -> None:
    """x and y may also be what someone called the ends of the edges."""
    uses = Counter(cell for _, cells in rows for cell in cells)
    if (
        all(len(set(cells)) == len(cells) == 2 for _, cells in rows)
        and min(uses.values()) > 1
        and all(map(is_whole, uses))
    ):
        raise InputError("The rows could be points (coordinates) or the ends of edges (edges).")


def _rows(text: str) -> tuple[str, list[Row]]:
    delimiter = table.likely_delimiter(table.sample_lines(text))
    rows = []
    for row in table.rows(text, delimiter, COMMENTS):
        rows.append(row)
        if len(rows) > limits.MAX_POINTS + table.MOST_TITLES + 1:
            break  # enough to be refused
    return delimiter, rows[:-1] if rows and rows[-1][1] == ["EOF"] else rows


def _header(rows: list[Row]) -> tuple[int, Roles]:
    """Where the points start, and the roles if a header names them. Titles and a count may come first."""
    for at, (_, cells) in enumerate(rows[: table.MOST_TITLES]):
        names = [plain_name(cell) for cell in cells[:100]]
        found = ((role, [names.index(name) for name in wanted if name in names]) for role, wanted in _NAMES.items())
        roles = {role: places[0] for role, places in found if places}
        axes, below = _axes(roles), rows[at + 1][1] if at + 1 < len(rows) else []
        if end_columns(cells) or (axes and "weight" in names):
            return 0, {}
        corner = len(below) == len(cells) + 1
        if axes and not any(map(looks_numeric, cells)) and _has_point(below[corner:], roles):
            if "label" not in roles and 0 not in roles.values() and not looks_numeric(below[0]) and not corner:
                roles["label"] = 0
            return at + 1, {role: roles[role] for role in ("label", *axes) if role in roles}
    start = next((at for at, (_, cells) in enumerate(rows[: table.MOST_TITLES]) if looks_numeric(cells[-1])), 0)
    first = rows[start][1] if rows else []
    return start + (len(first) == 1 and is_whole(first[0])), {}


def _by_position(rows: list[Row]) -> Roles:
    width = len(rows[0][1]) if rows else 2
    named = width > 3 or (width == 3 and (table.counts_rows(rows) or not looks_numeric(rows[0][1][0])))
    return {role: at for at, role in enumerate(("label", "x", "y", "z")[not named :][: max(width, 2)])}


def _axes(roles: Roles) -> tuple[str, ...]:
    return next((axes for axes in _AXES if set(axes) <= roles.keys()), ())


def _has_point(cells: list[str], roles: Roles) -> bool:
    return all(roles[axis] < len(cells) and looks_numeric(cells[roles[axis]]) for axis in _axes(roles))


def _points(rows: list[Row], places: list[int], semicolons: bool, notices: list[str]) -> Floats:
    limits.check_limit(len(rows), limits.MAX_POINTS, "points")
    for line, cells in rows:
        if max(places) >= len(cells) or not all(cells[at] for at in places):
            raise fault(line, "the point lacks a coordinate")
    style = NumberStyle((cells[at] for _, cells in rows for at in places), semicolons, notices)
    return np.array(
        [[parse_coordinate(str(style.parse(cells[at], line)), line) for at in places] for line, cells in rows]
    )
