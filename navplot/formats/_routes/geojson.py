"""GeoJSON (RFC 7946), and the JSON that `navplot plan` prints."""

import json
import re
from collections.abc import Iterator
from typing import IO, Any, TextIO

import numpy as np

from navplot._core import limits
from navplot._core.angles import short_way
from navplot._core.messages import located, quote
from navplot.errors import InputError
from navplot.formats._io import literals
from navplot.formats._routes.added_points import Drawn, as_plate, with_added
from navplot.formats._routes.builder import RouteBuilder
from navplot.formats._routes.shapes import Line, assemble, extend, read_schedule, schedule_of, waypoint_list
from navplot.notation import iso_time
from navplot.voyage import GREAT_CIRCLE, Route, columns_of

_TOLERANCE_NM = 0.05


def _too_deep() -> InputError:
    return InputError(f"the JSON is nested more than {limits.DEEPEST_NESTING} deep, which no route is")


def _members(value: Any) -> dict[str, Any]:
    return {key.strip().lower(): member for key, member in value.items()} if isinstance(value, dict) else {}


def _text(members: dict[str, Any], *keys: str) -> str:
    found = (members.get(key) for key in keys)
    return next((str(value).strip() for value in found if isinstance(value, str | int | float)), "")


def _items(value: Any, what: str) -> list[Any]:
    if not isinstance(value, list):
        raise InputError(f"{what} should be a list, but is {quote(json.dumps(value))}")
    return value


def _pair(value: Any) -> tuple[Any, Any]:
    if not 2 <= len(_items(value, "a position")) <= 4:
        raise InputError(f"the position {quote(json.dumps(value))} is not [longitude, latitude]")
    return value[1], value[0]


def _geometries(value: Any, properties: dict[str, Any], depth: int = 0) -> Iterator[tuple[dict[str, Any], ...]]:
    if depth > limits.DEEPEST_NESTING:
        raise _too_deep()
    members = _members(value)
    system = _text(_members(_members(members.get("crs")).get("properties")), "name", "code")
    if system and not re.search(r"(CRS:?84|4326|4258|4269|4979)$", system.upper()):
        raise InputError(f"its coordinates are in {quote(system)}; export it in WGS84 longitude and latitude")
    if "coordinates" in members:
        yield members, properties
    inner = value if isinstance(value, list) else members.get("features") or members.get("geometries") or []
    for item in [members["geometry"]] if "geometry" in members else _items(inner, "a collection"):
        yield from _geometries(item, _members(members.get("properties")) or properties, depth + 1)


def _line(parts: list[Any], properties: dict[str, Any]) -> Line:
    line = Line(name=_text(properties, "name", "title"), note=_text(properties, "description", "desc", "note"))
    line.waypoints = _text(properties, "navplot_waypoints")
    line.is_track = {"track": True, "route": False}.get(_text(properties, "navplot_kind"))
    listed = properties.get("coordtimes") or _members(properties.get("coordinateproperties")).get("times")
    nested = listed if isinstance(listed, list) else []
    times = (time for item in nested for time in (item if isinstance(item, list) else [item]))
    for part in parts:
        points = RouteBuilder()
        for place in _items(part, "a line"):
            points.add(*_pair(place), time=str(next(times, None) or ""))
        extend(line.points, points, merge=not line.waypoints)
    return line


def _listed(waypoints: list[Any], name: str) -> list[Route]:
    points = RouteBuilder()
    for number, item in enumerate(map(_members, waypoints), 1):
        with located(f"waypoint {number}"):
            place = _text(item, "lat", "latitude"), _text(item, "lon", "lng", "longitude")
            index = points.add(*place, _text(item, "name"), _text(item, "note"), _text(item, "time"))
            if item.get("sailing") == GREAT_CIRCLE:
                points.great_circles.add(index)
            points.speeds[index] = literals.number(item.get("speed_kn") or 0, "speed")
            points.stays[index] = literals.number(item.get("stay_h") or 0, "stay") * 3600
    return [points.build(name)] if points else []


