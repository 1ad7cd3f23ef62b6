"""Labels as lines of text or as formulas. Widths are estimates, as the program that shows a figure picks its font."""

import re
import unicodedata
from functools import cache, lru_cache
from typing import NamedTuple

SCRIPT_SIZE = 0.72


def _command(letter: str) -> str:
    name = unicodedata.name(letter).split()[-1].replace("LAMDA", "LAMBDA")
    return "\\" + (name.capitalize() if letter.isupper() else name.lower())


GREEK = {letter: _command(letter) for letter in "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ"}  # those that plain LaTeX has
_LETTERS = {command: letter for letter, command in GREEK.items()}
_SIGN = f"[A-Za-z0-9{''.join(GREEK)}]"
_SCRIPT = rf"({_SIGN}+|[-+*]|\{{(?:{_SIGN}|[-+*,.() '])+\}})"
_FORMULA = re.compile(rf"({_SIGN}+'*)(?:_{_SCRIPT})?(?:\^{_SCRIPT})?(?:_{_SCRIPT})?")


class Formula(NamedTuple):
    """A base with a subscript and a superscript, of letters, digits and a few signs that are harmless in LaTeX."""

    base: str
    below: str = ""
    above: str = ""

    @property
    def scripts(self) -> list[tuple[str, float]]:
        """Each script, and how many ems below the base's line it stands."""
        return [(text, lowered) for text, lowered in ((self.below, 0.22), (self.above, -0.38)) if text]


Line = str | Formula


def printable(label: object) -> str:
    """The label on one line, with a question mark for each character that no format can hold."""
    line = " ".join(str(label).split())
    if line.isprintable():
        return line
    return "".join(
        "?" if unicodedata.category(char) in ("Cc", "Cs") or char in "\ufffe\uffff" else char for char in line
    )


def as_formula(label: str) -> Line:
    r"""Reads v, v_1, x_{i,j}^2, \alpha' and the same between dollar signs. Anything else stays as it is."""
    bare = label[1:-1] if len(label) > 2 and label[0] == label[-1] == "$" else label
    match = _FORMULA.fullmatch(re.sub(r"\\[A-Za-z]+", lambda found: _LETTERS.get(found[0], found[0]), bare))
    if not match or (match[2] and match[4]):
        return label
    base, below, above, late = ((part or "").strip("{}") for part in match.groups())
    is_word = len(base.rstrip("'")) > 1 and not base.isdigit() and bare == label
    return label if is_word else Formula(base, below or late, above)


@lru_cache(maxsize=8192)
def ems(line: Line) -> float:
    """The width of a line in a wide font."""
    if isinstance(line, Formula):
        return ems(line.base) + SCRIPT_SIZE * max(ems(line.below), ems(line.above))
    return sum(map(_char_ems, line))


def elided(line: Line, most_ems: float) -> Line:
    if isinstance(line, Formula) or ems(line) <= most_ems:
        return line
    while line and ems(line) > most_ems - 1:
        line = line[: min(len(line) - 1, 100)]
    return line + "…"


@cache
def _char_ems(char: str) -> float:
    if char in "MWmw@%…" or unicodedata.east_asian_width(char) in "WF":
        return 1.0
    if char in " .,:;'!|()fijlrtI":
        return 0.38
    return 0.76 if char.isupper() or char in "#&+−<=>^~" else 0.64
