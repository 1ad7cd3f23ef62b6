"""Which format a file is in: sure if a flag or the file names it, and otherwise a guess that has to hold up.

Guesses come in ranks. A layout that checks itself, such as a symmetric matrix, outranks one that takes any two names
for an edge. The first rank that the file resembles decides: exactly one graph must come of it, or the file is refused.
So a damaged matrix is an error, and never an edge list.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

import numpy as np

from ...errors import InputError
from ...graph import Graph
from ..text import decode, preview
from . import registry
from .options import POINT_ROLES, Findings, Options
from .records import Batch, Records
from .registry import BY_EXTENSION, BY_NAME, CODECS, Codec
from .values import numbered_lines

_SAY_NOTHING = (".csv", ".tsv", ".txt")  # any table is saved under these
_UNMARKED = (".adjlist", ".tgf", ".lgl")  # their rows may look like those of any table
_FOREIGN = {
    b"\xd0\xcf\x11\xe0": "an old Office file; save the sheet as xlsx or CSV",
    b"MATLAB 5.0": "a MATLAB file; save the matrix as CSV",
    b"MATLAB 7.3": "a MATLAB file; save the matrix as CSV",
    b"\x93NUMPY": "a NumPy file; save the array with numpy.savetxt",
    b"%PDF-": "a PDF file, not a graph",
    b"{\\rtf": "rich text; save it as plain text",
    b"version https://git-lfs": "a Git LFS pointer, not the file itself",
}


def sure_codec(start: bytes, extension: str, options: Options) -> Codec | None:
    """The format that a flag or the start of the file names. Marks in the content overrule the extension."""
    for mark, what in _FOREIGN.items():
        if start.startswith(mark):
            raise InputError(f"This is {what}.")
    given = registry.named(options.format) if options.format else None
    if start.startswith(b"PK\3\4"):  # the flags then speak of its sheets
        return BY_NAME["xlsx"]
    if given:
        return given
    expected = BY_EXTENSION.get(extension)
    if extension in _UNMARKED:
        return expected
    head = preview(start)
    marked = next((codec for codec in filter(None, (expected, *CODECS)) if codec.recognises(head)), None)
    if marked is None and expected and expected.streams and (b"\0" in start or not any(numbered_lines(head))):
        return expected  # a binary code without its header, or nothing but comments so far
    if marked is None and options.columns:
        return BY_NAME["coordinates" if options.roles.keys() & set(POINT_ROLES) else "edges"]
    return marked


def guess(batch: Batch, extension: str) -> Records:
    """Read a file that `sure_codec` cannot place."""
    expected = None if extension in _SAY_NOTHING else BY_EXTENSION.get(extension)
    candidates = _candidates(batch.data, expected)
    readings: list[tuple[Codec, Batch, Records]] = []
    failures: list[tuple[Batch, InputError]] = []
    for codec in candidates:
        trial = replace(batch, guessing=True, by_extension=codec is expected, findings=Findings(codec.name))
        trial.findings.guessed = codec is not expected
        try:
            readings.append((codec, trial, _with_first_graph(codec.read(trial))))
        except InputError as error:
            failures.append((trial, error))
    chosen = readings[0][1] if readings else failures[0][0]
    considered = tuple(codec.name for codec in candidates)
    vars(batch.findings).update(vars(chosen.findings), considered=considered, lines=batch.findings.lines)
    if not readings:
        remedy = f" Considered: {_listed(candidates)}. If you know the format, name it with --format."
        raise InputError(f"{failures[0][1]}{remedy if chosen.findings.guessed else ''}")
    if not all(_same(readings[0][2], records) for *_, records in readings[1:]):
        rivals = _listed([codec for codec, *_ in readings])
        raise InputError(f"This can be read in more than one way: {rivals}. Choose one with --format.")
    return readings[0][2]


def _candidates(data: bytes, expected: Codec | None) -> list[Codec]:
    head = preview(data)

    def resembles(codec: Codec) -> bool:
        whole = codec.name == "tgf" and b"#" in data and "\0" not in head  # its mark may come after many nodes
        try:
            return bool(codec.module.resembles(decode(data) if whole else head))
        except InputError:
            return False

    if expected and expected.rank == registry.SELF_CHECKING and resembles(expected):
        return [expected]
    ranked = sorted((codec for codec in CODECS if codec.rank), key=lambda codec: codec.rank)
    ranks = ([*filter(resembles, rank)] for _, rank in groupby(ranked, lambda codec: codec.rank))
    found = next(filter(None, ranks))
    if expected and (found[0].rank == registry.LAST_RESORT or found[0].name == "coordinates"):
        misnamed = BY_NAME["edges"].module.is_bare(head) and expected.name != "coordinates"
        return [BY_NAME["edges"] if misnamed else expected]
    return found


def _with_first_graph(records: Records) -> Records:
    """A guess is tried on its first graph at once."""
    if not records.size:
        raise InputError("There is no graph in it.")
    first = records.graph(0)
    return records._replace(graph=lambda index: records.graph(index) if index else first)


def _same(one: Records, other: Records) -> bool:
    def shape(graph: Graph) -> tuple[int, list[tuple[list[int], float]]]:
        return graph.vertex_count, sorted(zip(np.sort(graph.ends).tolist(), graph.weights.tolist(), strict=True))

    return one.size == other.size and shape(one.graph(0)) == shape(other.graph(0))


def _listed(codecs: Sequence[Codec]) -> str:
    return ", ".join(f"{codec.title} ({codec.name})" for codec in codecs)
