"""Python's values in the cells of an edge list, as NetworkX writes them: tuples for names, a dictionary at the end."""

import re

from ..values import fault

_FLAT = r"""[^()"\n]"""
_GROUP = rf"\({_FLAT}*+\)"
for _ in range(3):
    _GROUP = rf"\((?>(?:{_FLAT}++|{_GROUP})*)\)"
_TUPLE = re.compile(rf"(?:^|(?<=[ \t,;|]))(?=[^,\n]{{1,200}},)(?:frozenset)?{_GROUP}(?=[ \t,;|]|$)", re.M)
_TUPLES = re.compile(rf"({_GROUP}(?>(?:[ \t,;|]++{_GROUP})*))(?:[ \t,;|]++([-\d.{{].*))?")
_DICTIONARY = re.compile(r"""([ \t,;|])(\{(?:['"].*)?\})[ \t]*+$""")
_STRING = r"""'(?>(?:[^'\\]|\\.)*)'|"(?>(?:[^"\\]|\\.)*)\""""
_ENTRY = re.compile(rf"""({_STRING}):\s*+(?:np\.\w++\(|Decimal\()?({_STRING}|[^,(){{}}\[\]\s]++)|{_STRING}|([{{}}])""")

Attributes = dict[int, dict[str, str]]  # by line


def quote_tuples(text: str) -> str:
    """So that the separators inside `(0, 1)` part no cells."""
    wanted = "(" in text and '"' not in text and re.search(r"^[ \t]*+(?:frozenset)?\(", text, re.M)
    return _TUPLE.sub(r'"\g<0>"', text) if wanted else text


def has_tuples_for_names(text: str) -> bool:
    """Tuples side by side are edges, unless they recur as the ends of edges do, or a weight follows two of them."""
    lines = [line.strip() for line in text.split("\n")[:-1] or [text] if line.strip() and not line.startswith("#")]
    rows = [_TUPLES.fullmatch(line) for line in lines]
    names = [re.findall(_GROUP, row[1]) if row else [] for row in rows]
    if not rows or not all(names) or max(map(len, names)) < 2:
        return False
    uses = sum(map(len, names))
    return (len(rows) > 1 and 4 * len(set().union(*names)) <= 3 * uses) or all(row and row[2] for row in rows)


def without_dictionaries(text: str) -> tuple[str, Attributes]:
    """The text without endings such as `{'weight': 5}`, and what those hold. An odd `{}` among other rows is a name."""
    if not re.search(r"""\{['"}]""", text):
        return text, {}
    lines, attributes = text.split("\n"), {}
    others = 0
    for at, line in enumerate(lines):
        if line.rstrip().endswith("}") and not line.startswith("#") and (found := _DICTIONARY.search(line)):
            lines[at], attributes[at + 1] = line[: found.start()], plain_entries(found[2])
            if found[1] not in lines[at]:
                raise fault(at + 1, "a dictionary follows a single name, so this is no edge list")
        elif attributes and not line.startswith("#") and re.search(r"\S[ \t,;|]+\S", line):
            others += 1
    stray = not any(attributes.values()) and (others or len(attributes) < 3 < len(lines) - 2)
    return (text, {}) if stray else ("\n".join(lines), attributes)


def plain_entries(dictionary: str) -> dict[str, str]:
    """The plain values at its top level."""
    entries, depth = {}, 0
    for key, value, brace in _ENTRY.findall(dictionary):
        depth += (brace == "{") - (brace == "}")
        if key and depth == 1 and value != "None":
            entries[key[1:-1]] = value.strip("'\"")
    return entries
