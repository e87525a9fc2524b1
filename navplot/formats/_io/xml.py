"""XML as a stream of small trees, with no entity expanded and nothing fetched.

Names are compared without namespace or case, since devices get both wrong.
"""

import re
from collections.abc import Collection, Iterator
from functools import lru_cache
from typing import NoReturn
from xml.parsers import expat

from navplot._core import limits
from navplot.errors import InputError

# The parser reads an unfinished tag again with every chunk, which would take quadratic time.
_LONGEST_TAG = 1 << 24


class Node:
    """`name` is as it was written, and `tag` is without prefix, in lower case."""

    __slots__ = ("attributes", "children", "line", "name", "pieces", "tag")

    def __init__(self, name: str, attributes: dict[str, str], line: int = 0) -> None:
        self.name = name
        self.tag = local(name)
        self.attributes = attributes
        self.line = line
        self.children: list[Node] = []
        self.pieces: list[str] = []

    @property
    def text(self) -> str:
        return "".join(self.pieces).strip()

    def get(self, name: str) -> str:
        """An attribute, or nothing."""
        value = self.attributes.get(name)
        if value is None:
            value = next((value for key, value in self.attributes.items() if local(key) == name.lower()), "")
        return value.strip()

    def child(self, tag: str) -> "Node":
        """The first child of that name, or an empty node."""
        for child in self.children:
            if child.tag == tag:
                return child
        return _NOTHING

    def without(self, *tags: str) -> "Node":
        """A copy that lacks the children of these names."""
        copy = Node(self.name, dict(self.attributes), self.line)
        copy.pieces = self.pieces
        copy.children = [child for child in self.children if child.tag not in tags]
        return copy

    def descendants(self, *tags: str) -> Iterator["Node"]:
        for child in self.children:
            if child.tag in tags:
                yield child
            yield from child.descendants(*tags)


@lru_cache(maxsize=1024)
def local(name: str) -> str:
    return name.rpartition(":")[2].lower()


_NOTHING = Node("", {})


def root_of(start: str) -> str | None:
    """The name of the root element, if this is the start of an XML file."""
    if not start.lstrip().startswith("<"):
        return None
    root = re.search(r"<([A-Za-z_][\w:.-]*)", re.sub(r"<!--.*?(?:-->|\Z)", "", start, flags=re.S))
    return local(root[1]) if root else ""


def refuse_entities(*_: object) -> NoReturn:
    raise InputError("the XML has a DOCTYPE that declares or fetches entities, which navplot refuses; remove it")


def _doctype(name: str, system: str | None, public: str | None, internal: bool) -> None:
    if system or public or internal:
        refuse_entities()


def parsed(text: str, prefixes: dict[str, str] | None = None) -> Node:
    """The tree of a short text."""
    return next(walk(iter([text]), (), prefixes))


def walk(text: Iterator[str], tags: Collection[str], prefixes: dict[str, str] | None = None) -> Iterator[Node]:
    """Each element of these names as it closes, and last the root. It is taken out of its parent, to spare memory.

    `prefixes` gathers each that is used, with its namespace if the file declares one. An element within an
    extension is left there, whatever its name.
    """
    if prefixes is None:
        prefixes = {}
    foreign = 0
    parser = expat.ParserCreate()
    parser.buffer_text = True
    stack = [Node("", {})]
    closed: list[Node] = []
    chunk = next(text, "").lstrip("\ufeff")
    skipped = chunk[: len(chunk) - len(chunk.lstrip())].count("\n")

    def start(name: str, attributes: dict[str, str]) -> None:
        nonlocal foreign
        if len(stack) > limits.DEEPEST_NESTING:
            raise InputError(f"the XML is nested more than {limits.DEEPEST_NESTING} deep, which no route is")
        stack.append(node := Node(name, attributes, parser.CurrentLineNumber + skipped))
        foreign += node.tag == "extensions"
        for key in (name, *attributes):
            if ":" in key:
                prefix, _, rest = key.partition(":")
                prefix, namespace = (rest, attributes.get(key, "")) if prefix == "xmlns" else (prefix, "")
                prefixes[prefix] = prefixes.get(prefix) or namespace

    def end(name: str) -> None:
        nonlocal foreign
        node = stack.pop()
        foreign -= node.tag == "extensions"
        (closed if (node.tag in tags and not foreign) or len(stack) == 1 else stack[-1].children).append(node)

    def characters(piece: str) -> None:
        if stack[-1].pieces or not piece.isspace():
            stack[-1].pieces.append(piece)

    parser.StartElementHandler = start
    parser.EndElementHandler = end
    parser.CharacterDataHandler = characters
    parser.StartDoctypeDeclHandler = _doctype
    chunk = chunk.lstrip() or " "
    stalled = 0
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
        chunk = next(text, "")
