"""What a split or a merge does to each state of a cut whose paths cannot cross, as tables that all graphs share.

Such a state is a Motzkin word, with two bits for each edge of the cut: unused, or the first or last end of a path.
States are numbered in the order of their words, and the numbers after the last stand for a dead end.
"""

from functools import cache

import numpy as np

from ..arrays import Ids

UNUSED, OPENS, CLOSES = 0, 1, 2
NOWHERE = -1
DEAD_ENDS = 16  # a power of two; used in turn, so that no addition waits for the one before


@cache
def transfer(width: int, split: int, merge: int) -> Ids:
    """Two columns with the states that each state becomes, by a split at one place and then a merge at another.

    A split puts two edges in the place of one, and in the second column the first of them is unused. A merge puts one
    edge in the place of that edge and the next; from the last place it takes the first edge too.
    """
    words = _words(width)
    children = np.stack([words, np.full_like(words, -1)], axis=1) if split == NOWHERE else _split(words, split)
    width += split != NOWHERE
    alive = np.flatnonzero(children >= 0)
    words = children.ravel()[alive]
    if merge != NOWHERE:
        words, width = _merge(words, width, merge), width - 1
        alive, words = alive[words >= 0], words[words >= 0]
    table = len(_words(width)) + (np.arange(children.size, dtype=np.int32) >> 1 & DEAD_ENDS - 1)
    by_high, by_low = _numbering(width)
    table[alive] = by_high[words // len(by_low)] + by_low[words & len(by_low) - 1]
    return table.reshape(-1, 2)


@cache
def _numbering(width: int) -> tuple[Ids, Ids]:
    """A word's number is a part for its high bits plus one for its low bits, since any that fit sort alike."""
    bits = width // 2 * 2
    words, by_low = _words(width), np.zeros(1 << bits, np.int32)
    by_high = np.searchsorted(words >> bits, np.arange(1 << 2 * width - bits)).astype(np.int32)
    by_low[words & (1 << bits) - 1] = np.arange(len(words)) - by_high[words >> bits]
    return by_high, by_low


@cache
def _words(width: int) -> Ids:
    if width == 0:
        return np.zeros(1, np.int32)
    parts = [_words(width - 1) << 2]
    for inner in range(width - 1):
        enclosed = OPENS | _words(inner) << 2 | CLOSES << 2 * (inner + 1)
        parts.append((enclosed[:, None] | _words(width - 2 - inner) << 2 * (inner + 2)).ravel())
    return np.sort(np.concatenate(parts))


def _split(words: Ids, place: int) -> Ids:
    shift = 2 * place
    end = words >> shift & 3
    rest = words & (1 << shift) - 1 | words >> shift + 2 << shift + 4
    first = rest | np.where(end == UNUSED, OPENS | CLOSES << 2, end) << shift
    return np.stack([first, np.where(end == UNUSED, -1, rest | end << shift + 2)], axis=1)


def _merge(words: Ids, width: int, place: int) -> Ids:
    if place == width - 1:
        opens = (words & 3 == OPENS).astype(np.int32)
        words = _turn_mate(words, opens, range(1, width), OPENS) >> 2 | opens * CLOSES << 2 * place
        place -= 1
    shift = 2 * place
    one, other = words >> shift & 3, words >> shift + 2 & 3
    words = _turn_mate(words, (one & other == OPENS).astype(np.int32), range(place + 2, width), OPENS)
    words = _turn_mate(words, (one & other == CLOSES).astype(np.int32), range(place - 1, -1, -1), CLOSES)
    merged = words & (1 << shift) - 1 | (one | other) * (one * other == 0) << shift | words >> shift + 4 << shift + 2
    dead = (one | other == UNUSED) | (one == OPENS) & (other == CLOSES)
    return np.where(dead, -1, merged)


def _turn_mate(words: Ids, chosen: Ids, places: range, end: int) -> Ids:
    """In the chosen words, turn round the first end along `places` that has no mate there. Its mate is an `end`."""
    words, rows = words.copy(), np.flatnonzero(chosen)
    depths = np.ones(len(rows), np.int32)
    for place in places:
        ends = words[rows] >> 2 * place & 3
        depths += ends == end
        depths -= ends == 3 - end
        words[rows[depths == 0]] ^= 3 << 2 * place
        rows, depths = rows[depths > 0], depths[depths > 0]
    return words
