"""What named attributes mean, alike in every format that has them. Their values are text."""

import html
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from ....graph import EdgeState, Graph
from ..builder import GraphBuilder
from ..values import Place, Weight, at, is_state, looks_numeric, parse_coordinate, parse_state, shown
from ..weights import choose_weight, parse_weights, usual_weight

_STRUCTURE = ("source", "target", "directed", "sourceport", "targetport")


class Link(NamedTuple):
    """An edge as a file gives it. It may say that it is `directed`, or `two_way`, or nothing."""

    u: int
    v: int
    attributes: Mapping[str, str]
    directed: bool
    line: Place
    two_way: bool = False


def add_links(builder: GraphBuilder, links: Sequence[Link], *, weight_is_optional: bool = False) -> None:
    """With `weight_is_optional`, the format itself says that an edge without `weight` weighs 1."""
    values: defaultdict[str, set[str]] = defaultdict(set)
    for attributes in {id(link.attributes): link.attributes for link in links}.values():
        for key, value in attributes.items():
            if key not in _STRUCTURE and (value := value.strip()):
                values[key].add(value)
    name = choose_weight(builder, values, usual_weight(values) or _numeric_label(values, links), "attribute") or ""
    if name and name.lower() != "weight" and builder.options.weight is None:
        builder.notices.append(f"The weights were taken from the edge attribute {shown(name)}.")
    texts = [link.attributes.get(name, "").strip() if name else "" for link in links]
    quiet = weight_is_optional and name == "weight"
    weights = parse_weights(builder, texts, [link.line for link in links], quiet=quiet)
    state_name = _spelling(values, "state")
    strange = None
    for (u, v, attributes, directed, line, two_way), weight in zip(links, weights, strict=True):
        state = attributes.get(state_name, "").strip()
        if not is_state(state):
            strange, state = strange or f"{at(line)}: {shown(state)}", ""
        builder.edge(u, v, weight, parse_state(state, line), directed=directed, two_way=two_way)
    if strange:
        builder.notices.append(f"{strange} is not free, forced or forbidden; edges with such a state are free.")
    if builder.options.directed and links and not any(link.directed or link.two_way for link in links):
        builder.notices.append("The file has no directions, so each edge runs from its source to its target.")


def lowered(attributes: Mapping[str, str]) -> dict[str, str]:
    """With the names in lower case. One that was so already wins over its other spellings."""
    return {key.lower(): value for key, value in attributes.items()} | dict(attributes)


def place(builder: GraphBuilder, vertex: int, attributes: Mapping[str, str], line: Place, *, y_up: bool) -> None:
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


def _spelling(values: Mapping[str, object], name: str) -> str:
    return name if name in values else next((key for key in values if key.lower() == name), name)


def _numeric_label(values: Mapping[str, object], links: Sequence[Link]) -> str | None:
    """People draw weights as labels."""
    name = _spelling(values, "label")
    return name if links and all(looks_numeric(link.attributes.get(name, "").strip()) for link in links) else None


def unescape(text: str) -> str:
    """Replace HTML's character references, such as `&amp;` and `&#233;`."""
    return re.sub(r"&#?\w{1,10};", lambda reference: html.unescape(reference[0]), text)
