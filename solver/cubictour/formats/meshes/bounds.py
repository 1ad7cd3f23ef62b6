"""Refusing a mesh that is past the limits, before its file is held in memory."""

from collections.abc import Iterable, Iterator

from ...errors import InputError
from .. import limits
from ..text import narrow_chunks


def check_counts(vertices: int = 0, faces: int = 0, triangles: int = 0) -> None:
    """The counts are those of a header."""
    most = limits.MAX_TRIANGLES
    for count, limit, what in (
        (vertices, limits.MAX_VERTICES, "vertices"),
        (faces, most, "faces"),
        (triangles, most, "triangles"),
    ):
        if count > limit:
            raise InputError(f"The header promises {count:,} {what}, more than {limit:,}, which is the limit.")


def check_lines(chunks: Iterable[bytes], kind: str) -> None:
    """Count the lines of a text format that has no header, keeping none of them."""
    from .scanner import count_lines

    keywords = {
        "obj": {b"v": (limits.MAX_VERTICES, "vertices"), b"f": (limits.MAX_TRIANGLES, "faces")},
        "stl": {b"endloop": (limits.MAX_TRIANGLES, "triangles")},
    }.get(kind, {})
    counts = dict.fromkeys(keywords, 0)
    for text in _whole_lines(chunks) if keywords else ():
        for keyword, (limit, what) in keywords.items():
            counts[keyword] += count_lines(text, keyword)
            limits.check_limit(counts[keyword], limit, what)


def _whole_lines(chunks: Iterable[bytes]) -> Iterator[bytes]:
    """Only the start of a line tells its kind, so no more of one is carried from chunk to chunk."""
    rest, total = b"", 0
    for chunk in narrow_chunks(chunks):
        total += len(chunk)
        limits.check_limit(total, limits.MAX_UNPACKED_BYTES, "bytes of data")
        lines, _, rest = (rest + chunk).rpartition(b"\n")
        rest = rest[:80]
        yield lines
    yield rest
