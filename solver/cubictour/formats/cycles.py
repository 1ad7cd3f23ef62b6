"""Writing any number of cycles or paths to one file, as they come."""

import csv
import io
import json
from collections.abc import Callable, Iterable, Iterator
from pathlib import PurePath

from ..errors import InputError
from ..graph import Graph
from ..objects import GraphLike, as_graph
from ..result import Cycle
from .graphs.writing import output
from .source import Source, extension


def write_cycles(graph: GraphLike, cycles: Iterable[Cycle], path: Source) -> int:
    """Write the graph's cycles or paths in the format of the extension, packed after ".gz". Returns how many.

    .txt     a line for each: its labels in order, in JSON's quotes where they are not one plain word
    .csv     a row for each: its cost, its edge ids in one cell, and then a column for each label in order
    .jsonl   a JSON object for each, with "cost", "tour" and "tour_edges"
    .tour    TSPLIB's TOUR_SECTION, with the vertices numbered from 1 in the graph's order

    A failure, or a StoppedError from `cycles`, leaves an older file whole.
    """
    lines = _FORMATS.get(extension(path))
    if lines is None:
        known = ", ".join(_FORMATS)
        raise InputError(f"Cannot write cycles as {PurePath(path).name}: the name must end in one of {known}.")
    graph = as_graph(graph)
    labels, count = set(graph.labels), 0

    def checked() -> Iterator[Cycle]:
        nonlocal count
        for cycle in cycles:
            if not labels.issuperset(cycle.vertices) or max(cycle.edges, default=-1) >= graph.edge_count:
                raise InputError(f"Cycle {count} is not one of this graph.")
            count += 1
            yield cycle

    with output(path) as stream:
        for line in lines(graph, checked()):
            stream.write(f"{line}\n".encode(errors="backslashreplace"))
    return count


def _text(graph: Graph, cycles: Iterable[Cycle]) -> Iterator[str]:
    words = {label: _word(str(label)) for label in graph.labels}
    return (" ".join([words[label] for label in cycle.vertices]) for cycle in cycles)


def _word(text: str) -> str:
    plain = text and text.isprintable() and " " not in text and '"' not in text
    return text if plain else json.dumps(text, ensure_ascii=not text.isprintable())


def _table(graph: Graph, cycles: Iterable[Cycle]) -> Iterator[str]:
    cells = {label: _cell(str(label)) for label in graph.labels}
    yield ",".join(["cost", "edges", *(f"vertex_{place + 1}" for place in range(graph.vertex_count))])
    for cycle in cycles:
        yield ",".join([str(cycle.cost), " ".join(map(str, cycle.edges)), *(cells[label] for label in cycle.vertices)])


def _cell(text: str) -> str:
    row = io.StringIO()
    csv.writer(row).writerow([text])
    return row.getvalue().removesuffix("\r\n")


def _json(graph: Graph, cycles: Iterable[Cycle]) -> Iterator[str]:
    for cycle in cycles:
        yield json.dumps({"cost": cycle.cost, "tour": list(map(str, cycle.vertices)), "tour_edges": cycle.edges})


def _tsplib(graph: Graph, cycles: Iterable[Cycle]) -> Iterator[str]:
    numbers = {label: str(number) for number, label in enumerate(graph.labels, 1)}
    yield f"NAME : {' '.join(graph.name.split()) or 'graph'}\nTYPE : TOUR\nDIMENSION : {graph.vertex_count}"
    yield "TOUR_SECTION"
    for cycle in cycles:
        yield " ".join([*(numbers[label] for label in cycle.vertices), "-1"])
    yield "-1\nEOF"


_FORMATS: dict[str, Callable[[Graph, Iterable[Cycle]], Iterator[str]]] = {
    ".txt": _text,
    ".csv": _table,
    ".jsonl": _json,
    ".tour": _tsplib,
}
