"""Numbers and edge states as files spell them, and the error that names a line."""

import math
import re
from collections.abc import Iterable, Iterator

from ...errors import InputError
from ...graph import EdgeState
from .. import limits

Weight = int | float
Place = int | str  # a line, or in a format without lines such words as "Edge 3"

COMMENTS = ("#", "%", "//")
SHOWG_HEADING = re.compile(r"Graph \d+(?:, order \d+\.|:)")  # what nauty's showg and GENREG put above each graph
WEIGHT_NAMES = ("weight", "weights", "cost", "length", "distance", "dist", "km", "miles", "value", "w")

_DECIMAL = re.compile(r"([+-]?)(?=\.?[0-9])([0-9]*)(?:\.([0-9]*))?([eE][+-]?[0-9]+)?")
_NUMBER_LIKE = re.compile(r"[+\-−]?[.,]?[0-9][0-9.,'’\s]*(?:[eE][+-]?[0-9]+)?|[+-]?(?:nan|inf|infinity)", re.I)
_PLAIN = re.compile(r"-?[0-9]+\.[0-9]+")
_GROUPED = r"[+\-−]?[1-9][0-9]{{0,2}}(?:{0}[0-9]{{3}})+"
_STATES = {"": EdgeState.FREE, **{state.name.lower(): state for state in EdgeState}}


def at(place: Place) -> str:
    return place if isinstance(place, str) else f"Line {place}"


def fault(place: Place, cause: str) -> InputError:
    return InputError(f"{at(place)}: {cause}.")


def plain_name(name: str) -> str:
    """A column's name without case, punctuation or a unit in brackets."""
    return re.sub(r"[(\[][^()\[\]]*[)\]]\s*$|[\W_]", "", name.lower())


def shown(text: str) -> str:
    """A piece of the file, quoted and short enough for a message."""
    return repr(text if len(text) <= 40 else text[:37] + "...")


def numbered_lines(text: str, first: int = 1, comments: tuple[str, ...] = COMMENTS) -> Iterator[tuple[int, str]]:
    """The trimmed lines that are neither blank nor comments, with their numbers."""
    for number, line in enumerate(_lines(text), first):
        if (line := line.strip()) and not line.startswith(comments):
            yield number, line


def _lines(text: str) -> Iterator[str]:
    """Split a block at a time, so that a reader which stops at a limit has not held them all."""
    start = 0
    while (end := text.find("\n", start + (1 << 16))) >= 0:
        yield from text[start:end].split("\n")
        start = end + 1
    yield from text[start:].split("\n")


def is_whole(text: str) -> bool:
    return text.isascii() and text.isdigit() and len(text) <= 18


def looks_numeric(text: str) -> bool:
    return _NUMBER_LIKE.fullmatch(text) is not None


def is_state(text: str) -> bool:
    return text.lower() in _STATES


def parse_whole(text: str, line: Place, what: str) -> int:
    if not is_whole(text):
        raise fault(line, f"{what} is {shown(text)}; it must be a whole number of at most 18 digits")
    return int(text)


def parse_state(text: str, line: Place) -> EdgeState:
    state = _STATES.get(text.strip().lower())
    if state is None:
        raise fault(line, f"the state is {shown(text)}; it must be free, forced or forbidden")
    return state


def parse_number(text: str, line: Place, what: str = "the weight") -> Weight:
    """A finite number with a decimal point. Whole values, 5.0 too, become exact integers."""
    if is_whole(text):
        return int(text)
    if len(text) > limits.MAX_DIGITS:
        raise fault(line, f"{what} has more than {limits.MAX_DIGITS:,} digits, which is the limit")
    if match := _DECIMAL.fullmatch(text.strip().replace("−", "-")):
        sign, whole, fraction, exponent = match.groups()
        if not exponent and not (fraction or "").strip("0"):
            return int(sign + (whole or "0"))
        if math.isfinite(value := float(match[0])):
            return int(value) if value.is_integer() and abs(value) < 2**53 else value
    raise fault(line, f"{what} is {shown(text)}; it must be a finite number")


def parse_coordinate(text: str, line: Place) -> float:
    """A coordinate, or NaN for one that the file gives as unknown."""
    if text.strip().lower() in ("", "nan"):
        return math.nan
    value = parse_number(text.replace(",", "."), line, "a coordinate")
    if abs(value) > 1e300:
        raise fault(line, f"the coordinate {shown(text)} is too large")
    return float(value)


class NumberStyle:
    """How one file writes its numbers, told from all of them together: 1,234.5 or 1.234,5 or 1 234,5.

    Where no number settles it, a point is decimal, and a comma is decimal only between semicolons. There a point is
    in doubt: 1.250 beside a plain 20 is refused.
    """

    def __init__(self, texts: Iterable[str], semicolons: bool, notices: list[str]) -> None:
        distinct = dict.fromkeys(texts)
        marked = [text for text in distinct if "," in text or "." in text]
        self._marks = {mark for text in marked if (mark := _decimal_mark(text))}
        if not marked or not semicolons or self._marks:
            return
        if any("," in text for text in marked):
            self._marks = {","}
        elif any(text.endswith("0") for text in marked) and any(map(is_whole, distinct)):
            self._marks = {",", "."}
        else:
            notices.append(f"The point in {shown(marked[0])} was read as a decimal point, not as marking thousands.")

    def parse(self, text: str, line: Place) -> Weight:
        if is_whole(text) or ("," not in self._marks and _PLAIN.fullmatch(text)) or not looks_numeric(text):
            return parse_number(text, line)
        mark = _decimal_mark(text) or (min(self._marks) if len(self._marks) == 1 else None)
        if mark is None and ("," in text or (self._marks and "." in text)):
            raise fault(line, f"{shown(text)} may have decimals or thousands; save numbers without thousands marks")
        whole, point, fraction = text.partition(mark or ".")
        if re.fullmatch(_GROUPED.format(r"[.,'’\s]"), whole):
            whole = re.sub(r"[.,'’\s]", "", whole)
        if point or "." not in whole:
            text = whole + (point and ".") + fraction
        return parse_number(text, line)


def _decimal_mark(text: str) -> str | None:
    """The decimal mark that this number proves, if it does."""
    if len(text.partition(".")[2]) != 3 and _PLAIN.fullmatch(text):
        return "."
    last = max(".,", key=text.rfind)
    if last not in text:
        return None
    if text.count(last) > 1:
        return "," if last == "." else "."
    return None if re.fullmatch(_GROUPED.format("[.,]"), text) and text.count(".") + text.count(",") == 1 else last
