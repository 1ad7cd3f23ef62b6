"""The bytes of a file or of standard input, unpacked from gzip, xz or bzip2, within the limits."""

import bz2
import gzip
import io
import lzma
import os
import re
import select
import stat
import sys
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path, PurePath
from typing import Any, BinaryIO

from ..errors import InputError
from . import limits

Source = str | os.PathLike[str]

STANDARD_INPUT = "-"
CHUNK_BYTES = 1 << 16
PACKED_EXTENSIONS = (".gz", ".xz", ".bz2")
_PACKED = re.compile(rb"(?P<gzip>\x1f\x8b)|(?P<xz>\xfd7zXZ\0)|(?P<bzip2>BZh[1-9](?:1AY&SY|\x17rE8P\x90))")
_UNCHECKED_BYTES = 64 << 20
_PATIENCE_SECONDS = 0.02


def extension(source: Source) -> str:
    """The extension in lower case, looking past ".gz", ".xz" and ".bz2"."""
    return _unpacked_name(source).suffix.lower()


def stem(source: Source) -> str:
    """The file's name without those extensions."""
    return _unpacked_name(source).stem


def _unpacked_name(source: Source) -> PurePath:
    path = PurePath(source)
    return PurePath(path.stem) if path.suffix.lower() in PACKED_EXTENSIONS else path


def example_name(source: Source) -> str | None:
    """The NAME of "example:NAME". A path object is always a file."""
    return source.removeprefix("example:") if isinstance(source, str) and source.startswith("example:") else None


@contextmanager
def naming(source: Source) -> Iterator[None]:
    """Put the name of the source before each InputError, and turn failures to read it into InputError."""
    name = "Standard input" if source == STANDARD_INPUT else os.fspath(source)
    try:
        yield
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    except OSError as error:
        raise InputError(f"Cannot read {name}: {error.strerror or error}.") from None


def is_file(source: Source) -> bool:
    """Whether it can be read twice, as a pipe cannot."""
    return source != STANDARD_INPUT and os.path.isfile(source)  # noqa: PTH113 (pathlib raises on a name too long)


def read_bytes(source: Source) -> bytes:
    """The whole content. Call it inside `naming`."""
    chunks = read_chunks(source)
    return join_chunks(source, next(chunks, b""), chunks)


def read_chunks(source: Source, look_up: Callable[[], None] | None = None) -> Iterator[bytes]:
    """The content a piece at a time, with no limit on the total. The first piece is full, or all there is.

    While a pipe is silent, `look_up` is called again and again, and may raise. Windows cannot watch a pipe.
    """
    with _open(source) as opened:
        stream = io.BufferedReader(_Watched(opened, look_up)) if look_up and _is_pipe(opened) else opened
        first = stream.read(CHUNK_BYTES)
        if packed := _PACKED.match(first):
            yield from _unpack(_Rejoined(first, stream), str(packed.lastgroup))
        else:
            yield first
            if len(first) == CHUNK_BYTES:
                read_what_is_ready = getattr(stream, "read1", stream.read)
                yield from iter(lambda: read_what_is_ready(CHUNK_BYTES), b"")


def join_chunks(source: Source, first: bytes, rest: Iterator[bytes]) -> bytes:
    """All that `read_chunks` gives. A large file is measured before it is held, so a packed bomb costs no memory."""
    measurable = is_file(source)
    size = Path(source).stat().st_size if measurable else 0
    limits.check_limit(size, limits.MAX_FILE_BYTES, "bytes in the file")
    content = io.BytesIO()
    content.write(first)
    for chunk in rest:
        content.write(chunk)
        limits.check_limit(content.tell(), limits.MAX_UNPACKED_BYTES, "bytes of data")
        if measurable and content.tell() > max(_UNCHECKED_BYTES, size):
            measurable = False
            _measure(source)
    return content.getvalue()


def _unpack(stream: BinaryIO, kind: str) -> Iterator[bytes]:
    try:
        with {"gzip": gzip, "xz": lzma, "bzip2": bz2}[kind].open(stream) as unpacked:
            yield from iter(lambda: unpacked.read(CHUNK_BYTES), b"")
    except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
        if getattr(error, "errno", None):
            raise
        raise InputError(f"The {kind} data is damaged or cut short.") from None


def _measure(source: Source) -> None:
    total = 0
    for chunk in read_chunks(source):
        total += len(chunk)
        limits.check_limit(total, limits.MAX_UNPACKED_BYTES, "bytes when unpacked")


@contextmanager
def _open(source: Source) -> Iterator[BinaryIO]:
    if "\0" in os.fspath(source):
        raise InputError("A file name cannot hold a zero byte.")
    if source == STANDARD_INPUT and sys.stdin is None:
        raise InputError("There is none to read.")
    with nullcontext(sys.stdin.buffer) if source == STANDARD_INPUT else Path(source).open("rb") as stream:
        yield stream


def _is_pipe(stream: BinaryIO) -> bool:
    try:
        return os.name == "posix" and stat.S_ISFIFO(os.fstat(stream.fileno()).st_mode)
    except io.UnsupportedOperation:
        return False


class _Watched(io.RawIOBase):
    """A pipe. `look_up` also comes before its end, since the Ctrl+C that stops us may have cut the writer short."""

    def __init__(self, pipe: Any, look_up: Callable[[], None]) -> None:
        self._pipe, self._look_up = pipe, look_up

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any, /) -> int:
        ready = False
        while not ready:
            ready = bool(select.select([self._pipe], [], [], _PATIENCE_SECONDS)[0])
            self._look_up()
        return int(self._pipe.readinto1(buffer))


class _Rejoined(io.BytesIO):
    """Bytes already taken from a stream that cannot seek, then the rest of that stream."""

    def __init__(self, taken: bytes, stream: BinaryIO) -> None:
        super().__init__(taken)
        self._stream = stream

    def read(self, size: int | None = -1, /) -> bytes:
        taken = super().read(size)
        return taken + self._stream.read(-1 if size is None or size < 0 else size - len(taken))
