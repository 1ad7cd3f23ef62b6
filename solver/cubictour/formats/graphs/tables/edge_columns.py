"""Finds where the edges start in a table and what its columns mean: by a header if there is one, else by position."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from ....errors import InputError
from ..options import EDGE_ROLES
from ..values import WEIGHT_NAMES, fault, is_state, is_whole, looks_numeric, plain_name
from . import table
from .table import MOST_TITLES, Row

_END_NAMES = [
    ("source", "target"),
    ("from", "to"),
    *[("source", other) for other in ("destination", "dest")],
    *[("src", other) for other in ("dst", "dest", "tgt", "trg", "target")],
    *[("origin", other) for other in ("destination", "dest")],
    ("start", "end"),
    ("tail", "head"),
    ("1", "2"),
    ("a", "b"),
    ("u", "v"),
]
_COUNTER_NAMES = ("", "id", "edge", "edgeid", "index", "row", "nr", "no")
_NODE_COLUMNS = (("id", "label"), ("id", "x", "y"), ("name", "x", "y"), ("lat", "lon"), ("latitude", "longitude"))


@dataclass
class Columns:
    """Column numbers; a column that is absent has none. `names` is the header, empty if there is none.

    A header whose words mean nothing to us is a `caption`: it names the columns, but they are used by position.
    """

    source: int = 0
    target: int = 1
    weight: int | None = None
    state: int | None = None
    direction: int | None = None
    names: list[str] = field(default_factory=list)
    caption: list[str] = field(default_factory=list)

    @property
    def roles(self) -> dict[str, int]:
        return {role: at for role in EDGE_ROLES if (at := getattr(self, role)) is not None}

    @property
    def used(self) -> set[int | None]:
        return {self.source, self.target, self.weight, self.state, self.direction}


def find_delimiter(text: str, comments: tuple[str, ...]) -> str:
    """The delimiter that shows a header, or else the one that most lines have."""
    lines = table.sample_lines(text, comments)
    for line in lines[:MOST_TITLES]:
        for delimiter in table.DELIMITERS:
            if delimiter in line and end_columns(line.split(delimiter)):
                return delimiter
    return table.likely_delimiter(lines)


def find_columns(rows: list[Row], roles: dict[str, int], guessing: bool) -> tuple[Columns, list[Row], list[Row]]:
    """The columns, the titles above any header, and the rows below it. `roles` are the user's, if any."""
    if rows and guessing and _is_of_nodes(rows[0][1]):
        raise fault(rows[0][0], "this is a table of nodes; open the table of edges, with Source and Target")
    if len(rows) > 2 and _lacks_corner(rows):
        rows = [(rows[0][0], ["", *rows[0][1]]), *rows[1:]]
    if roles:
        start, columns = _given_columns(rows, roles)
    else:
        start, columns = _named_header(rows) or _header_of_numbered_rows(rows) or _unnamed_header(rows)
    titles = [row for row in rows[: start - bool(columns.names)] if row[1][0].lower() != "sep="]
    return columns, titles, rows[start:]


def _given_columns(rows: list[Row], roles: dict[str, int]) -> tuple[int, Columns]:
    """The header is looked for as usual, or else in the user's columns alone."""
    if not {"source", "target"} <= roles.keys() <= set(EDGE_ROLES):
        raise InputError(f"An edge list needs a source and a target, and its roles are {', '.join(EDGE_ROLES)}.")
    widest = max((len(cells) for _, cells in rows), default=0)
    if max(roles.values()) >= widest:
        raise InputError(f"Column {max(roles.values()) + 1} has a role, but the table has only {widest}.")
    wanted = [roles[role] for role in EDGE_ROLES[:3] if role in roles]
    narrow = [(line, [cells[at] for at in wanted if at < len(cells)]) for line, cells in rows]
    start, _ = _named_header(rows) or _header_of_numbered_rows(rows) or _unnamed_header(narrow)
    names = rows[start - 1][1] if start and len(rows[start - 1][1]) > max(roles.values()) else []
    return start, replace(Columns(names=names), **roles)  # type: ignore[arg-type]


def _is_of_nodes(header: list[str]) -> bool:
    names = set(map(plain_name, header[:100]))
    return not end_columns(header) and any(names >= set(group) for group in _NODE_COLUMNS)


def _lacks_corner(rows: list[Row]) -> bool:
    """R's write.table and printed data frames number the rows, and leave that column out of the header."""
    header = rows[0][1]
    if len(header) < 2 or not (end_columns(header) or header[:2] in (["V1", "V2"], ["X1", "X2"])):
        return False
    return all(len(cells) == len(header) + 1 for _, cells in rows[1:]) and table.counts_rows(rows[1:])


