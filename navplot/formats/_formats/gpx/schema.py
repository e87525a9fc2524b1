"""What the GPX 1.1 schema allows, and putting an element's children where it has room for them."""

import itertools
import re
from datetime import datetime
from functools import lru_cache

from navplot.errors import InputError
from navplot.formats._io.xml import Node, parsed
from navplot.formats._io.xml_writer import element, markup

GPX = "http://www.topografix.com/GPX/1/"
# The text between two tags; and a table that makes all digits alike, so that values of one shape share a template.
_VALUE = re.compile(r">(\s*[^<\s][^<]*)")
_AS_NINES = str.maketrans("012345678", "9" * 9)
_ANY = r"(?s).*"
_DECIMAL = r"[-+]?[0-9]{1,9}(\.[0-9]{0,15})?"
_WHOLE = r"[0-9]{1,18}"
_TIME = r"[0-9]{4}-[0-9]{2}-[0-9]{2}T[0-9]{2}:[0-9]{2}:[0-9]{2}(\.[0-9]+)?(Z|[-+](0[0-9]|1[0-3]):[0-5][0-9]|[-+]14:00)?"
# The schema's children of each element, in its order, and the text that each may have.
OF_POINT = {
    "ele": _DECIMAL,
    "time": _TIME,
    "magvar": r"(3[0-5]|[0-2]?[0-9])?[0-9](\.[0-9]*)?",
    "geoidheight": _DECIMAL,
}
OF_POINT |= dict.fromkeys(("name", "cmt", "desc", "src", "link", "sym", "type"), _ANY)
OF_POINT |= {"fix": "none|2d|3d|dgps|pps", "sat": _WHOLE}
OF_POINT |= dict.fromkeys(("hdop", "vdop", "pdop", "ageofdgpsdata"), _DECIMAL) | {"dgpsid": r"[0-9]{1,3}"}
OF_ROUTE = dict.fromkeys(("name", "cmt", "desc", "src", "link"), _ANY) | {"number": _WHOLE, "type": _ANY}
OF_METADATA = dict.fromkeys(("name", "desc", "author", "copyright", "link"), _ANY)
OF_METADATA |= {"time": _TIME, "keywords": _ANY, "bounds": ""}
# A web address. A validator refuses one with a stray %, with brackets or two #, or with a colon but no scheme.
_ADDRESS = r"(?:[A-Za-z][-+.A-Za-z0-9]*:(?!//[^/?#]*:[0-9]*[^0-9/?#])|(?![^/?#]*:))" + "#?".join(
    [r"(?:[^%#\[\]]|%[0-9A-Fa-f]{2})*+"] * 2
)
_LATITUDE = r"[-+]?(90(\.0*)?|[0-8]?[0-9](\.[0-9]{0,15})?)"
_LONGITUDE = r"-180(\.0*)?|[-+]?(1[0-7]|0?[0-9])?[0-9](\.[0-9]{0,15})?"
# The attributes of the elements that have any, all of which are needed; and the children that an element may have.
_ATTRIBUTES = {
    "link": {"href": _ADDRESS},
    "copyright": {"author": _ANY},
    "email": {"id": _ANY, "domain": _ANY},
    "bounds": {"minlat": _LATITUDE, "minlon": _LONGITUDE, "maxlat": _LATITUDE, "maxlon": _LONGITUDE},
}
_PARTS = {
    "link": {"text": _ANY, "type": _ANY},
    "author": {"name": _ANY, "email": "", "link": ""},
    "copyright": {"year": "(?!0000)[0-9]{4}", "license": _ADDRESS},
}


def _is_in_the_calendar(text: str) -> bool:
    try:
        datetime.fromisoformat(text)
    except ValueError:
        return False
    return True


def _fits(child: Node, order: dict[str, str]) -> bool:
    """Return whether the schema allows a child as it is. `order` has the texts that each child may hold."""
    if child.tag not in order or not re.fullmatch(order[child.tag], child.text):
        return False
    if child.tag == "time" and not _is_in_the_calendar(child.text):
        return False
    attributes = _ATTRIBUTES.get(child.tag, {})
    if child.attributes.keys() != attributes.keys():
        return False
    if not all(re.fullmatch(attributes[key], text) for key, text in child.attributes.items()):
        return False
    parts = _PARTS.get(child.tag, {})
    names = [own.name for own in child.children]
    if (parts and child.text) or names != [name for name in parts if name in names]:
        return False
    return all(_fits(own, parts) for own in child.children)


def _foreign(node: Node) -> Node:
    """Return a node in another namespace, as an extension must be. Most that have none are GPX 1.0's, like `speed`."""
    if ":" not in node.name and node.attributes.get("xmlns", GPX + "1") == GPX + "1":
        node = node.without()
        node.attributes["xmlns"] = GPX + "0"
    return node


def arranged(node: Node, order: dict[str, str], *own: Node | None, like: Node | None = None) -> Node:
    """Return a node with its children in the schema's order. Those that do not fit become extensions, before our `own`.

    Whether a child fits is judged by its counterpart in `like`, if that is given.
    """
    fitting: dict[str, list[Node]] = {tag: [] for tag in order}
    others = []
    for child, judged in zip(node.children, (like or node).children, strict=True):
        if child.tag == "extensions":
            others += child.children
        elif _fits(judged, order) and (child.tag == "link" or not fitting[child.tag]):
            fitting[child.tag].append(element(child.tag, child.text or None, *child.children, **child.attributes))
        else:
            others.append(child)
    extensions = [*map(_foreign, others), *filter(None, own)]
    children = [child for children in fitting.values() for child in children]
    return element(node.tag, *children, element("extensions", *extensions) if extensions else None)


@lru_cache(maxsize=4096)
def _template(shape: tuple[str, ...], values: str) -> str | None:
    """Return the children arranged, as a format string with a numbered field for each text; or None if they are no XML.

    `shape` is their markup, cut where the texts were. Whether a text fits is judged by `values`, which NUL parts.
    """

    def node(texts: list[str]) -> Node:
        pairs = itertools.zip_longest(shape, (">" + text for text in texts), fillvalue="")
        return parsed(f"<a>{''.join(map(''.join, pairs))}</a>")

    try:
        real = node(values.split("\0") if values else [])
        # Two private characters stand for the braces until any real ones have been doubled.
        numbered = node([f"\ue000{slot}\ue001" for slot in range(len(shape) - 1)])
    except InputError:
        return None
    text = "".join(markup(child, 4) for child in arranged(numbered, OF_POINT, like=real).children)
    return "\n" + text.translate(str.maketrans({"{": "{{", "}": "}}", "\ue000": "{", "\ue001": "}"})) + "      "


def arranged_text(children: str) -> str | None:
    """Return a track point's other children as `arranged` has them, without parsing each; or None if that cannot be."""
    if "magvar" in children or "&" in children or "\ue000" in children:  # Their digits matter.
        return None
    parts = _VALUE.split(children)
    template = _template(tuple(parts[::2]), "\0".join(parts[1::2]).translate(_AS_NINES))
    return template and template.format(*parts[1::2])
