"""Adjacency matrices, one or many a file: entries are weights, and zero or nothing means no edge.

Cells are parted by spaces or a delimiter, or are bare digits as in `0110`. Rows and columns may have names.
One triangle may stand for the whole.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from ....graph import Graph
from ...text import decode, may_go_on
from ..builder import GraphBuilder, skipped_title
from ..options import AUTO, NoEdge
from ..records import Batch, Records
from ..values import COMMENTS, SHOWG_HEADING, fault, is_whole, looks_numeric, shown
from . import table
from .edge_columns import end_columns
from .entries import is_blank, is_entry, square_edges
from .table import Row

_MATLAB_DISPLAY = re.compile(r"[\d.]+e[+-]\d+ \*|Columns? \d+(?: (?:through|and) \d+)?:?")
_SMALL = 4  # up to this width, rows could as well be edges


@dataclass(frozen=True)
class _Block:
    """Where one matrix is: its rows are `order` lines from `start`.

    The rows of a bare triangle grow or shrink by `steps`, 1 or -1. Without its `diagonal` there is one row less.
    """

    start: int
    order: int
    names: list[str] | None = None
    named_rows: bool = False
    steps: int = 0
    diagonal: bool = True


def resembles(head: str) -> bool:
    sheet = _Sheet(head)
    if sheet.staircase(may_go_on(head)):
        return True
    if any(map(_MATLAB_DISPLAY.fullmatch, map(str.strip, head.split("\n", 9)))):
        return True
    block = next(sheet.blocks([]), None)
    return block is not None and _is_convincing(block, sheet, list(islice(sheet.rows(block), 200)))


def read(batch: Batch) -> Records:
    notices: list[str] = []
    batch.findings.is_matrix = True
    sheet = _Sheet(decode(batch.data, notices), batch.options.no_edge)
    blocks = [stairs] if (stairs := sheet.staircase()) else list(sheet.blocks(notices))
    if blocks and not stairs and (held := len(sheet.numbers) - blocks[-1].start) < blocks[-1].order:
        raise fault(sheet.numbers[-1], f"the matrix ends after {held:,} rows, but it has {blocks[-1].order:,} columns")

    def graph(index: int) -> Graph:
        block, builder = blocks[index], GraphBuilder(batch, notices[:3] if index == 0 else ())
        for name in block.names or ():
            builder.declare(table.from_cell(name), sheet.numbers[block.start - 1])
        if block.names and not block.named_rows:
            builder.notices.append(f"Line {sheet.numbers[block.start - 1]} was taken for the names of the vertices.")
        if not block.names:
            builder.number(block.order)
        if block.named_rows and all(map(looks_numeric, block.names or ())) and not _count(block.names or []):
            builder.doubt("The numbers of the first row and column were read as the names of the vertices.")
        corner, *others = sheet.cells(block.start)
        if not block.names and not corner and all(map(is_whole, others)) and _distinct(others) and len(others) > 1:
            builder.doubt(
                "The first row and column were read as entries; if they are names, fill the corner with a word."
            )
        if block.steps:
            builder.doubt(f"The rows were read as a triangle {'with' if block.diagonal else 'without'} its diagonal.")
        edges = square_edges(builder, sheet.rows(block), block.order, sheet.delimiter == ";")
        if (
            block.order <= _SMALL
            and not block.named_rows
            and len(blocks) == 1
            and not block.steps
            and batch.findings.guessed
        ):
            builder.doubt("The rows were read as a matrix; if they are edges, use --format edges.")
        return builder.build_from(edges.ends, edges.weights, directed=batch.options.directed)

    return Records(len(blocks), graph)


class _Sheet:
    """The lines of a file, which are split only when needed."""

    def __init__(self, text: str, no_edge: NoEdge = AUTO) -> None:
        self._no_edge = no_edge
        if text.lstrip().startswith(("[", "{")):  # nested lists, as Python, Sage and Mathematica print them
            text = re.sub(r"[\[\]{}]|;\s*$", " ", re.sub(r"[\]}][ \t]*,[ \t]*\n?|\](?=[ \t]*\[)|;", "\n", text))
        self.delimiter = table.likely_delimiter(table.sample_lines(text))
        self._lines = text.split("\n")
        self.numbers = [
            number
            for number, line in enumerate(self._lines, 1)
            if (content := line.lstrip(" \t,;\f")) and not content.startswith(COMMENTS)
        ]
        if self.delimiter != table.SPACES and self.numbers:  # a row of empty cells belongs if it completes a square
            parted = [number for number, line in enumerate(self._lines, 1) if self.delimiter in line]
            if len(parted) == len(self.cells(0)) and set(parted) > set(self.numbers):
                self.numbers = parted

    def cells(self, at: int) -> list[str]:
        if at >= len(self.numbers):
            return []
        cells = self._split(at)
        return list(cells[0]) if len(cells) == 1 and re.fullmatch("[01]+", cells[0]) else cells

    def is_numbers(self, cells: list[str]) -> bool:
        return all(is_entry(cell) or cell == self._no_edge for cell in set(cells)) and bool(cells)

    def rows(self, block: _Block) -> Iterator[Row]:
        """The entries, without row names or empty cells past the last column. A triangle is filled with blanks."""
        if block.steps == 1 and not block.diagonal:
            yield self.numbers[block.start], [""] * block.order
        for at in range(block.start, min(block.start + block.order, len(self.numbers))):
            cells = self._split(at) if block.steps else self.cells(at)[block.named_rows :]
            blanks = [""] * (block.order - len(cells)) if block.steps else []
            cells = blanks + cells if block.steps < 0 else cells + blanks
            yield self.numbers[at], cells if any(cells[block.order :]) else cells[: block.order]
        if block.steps == -1 and not block.diagonal:
            yield self.numbers[-1], [""] * block.order

    def staircase(self, partial: bool = False) -> _Block | None:
        """The whole file as one triangle, perhaps below its size. Its diagonal is there if that is all zeros."""
        for start in (0, 1) if self.numbers and is_whole(self._lines[self.numbers[0] - 1].strip()) else (0,):
            height = len(self.numbers) - start - partial
            widest = len(self._split(start)) if height > 2 else 0
            steps = 1 if widest == 1 else -1
            widths = range(widest, widest + steps * height, steps)
            if not widest or not (partial or 1 in (widest, widths[-1])):
                continue
            rows = map(self._split, range(start, start + height))
            if all(len(cells) == width and self.is_numbers(cells) for cells, width in zip(rows, widths, strict=True)):
                diagonal = all(_is_nothing(self._split(start + at)[-(steps > 0)]) for at in range(height))
                order = height + (not diagonal)
                sized = partial or not start or self._split(0) == [str(order)]
                if sized and (diagonal or start or height > 3):
                    return _Block(start, order, steps=steps, diagonal=diagonal)
        return None

    def _split(self, at: int) -> list[str]:
        return table.split(self._lines[self.numbers[at] - 1], self.delimiter, self.numbers[at])

    def blocks(self, notices: list[str]) -> Iterator[_Block]:
        at = end = 0
        while at < len(self.numbers):
            line = self._lines[self.numbers[at] - 1].strip()
            if _MATLAB_DISPLAY.fullmatch(line):
                raise fault(self.numbers[at], f"{shown(line)} changes the rows below; save them with writematrix")
            if block := self._block(at, line):
                yield block
                at = end = block.start + block.order
            elif self.is_numbers(rest := self.cells(at)[1:]) and len(rest) > 1 and any(rest):
                raise fault(self.numbers[at], "the row starts with a name, but no header names the columns alike")
            elif at - end > table.MOST_TITLES:
                raise fault(self.numbers[end], f"{shown(self._lines[self.numbers[end] - 1])} is not a row of numbers")
            else:
                notices += [] if SHOWG_HEADING.fullmatch(line) else [skipped_title(self.numbers[at], line)]
                at += 1

    def _block(self, at: int, line: str) -> _Block | None:
        """The matrix that starts at this line: with a row of names, with its size, or with its first row."""
        cells, below = self._trimmed(at), self.cells(at + 1)
        for names in (cells[1:], cells) if cells and not looks_numeric(cells[0]) else (cells,):
            if self._names_rows(at, names) and not self._is_first_row(at, names):
                return _Block(at + 1, len(names), names, named_rows=True)
        width = len(self._trimmed(at + 1))
        if is_whole(line) and int(line) == width > 1 and not line.startswith("0"):
            return _Block(at + 1, width)
        if self.is_numbers(cells) and not self._counts_columns(at, cells):
            return _Block(at, len(cells))
        if _distinct(cells) and len(cells) == width and self.is_numbers(below) and not SHOWG_HEADING.match(line):
            return _Block(at + 1, width, cells)
        return None

    def _names_rows(self, at: int, names: list[str]) -> bool:
        """Whether the rows below start with these names. The last line of the text may have been cut."""
        left = len(self.numbers) - at - 1
        if len(names) < 2 or len(self.cells(at + 1)) <= len(names) or not _distinct(names) or left < min(len(names), 3):
            return False
        if "" in names:  # a symmetric matrix has its first row down its first column, blanks too
            return False
        column = ("".join(self.cells(at + 1 + row)[:1]) for row in range(min(len(names), max(left - 1, 1))))
        return all(map(_same_name, names, column))

    def _is_first_row(self, at: int, names: list[str]) -> bool:
        """A symmetric matrix with a blank diagonal also has its first row down its first column."""
        cells = self.cells(at)
        return self.is_numbers(cells) and self.cells(at + 1)[1] == cells[0] and not (len(names) > 2 and _count(names))

    def _trimmed(self, at: int) -> list[str]:
        """An empty last cell is only a closing delimiter, unless there are rows enough for it to be a column."""
        cells = self.cells(at)
        if cells[-1:] != [""]:
            return cells
        last = at + len(cells) - 1
        square = last + 1 == len(self.numbers) and len(self.cells(last)) == len(cells) and self.is_numbers(cells)
        return cells if square else cells[:-1]

    def _counts_columns(self, at: int, cells: list[str]) -> bool:
        """Whether this row is a header of 0, 1, 2, ... or 1, 2, 3, ..., as pandas writes it."""
        spare = at + len(cells) + 1 == len(self.numbers)
        return _count(cells) and len(cells) > 2 and (spare or (len(cells) > _SMALL and self.cells(at + 1)[:1] == ["0"]))


def _same_name(column: str, row: str) -> bool:
    """R puts a V or an X before a column's number."""
    return column.lower() == row.lower() or (is_whole(row) and column in (f"V{row}", f"X{row}"))


