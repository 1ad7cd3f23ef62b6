"""Facts of answer set programming or Prolog: `node(1..8). edge(1,2). cost(1,2,5).`

Intervals and pools are expanded. Rules are never run, so one that could make an edge or a vertex is refused.
"""

import re
from collections.abc import Iterator
from itertools import product

from ....errors import InputError
from ... import limits
from ...text import decode
from ..attributed.attributes import Link, add_links
from ..builder import GraphBuilder, skipped_title
from ..records import Batch, Records
from ..values import fault, shown

_EDGES = ("edge", "arc", "link", "e", "road", "adj", "adjacent", "connected")
_COSTS = ("weight", "cost", "edgewt", "arcwt", "length", "distance", "dist")
_VERTICES = ("node", "vertex", "vtx", "v", "city")
_MOST_TEXT = 50_000_000  # of the arguments that one fact expands to

_STRING = r""""(?>(?:[^"\\\n]|\\.)*)"|'[^'\n]*+'"""
_COMMENT = re.compile(rf"({_STRING})|%\*.*?(?:\*%|\Z)|/\*.*?(?:\*/|\Z)|%[^\n]*+|^#(?![a-z])[^\n]*+", re.S | re.M)
_STATEMENT = re.compile(rf"""\s*+((?>(?:{_STRING}|\.\.|(?<=\d)\.(?=\d)|[^."']++|["'])*))(\.|\Z)""")
_FACT = re.compile(r"([a-z]\w*+)\s*+\((.*)\)\s*+", re.S)
_PLAIN = re.compile(r"\s*+(?:-?[0-9]++|[a-z]\w*+)\s*+")
_TOKEN = re.compile(
    rf"\s*+(?:(-?[0-9]{{1,18}}+)\s*+\.\.\s*+(-?[0-9]{{1,18}}+)|({_STRING}|-?[0-9]+(?:\.[0-9]+)?|[a-z]\w*+)|(\S))"
)
_SYMMETRY = re.compile(r"(\w+)\(([A-Z]\w*),([A-Z]\w*)((?:,[A-Z]\w*)?)\):-\1\(\3,\2\4\)")
_MARK = re.compile(r"(?:^|(?<=\)\.))[ \t]*+[a-z]\w*+ ?\([^\n:]{1,200}?\)[ \t]*+\.(?=\s|$|[a-z%])", re.M)

Facts = dict[tuple[str, int], dict[tuple[str, ...], int]]  # by name and arity: the arguments of each, and its line


def recognises(head: str) -> bool:
    return _MARK.search(_without_comments(head)) is not None


def read(batch: Batch) -> Records:
    builder = GraphBuilder(batch)
    facts, rules = _parse(_without_comments(decode(batch.data, builder.notices)), builder)
    vertices = [key for key in facts if key[0] in _VERTICES and key[1] == 1]
    edges = _edge_predicate(facts)
    costs = [key for key in facts if key[0] in _COSTS and key[1] == 3 and key != edges]
    two_way = _check_rules(
        rules, {name for name, _ in (*vertices, edges, *costs)} | {*_EDGES, *_COSTS}, edges[0], builder
    )
    for (name,) in (arguments for key in vertices for arguments in facts[key]):
        builder.vertex(_label(name))
    if left := [f"{name}/{size}" for name, size in facts if (name, size) not in (*vertices, edges, *costs)]:
        unused = f"These facts were not used: {', '.join(left[:8])}."
        (builder.notices.append if all(key.endswith("/1") for key in left) else builder.doubt)(unused)
    add_links(builder, list(_links(builder, facts, edges, costs, two_way)))
    return Records.of(builder.build())


def _without_comments(text: str) -> str:
    return _COMMENT.sub(lambda found: found[1] or "\n" * found[0].count("\n"), text)


def _parse(text: str, builder: GraphBuilder) -> tuple[Facts, list[tuple[int, str]]]:
    """The facts, and the other statements with their lines."""
    facts: Facts = {}
    rules = []
    line, counted, implied = 1, 0, 0
    if (title := re.match(r"\s*+([^\n().:#]++)\n", text)) and title[1].strip():
        builder.notices.append(skipped_title(text.count("\n", 0, title.start(1)) + 1, title[1]))
    for found in _STATEMENT.finditer(text, title.end() if title else 0):
        line, counted = line + text.count("\n", counted, found.start(1)), found.start(1)
        statement = found[1]
        if statement and not found[2]:
            raise fault(line, f"{shown(statement.strip())} lacks its full stop; the file may be cut short")
        if ":-" not in statement and (fact := _FACT.fullmatch(statement)):
            rows = _Arguments(fact[2], line).expanded()
            implied += max(len(rows) - 1, 0)
            limits.check_limit(implied, limits.MAX_IMPLIED, "facts that intervals and pools imply")
            for row in rows:
                facts.setdefault((fact[1], len(row)), {}).setdefault(row, line)
        elif statement:
            rules.append((line, statement))
    return facts, rules


