"""Conditions on graphs, such as `girth>=5 not planar`, as `select` and a catalogue's filter take them."""

import operator
import re
from collections.abc import Callable, Iterable, Mapping
from difflib import get_close_matches
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..errors import InputError
from .table import PROPERTIES, WAYS

SIZES = ("vertices", "edges")
_BY_COST = (*SIZES, *WAYS, "cycles")
_SYNONYMS = {"": "vertices", "n": "vertices", "order": "vertices", "m": "edges", "count": "cycles", "#": "graph"}
_RELATIONS: dict[str, Callable[[Any, Any], Any]] = dict.fromkeys(("", "=", "=="), operator.eq)
_RELATIONS |= {"!=": operator.ne, "<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_TRUTHS = {"yes": 1, "true": 1, "1": 1, "no": 0, "false": 0, "0": 0}
_START = re.compile(r"[\s,]*(?:and\b\s*)?(not\b\s*|non-?|!(?!=)\s*)?([a-z]+|#|)\s*")
_COMPARISON = re.compile(r"([<>=!]*)\s*([0-9]{1,3}(?:,[0-9]{3})+|[0-9]{1,4000}|[a-z]+)(?![^\s,])")


class Condition(NamedTuple):
    name: str
    relation: Callable[[Any, Any], Any]
    value: float
    negated: bool

    def holds(self, values: NDArray[Any]) -> NDArray[np.bool_]:
        """NaN, which stands for a value that is not known, meets no condition."""
        exact = values.astype(object) if self.value > 2**53 else values
        with np.errstate(invalid="ignore"):
            met: NDArray[np.bool_] = (self.relation(exact, self.value) != self.negated) & (values == values)
        return met


class Conditions:
    """Conditions that must all hold. `names` has what they ask about, the cheapest to find first.

    A condition is a yes-or-no property, or a comparison of a number with `vertices`, `edges`, `cycles`, a property, or
    one of the `extra` names. `not` before it turns it round. A bare number is a number of vertices.

    >>> conditions = Conditions("not planar girth>=5")
    >>> conditions.names, conditions.holds({"girth": [5, 5, 4], "planar": [0, 1, 0]}).tolist()
    (('girth', 'planar'), [True, False, False])
    """

    def __init__(self, text: str, *, extra: Iterable[str] = ()) -> None:
        known = (*extra, *_BY_COST)
        self._conditions: list[Condition] = []
        rest = text.lower().replace("≥", ">=").replace("≤", "<=").replace("≠", "!=").strip(" \t\r\n,")
        while rest:
            condition, rest = _take_condition(rest, known)
            self._conditions.append(condition)
        self.names = tuple(sorted({condition.name for condition in self._conditions}, key=known.index))

    def holds(self, columns: Mapping[str, ArrayLike]) -> NDArray[np.bool_]:
        """Which rows meet the conditions on the columns given, of which there must be one or more.

        A column has a value for each row, with 1 and 0 for yes and no. NaN is unknown, and meets no condition.
        """
        arrays = {name: np.asarray(values) for name, values in columns.items()}
        kept = np.ones(len(next(iter(arrays.values()))), bool)
        for condition in self._conditions:
            if condition.name in arrays:
                kept &= condition.holds(arrays[condition.name])
        return kept


def _take_condition(text: str, known: tuple[str, ...]) -> tuple[Condition, str]:
    """The first condition, and the text after it."""
    start = _START.match(text)
    assert start
    negated, name, rest = bool(start[1]), _SYNONYMS.get(start[2], start[2]), text[start.end() :]
    if name not in known:
        near = get_close_matches(name, known, n=1)
        advice = f"Did you mean {near[0]}?" if near else f"The names are {', '.join(known)}."
        if name == "or":
            advice = "Every condition must hold; there is no choice between them."
        raise InputError(f"A condition cannot ask about {name!r}. {advice}")
    is_flag = name in PROPERTIES and PROPERTIES[name].is_flag
    if is_flag and not rest.startswith(("=", "!=", "<", ">")):
        return Condition(name, operator.eq, 1, negated), rest
    found = _COMPARISON.match(rest)
    relation, word = (found[1], found[2].replace(",", "")) if found else ("?", "")
    if is_flag:
        if not found or relation not in ("=", "==", "!=") or word not in _TRUTHS:
            raise InputError(f"{name} is yes or no; write '{name}' or 'not {name}'.")
        return Condition(name, _RELATIONS[relation], _TRUTHS[word], negated), rest[found.end() :]
    if not found or relation not in _RELATIONS or not (word.isdigit() or word in ("inf", "infinite")):
        if start[2]:
            raise InputError(f"Compare {name} with a whole number, as in {name}>=5.")
        raise InputError(f"Cannot read {text.strip()[:40]!r} as a condition such as girth>=5 or not planar.")
    return Condition(name, _RELATIONS[relation], int(word) if word.isdigit() else np.inf, negated), rest[found.end() :]