def _is_nothing(cell: str) -> bool:
    return not cell.strip("0.,e+") or is_blank(cell) or cell.lower() == "false"


def _count(cells: list[str]) -> bool:
    return any(cells == list(map(str, range(first, first + len(cells)))) for first in (0, 1))


def _distinct(cells: list[str]) -> bool:
    return len(set(cells)) == len(cells)


def _is_convincing(block: _Block, sheet: _Sheet, rows: list[Row]) -> bool:
    """Whether these rows are better read as a matrix than as edges."""
    grid = [cells for _, cells in rows]
    if block.order < 2 or not grid:
        return False
    if block.named_rows and block.order > 2:
        return 2 * sum(map(is_entry, grid[0])) > block.order
    if not all(map(sheet.is_numbers, grid[:2])):
        return False
    diagonal = [cells[at] for at, cells in enumerate(grid[:3]) if at < len(cells)]
    hollow = all(map(_is_nothing, diagonal))
    following = sheet.numbers[block.start + block.order : block.start + block.order + 1]
    square = len(grid) == block.order and all(len(cells) == block.order for cells in grid)
    if block.names and not block.named_rows and (ends := end_columns(block.names)):
        return len(block.names[ends[0]]) == 1 and block.order > 2 and hollow and square and not following
    if block.order > _SMALL:
        return hollow or (square and not following)
    bits = all(cell in ("0", "1") or cell.lower() in ("true", "false") for cells in grid for cell in cells)
    parted = bool(following) and following[0] > rows[-1][0] + 1 and rows[-1][0] - rows[0][0] == block.order - 1
    sized = block.start > 0 and sheet.cells(block.start - 1) == [str(block.order)]
    if not square or (following and not (bits and (parted or sized))):
        return False
    symmetric = grid == [list(column) for column in zip(*grid, strict=True)]
    dashed = all(cells[1] in ("-", "--") for cells in grid)
    if block.order == 2:
        return hollow and (bits or symmetric)
    return not dashed and (hollow or bits or (symmetric and (len(set(diagonal)) == 1 or block.order == _SMALL)))
