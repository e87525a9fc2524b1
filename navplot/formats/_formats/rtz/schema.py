"""What the RTZ schemas allow, and making a tree keep to one of them."""

import math
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial

from navplot._core.instants import to_moment
from navplot.errors import InputError
from navplot.formats._io import literals
from navplot.formats._io.xml import Node
from navplot.formats._io.xml_writer import decimal, element, respelled
from navplot.notation import iso_time

# From a value's text to the form that the schema wants; None if there is none.
_Kind = Callable[[str], str | None]
# Not far beyond this a number is written with an exponent, which xsd:decimal does not allow.
_LARGEST_DECIMAL = 1e15
# So many characters of a value that does not fit are enough to find it by.
_LONGEST_MISFIT = 20


def _decimal(text: str, least: float = 0, below: float = math.inf) -> str | None:
    value = literals.number(text, "value")
    if least <= value < min(below, _LARGEST_DECIMAL):
        return respelled(text, decimal(value), float)
    return None


def _whole(text: str, signed: bool = False) -> str | None:
    digits = text.removeprefix("-") if signed else text
    if re.fullmatch("[0-9]{1,18}", digits):
        return text
    return None


def _moment(text: str) -> str | None:
    moment = to_moment(literals.seconds(text))
    if moment is None:
        return None
    if re.fullmatch(r"[-0-9]{10}T[0-9:]{8}(\.[0-9]+)?(Z|[-+](0.|1[0-3]):[0-5].)?", text):
        return text
    return iso_time(moment)


def _duration(text: str) -> str:
    total_s = literals.duration_seconds(text)
    if re.fullmatch("P.*[DHMS]", text):
        return text
    return literals.iso_duration(total_s)


def as_clock(text: str) -> str | None:
    """Return a length of time as a time of day, as version 1.0 holds it; or None for a day or more."""
    minutes, seconds = divmod(literals.duration_seconds(text), 60)
    if minutes < 24 * 60:
        return f"{minutes // 60:02.0f}:{minutes % 60:02.0f}:{seconds:09.6f}".removesuffix(".000000")
    return None


def _all(kind: _Kind, names: str) -> dict[str, _Kind]:
    """Return one kind for each of the names, which have spaces between."""
    return dict.fromkeys(names.split(), kind)


def _attributes(version: str) -> dict[str, dict[str, _Kind]]:
    """Return the kind of each attribute that a version allows, by the tag of its element."""
    old = version == "1.0"
    signed = partial(_decimal, least=-math.inf)
    # A turn's radius is below 10 NM in version 1.0, and up to 5 NM since.
    radius = _all(partial(_decimal, below=10 if old else math.nextafter(5, 6)), "radius")
    return {
        "routeinfo": _all(str, "routeName routeAuthor routeStatus vesselName vesselVoyage optimizationMethod")
        | _all(_moment, "validityPeriodStart validityPeriodStop")
        | _all(_whole, "vesselMMSI vesselIMO vesselDisplacement vesselCargo vesselMaxRoll")
        | _all(_decimal, "vesselGM vesselMaxWave vesselMaxWind vesselSpeedMax vesselServiceMin vesselServiceMax")
        | _all(_decimal if old else str, "routeChangesHistory"),
        "defaultwaypoint": radius,
        "waypoint": _all(_whole, "id revision") | _all(str, "name") | radius,
        "position": _all(str, "lat lon"),
        "leg": _all(partial(_decimal, below=10), "starboardXTD portsideXTD")
        | _all(_decimal, "safetyContour safetyDepth speedMin speedMax draughtForward draughtAft")
        | _all(_decimal, "staticUKC dynamicUKC masthead")
        | _all(str.capitalize, "geometryType")
        | _all(str, "legReport legInfo legNote1 legNote2"),
        "schedule": _all(_whole, "id") | _all(str, "name"),
        "scheduleelement": _all(_whole, "waypointId rpm")
        | _all(_moment, "etd eta")
        | _all(as_clock if old else _duration, "etdWindowBefore etdWindowAfter etaWindowBefore etaWindowAfter stay")
        | _all(_decimal, "speed speedWindow windSpeed currentSpeed windLoss waveLoss totalLoss")
        | _all(partial(_decimal, below=360), "windDirection currentDirection")
        | _all(partial(_whole, signed=True), "pitch")
        | _all(signed, "fuel relFuelSave absFuelSace" if old else "fuel relFuelSave absFuelSave")
        | _all(str, "Note"),
    }


