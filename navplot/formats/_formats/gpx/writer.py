"""Writing GPX 1.1. What a GPX file held goes back where the schema has room for it, and else among the extensions."""

import math
import re
from collections.abc import Iterator
from typing import IO

import numpy as np

from navplot._core.instants import to_seconds
from navplot.formats._formats.gpx.reader import OPENCPN_SPEED_KN
from navplot.formats._formats.gpx.schema import GPX, OF_METADATA, OF_POINT, OF_ROUTE, arranged, arranged_text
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
from navplot.formats._routes.kept import kept_for
from navplot.notation import iso_time
from navplot.voyage import GREAT_CIRCLE, Route, columns_of

# Coarser than for viewers, since chart plotters hold only a few hundred points in a route.
_TOLERANCE_NM = 0.5
_BLOCK = 20_000
_WHOLE_POINT = re.compile(r"<(\w+:)?(wpt|rtept|trkpt)\b", re.I)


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
        self.route = route
        self.columns = columns_of(route)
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
        node = parsed(text if _WHOLE_POINT.match(text) else f"<a>{text}</a>") if text else None
        found = element(tag, *(node.children if node else ()))
        found.attributes = {key: node.get(key) for key in ("lat", "lon")} if node else {}
        return found

    def _placed(self, node: Node, source: Node, lat: float, lon: float) -> Node:
        for key, value in (("lat", lat), ("lon", west_of_180(lon))):
            node.attributes[key] = respelled(source.get(key), decimal(value), float) or ""
        return node

    def _opencpn_leg(self, old: Node, index: int) -> Node | None:
        point = self.route[index]
        own = dict(old.attributes)
        if not old.name and not (self.kept.route and self.planned.child("planned_speed").name):
            return None
        if index:
            unusual = point.speed_kn and point.speed_kn != (self.usual_kn if self.usual_kn > 0 else OPENCPN_SPEED_KN)
            speed = decimal(point.speed_kn) if point.speed_kn and (unusual or "planned_speed" in own) else None
            own["planned_speed"] = respelled(own.get("planned_speed"), speed, float) or ""
        leaves = iso_time(point.time + point.stay) if point.time and own.get("etd") else None
        own["etd"] = respelled(own.get("etd"), leaves, literals.seconds) or ""
        own = {key: value for key, value in own.items() if value}
        if own:
            return element(old.name or "opencpn:rte_properties", **own)
        return None

    def point(self, tag: str, index: int, lat: float, lon: float) -> Node:
        if index < 0:
            return self._placed(element(tag, element("extensions", element("navplot:added"))), element(tag), lat, lon)
        point = self.route[index]
        source = self._source(self.origin[index], tag)
        old = _taken_out(source, "leg", "added", "rte_properties").child("rte_properties")
        time = iso_time(point.time) if point.time else None
        height = self.columns.height_m[index]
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
        return self._placed(arranged(_replaced(source, **texts), OF_POINT, *own), source, lat, lon)

    def _others(self, origin: int) -> str | None:
        text = self.kept.points[origin]
        return text and (None if _WHOLE_POINT.match(text) else arranged_text(text))

    def _track_points(self, drawn: Drawn) -> Iterator[str]:
        """Those that have no name and no plan are written by the block."""
        columns = self.columns
        origins = np.asarray(self.origin)
        special = ~np.isnan(columns.speed_kn) | (columns.stay_s > 0) | columns.great_circle
        special[[*columns.names, *columns.notes]] = True
        for start in range(0, len(drawn.lat), _BLOCK):
            lat, lon, index = (column[start : start + _BLOCK] for column in drawn)
            times = bulk.iso_times(columns.time_s[index] if columns.dated else lat * np.nan)
            heights = decimals(columns.height_m[index]) if columns.has("height_m") else [""] * len(lat)
            others = list(map(self._others, origins[index].tolist())) if self.kept.points else [""] * len(lat)
            places = zip(decimals(lat), decimals(np.where(lon == 180, -180, lon)), heights, times, others, strict=True)
            lines = [
                f'      <trkpt lat="{north}" lon="{east}">{height and f"<ele>{height}</ele>"}'
                f"{time and f'<time>{time}</time>'}{rest}</trkpt>\n"
                for north, east, height, time, rest in places
            ]
            for at in np.flatnonzero(special[index] | (index < 0) | [rest is None for rest in others]).tolist():
                lines[at] = markup(self.point("trkpt", int(index[at]), lat[at], lon[at]), 3)
            for at in np.flatnonzero((columns.gap[index] | columns.starts_part[index]) & (index > 0)).tolist():
                lines[at] = "    </trkseg>\n    <trkseg>\n" + lines[at]
            yield "".join(lines)
        ends = (child for segment in self.head.children if segment.tag == "trkseg" for child in segment.children)
        yield "".join(markup(child, 3) for child in arranged(element("trkseg", *ends), {}).children)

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
        about = document.child("metadata").children + loose
        if about:
            yield arranged(element("metadata", *about), OF_METADATA)
        for mark in (child for child in document.children if child.tag == "wpt"):
            source = self._source(int(mark.get("origin") or -1), "wpt")
            lat, lon = literals.position(source.get("lat"), source.get("lon"))
            yield self._placed(
                arranged(source, OF_POINT), source, lat, lon if abs(lon) <= 180 else lon % 360 - 360 * (lon > 0)
            )

    def text(self) -> Iterator[str]:
        route = self.route
        document = self.kept.document or element("gpx")
        drawn = with_added(route, as_rhumb, _TOLERANCE_NM, "GPX cannot mark a leg as a great circle")
        located = document.get("schemaLocation").replace("GPX/1/0", "GPX/1/1") or None
        prefixes = declarations(self.kept.top, ("navplot", "opencpn", *["xsi"] * bool(located)))
        root = element("gpx", xmlns=GPX + "1", **prefixes, version="1.1", creator=document.get("creator") or "navplot")
        root.attributes |= {"xsi:schemaLocation": located} if located else {}
        root.children += self._before_the_route(document)
        yield DECLARATION + markup(root, unclosed=True)

        head = _replaced(self.head.without("trkseg"), name=route.name, desc=route.note)
        head = arranged(head, OF_ROUTE, *([] if route.is_track else self._plan_for_opencpn()))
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
            arranged(element("gpx", document.child("extensions")), {}).children
            if document.child("extensions").name
            else []
        )
        yield f"  </{head.name}>\n{''.join(markup(child, 1) for child in last)}</gpx>\n"


def write(route: Route, stream: IO[bytes]) -> list[str]:
    """It returns what only a track could have held."""
    stream.writelines(text.encode() for text in _Writer(route).text())
    if columns_of(route).has("gap") and not route.is_track:
        return ["gaps"]
    return []
