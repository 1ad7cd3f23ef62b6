"""Reading graphs from a file, standard input, an example, a mesh or pasted text."""

import os
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import chain, islice
from pathlib import Path
from typing import Any

from ...errors import InputError
from ...graph import Graph
from .. import limits
from ..source import STANDARD_INPUT, Source, example_name, extension, is_file, join_chunks, naming, read_chunks
from ..text import preview
from . import registry
from .adjusting import adjusted
from .choosing import guess, sure_codec
from .options import AUTO, SAMPLE_ROWS, Findings, NoEdge, Options
from .records import Batch, Records, counting_rows

_EDGE_PER_ROW = ("edges", "csv", "tsv", "hcp", "dimacs", "pajek", "tgf", "lgl")
_MAY_BE_MESHES = (".txt", ".json")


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

    What was changed or left out is in the graph's `notices`. A file whose format is in doubt is refused.

    Args:
        format: read it as this, with no guessing.
        weight: the column or attribute that holds the weights; "none" to weigh every edge 1.
        no_edge: the entry of a matrix that means no edge; None if every entry is an edge.
        directed: arcs are one-way; in a file with no directions, each row runs from source to target.
        columns: the role of each column of a table, such as ("", "source", "target", "weight").
    """
    graph, *others = islice(graphs_of(source, Options(format, weight, no_edge, directed, columns), Findings()), 2)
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
    return graphs_of(source, Options(format, weight, no_edge, directed, columns), Findings())


def parse_graph(
    text: str,
    *,
    format: str | None = None,
    weight: str | None = None,
    no_edge: NoEdge = AUTO,
    directed: bool = False,
    columns: Sequence[str] | None = None,
) -> Graph:
    r"""`read_graph` for text in any of the formats, an edge list, graph6 and an LCF code among them.

    >>> parse_graph("a b 5\nb c 2\nc a 1"), parse_graph("C~").edge_count, parse_graph("[5,-5]^7").vertex_count
    (<Graph: 3 vertices, 3 edges>, 6, 14)
    """
    records = records_of_text(text, Options(format, weight, no_edge, directed, columns), Findings())
    if records.size != 1:
        raise InputError(f"The text holds {records.size:,} graphs, not one.")
    return records.graph(0)


def parse_records(text: str, **reading: Any) -> Records:
    return records_of_text(text, Options(**reading), Findings())


def records_of_text(text: str, options: Options, findings: Findings) -> Records:
    if not text.strip():
        raise InputError("There is no graph in the text.")
    batch = Batch(text.encode(errors="replace"), 1, options, findings)
    codec = _identify(batch, "")
    return codec.read(batch) if codec else guess(batch, "")


def graphs_of(source: Source, options: Options, findings: Findings) -> Iterator[Graph]:
    empty = True
    for records in _records(source, Batch(b"", 1, options, findings), False, None):
        with naming(source):
            empty = empty and not records.size
            yield from map(records.graph, range(records.size))
    if empty:
        with naming(source):
            raise InputError("There is no graph in it.")


def read_records(
    source: Source, *, whole: bool = False, look_up: Callable[[], None] | None = None, **reading: Any
) -> Iterator[Records]:
    """A source a batch at a time, or with `whole` in one piece. Parse the records inside `naming(source)`."""
    return _records(source, Batch(b"", 1, Options(**reading)), whole, look_up)


def check_exists(source: Source) -> None:
    """Refuse a missing file before long work on the others."""
    if source != STANDARD_INPUT and example_name(source) is None and not os.path.exists(source):  # noqa: PTH110
        with naming(source):
            next(read_chunks(source))


def _records(source: Source, request: Batch, whole: bool, look_up: Callable[[], None] | None) -> Iterator[Records]:
    """`request` is a batch without data."""
    suffix = extension(source)
    may_be_mesh = not request.options.format and (suffix not in registry.BY_EXTENSION or suffix in _MAY_BE_MESHES)
    if (graph := _made_graph(source, may_be_mesh)) is not None:
        yield adjusted(Records.of(graph), request)
        return
    with naming(source):
        chunks = read_chunks(source, look_up)
        first = next(chunks, b"")
        if not first:
            return
        if may_be_mesh and not is_file(source) and (dual := _piped_dual(source, first, chunks)):
            yield adjusted(Records.of(dual), request)
            return
        codec = _identify(replace(request, data=first), suffix)
        if codec and codec.streams and not whole:
            for batch in codec.module.batches(chain([first], chunks)):
                yield codec.read(replace(request, data=batch.data, first=batch.first))
            return
        if codec is None or codec.name in _EDGE_PER_ROW:
            chunks = _within_rows(source, first, chunks)
        batch = replace(request, data=join_chunks(source, first, chunks))
        yield codec.read(batch) if codec else guess(batch, suffix)


def _identify(start: Batch, suffix: str) -> registry.Codec | None:
    """The sure format, if there is one. Sizes in its header are checked before the rest of the file is touched."""
    head = preview(start.data)
    if "\0" not in head:
        start.findings.lines = tuple(line[:500] for line in head.rstrip().split("\n", SAMPLE_ROWS)[:SAMPLE_ROWS])
    codec = sure_codec(start.data, suffix, start.options)
    if codec:
        start.findings.name(codec.name)
        if hasattr(codec.module, "check_header"):
            codec.module.check_header(head)
    return codec


def _within_rows(source: Source, first: bytes, rest: Iterator[bytes]) -> Iterator[bytes]:
    """The rest, refused once it has too many rows. A file large enough for that is counted before it is held."""
    if is_file(source) and 2 * limits.MAX_EDGES < Path(source).stat().st_size <= limits.MAX_FILE_BYTES:
        for _ in counting_rows(read_chunks(source)):
            pass
        return rest
    return islice(counting_rows(chain([first], rest)), 1, None)


def _made_graph(source: Source, may_be_mesh: bool) -> Graph | None:
    """The graph of an example, or the dual of a mesh file."""
    if (example := example_name(source)) is not None:
        from ...gallery import example_graph

        return example_graph(example)
    if not may_be_mesh:
        return None
    from ..meshes.reading import is_mesh, read_mesh

    if not is_mesh(source):
        return None
    from ...mesh.dual import dual_graph

    return dual_graph(read_mesh(source))


def _piped_dual(source: Source, first: bytes, rest: Iterator[bytes]) -> Graph | None:
    """A pipe can be read only once, so a mesh in it is told from what has been taken already."""
    from ..meshes.reading import load_bytes, looks_like_mesh, parse_mesh

    if not looks_like_mesh(first):
        return None
    from ...mesh.dual import dual_graph

    return dual_graph(parse_mesh(load_bytes(source, first, rest)))