def _edge_predicate(facts: Facts) -> tuple[str, int]:
    """One with a usual name; failing that the costs, or the only one that could be it."""
    joining = [key for key in facts if key[1] in (2, 3)]
    found = [key for key in joining if key[0] in _EDGES] or [key for key in joining if key[0] in _COSTS] or joining
    if len(found) != 1:
        names = ", ".join(f"{name}/{size}" for name, size in found)
        raise InputError(f"Any of {names} could be the edges." if found else "There are no facts such as edge(1,2).")
    return found[0]


def _check_rules(rules: list[tuple[int, str]], used: set[str], edge: str, builder: GraphBuilder) -> bool:
    """Returns whether a rule says that edges run both ways."""
    two_way = False
    for line, rule in rules:
        head, implies, _ = rule.partition(":-")
        symmetry = _SYMMETRY.fullmatch("".join(rule.split()))
        two_way |= bool(symmetry and symmetry[1] == edge)
        shows = rule.startswith(("#show", "#minimi", "#maximi", ":~", "["))
        defines = used.intersection(re.findall(r"(\w+)\s*\(", re.sub(r":[^;}]*", "", head)))
        if not symmetry and not shows and (defines or not (implies or "{" in head)):
            raise fault(line, f"{shown(rule)} is no plain fact; ground the program first, as with `gringo --text`")
    if rules:
        builder.notices.append(f"Line {rules[0][0]} is a rule. Rules were skipped ({len(rules):,} in all).")
    return two_way


def _links(
    builder: GraphBuilder, facts: Facts, edges: tuple[str, int], costs: list[tuple[str, int]], two_way: bool
) -> Iterator[Link]:
    """`arc` is one-way, and so is any predicate that holds both ways round for some pair."""
    prices = {key[0]: {row[:2]: row[2] for row in facts[key]} for key in costs}
    if any(len(prices[key[0]]) < len(facts[key]) for key in costs):
        raise InputError("An edge is given two different costs.")
    pairs = {row[:2] for row in facts[edges]}
    directed = not two_way and (edges[0] == "arc" or any(u != v and (v, u) in pairs for u, v in pairs))
    for (u, v, *weight), line in facts[edges].items():
        if two_way and u > v and (v, u, *weight) in facts[edges]:
            continue
        values = {name: price.get((u, v)) or price.get((v, u), "") for name, price in prices.items()}
        values = {"weight" if name.endswith("wt") else name: value for name, value in values.items()}
        ends = builder.vertex(_label(u)), builder.vertex(_label(v))
        yield Link(*ends, values | dict(zip(["weight"], weight, strict=False)), directed, line, two_way)


def _label(term: str) -> str:
    return term[1:-1] if term[0] in "\"'" else term


class _Arguments:
    """Recursive descent over the text between a fact's brackets. Each method returns all that a piece stands for."""

    def __init__(self, text: str, line: int) -> None:
        self._text, self._line = text, line
        self._tokens: list[tuple[str, str, str, str]] = []

    def expanded(self) -> list[tuple[str, ...]]:
        words = self._text.split(",")
        if all(map(_PLAIN.fullmatch, words)):
            return [tuple(map(str.strip, words))]
        self._tokens = [("", "", "", "end"), *reversed(_TOKEN.findall(self._text.rstrip()))]
        return self._pool("end", 0)

    def _pool(self, closing: str, depth: int) -> list[tuple[str, ...]]:
        limits.check_limit(depth, limits.MAX_NESTING, "levels of nesting")
        rows: list[tuple[str, ...]] = []
        while not rows or self._accept(";"):
            terms = [self._term(depth)]
            size = len(terms[0])
            while size <= limits.MAX_IMPLIED and self._accept(","):
                terms.append(self._term(depth))
                size *= len(terms[-1])
            limits.check_limit(len(rows) + size, limits.MAX_IMPLIED, "facts that intervals and pools imply")
            limits.check_limit(size * sum(len(term[-1]) + 1 for term in terms), _MOST_TEXT, "characters in one fact")
            rows += product(*terms)
        if not self._accept(closing):
            raise self._surprise()
        return rows

    def _term(self, depth: int) -> list[str]:
        low, high, word, _ = self._tokens[-1]
        if low or word:
            self._tokens.pop()
        if low:
            if int(high) < int(low):
                raise self._surprise()
            limits.check_limit(int(high) - int(low) + 1, limits.MAX_IMPLIED, "facts that intervals and pools imply")
            return list(map(str, range(int(low), int(high) + 1)))
        if self._accept("("):
            rows = self._pool(")", depth + 1)
            limits.check_limit(len(rows) * len(word), _MOST_TEXT, "characters in one fact")
            return [row[0] if len(row) == 1 and not word else f"{word}({','.join(row)})" for row in rows]
        if not word:
            raise self._surprise()
        return [word]

    def _accept(self, mark: str) -> bool:
        return bool(self._tokens and self._tokens[-1][3] == mark and self._tokens.pop())

    def _surprise(self) -> InputError:
        return fault(self._line, f"{shown(self._text)} is no list of constants; ground the program first")
