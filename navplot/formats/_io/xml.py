"""XML as a stream of small trees, with no entity expanded and nothing fetched.

Names are compared without namespace or case, since devices get both wrong.
"""

import re
from collections.abc import Collection, Iterator
from functools import lru_cache
from typing import NoReturn, TextIO
from xml.parsers import expat

from navplot._core import limits
from navplot.errors import InputError

_CHUNK = 1 << 18
# The parser reads an unfinished tag again with every chunk, which would take quadratic time.
_LONGEST_TAG = 1 << 24


class Node:
    __slots__ = ("attributes", "children", "line", "pieces", "tag")

    def __init__(self, tag: str, attributes: dict[str, str], line: int) -> None:
        self.tag, self.attributes, self.line = tag, attributes, line
        self.children: list[Node] = []
        self.pieces: list[str] = []

    @property
    def text(self) -> str:
        return "".join(self.pieces).strip()

    def get(self, name: str) -> str:
        """An attribute, or nothing."""
        value = self.attributes.get(name)
        if value is None:
            value = next((value for key, value in self.attributes.items() if _local(key) == name.lower()), "")
        return value.strip()

    def child(self, tag: str) -> "Node":
        """The first child of that name, or an empty node."""
        for child in self.children:
            if child.tag == tag:
                return child
        return _NOTHING

    def descendants(self, *tags: str) -> Iterator["Node"]:
        for child in self.children:
            if child.tag in tags:
                yield child
            yield from child.descendants(*tags)


_NOTHING = Node("", {}, 0)


@lru_cache(maxsize=1024)
def _local(name: str) -> str:
    return name.rpartition(":")[2].lower()


def root_of(start: str) -> str | None:
    """The name of the root element, if this is the start of an XML file."""
    if not start.lstrip().startswith("<"):
        return None
    root = re.search(r"<([A-Za-z_][\w:.-]*)", re.sub(r"<!--.*?(?:-->|\Z)", "", start, flags=re.S))
    return _local(root[1]) if root else ""


def refuse_entities(*_: object) -> NoReturn:
    raise InputError("the XML has a DOCTYPE that declares or fetches entities, which navplot refuses; remove it")


def _doctype(name: str, system: str | None, public: str | None, internal: bool) -> None:
    if system or public or internal:
        refuse_entities()


def walk(text: TextIO, tags: Collection[str]) -> Iterator[Node]:
    """Each element of these names as it closes. It is taken out of its parent, so memory stays small."""
    parser = expat.ParserCreate()
    parser.buffer_text = True
    stack = [Node("", {}, 0)]
    closed: list[Node] = []
    chunk = text.read(_CHUNK).lstrip("\ufeff")
    skipped = chunk[: len(chunk) - len(chunk.lstrip())].count("\n")

    def start(name: str, attributes: dict[str, str]) -> None:
        if len(stack) > limits.DEEPEST_NESTING:
            raise InputError(f"the XML is nested more than {limits.DEEPEST_NESTING} deep, which no route is")
        stack.append(Node(_local(name), attributes, parser.CurrentLineNumber + skipped))

    def end(name: str) -> None:
        node = stack.pop()
        if node.children:
            node.pieces.clear()
        (closed if node.tag in tags else stack[-1].children).append(node)

    def characters(piece: str) -> None:
        if stack[-1].pieces or not piece.isspace():
            stack[-1].pieces.append(piece)

    parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = start, end, characters
    parser.StartDoctypeDeclHandler = _doctype
    chunk, stalled = chunk.lstrip(), 0
    while True:
        before = parser.CurrentByteIndex
        try:
            parser.Parse(chunk, not chunk)
        except expat.ExpatError as error:
            # Some devices pad the file after its last tag.
            if len(stack) > 1 or not error.lineno or not re.search(r">\s*[\x00\x1a][\x00\x1a\s]*\Z", chunk[-4096:]):
                cause = f"is broken ({expat.ErrorString(error.code)})" if chunk else "is cut off"
                raise InputError(f"line {error.lineno + skipped}: the XML {cause}; export the file again") from None
            chunk = ""
        yield from closed
        closed.clear()
        if not chunk:
            return
        stalled = stalled + len(chunk) if parser.CurrentByteIndex == before else 0
        if stalled > _LONGEST_TAG:
            raise InputError("one XML tag is many megabytes long, which no route needs")
        chunk = text.read(_CHUNK)
