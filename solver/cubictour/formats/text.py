"""The one place where bytes become text: byte-order marks, UTF-16 and 32, legacy code pages and line ends.

Whatever came in, what goes out has no byte-order mark and ends its lines with a line feed alone. A code page cannot be
known for sure, so a guess adds a sentence to the caller's `notices`.
"""

import codecs
import re
from collections.abc import Iterable, Iterator
from itertools import chain

from ..errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_ZERO_PATTERNS = {"x000": "utf-32-le", "000x": "utf-32-be", "x0x0": "utf-16-le", "0x0x": "utf-16-be"}
_WESTERN = "cp1252"
_OTHER_SCRIPTS = ["cp1251", "koi8_r", "cp1253", "cp1255", "cp1256", "cp932", "gb18030", "cp949", "big5", "euc_jp"]
_DECLARATION = re.compile(rb"""\s*<\?xml[^>]{0,100}?encoding\s*=\s*["']([\w.-]{1,30})""")
_SAMPLE = 1 << 16
_DOS_END = b"\x1a"


def decode(data: bytes, notices: list[str] | None = None) -> str:
    """The text of a file."""
    return to_utf8(data, notices).decode()


def to_utf8(data: bytes, notices: list[str] | None = None) -> bytes:
    """The text of a file as valid UTF-8, for parsers that work on bytes. Clean ASCII is not copied."""
    if encoding := wide_encoding(data):
        data = b"".join(_recode([data], encoding))
    data = data.replace(codecs.BOM_UTF8, b"") if data.startswith(codecs.BOM_UTF8) else data
    if not data.isascii() and not _decodes(data, "utf-8"):  # editors save UTF-8 without mending a declaration
        data = _decode_legacy(data, [] if notices is None else notices).encode()
    return _unfenced(_line_feeds(data).removesuffix(_DOS_END))


def narrow_chunks(chunks: Iterable[bytes]) -> Iterator[bytes]:
    """`to_utf8` for a stream of a format that is ASCII outside its comments. Code pages are left as they are."""
    chunks = iter(chunks)
    first = next(chunks, b"")
    chunks = chain([first], chunks)
    if encoding := wide_encoding(first):
        chunks = _recode(chunks, encoding)
    held = b""
    for chunk in chunks:
        chunk = held + chunk
        held = b"\r" if chunk.endswith(b"\r") else b""
        chunk = chunk.removesuffix(held)
        yield _line_feeds(chunk if chunk.isascii() else chunk.replace(codecs.BOM_UTF8, b"")).removesuffix(_DOS_END)
    yield _line_feeds(held)


def preview(data: bytes, size: int = _SAMPLE) -> str:
    """The start of a file as text, for telling its format. Never fails."""
    text = data[:size].decode(wide_encoding(data) or "utf-8", "replace")
    return _unfenced(_line_feeds(text.lstrip("\ufeff").removesuffix("\ufffd").encode())).decode()


def may_go_on(head: str) -> bool:
    """Whether a preview may be less than the whole file."""
    return len(head) > _SAMPLE // 5


def whole_lines(head: str) -> str:
    """A preview without a last line that may have been cut."""
    return head[: head.rfind("\n") + 1] if may_go_on(head) else head


def wide_encoding(data: bytes) -> str | None:
    """The kind of UTF-16 or UTF-32 that the start of a file shows, by its mark or else by where its zero bytes fall."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[: min(len(data), 256) & ~3]
    if b"\0" not in head:
        return None
    return _ZERO_PATTERNS.get("".join("0" if head[place::4].count(0) * 8 > len(head) else "x" for place in range(4)))


def _recode(chunks: Iterable[bytes], encoding: str) -> Iterator[bytes]:
    decoder = codecs.getincrementaldecoder(encoding)()
    try:
        for chunk in chunks:
            yield decoder.decode(chunk).encode()
        decoder.decode(b"", final=True)
    except UnicodeDecodeError:
        raise InputError(f"The file starts as {encoding.upper()} text, but it is damaged or cut short.") from None


def _line_feeds(data: bytes) -> bytes:
    return data.replace(b"\r\n", b"\n").replace(b"\r", b"\n") if b"\r" in data else data


def _unfenced(data: bytes) -> bytes:
    """Text copied from Markdown may bring its code fence along."""
    if opening := re.match(rb"\s*+```\w{0,10}(?=\n)", data):
        data = data[opening.end() :]
    return data.rstrip()[:-3] if data[-20:].rstrip().endswith(b"\n```") else data


def _decode_legacy(data: bytes, notices: list[str]) -> str:
    if (declaration := _DECLARATION.match(data)) and _decodes(data, declared := declaration[1].decode()):
        return data.decode(declared)
    text = data.decode("utf-8", "surrogateescape")
    stray = len(data) - len(text.encode(errors="ignore"))
    if len(text) - len(text.encode("ascii", "ignore")) >= 3 * stray:
        notices.append(f"The text is UTF-8 but for a few bytes, which were read as {_WESTERN}.")
        return text.translate({0xDC00 + code: bytes([code]).decode(_WESTERN, "replace") for code in range(128, 256)})
    encoding = next(name for name in (*_likely_code_pages(data), "latin-1") if _decodes(data, name))
    notices.append(f"The text is not UTF-8 and was read as {encoding}; if names look wrong, save it as UTF-8.")
    return data.decode(encoding)


def _likely_code_pages(data: bytes) -> list[str]:
    """Accents come one or two at a time among ASCII letters. Other scripts come in runs, and need statistics."""
    start = next(re.finditer(rb"[\x80-\xff]", data)).start()
    words = re.findall(rb"[\x80-\xff]+", data[start : start + _SAMPLE])
    if sum(map(len, words)) < 2 * len(words):
        return [_WESTERN]
    from charset_normalizer import from_bytes

    sample = b" ".join(re.findall(rb"[\x80-\xff][\x40-\xff]*", data[start : start + _SAMPLE]))
    return [*(match.encoding for match in from_bytes(sample, cp_isolation=_OTHER_SCRIPTS)), _WESTERN]


def _decodes(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding).encode()
    except (UnicodeError, LookupError):
        return False
    return True
