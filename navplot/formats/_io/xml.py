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
# Devices pad a file to the end of a block of their disk, which is at most so long.
_LONGEST_PADDING = 4096


class Node:
    """An element. Its `name` is as it was written, and its `tag` is without prefix and in lower case."""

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
        """Return an attribute, whatever its prefix or case, or an empty text."""
        value = self.attributes.get(name)
        if value is None:
            value = next((value for key, value in self.attributes.items() if local(key) == name.lower()), "")
        return value.strip()

    def child(self, tag: str) -> "Node":
        """Return the first child of that name, or an empty node."""
        for child in self.children:
            if child.tag == tag:
                return child
        return _NOTHING

    def without(self, *tags: str) -> "Node":
        """Return a copy that lacks the children of these names."""
        copy = Node(self.name, dict(self.attributes), self.line)
        copy.pieces = self.pieces
        copy.children = [child for child in self.children if child.tag not in tags]
        return copy

    def descendants(self, *tags: str) -> Iterator["Node"]:
        """Yield every element of these names within this one, in the order of the file."""
        for child in self.children:
            if child.tag in tags:
                yield child
            yield from child.descendants(*tags)


@lru_cache(maxsize=1024)
def local(name: str) -> str:
    """Return a name without its prefix, in lower case."""
    return name.rpartition(":")[2].lower()


_NOTHING = Node("", {})


def root_of(start: str) -> str | None:
    """Return the name of the root element if a text is the start of an XML file, and otherwise None."""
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
    """Return the tree of a short text."""
    return next(walk(iter([text]), (), prefixes))


class _TreeBuilder:
    """Builds nodes from expat's events. Those of the `tags`, and the root, go into `closed` and not into a parent."""

    def __init__(self, tags: Collection[str], prefixes: dict[str, str], skipped_lines: int) -> None:
        self._tags = tags
        self._prefixes = prefixes
        self._skipped_lines = skipped_lines
        self._open = [Node("", {})]
        self._open_extensions = 0
        self.closed: list[Node] = []
        self.parser = expat.ParserCreate()
        self.parser.buffer_text = True
        self.parser.StartElementHandler = self._start
        self.parser.EndElementHandler = self._end
        self.parser.CharacterDataHandler = self._characters
        self.parser.StartDoctypeDeclHandler = _doctype

    @property
    def is_inside_an_element(self) -> bool:
        return len(self._open) > 1

    def _note_prefix(self, name: str, attributes: dict[str, str]) -> None:
        prefix, _, rest = name.partition(":")
        if prefix == "xmlns":
            self._prefixes[rest] = self._prefixes.get(rest) or attributes.get(name, "")
        else:
            self._prefixes.setdefault(prefix, "")

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        if len(self._open) > limits.DEEPEST_NESTING:
            raise InputError(f"the XML is nested more than {limits.DEEPEST_NESTING} deep, which no route is")
        node = Node(name, attributes, self.parser.CurrentLineNumber + self._skipped_lines)
        self._open.append(node)
        if node.tag == "extensions":
            self._open_extensions += 1
        for key in (name, *attributes):
            if ":" in key:
                self._note_prefix(key, attributes)

    def _end(self, name: str) -> None:
        node = self._open.pop()
        if node.tag == "extensions":
            self._open_extensions -= 1
        if (node.tag in self._tags and not self._open_extensions) or len(self._open) == 1:
            self.closed.append(node)
        else:
            self._open[-1].children.append(node)

    def _characters(self, piece: str) -> None:
        pieces = self._open[-1].pieces
        if pieces or not piece.isspace():
            pieces.append(piece)


def _ends_in_padding(chunk: str) -> bool:
    """Return whether a text has zeros or end-of-file marks after its last tag, as some devices write."""
    return bool(re.search(r">\s*[\x00\x1a][\x00\x1a\s]*\Z", chunk[-_LONGEST_PADDING:]))


def walk(text: Iterator[str], tags: Collection[str], prefixes: dict[str, str] | None = None) -> Iterator[Node]:
    """Yield each element of these names as it closes, and last the root. It is left out of its parent, to save memory.

    `prefixes` gathers each that is used, with its namespace if the file declares one. An element within an
    extension is left there, whatever its name.
    """
    if prefixes is None:
        prefixes = {}
    # expat allows nothing before the declaration, but files have blank lines there.
    chunk = next(text, "").lstrip("\ufeff")
    skipped_lines = chunk[: len(chunk) - len(chunk.lstrip())].count("\n")
    chunk = chunk.lstrip() or " "
    builder = _TreeBuilder(tags, prefixes, skipped_lines)
    parser = builder.parser
    unfinished_tag = 0
    while True:
        before = parser.CurrentByteIndex
        try:
            parser.Parse(chunk, not chunk)
        except expat.ExpatError as error:
            if builder.is_inside_an_element or not error.lineno or not _ends_in_padding(chunk):
                cause = f"is broken ({expat.ErrorString(error.code)})" if chunk else "is cut off"
                line = error.lineno + skipped_lines
                raise InputError(f"line {line}: the XML {cause}; export the file again") from None
            chunk = ""
        yield from builder.closed
        builder.closed.clear()
        if not chunk:
            return
        if parser.CurrentByteIndex == before:
            unfinished_tag += len(chunk)
        else:
            unfinished_tag = 0
        if unfinished_tag > _LONGEST_TAG:
            raise InputError("one XML tag is many megabytes long, which no route needs")
        chunk = next(text, "")
