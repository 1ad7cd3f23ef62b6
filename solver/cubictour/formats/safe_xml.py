"""XML without its dangers: no entity is defined or expanded, nothing else is fetched, and nesting is limited.

Tags lose their namespace prefix unless `prefixes` is asked for; attribute names stay as written.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from xml.parsers import expat

from ..errors import InputError
from . import limits
from .text import to_utf8


@dataclass(slots=True)
class Element:
    """An element with its tag and attribute names in lower case."""

    tag: str
    attributes: dict[str, str]
    line: int
    text: str = ""
    children: list["Element"] = field(default_factory=list)

    def named(self, tag: str) -> Iterator["Element"]:
        """The children with this tag."""
        return (child for child in self.children if child.tag == tag)

    def find(self, tag: str) -> "Element | None":
        """The first descendant with this tag."""
        for child in self.children:
            if found := (child if child.tag == tag else child.find(tag)):
                return found
        return None


def walk_xml(
    data: bytes,
    start: Callable[[str, dict[str, str], int], object],
    end: Callable[[str], object] | None = None,
    text: Callable[[str], object] | None = None,
    notices: list[str] | None = None,
    *,
    prefixes: bool = False,
) -> None:
    """Call `start(tag, attributes, line)`, `text(characters)` and `end(tag)` in document order, keeping nothing."""
    parser = expat.ParserCreate("utf-8")
    content = to_utf8(data, notices)
    document = content.lstrip()
    skipped = content.count(b"\n", 0, len(content) - len(document))
    depth = 0

    def enter(tag: str, attributes: dict[str, str]) -> None:
        nonlocal depth
        depth += 1
        if depth > limits.MAX_NESTING:
            limits.check_limit(depth, limits.MAX_NESTING, "levels of nesting")
        start(tag if prefixes else tag.rpartition(":")[2], attributes, parser.CurrentLineNumber + skipped)

    def leave(tag: str) -> None:
        nonlocal depth
        depth -= 1
        if end:
            end(tag if prefixes else tag.rpartition(":")[2])

    def refuse_entity(name: str, *_: object) -> None:
        line = parser.CurrentLineNumber + skipped
        raise InputError(f"Line {line}: the XML uses an entity of its own, {name[:40]!r}; those are never expanded.")

    parser.buffer_text = True
    parser.specified_attributes = True
    parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = enter, leave, text
    parser.EntityDeclHandler = parser.SkippedEntityHandler = refuse_entity
    try:
        parser.Parse(document, True)
    except expat.ExpatError as error:
        cause = expat.ErrorString(error.code)
        raise InputError(f"Line {error.lineno + skipped}: the XML is malformed or cut short ({cause}).") from None


def parse_xml(data: bytes, notices: list[str] | None = None) -> Element:
    """The root of the whole tree."""
    path = [Element("", {}, 0)]
    pieces: list[list[str]] = [[]]

    def start(tag: str, attributes: dict[str, str], line: int) -> None:
        element = Element(tag.lower(), {name.lower(): value for name, value in attributes.items()}, line)
        path[-1].children.append(element)
        path.append(element)
        pieces.append([])

    def end(_: str) -> None:
        text = "".join(pieces.pop())
        element = path.pop()
        element.text = "" if element.children and text.isspace() else text

    walk_xml(data, start, end, lambda characters: pieces[-1].append(characters), notices)
    return path[0].children[0]
