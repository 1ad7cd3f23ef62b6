"""Finds where the edges start in a table and what its columns mean: by a header if there is one, else by position."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field

from ..builder import skipped_title
from ..values import WEIGHT_NAMES, fault, is_state, is_whole, looks_numeric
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
    """Column numbers; a column that is absent has none. `names` is the header, empty if there is none."""

    source: int = 0
    target: int = 1
    weight: int | None = None
    state: int | None = None
    direction: int | None = None
    names: list[str] = field(default_factory=list)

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


def find_columns(rows: list[Row], notices: list[str]) -> tuple[Columns, list[Row]]:
    """The columns, and the rows below any titles and header."""
    if rows and _is_of_nodes(rows[0][1]):
        raise fault(rows[0][0], "this is a table of nodes; open the table of edges, with Source and Target")
    if len(rows) > 2 and _lacks_corner(rows):
        rows = [(rows[0][0], ["", *rows[0][1]]), *rows[1:]]
    start, columns = _named_header(rows) or _header_of_numbered_rows(rows) or _unnamed_header(rows)
    titles = rows[: start - bool(columns.names)]
    notices += [skipped_title(line, " ".join(cells)) for line, cells in titles if cells[0].lower() != "sep="]
    return columns, rows[start:]


def _is_of_nodes(header: list[str]) -> bool:
    names = set(map(_plain, header[:100]))
    return not end_columns(header) and any(names >= set(group) for group in _NODE_COLUMNS)


def _lacks_corner(rows: list[Row]) -> bool:
    """R's write.table numbers the rows, and leaves that column out of the header."""
    header = rows[0][1]
    if len(header) < 2 or not (end_columns(header) or header[:2] in (["V1", "V2"], ["X1", "X2"])):
        return False
    return all(len(cells) == len(header) + 1 and cells[0] == str(at) for at, (_, cells) in enumerate(rows[1:], 1))


def _plain(name: str) -> str:
    """A column's name without case, punctuation or a unit in brackets."""
    return re.sub(r"[(\[][^()\[\]]*[)\]]\s*$|[\W_]", "", name.lower())


def end_columns(cells: list[str]) -> tuple[int, int] | None:
    names = [_plain(cell) for cell in cells[:100]]
    stems = [re.sub("node|vertex|id|name|label|city|station|airport", "", name) for name in names]
    for pair in _END_NAMES:
        for spelling in (names, stems):
            if set(pair) <= set(spelling):
                source, target = map(spelling.index, pair)
                if pair[0] not in ("1", "a") or names[source] != pair[0]:  # "node 1" is a name; "1" is not
                    return source, target
    return None


def _columns(cells: list[str], ends: tuple[int, int]) -> Columns:
    names = [_plain(cell).removeprefix("edge") for cell in cells]

    def first(wanted: Iterable[str]) -> int | None:
        return next((names.index(name) for name in wanted if name in names and names.index(name) not in ends), None)

    return Columns(*ends, first(WEIGHT_NAMES), first(["state"]), first(["type"]), cells)


def _named_header(rows: list[Row]) -> tuple[int, Columns] | None:
    """Names such as `u` and `v` may be vertices instead; then they turn up again, or have a number beside them."""
    for index, (_, cells) in enumerate(rows[:MOST_TITLES]):
        if (ends := end_columns(cells)) and not any(map(looks_numeric, cells)):
            columns = _columns(cells, ends)
            pair = {cells[end] for end in ends}
            certain = columns.weight is not None or (index == 0 and _plain(cells[ends[0]]) in ("source", "from"))
            if certain or all(pair.isdisjoint(other) for at, (_, other) in enumerate(rows) if at != index):
                return index + 1, columns
    return None


def _header_of_numbered_rows(rows: list[Row]) -> tuple[int, Columns] | None:
    """pandas, R and databases put a column that counts the rows in front, under no name or one such as `id`."""
    start = next((at for at, (_, cells) in enumerate(rows[:MOST_TITLES]) if looks_numeric(cells[0])), 0)
    header, first_row = (rows[start - 1][1], rows[start][1]) if start else ([], [])
    if len(header) < 3 or _plain(header[0]) not in _COUNTER_NAMES or _plain(header[2]) in (*WEIGHT_NAMES, "state"):
        return None
    distinct = len({cells[0] for _, cells in rows[start:]}) == len(rows) - start
    if not distinct or len(rows) - start == len(header) - 1 > 3 or len(header) > 6:  # or it is a faulty matrix
        return None
    weighted = len(first_row) > 3 and looks_numeric(first_row[3])
    return start, Columns(1, 2, 3 if weighted else None, names=header)


def _unnamed_header(rows: list[Row]) -> tuple[int, Columns]:
    """Without known names the first two columns are the ends. Leading rows that are no edges are headings."""
    uses = Counter(label for _, cells in rows for label in cells[:2])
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
    return start, Columns(weight=2, state=3)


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
