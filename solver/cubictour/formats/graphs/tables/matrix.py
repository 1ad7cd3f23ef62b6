"""Adjacency matrices, one or many a file: entries are weights, and zero or nothing means no edge.

Cells are parted by spaces or a delimiter, or are bare digits as in `0110`. Rows and columns may have names.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from ....errors import InputError
from ....graph import Graph
from ...text import decode
from ..builder import GraphBuilder, skipped_title
from ..records import Batch, Records
from ..values import COMMENTS, SHOWG_HEADING, NumberStyle, fault, is_whole, looks_numeric, shown
from . import table
from .edge_columns import end_columns
from .table import Row

_SMALL = 4  # up to this width, rows could as well be edges


@dataclass(frozen=True)
class _Block:
    """Where one matrix is: its rows are `order` lines from `start`."""

    start: int
    order: int
    names: list[str] | None = None
    named_rows: bool = False


def recognises(head: str) -> bool:
    try:
        sheet = _Sheet(head)
        block = next(sheet.blocks([]), None)
        return block is not None and _is_convincing(block, sheet, sheet.rows(block)[:200])
    except InputError:
        return False


def read(batch: Batch) -> Records:
    notices: list[str] = []
    sheet = _Sheet(decode(batch.data, notices))
    blocks = list(sheet.blocks(notices))

    def graph(index: int) -> Graph:
        block, builder = blocks[index], GraphBuilder(batch, notices[:3] if index == 0 else ())
        rows = sheet.rows(block)
        if len(rows) < block.order:
            last = sheet.numbers[-1]
            raise fault(last, f"the matrix ends after {len(rows):,} rows, but it has {block.order:,} columns")
        for name in block.names or ():
            builder.declare(table.from_cell(name), rows[0][0])
        if block.names and not block.named_rows:
            builder.notices.append(f"Line {sheet.numbers[block.start - 1]} was taken for the names of the vertices.")
        if not block.names:
            builder.number(block.order)
        add_matrix(builder, rows, sheet.delimiter == ";")
        if block.order <= _SMALL and not block.named_rows and len(blocks) == 1:
            builder.notices.append("The rows were read as a matrix; if they are edges, add the header source,target.")
        return builder.build()

    return Records(len(blocks), graph)


def add_matrix(builder: GraphBuilder, rows: list[Row], semicolons: bool = False) -> None:
    """Add the edges of the upper triangle, row by row."""
    style = NumberStyle({cell for _, cells in rows for cell in cells}, semicolons, builder.notices)
    entries = {}
    for u, (line, cells) in enumerate(rows):
        if len(cells) != len(rows):
            raise fault(line, f"the row has {len(cells):,} entries, but the matrix has {len(rows):,} rows")
        entries.update({(u, v): style.parse(cell, line) for v, cell in enumerate(cells) if cell not in ("0", "")})
    for (u, v), weight in entries.items():
        if weight != entries.get((v, u), 0) and not builder.options.directed:
            raise fault(
                rows[u][0],
                f"the matrix is not symmetric: row {u + 1} has {shown(rows[u][1][v])} in column {v + 1}, "
                f"but row {v + 1} has {shown(rows[v][1][u])} in column {u + 1}",
            )
        if weight and (u <= v or builder.options.directed):
            builder.edge(u, v, weight)
    if set(entries.values()) - {0, 1}:
        builder.notices.append("The entries of the matrix were read as weights, and zero as no edge.")


class _Sheet:
    """The lines of a file, which are split only when needed."""

    def __init__(self, text: str) -> None:
        if text.lstrip().startswith(("[", "{")):  # nested lists, as Python, Sage and Mathematica print them
            text = re.sub(r"[\[\]{}]|;\s*$", " ", re.sub(r"[\]}][ \t]*,[ \t]*\n?|\](?=[ \t]*\[)|;", "\n", text))
        self.delimiter = table.likely_delimiter(table.sample_lines(text))
        self._lines = text.split("\n")
        self.numbers = [
            number
            for number, line in enumerate(self._lines, 1)
            if (content := line.lstrip(" \t,;")) and not content.startswith(COMMENTS)
        ]

    def cells(self, at: int) -> list[str]:
        if at >= len(self.numbers):
            return []
        cells = table.split(self._lines[self.numbers[at] - 1], self.delimiter, self.numbers[at])
        return list(cells[0]) if len(cells) == 1 and re.fullmatch("[01]+", cells[0]) else cells

    def rows(self, block: _Block) -> list[Row]:
        """The entries alone, without row names or empty cells past the last column."""
        rows = []
        for at in range(block.start, min(block.start + block.order, len(self.numbers))):
            cells = self.cells(at)[block.named_rows :]
            rows.append((self.numbers[at], cells if any(cells[block.order :]) else cells[: block.order]))
        return rows

    def blocks(self, notices: list[str]) -> Iterator[_Block]:
        at = end = 0
        while at < len(self.numbers):
            line = self._lines[self.numbers[at] - 1].strip()
            if block := self._block(at, line):
                yield block
                at = end = block.start + block.order
            elif _is_numbers(self.cells(at)[1:]) and len(self.cells(at)) > 2:
                raise fault(self.numbers[at], "the row starts with a name, but no header names the columns alike")
            elif at - end > table.MOST_TITLES:
                raise fault(self.numbers[end], f"{shown(self._lines[self.numbers[end] - 1])} is not a row of numbers")
            else:
                notices += [] if SHOWG_HEADING.fullmatch(line) else [skipped_title(self.numbers[at], line)]
                at += 1

    def _block(self, at: int, line: str) -> _Block | None:
        """The matrix that starts at this line: with a row of names, with its size, or with its first row."""
        cells, below = _trimmed(self.cells(at)), self.cells(at + 1)
        for names in (cells[1:], cells) if cells and not looks_numeric(cells[0]) else (cells,):
            if len(names) > 1 and len(below) > len(names) and _same_name(names[0], below[0]) and _distinct(names):
                column = (self.cells(at + 1 + row)[:1] for row in range(min(len(names), len(self.numbers) - at - 2)))
                if all(_same_name(name, "".join(first)) for name, first in zip(names, column, strict=False)):
                    return _Block(at + 1, len(names), names, named_rows=True)
        width = len(_trimmed(below))
        if is_whole(line) and int(line) == width > 1 and not line.startswith("0"):
            return _Block(at + 1, width)
        if _is_numbers(cells) and not (below[:1] == ["0"] and _counts_columns(cells)):
            return _Block(at, len(cells))
        if _distinct(cells) and len(cells) == width and _is_numbers(below) and not SHOWG_HEADING.match(line):
            return _Block(at + 1, width, cells)
        return None


def _same_name(column: str, row: str) -> bool:
    """R puts a V or an X before a column's number."""
    return column.lower() == row.lower() or (is_whole(row) and column in (f"V{row}", f"X{row}"))


