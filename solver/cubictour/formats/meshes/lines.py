"""Lines of numbers in a text mesh file, as arrays, with errors that name the line."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...arrays import Floats, Ids
from ...errors import InputError
from .. import limits
from .scanner import count_lines, count_words, find_lines, read_words

Offsets = NDArray[np.int64]


@dataclass(frozen=True)
class Lines:
    """Line `i` begins at `offsets[i]` of the text, and holds `values[starts[i]:starts[i + 1]]`."""

    text: bytes
    offsets: Offsets
    values: Floats
    starts: Offsets

    @classmethod
    def read(cls, text: bytes, offsets: Offsets, parts: int = 1) -> Lines:
        """With several `parts`, a line is a face, whose words are numbers with slashes, a row of `values` each."""
        starts = count_words(text, offsets)
        if parts > 1:
            limits.check_limit(int(starts[-1]) - 2 * len(offsets), limits.MAX_TRIANGLES, "triangles")
        values, bad = read_words(text, offsets, starts, parts)
        if bad >= 0:
            word = text[bad : bad + 40].split()[0].decode(errors="replace")
            raise line_error(text, bad, f"{word!r} is not {'a number' if parts == 1 else 'a corner such as 1/2/3'}")
        return cls(text, offsets, values if parts > 1 else values[:, 0], starts)

    def __len__(self) -> int:
        return len(self.offsets)

    def part(self, first: int, count: int) -> Lines:
        return Lines(
            self.text, self.offsets[first : first + count], self.values, self.starts[first : first + count + 1]
        )

    def joined(self) -> Lines:
        return Lines(self.text, self.offsets[:1], self.values, self.starts[[0, -1]])

    @property
    def sizes(self) -> Offsets:
        return np.diff(self.starts)

    def refuse(self, wrong: NDArray[np.bool_], cause: str) -> None:
        """Raise an error for the first line that is marked."""
        if wrong.any():
            raise line_error(self.text, int(self.offsets[wrong.argmax()]), cause)

    def columns(self, first: int, count: int, missing: float = 0.0) -> Floats:
        """A table of some numbers of each line."""
        table = np.full((len(self), count), missing)
        sizes = self.sizes
        for column in range(count):
            present = sizes > first + column
            table[present, column] = self.values[self.starts[:-1][present] + first + column]
        return table

    def positions(self) -> Floats:
        self.refuse(self.sizes < 3, "a vertex needs three coordinates")
        packed = self.values[self.starts[0] : self.starts[-1]]
        return packed.reshape(-1, 3) if len(packed) == 3 * len(self) else self.columns(0, 3)

    def indices(self, values: NDArray[Any], sizes: Offsets, count: int, what: str, written: NDArray[Any]) -> Ids:
        """`values`, of which each line gave `sizes`, as places among `count` things. The file had them as `written`."""
        wrong = ~((values >= 0) & (values < count) & (values == np.floor(values)))
        if wrong.any():
            place = wrong.argmax()
            line = np.searchsorted(np.cumsum(sizes), place, "right")
            cause = f"{what} index {written[place]:.12g} is out of range; the file has {count:,} of them"
            raise line_error(self.text, int(self.offsets[line]), cause)
        return values.astype(np.int32)


def counted_lines(text: bytes, keyword: bytes, limit: int, what: str) -> Offsets:
    """`find_lines`, unless there are more than `limit` of them."""
    limits.check_limit(count_lines(text, keyword), limit, what)
    return find_lines(text, keyword)


def line_error(text: bytes, offset: int, cause: str) -> InputError:
    """Numbers that came from no text have no line."""
    if not text:
        return InputError(f"{cause[0].upper()}{cause[1:]}.")
    line = text.count(b"\n", 0, offset) + 1
    unfinished = text.find(b"\n", offset) < 0
    return InputError(f"Line {line}: {cause}{'; the file may be cut short' if unfinished else ''}.")


def rest_of_line(text: bytes, offset: int) -> str:
    end = text.find(b"\n", offset)
    return text[offset : end if end >= 0 else None].decode(errors="replace").strip()


def spans(starts: NDArray[Any], lengths: NDArray[Any], step: int = 1) -> Offsets:
    """For each start, `length` offsets that are `step` apart, all in one array."""
    offsets: Offsets = np.repeat(starts - step * (np.cumsum(lengths) - lengths), lengths)
    offsets += np.arange(0, step * len(offsets), step)
    return offsets