def read(text: TextIO) -> list[Route]:
    content = text.read().lstrip("\ufeff").rstrip("\x00\x1a")
    try:
        data = json.loads(content, strict=False)
    except RecursionError:
        raise _too_deep() from None
    except json.JSONDecodeError as error:
        cut = error.pos >= len(content.rstrip()) or error.msg.startswith("Unterminated")
        cause = "is cut off" if cut else f"is broken ({error.msg.lower()})"
        raise InputError(f"line {error.lineno}: the JSON {cause}; export the file again") from None
    except ValueError:
        raise InputError("the JSON holds a number thousands of digits long") from None
    top, lines, marks = _members(data), [], RouteBuilder()
    if isinstance(top.get("waypoints"), list):
        return _listed(top["waypoints"], _text(top, "name"))
    for number, (geometry, properties) in enumerate(_geometries(data, {}), 1):
        with located(f"feature {number}"):
            kind, coordinates = _text(geometry, "type").lower(), _items(geometry["coordinates"], "coordinates")
            parts = coordinates if kind.startswith("multi") else [coordinates]
            if kind.endswith("linestring"):
                lines.append(_line(parts, properties))
            elif kind.endswith("point"):
                name, note = _text(properties, "name", "title"), _text(properties, "description", "desc", "note")
                for place in parts:
                    time = _text(properties, "time", "timestamp", "datetime", "eta")
                    read_schedule(marks, marks.add(*_pair(place), name, note, time), properties)
            elif not kind.endswith("polygon"):
                raise InputError(f"{quote(kind)} is not a type of GeoJSON geometry")
    return assemble(lines, marks, _text(top, "name"))


def _cut_at_180(drawn: Drawn) -> tuple[list[list[list[float]]], list[int]]:
    """The parts of the line, and for each of their vertices its waypoint or −1."""
    parts: list[list[list[float]]] = [[]]
    waypoints = []
    for lat, lon, index in zip(*(column.tolist() for column in drawn), strict=True):
        last_lon, last_lat = parts[-1][-1] if parts[-1] else (lon, lat)
        if abs(lon - last_lon) >= 180 and abs((dlon := float(short_way(last_lon, lon))) - (lon - last_lon)) > 1:
            edge = 180.0 if last_lon > lon else -180.0
            crossing = last_lat + (lat - last_lat) * min((edge - last_lon) / dlon if dlon else 0, 1)
            parts[-1].append([edge, crossing])
            parts.append([[-edge, crossing]])
            waypoints += [-1, -1]
        parts[-1].append([lon, lat])
        waypoints.append(index)
    return parts, waypoints


def _feature(kind: str, coordinates: Any, **properties: Any) -> str:
    geometry = {"type": kind, "coordinates": coordinates}
    properties = {key: value for key, value in properties.items() if value}
    return json.dumps({"type": "Feature", "properties": properties, "geometry": geometry}, ensure_ascii=False)


def write(route: Route, stream: IO[bytes]) -> None:
    parts, waypoints = _cut_at_180(with_added(route, as_plate, _TOLERANCE_NM, "GeoJSON lines are straight in degrees"))
    features = []
    if len(route) > 1:
        times = None
        if route.is_track and columns_of(route).dated and not np.isnan(columns_of(route).time_s).all():
            moments = (route[index].time if index >= 0 else None for index in waypoints)
            times = [moment and iso_time(moment) for moment in moments]
        line = _feature(
            *(("LineString", parts[0]) if len(parts) == 1 else ("MultiLineString", parts)),
            name=route.name,
            description=route.note,
            coordTimes=times,
            navplot_kind="track" if route.is_track else "route",
            navplot_waypoints=waypoint_list(route, np.array(waypoints)),
        )
        features.append(line)
    for point in route:
        if not (route.is_track and features) or point.name or point.note or schedule_of(point):
            details = {"name": point.name, "description": point.note, "time": point.time and iso_time(point.time)}
            features.append(_feature("Point", [point.lon, point.lat], **details, **schedule_of(point)))
    text = '{"type": "FeatureCollection", "features": [\n' + ",\n".join(features) + "\n]}\n"
    stream.write(text.encode("utf-8", "replace"))
