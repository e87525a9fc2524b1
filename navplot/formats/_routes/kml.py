"""KML: lines, points and gx:Track."""

import re
from typing import IO, TextIO

from navplot._core.messages import located, quote
from navplot.errors import InputError
from navplot.formats._io.xml import Node, walk
from navplot.formats._io.xml_writer import XmlWriter, decimal, document
from navplot.formats._routes.added_points import as_great_circle, with_added
from navplot.formats._routes.builder import RouteBuilder, check_count
from navplot.formats._routes.shapes import Line, assemble, extend, read_schedule, schedule_of, waypoint_list
from navplot.notation import iso_time
from navplot.voyage import Route

_TOLERANCE_NM = 0.05


def _pair(text: str, separator: str | None) -> tuple[str, str]:
    parts = text.split(separator)
    if len(parts) not in (2, 3):
        raise InputError(f"{quote(text)} is not longitude,latitude with an optional height")
    return parts[1], parts[0]


def _coordinates(geometry: Node) -> list[tuple[str, str]]:
    text = " ".join(geometry.child("coordinates").text.split()).replace(", ", ",").replace(" ,", ",")
    check_count(text.count(" "))
    return [_pair(match[0], ",") for match in re.finditer(r"\S+", text)]


def _part(geometry: Node) -> RouteBuilder:
    points = RouteBuilder()
    if geometry.tag == "linestring":
        for lat, lon in _coordinates(geometry):
            points.add(lat, lon)
        return points
    times = (node.text for node in geometry.children if node.tag == "when")
    for node in geometry.children:
        if node.tag == "coord":
            time = next(times, "")
            if node.text:  # KML allows an empty one for a moment without a position.
                points.add(*_pair(node.text, None), time=time)
    return points


def read(text: TextIO) -> list[Route]:
    lines, marks, title = [], RouteBuilder(), ""
    for node in walk(text, {"placemark", "document", "folder"}):
        name, note = node.child("name").text, node.child("description").text
        if node.tag != "placemark":
            title = name or title
            continue
        with located(f"line {node.line}"):
            data = {item.get("name"): item.child("value").text for item in node.descendants("data")}
            is_track = {"track": True, "route": False}.get(data.get("navplot_kind", ""))
            line = Line(name=name, note=note, waypoints=data.get("navplot_waypoints", ""), is_track=is_track)
            for geometry in node.descendants("linestring", "track"):
                extend(line.points, _part(geometry), merge=True)
                line.is_track = geometry.tag == "track" or line.is_track
            if line.points:
                lines.append(line)
            time = node.child("timestamp").child("when").text or node.child("timespan").child("begin").text
            for geometry in node.descendants("point"):
                for lat, lon in _coordinates(geometry):
                    read_schedule(marks, marks.add(lat, lon, name, note, time), data)
    return assemble(lines, marks, title)


def _write_data(xml: XmlWriter, data: dict[str, str]) -> None:
    if data:
        with xml.element("ExtendedData"):
            for key, value in data.items():
                with xml.element("Data", name=key):
                    xml.leaf("value", value)


def write(route: Route, stream: IO[bytes]) -> None:
    drawn = with_added(route, as_great_circle, _TOLERANCE_NM, "KML viewers join points by great circles")
    own = {"navplot_kind": "track" if route.is_track else "route", "navplot_waypoints": waypoint_list(route, drawn[2])}
    with document(stream, "http://www.opengis.net/kml/2.2") as xml, xml.element("kml"), xml.element("Document"):
        xml.leaf("name", route.name)
        with xml.element("Placemark"):
            xml.leaf("name", route.name)
            xml.leaf("description", route.note)
            with xml.element("Style"), xml.element("LineStyle"):
                xml.leaf("color", "ff7a1fb0")
                xml.leaf("width", "3")
            _write_data(xml, own)
            with xml.element("LineString"):
                xml.leaf("tessellate", "1")
                places = zip(drawn.lon.tolist(), drawn.lat.tolist(), strict=True)
                xml.leaf("coordinates", "\n".join(f"{decimal(lon)},{decimal(lat)}" for lon, lat in places))
        for point in route:
            if route.is_track and not (point.name or point.note or point.time or schedule_of(point)):
                continue
            with xml.element("Placemark"):
                xml.leaf("name", point.name)
                xml.leaf("visibility", "0" if route.is_track and not point.name else "")
                xml.leaf("description", point.note)
                if point.time:
                    with xml.element("TimeStamp"):
                        xml.leaf("when", iso_time(point.time))
                _write_data(xml, {key: decimal(value) for key, value in schedule_of(point).items()})
                with xml.element("Point"):
                    xml.leaf("coordinates", f"{decimal(point.lon)},{decimal(point.lat)}")
