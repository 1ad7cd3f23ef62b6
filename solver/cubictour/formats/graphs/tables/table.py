"""Delimited text as rows of cells, and labels as cells that a spreadsheet will not run.

Quoting follows RFC 4180. Unquoted cells are trimmed; quoted ones are kept as they are.
"""

import re
from collections.abc import Iterator
from functools import cache

from ..values import COMMENTS, fault, looks_numeric, numbered_lines

MOST_TITLES = 20  # lines above a table
SPACES = " "
DELIMITERS = ("\t", ";", ",", "|")

Row = tuple[int, list[str]]

_QUOTED = r'"((?>(?:[^"]++|"")*))"'
_FORMULA = re.compile(r"'*\s*[=+\-@]|'*[\t\r]")
_NEGATIVE = re.compile(r"-[0-9]+(?:\.[0-9]+)?")


def rows(text: str, delimiter: str, comments: tuple[str, ...]) -> Iterator[Row]:
    """The line number and cells of each row that is neither empty nor a comment. Empty cells at the end are cut."""
    position = 0
    number = 1
    while position < len(text):
        end = text.find("\n", position) + 1 or len(text)
        line = text[position:end]
        if line.lstrip().startswith(comments):
            cells: list[str] = []
        elif '"' in line:
            cells, end = _quoted_cells(text, position, delimiter, number)
            line = text[position:end]
        else:
            cells = split(trailing_comment(delimiter).sub("", line) if "#" in line else line, delimiter, number)
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            yield number, cells
        number += line.count("\n")
        position = end


def counts_rows(rows: list[Row]) -> bool:
    """Whether the first column runs 0, 1, 2, ... or 1, 2, 3, ..."""
    return any(all(cells[0] == str(at) for at, (_, cells) in enumerate(rows, first)) for first in (0, 1))


@cache
def trailing_comment(delimiter: str) -> re.Pattern[str]:
    """A # between blanks starts one, unless more cells follow."""
    mark = "" if delimiter == SPACES else re.escape(delimiter)
    return re.compile(rf' #[ ][^"#\n{mark}]*+$' if mark else r"[ \t]#(?:[ \t].*+)?$", re.M)


def split(line: str, delimiter: str, number: int) -> list[str]:
    """All the cells of one line."""
    if '"' in line:
        return _quoted_cells(line, 0, delimiter, number)[0]
    return line.split() if delimiter == SPACES else [cell.strip() for cell in line.split(delimiter)]


def sample_lines(text: str, comments: tuple[str, ...] = COMMENTS) -> list[str]:
    """The first lines with content, their quoted cells replaced by a word without spaces or delimiters."""
    plain = re.sub(_QUOTED, lambda cell: re.sub(r"[\s;,|]", "_", cell[1]), text[: 1 << 16])
    return [line for _, line in numbered_lines(plain, comments=comments)][:100]


def likely_delimiter(lines: list[str]) -> str:
    """The first delimiter that splits most of the lines that can be split at all."""
    lines = [re.sub(r"\s#\s.*", "", line) for line in lines]
    lines = [line for line in lines if re.search(r"[^\s;,|][\s;,|]+[^\s;,|]", line)]
    for delimiter in DELIMITERS:
        split = [line for line in lines if delimiter in line.strip(delimiter)]
        if split and 2 * len(split) >= len(lines) and not (delimiter == "," and all(map(_has_decimal_comma, split))):
            return delimiter
    return SPACES


def to_cell(label: str, delimiter: str) -> str:
    """A leading apostrophe keeps a formula from running; `from_cell` takes it off again."""
    if _FORMULA.match(label) and not _NEGATIVE.fullmatch(label):
        label = "'" + label
    if label != label.strip() or label.startswith(COMMENTS) or re.search(r'[\n\t",;|#`]', label) or delimiter in label:
        return '"' + label.replace('"', '""') + '"'
    return label


def from_cell(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell


def _has_decimal_comma(line: str) -> bool:
    """Whether the line is numbers or an edge between spaces, such as `a b 1,5`."""
    words = line.split()
    numbers = words if looks_numeric(words[0]) else words[2:3]
    marks = [word for word in words if "," in word]
    return len(words) > 2 and all(word in numbers and re.fullmatch(r"-?[\d.]+,\d+", word) for word in marks)


@cache
def _cell_pattern(delimiter: str) -> re.Pattern[str]:
    if delimiter == SPACES:
        return re.compile(rf'[^\S\n]*+(?:{_QUOTED}|([^\s"]\S*+|))(?:[^\S\n]*+(\n|\Z)|[^\S\n]++)')
    mark = re.escape(delimiter)
    blank = rf"[^\S\n{mark}]*+"
    return re.compile(rf'{blank}(?:{_QUOTED}{blank}|([^"\n{mark}][^\n{mark}]*+|))(?:{mark}|(\n|\Z))')


def _quoted_cells(text: str, position: int, delimiter: str, number: int) -> tuple[list[str], int]:
    cells = []
    while match := _cell_pattern(delimiter).match(text, position):
        quoted, plain, line_end = match.groups()
        cells.append(plain.strip() if quoted is None else quoted.replace('""', '"'))
        position = match.end()
        if line_end is not None:
            return cells, position
    raise fault(number, "a quotation mark is not closed, or text follows the closing one")
