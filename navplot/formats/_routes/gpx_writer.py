"""Writing GPX 1.1. What a GPX file held goes back where the schema has room for it, and else among the extensions."""

import math
import re
from collections.abc import Iterator
from typing import IO

import numpy as np

from navplot._core.instants import to_seconds
from navplot.formats._io import bulk, literals
from navplot.formats._io.xml import Node, parsed
from navplot.formats._io.xml_writer import (
    DECLARATION,
    decimal,
    decimals,
    declarations,
    element,
    leaf,
    markup,
    respelled,
    west_of_180,
)
from navplot.formats._routes.added_points import Drawn, as_rhumb, with_added
from navplot.formats._routes.gpx import OPENCPN_SPEED_KN
from navplot.formats._routes.kept import kept_for
from navplot.notation import iso_time
from navplot.voyage import GREAT_CIRCLE, Route, columns_of

_GPX = "http://www.topografix.com/GPX/1/"
# Coarser than for viewers, since chart plotters hold only a few hundred points in a route.
_TOLERANCE_NM = 0.5
_BLOCK = 20_000
_ANY, _DECIMAL, _WHOLE = r"(?s).*", r"[-+]?[0-9]{1,9}(\.[0-9]{0,15})?", r"[0-9]{1,18}"
_TIME = r"[0-9]{4}-[0-9]{2}-[0-9]{2}T[0-9]{2}:[0-9]{2}:[0-9]{2}(\.[0-9]+)?(Z|[-+][0-9]{2}:[0-9]{2})?"
# The schema's children of each element, in its order, and the text that each may have.
_OF_POINT = {
    "ele": _DECIMAL,
    "time": _TIME,
    "magvar": r"(3[0-5]|[0-2]?[0-9])?[0-9](\.[0-9]*)?",
    "geoidheight": _DECIMAL,
}
_OF_POINT |= dict.fromkeys(("name", "cmt", "desc", "src", "link", "sym", "type"), _ANY)
_OF_POINT |= {"fix": "none|2d|3d|dgps|pps", "sat": _WHOLE}
_OF_POINT |= dict.fromkeys(("hdop", "vdop", "pdop", "ageofdgpsdata"), _DECIMAL) | {"dgpsid": r"[0-9]{1,3}"}
_OF_ROUTE = dict.fromkeys(("name", "cmt", "desc", "src", "link"), _ANY) | {"number": _WHOLE, "type": _ANY}
_OF_METADATA = dict.fromkeys(("name", "desc", "author", "copyright", "link"), _ANY)
_OF_METADATA |= {"time": _TIME, "keywords": _ANY, "bounds": ""}
_NEEDS = {"link": "href", "copyright": "author", "bounds": "minlat"}
_PARTS = {"link": ("text", "type"), "author": ("name", "email", "link"), "copyright": ("year", "license")}


def _fits(child: Node, order: dict[str, str]) -> bool:
    if child.tag not in order or not re.fullmatch(order[child.tag], child.text):
        return False
    parts = [own.name for own in child.children]
    if child.tag in _PARTS and (child.text or parts != [name for name in _PARTS[child.tag] if name in parts]):
        return False
    if child.tag in _NEEDS:
        return _NEEDS[child.tag] in child.attributes
    return not child.attributes and (child.tag in _PARTS or not parts)


def _foreign(node: Node) -> Node:
    """An extension must be of another namespace. Most that have none are GPX 1.0's own, such as `speed`."""
    if ":" not in node.name and node.attributes.get("xmlns", _GPX + "1") == _GPX + "1":
        node = node.without()
        node.attributes["xmlns"] = _GPX + "0"
    return node


def _arranged(node: Node, order: dict[str, str], *own: Node | None) -> Node:
    """With its children in the schema's order, and `own` extensions after the file's."""
    fitting: dict[str, list[Node]] = {tag: [] for tag in order}
    others = []
    for child in node.children:
        if child.tag == "extensions":
            others += child.children
        elif _fits(child, order) and (child.tag == "link" or not fitting[child.tag]):
            fitting[child.tag].append(element(child.tag, child.text or None, *child.children, **child.attributes))
        else:
            others.append(child)
    extensions = [*map(_foreign, others), *filter(None, own)]
    children = [child for children in fitting.values() for child in children]
    return element(node.tag, *children, element("extensions", *extensions) if extensions else None)


