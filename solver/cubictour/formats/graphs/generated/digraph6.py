"""digraph6: `&`, the size as in graph6, and then the whole adjacency matrix, row by row, six bits a character.

Source: B. McKay, "Description of graph6, sparse6 and digraph6 encodings".
"""

import re
from collections.abc import Callable

import numpy as np

from ....graph import Graph
from ... import limits
from ..builder import GraphBuilder
from ..values import fault

_CODE = re.compile(rb"(?:>>digraph6<<)?&(?:~~([?-~]{6})|~([?-~]{3})|([?-}]))([?-~]*+)")


def is_code(line: bytes) -> bool:
    return line.startswith((b"&", b">>digraph6<<"))


def read_line(code: bytes, line: Callable[[], int], builder: GraphBuilder) -> Graph:
    """Lines are counted only for a fault."""
    found = _CODE.fullmatch(code)
    if found is None:
        raise fault(line(), "the digraph6 code is cut short, or has a character that is not allowed")
    order = sum(digit - 63 << 6 * at for at, digit in enumerate(reversed(found[1] or found[2] or found[3])))
    builder.number(order, 0)
    needed = (order * order + 5) // 6
    if len(found[4]) != needed:
        cause = f"digraph6 for {order:,} vertices needs {needed:,} characters after the size, not {len(found[4]):,}"
        raise fault(line(), cause)
    sixes = np.frombuffer(found[4], np.uint8) - 63
    limits.check_limit(int(np.bitwise_count(sixes).sum()), limits.MAX_EDGES, "edges")
    used = np.flatnonzero(sixes)
    rows, bits = np.nonzero(np.unpackbits(sixes[used, None], axis=1)[:, 2:])
    places = (6 * used[rows] + bits).tolist()
    if places and places[-1] >= order * order:
        raise fault(line(), "the unused bits of the last digraph6 character are not zero")
    for place in places:
        builder.edge(place // order, place % order, directed=True)
    return builder.build()
