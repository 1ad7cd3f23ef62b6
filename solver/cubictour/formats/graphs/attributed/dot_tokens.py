"""The words and marks of Graphviz's DOT language."""

import re

from ....errors import InputError
from ..values import fault, shown

NAME, HTML, END = "name", "html", "the end of the file"

_KEYWORDS = frozenset(("strict", "graph", "digraph", "subgraph", "node", "edge"))
_TOKEN = re.compile(
    r"""(?>(?:\s++|//[^\n]*+|\#[^\n]*+|/\*.*?\*/)*)
    (?: (?P<mark> -- | -> | [][{};,:=+] )
      | (?P<word> -?(?:\.[0-9]++|[0-9]++(?:\.[0-9]*+)?)(?:[eE][+-]?[0-9]++)?(?!\w) | [\w\x80-\U0010ffff]++ )
      | "(?P<string> (?>(?:[^"\\]++|\\.)*) )"
      | (?P<html> < ) | (?P<end> \Z ) | (?P<stray> . ) )""",
    re.X | re.S,
)


class Tokens:
    """A cursor. `kind` is NAME, HTML, END, or the keyword or mark itself; `value` is the text of a name."""

    def __init__(self, text: str, position: int) -> None:
        self._text = text
        self._position = self._counted = position
        self.line = text.count("\n", 0, position) + 1
        self.kind = self.value = ""
        self._advance()

    def accept(self, *kinds: str) -> bool:
        """Step over the token if it is of one of these kinds."""
        found = self.kind in kinds
        if found:
            self._advance()
        return found

    def expect(self, kind: str) -> None:
        if not self.accept(kind):
            raise self.surprise(repr(kind))

    @property
    def at_name(self) -> bool:
        return self.kind in (NAME, HTML)

    def name(self) -> str:
        """Take an identifier of any of the four kinds, joining strings at a plus."""
        parts: list[str] = []
        while not parts or self.accept("+"):
            if not self.at_name:
                raise self.surprise("a name")
            parts.append(self.value)
            self._advance()
        return "".join(parts)

    def surprise(self, wanted: str) -> InputError:
        return fault(self.line, f"{wanted} should come here, not {END if self.kind == END else shown(self.value)}")

    def _advance(self) -> None:
        token = _TOKEN.match(self._text, self._position)
        assert token is not None and token.lastgroup is not None
        group, self.value, self._position = token.lastgroup, token[token.lastgroup], token.end()
        self.line += self._text.count("\n", self._counted, token.start(group))
        self._counted = token.start(group)
        if group == "stray":
            cause = {'"': "a string is never closed", "/": "a comment is never closed"}
            raise fault(self.line, cause.get(self.value, f"{shown(self.value)} is not DOT; put names in quotes"))
        if group == "string":
            self.kind, self.value = NAME, re.sub(r'(\\\\)|\\(")|\\\n', r"\1\2", self.value)
        elif group == "html":
            self.kind, self.value = HTML, self._html()
        elif group == "mark" or self.value.lower() in _KEYWORDS:
            self.kind = self.value.lower()
        else:
            self.kind = END if group == "end" else NAME

    def _html(self) -> str:
        """The text of an HTML string, without its tags."""
        depth = 1
        for bracket in re.compile("[<>]").finditer(self._text, self._position):
            depth += 1 if bracket[0] == "<" else -1
            if depth == 0:
                markup, self._position = self._text[self._position : bracket.start()], bracket.end()
                return " ".join(re.sub(r"<[^<>]*+>", " ", markup).split())
        raise fault(self.line, "an HTML string is never closed")
