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


def _decimal(text: str, least: float = 0, below: float = math.inf) -> str | None:
    value = literals.number(text, "value")
    if least <= value < min(below, 1e15):
        return respelled(text, decimal(value), float)
    return None


def _whole(text: str, signed: bool = False) -> str | None:
    if re.fullmatch("-?" * signed + "[0-9]{1,18}", text):
        return text
    return None


def _moment(text: str) -> str | None:
    moment = to_moment(literals.seconds(text))
    if moment is None:
        return None
    if re.fullmatch(r"[-0-9]{10}T[0-9:]{8}(\.[0-9]+)?(Z|[-+]..:..)?", text):
        return text
    return iso_time(moment)


def _duration(text: str) -> str:
    total_s = literals.duration_seconds(text)
    if re.fullmatch("P.*[DHMS]", text):
        return text
    return literals.iso_duration(total_s)


def as_clock(text: str) -> str | None:
    """Version 1.0 holds a length of time as a time of day, so none of a day or more."""
    minutes, seconds = divmod(literals.duration_seconds(text), 60)
    if minutes < 1440:
        return f"{minutes // 60:02.0f}:{minutes % 60:02.0f}:{seconds:09.6f}".removesuffix(".000000")
    return None


def _all(kind: _Kind, names: str) -> dict[str, _Kind]:
    return dict.fromkeys(names.split(), kind)


def _attributes(version: str) -> dict[str, dict[str, _Kind]]:
    old = version == "1.0"
    signed = partial(_decimal, least=-math.inf)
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
    return next((new for new, old in _OLD_NAMES.items() if old.lower() == name.lower()), name).lower()


class Schema:
    """`misfits` names each value for which the schema has no room."""

    def __init__(self, version: str) -> None:
        self.version = version
        self.misfits = dict[str, None]()
        self._kinds = {
            tag: {_key(name): (name, kind) for name, kind in kinds.items()}
            for tag, kinds in _attributes(version).items()
        }

    def _fitted_attributes(self, node: Node, tag: str) -> Iterator[tuple[str, str]]:
        for key, text in node.attributes.items():
            name, kind = self._kinds.get(tag, {}).get(_key(key), (key, None))
            fitted = None
            with suppress(InputError):
                fitted = kind and (text if kind is str else kind(text.strip()) or None)
            if fitted is not None:
                yield name, fitted
            elif text.strip() and not key.startswith("xmlns") and tag != "route":
                self.misfits[f"{key}={text[:20]}"] = None

    def _extension(self, node: Node) -> Node:
        named = all(re.fullmatch(".*[0-9a-zA-Z].*", node.attributes.get(key, "")) for key in ("manufacturer", "name"))
        if self.version == "1.0" or (node.tag == "extension" and named and not node.text):
            own = {
                key: value for key, value in node.attributes.items() if key != "xmlns" and (value or key != "version")
            }
            if node.tag == "extension":
                return element("extension", *node.pieces, *node.children, **own)
            return node
        return element("extension", node, manufacturer="unknown", name="carried")

    def fitted(self, node: Node, name: str) -> Node:
        """The node under that name. What the schema does not know goes among its extensions."""
        tag = name.lower()
        children = []
        others = list(node.children)
        for wanted in _CHILDREN.get(tag, ()):
            found = [child for child in others if _key(child.tag) == wanted.lower()][: None if wanted in _MANY else 1]
            taken = set(map(id, found))
            others = [child for child in others if id(child) not in taken]
            fitted = (self.fitted(child, wanted) for child in found)
            children += [child for child in fitted if child.children or wanted != "manual"]
        extensions = [own for child in others for own in (child.children if child.tag == "extensions" else [child])]
        if extensions and (tag == "position" or (tag, self.version) == ("leg", "1.0")):
            self.misfits[f"the extensions of a {tag}"] = None
        elif extensions:
            children.append(element("extensions", *map(self._extension, extensions)))
        if self.version == "1.0":
            name = _OLD_NAMES.get(name, name)
        return element(name, *children, **dict(self._fitted_attributes(node, tag)))