def _replaced(node: Node, **texts: str | None) -> Node:
    changed = node.without(*texts)
    changed.children += filter(None, (leaf(tag, text) for tag, text in texts.items()))
    return changed


def _taken_out(node: Node, *tags: str) -> Node:
    """The extensions that the plan has replaced."""
    extensions = node.child("extensions")
    node.children = [child.without(*tags) if child is extensions else child for child in node.children]
    return extensions


class _Writer:
    def __init__(self, route: Route) -> None:
        self.route, self.columns = route, columns_of(route)
        self.kept, self.origin = kept_for(route, "gpx")
        self.head = (self.kept.route or element("rte")).without()
        self.planned = _taken_out(self.head, "planned_speed", "planned_departure")
        speeds = np.unique(self.columns.speed_kn[1:])
        # The one speed that OpenCPN gives to every leg that has none of its own.
        self.usual_kn = literals.optional_number(self.planned.child("planned_speed").text) or math.nan
        if speeds.size == 1 and not math.isnan(speeds[0]):
            self.usual_kn = float(speeds[0])

    def _source(self, origin: int, tag: str) -> Node:
        """A point as it was read. Of a plain track point, only the other children were kept."""
        text = self.kept.points[origin]
        node = (
            parsed(text if re.match(r"<(\w+:)?(wpt|rtept|trkpt)\b", text, re.I) else f"<a>{text}</a>") if text else None
        )
        found = element(tag, *(node.children if node else ()))
        found.attributes = {key: node.get(key) for key in ("lat", "lon")} if node else {}
        return found

    def _placed(self, node: Node, source: Node, lat: float, lon: float) -> Node:
        for key, value in (("lat", lat), ("lon", west_of_180(lon))):
            node.attributes[key] = respelled(source.get(key), decimal(value), float) or ""
        return node

    def _opencpn_leg(self, old: Node, index: int) -> Node | None:
        point, own = self.route[index], dict(old.attributes)
        if not old.name and not (self.kept.route and self.planned.child("planned_speed").name):
            return None
        if index:
            unusual = point.speed_kn and point.speed_kn != (self.usual_kn if self.usual_kn > 0 else OPENCPN_SPEED_KN)
            speed = decimal(point.speed_kn) if point.speed_kn and (unusual or "planned_speed" in own) else None
            own["planned_speed"] = respelled(own.get("planned_speed"), speed, float) or ""
        leaves = iso_time(point.time + point.stay) if point.time and own.get("etd") else None
        own["etd"] = respelled(own.get("etd"), leaves, literals.seconds) or ""
        own = {key: value for key, value in own.items() if value}
        return element(old.name or "opencpn:rte_properties", **own) if own else None

    def point(self, tag: str, index: int, lat: float, lon: float) -> Node:
        if index < 0:
            return self._placed(element(tag, element("extensions", element("navplot:added"))), element(tag), lat, lon)
        point, source = self.route[index], self._source(self.origin[index], tag)
        old = _taken_out(source, "leg", "added", "rte_properties").child("rte_properties")
        time, height = iso_time(point.time) if point.time else None, self.columns.height_m[index]
        only_comment = not source.child("desc").text and point.note == source.child("cmt").text
        texts: dict[str, str | None] = {"name": point.name, "desc": "" if only_comment else point.note}
        if not math.isnan(height):
            texts["ele"] = respelled(source.child("ele").text, decimal(height), float)
        if tag == "trkpt":
            texts["time"] = time
        leg = {
            "sailing": GREAT_CIRCLE if point.sailing == GREAT_CIRCLE else None,
            "speed_kn": decimal(point.speed_kn) if point.speed_kn else None,
            "eta": None if tag == "trkpt" else time,
            "stay": literals.iso_duration(point.stay.total_seconds()) if point.stay else None,
        }
        own = self._opencpn_leg(old, index), element("navplot:leg", **leg) if any(leg.values()) else None
        return self._placed(_arranged(_replaced(source, **texts), _OF_POINT, *own), source, lat, lon)

    def _track_points(self, drawn: Drawn) -> Iterator[str]:
        """Those that have only a position, a height and a time are written by the block."""
        columns = self.columns
        special = (
            ~np.isnan(columns.speed_kn) | (columns.stay_s > 0) | columns.great_circle | (np.asarray(self.origin) >= 0)
        )
        special[[*columns.names, *columns.notes]] = True
        ends = iter(child for child in self.head.children if child.tag == "trkseg")
        for start in range(0, len(drawn.lat), _BLOCK):
            lat, lon, index = (column[start : start + _BLOCK] for column in drawn)
            times = bulk.iso_times(columns.time_s[index] if columns.dated else lat * np.nan)
            heights = decimals(columns.height_m[index]) if columns.has("height_m") else [""] * len(lat)
            places = zip(decimals(lat), decimals(np.where(lon == 180, -180, lon)), heights, times, strict=True)
            lines = [
                f'      <trkpt lat="{north}" lon="{east}">{height and f"<ele>{height}</ele>"}'
                f"{time and f'<time>{time}</time>'}</trkpt>\n"
                for north, east, height, time in places
            ]
            for at in np.flatnonzero(special[index] | (index < 0)).tolist():
                lines[at] = markup(self.point("trkpt", int(index[at]), lat[at], lon[at]), 3)
            for at in np.flatnonzero((columns.gap[index] | columns.starts_part[index]) & (index > 0)).tolist():
                lines[at] = "    </trkseg>\n    <trkseg>\n" + lines[at]
            yield "".join(lines)
        rest = _arranged(element("trkseg", *(child for end in ends for child in end.children)), {})
        yield "".join(markup(child, 3) for child in rest.children)

    def _plan_for_opencpn(self) -> list[Node | None]:
        start, speed, departure = self.route[0], *map(self.planned.child, ("planned_speed", "planned_departure"))
        timed = self.columns.has("speed_kn") and not np.isnan(self.columns.speed_kn[1:]).any()
        leaves = None
        if start.time and timed and (departure.name or (self.usual_kn > 0 and not start.stay)):
            leaves = iso_time(start.time + start.stay) if to_seconds(start.time) > 0 or departure.name else None
        usual = None if math.isnan(self.usual_kn) else decimal(self.usual_kn)
        return [
            leaf(speed.name or "opencpn:planned_speed", respelled(speed.text, usual, float)),
            leaf(departure.name or "opencpn:planned_departure", respelled(departure.text, leaves, literals.seconds)),
        ]

    def _before_the_route(self, document: Node) -> Iterator[Node]:
        # GPX 1.0 has at its top what 1.1 has in its metadata.
        loose = [child for child in document.children if child.tag not in ("metadata", "wpt", "extensions")]
        if about := document.child("metadata").children + loose:
            yield _arranged(element("metadata", *about), _OF_METADATA)
        for mark in (child for child in document.children if child.tag == "wpt"):
            source = self._source(int(mark.get("origin") or -1), "wpt")
            lat, lon = literals.position(source.get("lat"), source.get("lon"))
            yield self._placed(
                _arranged(source, _OF_POINT), source, lat, lon if abs(lon) <= 180 else lon % 360 - 360 * (lon > 0)
            )

    def text(self) -> Iterator[str]:
        route, document = self.route, self.kept.document or element("gpx")
        drawn = with_added(route, as_rhumb, _TOLERANCE_NM, "GPX cannot mark a leg as a great circle")
        located = document.get("schemaLocation").replace("GPX/1/0", "GPX/1/1") or None
        prefixes = declarations(self.kept.top, ("navplot", "opencpn", *["xsi"] * bool(located)))
        root = element("gpx", xmlns=_GPX + "1", **prefixes, version="1.1", creator=document.get("creator") or "navplot")
        root.attributes |= {"xsi:schemaLocation": located} if located else {}
        root.children += self._before_the_route(document)
        yield DECLARATION + markup(root, unclosed=True)

        head = _replaced(self.head.without("trkseg"), name=route.name, desc=route.note)
        head = _arranged(head, _OF_ROUTE, *([] if route.is_track else self._plan_for_opencpn()))
        head.name = "trk" if route.is_track else "rte"
        yield markup(head, 1, unclosed=True)
        if route.is_track:
            yield "    <trkseg>\n"
            yield from self._track_points(drawn)
            yield "    </trkseg>\n"
        else:
            for lat, lon, index in zip(*(column.tolist() for column in drawn), strict=True):
                yield markup(self.point("rtept", index, lat, lon), 2)
        last = (
            _arranged(element("gpx", document.child("extensions")), {}).children
            if document.child("extensions").name
            else []
        )
        yield f"  </{head.name}>\n{''.join(markup(child, 1) for child in last)}</gpx>\n"


def write(route: Route, stream: IO[bytes]) -> None:
    stream.writelines(text.encode() for text in _Writer(route).text())