# The children of each element in the schema's order, and those of which there may be several.
_CHILDREN = {
    "route": ("routeInfo", "waypoints", "schedules"),
    "waypoints": ("defaultWaypoint", "waypoint"),
    "defaultwaypoint": ("leg",),
    "waypoint": ("position", "leg"),
    "schedules": ("schedule",),
    "schedule": ("manual", "calculated"),
    "manual": ("scheduleElement",),
    "calculated": ("scheduleElement",),
}
_MANY = ("waypoint", "schedule", "scheduleElement")
# Version 1.0 misspells two names.
_OLD_NAMES = {"scheduleElement": "sheduleElement", "absFuelSave": "absFuelSace"}


def _key(name: str) -> str:
    """Return a name as it is compared: in lower case, and spelled as since version 1.1."""
    return next((new for new, old in _OLD_NAMES.items() if old.lower() == name.lower()), name).lower()


class Schema:
    """Fits trees to the schema of one `version`. `misfits` names each value for which that has no room."""

    def __init__(self, version: str) -> None:
        self.version = version
        self.misfits = dict[str, None]()
        self._kinds = {
            tag: {_key(name): (name, kind) for name, kind in kinds.items()}
            for tag, kinds in _attributes(version).items()
        }

    def _fitted_attributes(self, node: Node, tag: str) -> Iterator[tuple[str, str]]:
        """Yield the attributes that the schema allows, as it spells them. The others go among the misfits."""
        for key, text in node.attributes.items():
            name, kind = self._kinds.get(tag, {}).get(_key(key), (key, None))
            fitted = None
            if kind is str:
                fitted = text
            elif kind:
                with suppress(InputError):
                    fitted = kind(text.strip()) or None
            if fitted is not None:
                yield name, fitted
            elif text.strip() and not key.startswith("xmlns") and tag != "route":
                self.misfits[f"{key}={text[:_LONGEST_MISFIT]}"] = None

    def _extension(self, node: Node) -> Node:
        """Return a node as an extension. Since version 1.1 that needs a manufacturer and a name, or else is wrapped."""
        named = all(re.fullmatch(".*[0-9a-zA-Z].*", node.attributes.get(key, "")) for key in ("manufacturer", "name"))
        if self.version != "1.0" and not (node.tag == "extension" and named and not node.text):
            return element("extension", node, manufacturer="unknown", name="carried")
        if node.tag != "extension":
            return node
        attributes = {key: value for key, value in node.attributes.items() if key != "xmlns"}
        if not attributes.get("version"):
            attributes.pop("version", None)
        return element("extension", *node.pieces, *node.children, **attributes)

    def fitted(self, node: Node, name: str) -> Node:
        """Return a node under that name, as the schema wants it. What it does not know goes among the extensions."""
        tag = name.lower()
        children = []
        others = list(node.children)
        for wanted in _CHILDREN.get(tag, ()):
            matching = [child for child in others if _key(child.tag) == wanted.lower()]
            if wanted not in _MANY:
                matching = matching[:1]
            taken = set(map(id, matching))
            others = [child for child in others if id(child) not in taken]
            fitted = (self.fitted(child, wanted) for child in matching)
            children += [child for child in fitted if child.children or wanted != "manual"]
        extensions = [own for child in others for own in (child.children if child.tag == "extensions" else [child])]
        if extensions and (tag == "position" or (tag, self.version) == ("leg", "1.0")):
            self.misfits[f"the extensions of a {tag}"] = None
        elif extensions:
            children.append(element("extensions", *map(self._extension, extensions)))
        if self.version == "1.0":
            name = _OLD_NAMES.get(name, name)
        return element(name, *children, **dict(self._fitted_attributes(node, tag)))
