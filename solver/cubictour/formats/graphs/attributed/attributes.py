"""What named attributes mean, alike in GraphML, GEXF, GML and DOT. Names are in lower case and values are text."""

import html
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from ....graph import EdgeState, Graph
from ..builder import GraphBuilder
from ..values import WEIGHT_NAMES, NumberStyle, Weight, is_state, looks_numeric, parse_coordinate, parse_state, shown

MEANINGFUL = frozenset((*WEIGHT_NAMES, "state", "label", "name", "x", "y", "pos", "dir"))


class Link(NamedTuple):
    """An edge as a file gives it."""

    u: int
    v: int
    attributes: Mapping[str, str]
    directed: bool
    line: int


def add_links(builder: GraphBuilder, links: Sequence[Link]) -> None:
    name = _weight_name(links)
    weights = [link.attributes.get(name, "").strip() for link in links]
    style = NumberStyle(weights, False, builder.notices)
    if name != "weight":
        builder.notices.append(f"The weights were taken from the edge attribute {name!r}.")
    strange = None
    for (u, v, attributes, directed, line), weight in zip(links, weights, strict=True):
        state = attributes.get("state", "").strip()
        if not is_state(state):
            strange, state = strange or f"Line {line}: {shown(state)}", ""
        builder.edge(u, v, style.parse(weight, line) if weight else 1, parse_state(state, line), directed=directed)
    if strange:
        builder.notices.append(f"{strange} is not free, forced or forbidden; edges with such a state are free.")


def place(builder: GraphBuilder, vertex: int, attributes: Mapping[str, str], line: int, *, y_up: bool) -> None:
    """Take the position from `x` and `y`, if both are there."""
    x, y = (attributes.get(axis, "").strip() for axis in "xy")
    if looks_numeric(x) and looks_numeric(y):
        down = parse_coordinate(y, line)
        builder.positions[vertex] = parse_coordinate(x, line), 0.0 - down if y_up else down


def upright_positions(graph: Graph) -> dict[int, tuple[float, float]]:
    """The known positions by vertex, with y pointing up."""
    points = [] if graph.positions is None else graph.positions.tolist()
    return {vertex: (x, 0.0 - y) for vertex, (x, y) in enumerate(points) if x == x and y == y}


def edge_attributes(graph: Graph) -> Iterator[tuple[int, int, dict[str, Weight | str]]]:
    """Each edge with what is worth writing: no weights if all are 1, and no state if it is free."""
    weighted = (graph.weights != 1).any()
    for (u, v), weight, state in zip(graph.ends.tolist(), graph.weights.tolist(), graph.states.tolist(), strict=True):
        attributes = {"weight": weight} if weighted else {}
        yield u, v, attributes | ({"state": EdgeState(state).name.lower()} if state else {})


def _weight_name(links: Sequence[Link]) -> str:
    """`weight`; failing that, a like name whose values are numbers, or labels that are all numbers, as people draw."""
    present = {name for link in links for name, value in link.attributes.items() if value}
    if "weight" in present:
        return "weight"
    for name in (*WEIGHT_NAMES, "label"):
        values = (link.attributes.get(name, "").strip() for link in links)
        if name in present and all(looks_numeric(value) or not (value or name == "label") for value in values):
            return name
    return "weight"


def unescape(text: str) -> str:
    """Replace HTML's character references, such as `&amp;` and `&#233;`."""
    return re.sub(r"&#?\w{1,10};", lambda reference: html.unescape(reference[0]), text)
