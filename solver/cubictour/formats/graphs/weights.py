"""Which column or attribute holds the weights, and their values."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence

from ...errors import InputError
from .builder import GraphBuilder
from .options import NONE
from .values import WEIGHT_NAMES, NumberStyle, Place, Weight, at, looks_numeric, plain_name, shown

_NEVER_COSTS = re.compile(  # what numbers the edges, and how they are drawn
    r"(?:edge|osm|su)?id|edge|index|(?:networkx)?key|row|nr|no|unnamed0|state"
    r"|[rgb]|color|pos|(?:x|head|tail)?lp|penwidth|arrowsize|minlen|(?:label)?fontsize|labelangle|labeldistance"
)
_AMOUNT = re.compile(r"([$€£¥]?)\s*+([-+−]?[.,]?\d(?:[\d.,'’ ]*\d)?)\s*+([^\W\d_]{0,10}+|[$€£¥%])")

Values = Mapping[str, Collection[str]]  # for each name, its texts, none of them empty


def usual_weight(values: Values) -> str | None:
    """`weight`, in that case if there are several spellings; failing that, a like name whose values are numbers."""
    names = sorted((name for name in values if values[name]), key=lambda name: name != name.lower())
    for wanted in WEIGHT_NAMES:
        for name in names:
            if name.lower() == wanted and (wanted == "weight" or _is_numeric(values[name])):
                return name
    return None


def choose_weight(builder: GraphBuilder, values: Values, usual: str | None, kind: str) -> str | None:
    """The name that the user asked for, or else the usual one. `kind` is "column" or "attribute"."""
    numeric = [name for name, texts in values.items() if name and _is_numeric(texts)]
    builder.findings.weights = tuple(numeric)
    builder.findings.weighed = True
    wanted = builder.options.weight
    chosen = usual if wanted is None else _named(wanted, values, numeric, kind)
    builder.weight_name = chosen if chosen and values[chosen] else ""
    left = [
        name
        for name in numeric
        if values[name] != values.get(chosen or "") and not _NEVER_COSTS.fullmatch(plain_name(name))
    ]
    if left and wanted is None and not (kind == "column" and builder.options.columns):
        outcome = f"The weights are from {shown(chosen)}" if builder.weight_name and chosen else "Every edge weighs 1"
        builder.doubt(f"These numbers were not used: {_listed(left)}. {outcome}; choose the weights with --weight.")
    return chosen


def parse_weights(
    builder: GraphBuilder, texts: Sequence[str], places: Sequence[Place], semicolons: bool = False, quiet: bool = False
) -> list[Weight]:
    """An empty text weighs 1, with a notice. That is `quiet`, and no doubt, where the format says so itself."""
    distinct = dict.fromkeys(filter(None, texts))
    bare = _without_unit(distinct)
    style = NumberStyle(bare.values() or distinct, semicolons, builder.notices)
    weights = [
        style.parse(bare.get(text, text), place) if text else 1 for text, place in zip(texts, places, strict=True)
    ]
    if distinct and "" in texts:
        tell = builder.notices.append if quiet else builder.doubt
        tell(f"{at(places[texts.index('')])} has no weight. Such edges weigh 1 ({texts.count(''):,} in all).")
    return weights


def _named(wanted: str, values: Values, numeric: list[str], kind: str) -> str | None:
    for fits in (wanted.__eq__, lambda name: name.lower() in (wanted.lower(), f"column {wanted}")):
        if (name := next(filter(fits, values), None)) is not None:
            return name
    if wanted.lower() == NONE:
        return None
    others = f"those with numbers are {_listed(numeric)}" if numeric else "none holds numbers"
    raise InputError(f"There is no {kind} {shown(wanted)} to take the weights from; {others}.")


def _is_numeric(texts: Collection[str]) -> bool:
    """Mostly numbers: a slip in one of them must be an error, and no reason to drop the rest."""
    return 2 * sum(looks_numeric(text) or _AMOUNT.fullmatch(text) is not None for text in texts) > len(texts)


def _without_unit(texts: Iterable[str]) -> dict[str, str]:
    """The number in each text, if all have the same unit, as `6 km` and `20 km` do. Otherwise nothing."""
    units, bare = set(), {}
    for text in texts:
        if looks_numeric(text) or not (amount := _AMOUNT.fullmatch(text)):
            return {}
        units.add((amount[1], amount[3]))
        bare[text] = amount[2]
    return bare if len(units) == 1 else {}


def _listed(names: Sequence[str]) -> str:
    return ", ".join(map(shown, names[:8])) + (" and more" if len(names) > 8 else "")
