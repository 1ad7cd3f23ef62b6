"""Reading graphs from a file, standard input, an example, a mesh or pasted text."""

import os
from collections.abc import Callable, Iterator, Sequence
from itertools import chain, islice
from typing import Any

from ...errors import InputError
from ...graph import Graph
from ..source import STANDARD_INPUT, Source, example_name, extension, join_chunks, naming, read_chunks
from . import registry
from .options import AUTO, NoEdge, Options
from .records import Batch, Records


def read_graph(
    source: Source,
    *,
    format: str | None = None,
    weight: str | None = None,
    no_edge: NoEdge = AUTO,
    directed: bool = False,
    columns: Sequence[str] | None = None,
) -> Graph:
    """Read the one graph of a file, "-" (standard input), "example:NAME", or a mesh file (its dual).

    The format is told from the extension and the content. What was changed or left out is in the graph's `notices`.
    """
    graph, *others = islice(
        read_graphs(source, format=format, weight=weight, no_edge=no_edge, directed=directed, columns=columns), 2
    )
    if others:
        with naming(source):
            raise InputError("There are several graphs in it; use read_graphs or Catalogue.")
    return graph


def read_graphs(
    source: Source,
    *,
    format: str | None = None,
    weight: str | None = None,
    no_edge: NoEdge = AUTO,
    directed: bool = False,
    columns: Sequence[str] | None = None,
) -> Iterator[Graph]:
    """Iterate over the graphs of anything that `read_graph` takes. Catalogues are streamed in constant memory."""
    empty = True
    for records in read_records(
        source, format=format, weight=weight, no_edge=no_edge, directed=directed, columns=columns
    ):
        with naming(source):
            empty = empty and not records.size
            yield from map(records.graph, range(records.size))
    if empty:
        with naming(source):
            raise InputError("There is no graph in it.")


def parse_graph(
    text: str,
    *,
    format: str | None = None,
    weight: str | None = None,
    no_edge: NoEdge = AUTO,
    directed: bool = False,
    columns: Sequence[str] | None = None,
) -> Graph:
    r"""Read one graph from text in any of the formats, an edge list, graph6 and an LCF code among them.

    >>> parse_graph("a b 5\nb c 2\nc a 1"), parse_graph("C~").edge_count, parse_graph("[5,-5]^7").vertex_count
    (<Graph: 3 vertices, 3 edges>, 6, 14)
    """
    if not text.strip():
        raise InputError("There is no graph in the text.")
    data = text.encode(errors="replace")
    records = (registry.named(format) if format else registry.identify(data, "")).read(
        Batch(data, 1, Options(format, weight, no_edge, directed, columns))
    )
    if records.size != 1:
        raise InputError(f"The text holds {records.size:,} graphs, not one.")
    return records.graph(0)


def read_records(
    source: Source, *, whole: bool = False, look_up: Callable[[], None] | None = None, **reading: Any
) -> Iterator[Records]:
    """A source a batch at a time, or with `whole` in one piece. Parse the records inside `naming(source)`."""
    options = Options(**reading)
    if (graph := _made_graph(source)) is not None:
        yield Records.of(graph)
        return
    with naming(source):
        chunks = read_chunks(source, look_up)
        first = next(chunks, b"")
        if not first:
            return
        if source == STANDARD_INPUT and _is_piped_mesh(first):
            yield Records.of(_piped_dual(join_chunks(source, first, chunks)))
            return
        codec = registry.named(options.format) if options.format else registry.identify(first, extension(source))
        if hasattr(codec.module, "batches") and not whole:
            for batch in codec.module.batches(chain([first], chunks)):
                yield codec.read(Batch(batch.data, batch.first, options))
        else:
            yield codec.read(Batch(join_chunks(source, first, chunks), 1, options))


def check_exists(source: Source) -> None:
    """Refuse a missing file before long work on the others."""
    if source != STANDARD_INPUT and example_name(source) is None and not os.path.exists(source):  # noqa: PTH110
        with naming(source):
            next(read_chunks(source))


def _made_graph(source: Source) -> Graph | None:
    """The graph of an example, or the dual of a mesh file."""
    if (example := example_name(source)) is not None:
        from ...gallery import example_graph

        return example_graph(example)
    if extension(source) in registry.BY_EXTENSION and extension(source) != ".txt":
        return None
    from ..meshes.reading import is_mesh, read_mesh

    if not is_mesh(source):
        return None
    from ...mesh.dual import dual_graph

    return dual_graph(read_mesh(source))


def _is_piped_mesh(start: bytes) -> bool:
    from ..meshes.reading import looks_like_mesh

    return looks_like_mesh(start)


def _piped_dual(data: bytes) -> Graph:
    from ...mesh.dual import dual_graph
    from ..meshes.reading import parse_mesh

    return dual_graph(parse_mesh(data))