def end_columns(cells: list[str]) -> tuple[int, int] | None:
    names = [plain_name(cell) for cell in cells[:100]]
    stems = [re.sub("node|vertex|id|name|label|city|station|airport", "", name) for name in names]
    for pair in _END_NAMES:
        for spelling in (names, stems):
            if set(pair) <= set(spelling):
                source, target = map(spelling.index, pair)
                if pair[0] not in ("1", "a") or names[source] != pair[0]:  # "node 1" is a name; "1" is not
                    return source, target
    return None


def _columns(cells: list[str], ends: tuple[int, int]) -> Columns:
    names = [plain_name(cell).removeprefix("edge") for cell in cells]

    def first(wanted: Iterable[str]) -> int | None:
        return next((names.index(name) for name in wanted if name in names and names.index(name) not in ends), None)

    return Columns(*ends, first(WEIGHT_NAMES), first(["state"]), first(["type"]), cells)


def _named_header(rows: list[Row]) -> tuple[int, Columns] | None:
    """Names such as `u` and `v` may be vertices instead; then they turn up again, or have a number beside them."""
    for index, (_, cells) in enumerate(rows[:MOST_TITLES]):
        if (ends := end_columns(cells)) and not any(map(looks_numeric, cells)):
            columns = _columns(cells, ends)
            pair = {cells[end] for end in ends}
            certain = columns.weight is not None or (index == 0 and plain_name(cells[ends[0]]) in ("source", "from"))
            above = [name for _, title in rows[:index] for name in title[:2] if name]
            others = (other for at, (_, other) in enumerate(rows) if at != index)
            if certain or (all(map(pair.isdisjoint, others)) and len(set(above)) == len(above)):
                return index + 1, columns
    return None


def _header_of_numbered_rows(rows: list[Row]) -> tuple[int, Columns] | None:
    """pandas, R and databases put a column that counts the rows in front, under no name or one such as `id`."""
    start = next((at for at, (_, cells) in enumerate(rows[:MOST_TITLES]) if looks_numeric(cells[0])), 0)
    header, first_row = (rows[start - 1][1], rows[start][1]) if start else ([], [])
    if (
        len(header) < 3
        or plain_name(header[0]) not in _COUNTER_NAMES
        or plain_name(header[2]) in (*WEIGHT_NAMES, "state")
    ):
        return None
    distinct = len({cells[0] for _, cells in rows[start:]}) == len(rows) - start
    if not distinct or len(rows) - start == len(header) - 1 > 3 or len(header) > 6:  # or it is a faulty matrix
        return None
    weighted = len(first_row) > 3 and looks_numeric(first_row[3])
    return start, Columns(1, 2, 3 if weighted else None, names=header)


def _unnamed_header(rows: list[Row]) -> tuple[int, Columns]:
    """Without known names the first two columns are the ends. Leading rows that are no edges are headings."""
    uses = Counter(label for _, cells in rows for label in cells[:2])
    if _numbers_columns(rows):
        return 1, Columns(weight=2, state=3, caption=rows[0][1])
    start = 0
    while start < min(MOST_TITLES, len(rows) - 1) and _is_heading(rows[start][1], rows[start + 1 :], uses):
        start += 1
    if start:
        named = _columns(rows[start - 1][1], (0, 1))
        if len(named.used) > 3 and len(named.names) >= len(rows[start][1]):
            return start, named
    third = [cells[2] for _, cells in rows[start:] if len(cells) > 2]
    if any(third) and all(map(is_state, third)):
        return start, Columns(state=2)
    fits = start and len(rows[start - 1][1]) == len(rows[start][1])
    return start, Columns(weight=2, state=3, caption=rows[start - 1][1] if fits else [])


def _numbers_columns(rows: list[Row]) -> bool:
    """pandas calls columns 0, 1 and 2. Above names that are no numbers, that is no edge."""
    counted = len(rows) > 1 and rows[0][1] in (["0", "1"], ["0", "1", "2"])
    return counted and not any(looks_numeric(name) for _, cells in rows[1:] for name in cells[:2])


def _is_heading(cells: list[str], below: list[Row], uses: Counter[str]) -> bool:
    """A heading names no vertex of another row, and is unlike the rows that end the table."""
    names = [cell for cell in cells[:2] if not looks_numeric(cell)]
    if not names or any(uses[name] > cells[:2].count(name) for name in names):
        return False
    usual = [other for _, other in below[min(len(below) // 2, MOST_TITLES) :]]
    if len(cells) > 2 and not looks_numeric(cells[2]) and not is_state(cells[2]):
        return True
    if all(is_whole(label) for other in usual for label in other[:2]):
        return True
    stands_alone = len(cells) < 3 and len(below) > 2 and len(set(cells)) == len(cells)
    return stands_alone and all(len(other) > 1 and uses[other[0]] > 1 and uses[other[1]] > 1 for other in usual)
