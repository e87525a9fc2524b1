"""XML as text. Names are written as they stand, so that what a file held can go back into one unchanged."""

import re
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress

import numpy as np

from navplot._core.arrays import Floats
from navplot._core.decimals import as_texts
from navplot.errors import InputError
from navplot.formats._io.xml import Node

_FORBIDDEN = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_IN_TEXT = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", "\r": "&#13;"})
_IN_ATTRIBUTE = _IN_TEXT | str.maketrans({'"': "&quot;", "\n": "&#10;", "\t": "&#9;"})
# Promised to stay: files that were written with it must open in every later release.
NAVPLOT = "urn:navplot:1"
DECLARATION = "<?xml version='1.0' encoding='UTF-8'?>\n"
# For files that use a prefix without declaring it.
_USUAL = {
    "opencpn": "http://www.opencpn.org",
    "gpxx": "http://www.garmin.com/xmlschemas/GpxExtensions/v3",
    "gx": "http://www.google.com/kml/ext/2.2",
    "xsi": "http://www.w3.org/2001/XMLSchema-instance",
}
# Below this, Python's own text for a number may have an exponent, or too many digits.
_LEAST_PLAIN = 0.1


def storable(text: str) -> str:
    """Return a text with a replacement mark for each character that XML has no way to hold."""
    return _FORBIDDEN.sub("\ufffd", text)


def decimal(value: float) -> str:
    """Return the shortest text that reads back as the value.

    xsd:decimal has no exponent, and a validator need take only 18 digits.
    """
    if abs(value) >= _LEAST_PLAIN:
        return repr(float(value))
    return np.format_float_positional(value, precision=17, trim="0")


def west_of_180(lon: float) -> float:
    """Return a longitude as the schemas of GPX and RTZ allow it: −180, but not 180."""
    return -180.0 if lon == 180 else lon


def decimals(values: Floats) -> list[str]:
    """Return each value as `decimal` writes it, and nothing for NaN."""
    texts = as_texts(values, "")
    for index in np.flatnonzero(abs(values) < _LEAST_PLAIN).tolist():
        texts[index] = decimal(values[index])
    return texts


def respelled(old: str | None, new: str | None, parse: Callable[[str], float]) -> str | None:
    """Return a file's own `old` spelling of a value if it means the same as the `new` one, and otherwise the new."""
    with suppress(InputError, ValueError):
        if old and new and re.fullmatch(r"[-+0-9.PTDHMS:]{1,21}|[-0-9]+T[-+0-9.:Z]+", old) and parse(old) == parse(new):
            return old
    return new


def element(name: str, /, *content: "Node | str | None", **attributes: str | None) -> Node:
    """Return an element with this text, these children and these attributes. Whatever is None is left out."""
    node = Node(name, {key: value for key, value in attributes.items() if value is not None})
    node.pieces = [piece for piece in content if isinstance(piece, str)]
    node.children = [child for child in content if isinstance(child, Node)]
    return node


def leaf(name: str, text: str | None) -> Node | None:
    """Return an element with a text, or None if there is no text."""
    return element(name, text) if text else None


def declarations(prefixes: Mapping[str, str], own: Iterable[str] = ()) -> dict[str, str]:
    """Return the root's attributes that declare a file's prefixes, and the writer's `own`."""
    attributes = {}
    for prefix in (*own, *prefixes):
        if prefix == "navplot":
            attributes["xmlns:navplot"] = NAVPLOT
        elif prefix != "xml":
            attributes[f"xmlns:{prefix}"] = prefixes.get(prefix) or _USUAL.get(prefix, f"{NAVPLOT}:undeclared")
    return attributes


def opening(node: Node, depth: int) -> str:
    """Return a node's start tag, indented to that depth."""
    attributes = "".join(f' {key}="{storable(text).translate(_IN_ATTRIBUTE)}"' for key, text in node.attributes.items())
    return f"{'  ' * depth}<{node.name}{attributes}>"


def markup(node: Node, depth: int = 0, *, unclosed: bool = False) -> str:
    """Return a node as indented lines. If it is left `unclosed`, the caller writes more children and the end tag."""
    start = opening(node, depth) + storable("".join(node.pieces)).translate(_IN_TEXT)
    if node.children or unclosed:
        start += "\n" + "".join(markup(child, depth + 1) for child in node.children)
        if unclosed:
            return start
        return f"{start}{'  ' * depth}</{node.name}>\n"
    if node.pieces:
        return f"{start}</{node.name}>\n"
    return start[:-1] + "/>\n"
