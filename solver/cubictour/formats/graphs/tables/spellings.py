"""In an edge list a vertex is known by its name alone, so a second spelling would make a second vertex."""

import re
import unicodedata
from collections.abc import Iterable, Iterator

from ..builder import GraphBuilder
from ..values import is_whole, looks_numeric, shown

_MISSING = frozenset(("nan", "na", "n/a", "#n/a", "null", "none", "inf"))


def identity(name: str) -> str:
    """Spellings that are surely one name give the same text: composed or bare accents, and 7, 7.0 or 7e+00."""
    if name.isascii() and (name.isalnum() or not name[:1].isdigit()):
        return name
    if re.fullmatch(r"[0-9]{1,15}\.0+|[0-9](?:\.[0-9]+)?[eE]\+[01][0-9]", name) and float(name).is_integer():
        return str(int(float(name)))
    return unicodedata.normalize("NFC", name)


def usual_spellings(names: Iterable[str], builder: GraphBuilder) -> dict[str, str]:
    """Each name, mapped to its first spelling. Names that merely look alike stay apart, with a notice."""
    first: dict[str, str] = {}
    spellings = {name: first.setdefault(identity(name), name) for name in names}
    if other := next((name for name, usual in spellings.items() if name != usual), None):
        builder.notices.append(
            f"{shown(other)} and {shown(spellings[other])} are spellings of one name, so they are one vertex."
        )
    if not all(map(is_whole, first.values())):
        for doubt in _doubts(list(first.values())):
            builder.doubt(doubt)
    return spellings


def _doubts(names: list[str]) -> Iterator[str]:
    """Single letters such as `a` and `A` are meant to differ."""
    loose: dict[str, str] = {}
    for name in names:
        alike = loose.setdefault(unicodedata.normalize("NFKC", name).casefold().rstrip("."), name)
        if alike != name and not (len(name) == 1 and name.isalpha()):
            yield f"{shown(alike)} and {shown(name)} look alike, but were read as two vertices."
            break
    words = [name for name in names if not looks_numeric(name)]
    odd = [name for name in names if name.lower() in _MISSING] or (words if len(words) == 1 and len(names) > 3 else [])
    if odd:
        yield f"{shown(odd[0])} was read as the name of a vertex, though it may stand for a missing one."