def _trimmed(cells: list[str]) -> list[str]:
    return cells[:-1] if cells[-1:] == [""] else cells


def _is_numbers(cells: list[str]) -> bool:
    return any(cells) and all(looks_numeric(cell) for cell in set(cells) - {""})


def _distinct(cells: list[str]) -> bool:
    return len(set(cells)) == len(cells)


def _counts_columns(cells: list[str]) -> bool:
    return len(cells) > _SMALL and any(cells == list(map(str, range(first, first + len(cells)))) for first in (0, 1))


def _is_convincing(block: _Block, sheet: _Sheet, rows: list[Row]) -> bool:
    """Whether these rows are better read as a matrix than as edges."""
    grid = [cells for _, cells in rows]
    if block.order < 2 or not grid or (block.names and end_columns(block.names) and not block.named_rows):
        return False
    if block.named_rows and block.order > 2:
        return 2 * sum(looks_numeric(cell or "0") for cell in grid[0]) > block.order
    if not all(_is_numbers(cells) or not any(cells) for cells in grid[:2]):
        return False
    hollow = all(not cells[at].strip("0.,e+") for at, cells in enumerate(grid[:3]) if at < len(cells))
    following = sheet.numbers[block.start + block.order : block.start + block.order + 1]
    square = len(grid) == block.order and all(len(cells) == block.order for cells in grid)
    if block.order > _SMALL:
        return hollow or (square and not following)
    bits = all(cell in ("0", "1") for cells in grid for cell in cells)
    ended = not following or (following[0] > rows[-1][0] + 1 and rows[-1][0] - rows[0][0] == block.order - 1 and bits)
    symmetric = square and grid == [list(column) for column in zip(*grid, strict=True)]
    return square and ended and ((hollow and (bits or symmetric)) or (block.order == _SMALL and (hollow or bits)))
