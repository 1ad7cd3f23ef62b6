"""What all of TSPLIB's files share: a header of keywords, then sections of numbers."""

import re
from collections import Counter
from collections.abc import Iterator

from ....errors import InputError
from ... import limits
from ..builder import GraphBuilder, skipped_title
from ..values import fault, numbered_lines, parse_coordinate, parse_whole, shown

MARK = re.compile(
    r"^[ \t]*(?:DIMEN[ST]ION[ \t]*:[ \t]*\d|EDGE_DATA_SE(?:LE)?CTION[ \t:]*$|NODE_COORD_SECTION\b)", re.I | re.M
)
END = "-1"

_KEYWORD = re.compile(
    r"(NAME|TYPE|COMMENT|DIMEN[ST]ION|CAPACITY|EOF|FIXED_EDGES|[A-Z_]+_(?:TYPE|FORMAT|SE(?:LE)?CTION))\b\s*[:=]?\s*(.*)",
    re.I,
)
_SPELLINGS = {  # in published instances
    "DIMENTION": "DIMENSION",
    "EDGE_DATA_SELECTION": "EDGE_DATA_SECTION",
    "FIXED_EDGES": "FIXED_EDGES_SECTION",
}

Pair = tuple[int, int]


def dimension(head: str) -> int:
    """The number of vertices that the start of a file gives, or 0."""
    found = re.search(r"^[ \t]*+DIMEN[ST]ION[ \t:=]*+([0-9]{1,99})", head, re.I | re.M)
    return int(found[1]) if found else 0


class Parts:
    """`header` has each keyword's line and value, and `sections` their numbered lines. Vertices go to the builder."""

    def __init__(self, text: str, builder: GraphBuilder) -> None:
        self._builder = builder
        self.header: dict[str, tuple[int, str]] = {}
        self.sections: dict[str, list[tuple[int, str]]] = {}
        rows: list[tuple[int, str]] | None = None
        for number, line in numbered_lines(text):
            keyword = _KEYWORD.match(line)
            key = _SPELLINGS.get(keyword[1].upper(), keyword[1].upper()) if keyword else ""
            if "EOF" in self.header and key != "EOF":
                raise fault(number, "there is more after EOF; a file holds one graph")
            if keyword and key.endswith("_SECTION"):
                if key in self.sections:
                    raise fault(number, f"there is a second {key}")
                rows = self.sections[key] = [(number, keyword[2])] if keyword[2] else []
            elif keyword:
                self.header[key], rows = (number, keyword[2]), None
            elif rows is not None:
                rows.append((number, line.partition("#")[0]))
            elif self.sections or line[0].isdigit():
                raise fault(number, f"{shown(line)} is outside any section")
            else:
                builder.notices.append(skipped_title(number, line))

    def value(self, key: str) -> str:
        """In capitals, and empty if the keyword is absent."""
        return self.header.get(key, (0, ""))[1].upper()

    def section(self, key: str) -> list[tuple[int, str]]:
        if key not in self.sections:
            raise InputError(f"There is no {key}, which this kind of TSPLIB file needs.")
        return self.sections[key]

    def number_vertices(self) -> int:
        if "DIMENSION" not in self.header:
            raise InputError("There is no DIMENSION, which a TSPLIB file needs.")
        line, text = self.header["DIMENSION"]
        order = parse_whole(text, line, "DIMENSION")
        self._builder.number(order)
        self._builder.name = self.header.get("NAME", (0, ""))[1]
        return order

    def edges(self) -> list[Pair]:
        layout = self.value("EDGE_DATA_FORMAT") or "EDGE_LIST"
        if layout not in ("EDGE_LIST", "ADJ_LIST"):
            line = self.header["EDGE_DATA_FORMAT"][0]
            raise fault(line, f"EDGE_DATA_FORMAT is {shown(layout)}; it must be EDGE_LIST or ADJ_LIST")
        self.section("EDGE_DATA_SECTION")
        return list((self._pairs if layout == "EDGE_LIST" else self._adjacent)(self._words("EDGE_DATA_SECTION")))

    def fixed_edges(self) -> list[Pair]:
        return list(self._pairs(self._words("FIXED_EDGES_SECTION")))

    def place(self, key: str) -> None:
        """Take positions from a section of `vertex x y`. Its y axis points up."""
        if any(len(text.split()) == 4 for _, text in self.sections.get(key, [])[:1]):
            return
        words = self._words(key)
        for (line, vertex), (_, x), (_, y) in zip(words[0::3], words[1::3], words[2::3], strict=False):
            point = parse_coordinate(x, line), -parse_coordinate(y, line)
            self._builder.positions[self._builder.numbered(vertex, line)] = point

    def _words(self, key: str) -> list[tuple[int, str]]:
        return [(line, word) for line, text in self.sections.get(key, []) for word in text.split()]

    def _pairs(self, words: list[tuple[int, str]]) -> Iterator[Pair]:
        numbered, size = self._builder.numbered, len(words)
        while size and words[size - 1][1] == END:
            size -= 1
        limits.check_limit(size // 2, limits.MAX_EDGES, "edges")
        for at in range(0, size, 2):
            line, word = words[at]
            if at + 1 == size or (words[at + 1][0] != line and at and words[at - 1][0] == line):
                raise fault(line, "an edge needs exactly two vertices")
            yield numbered(word, line), numbered(words[at + 1][1], words[at + 1][0])

    def _adjacent(self, words: list[tuple[int, str]]) -> Iterator[Pair]:
        """An edge may be listed at either of its ends, or at both."""
        unanswered: Counter[Pair] = Counter()
        arcs = self._builder.options.directed or self.value("TYPE") == "ATSP"
        vertex = None
        for line, word in words:
            if word == END:
                vertex = None
            elif vertex is None:
                vertex = self._builder.numbered(word, line)
            elif unanswered[(other := self._builder.numbered(word, line)), vertex] and other != vertex and not arcs:
                unanswered[other, vertex] -= 1
            else:
                unanswered[vertex, other] += 1
                yield vertex, other
