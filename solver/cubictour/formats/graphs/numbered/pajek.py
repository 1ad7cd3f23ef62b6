"""Pajek networks (.net), and the networks of a Pajek project (.paj).

Source: V. Batagelj and A. Mrvar, "Pajek: reference manual".
"""

import re
from dataclasses import dataclass, field

from ....errors import InputError
from ....graph import Graph
from ... import limits
from ...text import decode
from ..attributed.attributes import place, unescape
from ..builder import GraphBuilder, skipped_title
from ..records import Batch, Records
from ..tables.entries import square_edges
from ..tables.table import Row
from ..values import NumberStyle, fault, looks_numeric, numbered_lines, parse_number, parse_whole, shown

_PROJECT_PARTS = ("partition", "vector", "permutation", "cluster", "hierarchy")


@dataclass
class _Section:
    keyword: str
    rest: str
    line: int
    rows: list[Row] = field(default_factory=list)


def recognises(head: str) -> bool:
    return re.search(r"^[ \t]*\*[ \t]*vertices\b", head, re.I | re.M) is not None


def check_header(head: str) -> None:
    if found := re.search(r"^[ \t]*\*[ \t]*vertices[ \t]+([0-9]{1,99})", head, re.I | re.M):
        limits.check_limit(int(found[1]), limits.MAX_VERTICES, "vertices")


def read(batch: Batch) -> Records:
    notices: list[str] = []
    networks: list[list[_Section]] = [[]]
    in_network = True
    for section in _sections(decode(batch.data, notices), notices):
        if section.keyword == "network":
            networks.append([])
        in_network = section.keyword == "network" or (in_network and section.keyword not in _PROJECT_PARTS)
        if in_network:
            networks[-1].append(section)
    if not any(networks):
        raise InputError("There is no *Vertices line, with which a Pajek network starts.")
    return Records.of(*(_network(sections, GraphBuilder(batch, notices)) for sections in networks if sections))


def _sections(text: str, notices: list[str]) -> list[_Section]:
    sections: list[_Section] = []
    for number, line in numbered_lines(text, comments=("%", "#", "//", "/*")):
        if heading := re.match(r"\*\s*(\w+)\s*(.*)", line):
            sections.append(_Section(heading[1].lower(), heading[2], number))
        elif sections:
            words = re.findall(r'"((?>(?:[^"\\]|\\.)*)|[^"]*+)"|(\S+)', line)
            sections[-1].rows.append((number, [word or quoted.replace('\\"', '"') for quoted, word in words]))
        else:
            notices.append(skipped_title(number, line))
    return sections


def _network(sections: list[_Section], builder: GraphBuilder) -> Graph:
    if sections[0].keyword == "network":
        title, *sections = sections
        builder.name = title.rest.strip('"')
    if not sections or sections[0].keyword != "vertices":
        raise fault((sections or [title])[0].line, "*Vertices must come first in a network")
    sizes = _add_vertices(builder, sections[0])
    for section in sections[1:]:
        if section.keyword in ("edges", "arcs"):
            _add_pairs(builder, section)
        elif section.keyword in ("edgeslist", "arcslist"):
            _add_lists(builder, section)
        elif section.keyword == "matrix":
            _add_matrix(builder, section, *sizes[:2])
        else:
            raise fault(section.line, f"a network cannot have the section {shown('*' + section.keyword)} here")
    if {section.keyword for section in sections[1:] if section.rows} == {"edgeslist"}:
        builder.merge_two_way_edges()
    if len(sections) == 1:
        builder.doubt("The network has no section of edges or arcs, so the file may be cut short.")
    return builder.build()


def _add_vertices(builder: GraphBuilder, section: _Section) -> list[int]:
    """Returns the number of vertices and, in a two-mode network, how many are of the first mode."""
    words = section.rest.partition("%")[0].split()[:2] or [""]
    sizes = [parse_whole(word, section.line, "the number of vertices") for word in words]
    builder.number(sizes[0])
    for line, (number, *rest) in section.rows:
        vertex = builder.numbered(number, line)
        if rest:
            builder.labels[vertex] = unescape(rest[0])
        place(builder, vertex, dict(zip("xy", rest[1:], strict=False)), line, y_up=False)
    return sizes


def _add_pairs(builder: GraphBuilder, section: _Section) -> None:
    """After the ends comes the weight, or at once a word on how to draw the line."""
    rows = [(line, words[1:] if words[0].endswith(":") else words) for line, words in section.rows]
    style = NumberStyle((words[2] for _, words in rows if len(words) > 2), False, builder.notices)
    for line, words in rows:
        if len(words) < 2:
            raise fault(line, "an edge needs two vertices")
        weighted = len(words) > 2 and (looks_numeric(words[2]) or (len(words) == 3 and words[2][:1] not in "[%"))
        u, v = (builder.numbered(word, line) for word in words[:2])
        builder.edge(u, v, style.parse(words[2], line) if weighted else 1, directed=section.keyword == "arcs")


def _add_lists(builder: GraphBuilder, section: _Section) -> None:
    for line, words in section.rows:
        vertex, *others = (builder.numbered(word.removeprefix("-"), line) for word in words)
        for other in others:
            builder.edge(vertex, other, directed=section.keyword == "arcslist")


def _add_matrix(builder: GraphBuilder, section: _Section, order: int, first_mode: int = 0) -> None:
    """Rows may wrap. In a two-mode network the rows are one mode and the columns the other."""
    cells = [(line, word) for line, words in section.rows for word in words]
    height, width = (first_mode, order - first_mode) if 0 < first_mode < order else (order, order)
    limits.check_promise(height * width, len(cells), "matrix entries")
    if len(cells) > height * width:
        raise fault(cells[height * width][0], "the matrix has too many entries")
    if builder.counts_from_zero:
        raise fault(section.line, "a matrix needs the vertices numbered from 1")
    if height == order:
        starts = range(0, len(cells), width or 1)
        rows = ((cells[at][0], [word for _, word in cells[at : at + width]]) for at in starts)
        edges = square_edges(builder, rows, order)
        for (u, v), entry in zip(edges.ends.tolist(), edges.weights.tolist(), strict=True):
            builder.edge(u, v, entry, directed=builder.options.directed)
        return
    for at, (line, word) in enumerate(cells):
        if weight := parse_number(word, line):
            builder.edge(at // width, height + at % width, weight, two_way=True)
