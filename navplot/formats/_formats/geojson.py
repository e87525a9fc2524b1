"""GeoJSON (RFC 7946), and the JSON that `navplot plan` prints."""

import json
import re
from collections.abc import Iterator
from typing import IO, Any

import numpy as np

from navplot._core import limits
from navplot._core.angles import short_way
from navplot._core.diagnostics import Diagnostics
from navplot._core.messages import located, quote
from navplot.errors import InputError
from navplot.formats._io import literals
from navplot.formats._io.decoding import Text
from navplot.formats._routes.added_points import Drawn, as_plate, with_added
from navplot.formats._routes.builder import RouteBuilder
from navplot.formats._routes.format import OF_A_MAP, Format, Writer, of_text, starting_with
from navplot.formats._routes.kept import Kept, kept_for
from navplot.formats._routes.shapes import (
    Line,
    assemble,
    extend,
    heights_of,
    part_starts,
    read_schedule,
    schedule_of,
    waypoint_list,
)
from navplot.notation import iso_time
from navplot.voyage import GREAT_CIRCLE, LEG_LIMITS, Route, columns_of

_TOLERANCE_NM = 0.05
_NAMES = ("name", "title")
_NOTES = ("description", "desc", "note")
_TIMES = ("time", "timestamp", "datetime", "eta")
_STRUCTURE = ("type", "features", "geometry", "geometries", "coordinates", "properties", "crs", "bbox")


def _too_deep() -> InputError:
    return InputError(f"the JSON is nested more than {limits.DEEPEST_NESTING} deep, which no route is")


def _members(value: Any) -> dict[str, Any]:
    if isinstance(value, dict):
        return {key.strip().lower(): member for key, member in value.items()}
    return {}


def _text(members: dict[str, Any], *keys: str) -> str:
    found = (members.get(key) for key in keys)
    return next((str(value).strip() for value in found if isinstance(value, str | int | float)), "")


def _items(value: Any, what: str) -> list[Any]:
    if not isinstance(value, list):
        raise InputError(f"{what} should be a list, but is {quote(json.dumps(value))}")
    return value


def _add(points: RouteBuilder, place: Any, *details: str) -> int:
    if not 2 <= len(_items(place, "a position")) <= 4:
        raise InputError(f"the position {quote(json.dumps(place))} is not [longitude, latitude]")
    index = points.add(place[1], place[0], *details)
    if len(place) > 2:
        points.put(index, height_m=literals.optional_number(place[2]))
    return index


def _geometries(value: Any, feature: dict[str, Any], depth: int = 0) -> Iterator[tuple[dict[str, Any], ...]]:
    """Each with the feature that it belongs to."""
    if depth > limits.DEEPEST_NESTING:
        raise _too_deep()
    members = _members(value)
    system = _text(_members(_members(members.get("crs")).get("properties")), "name", "code")
    if system and not re.search(r"(CRS:?84|4326|4258|4269|4979)$", system.upper()):
        raise InputError(f"its coordinates are in {quote(system)}; export it in WGS84 longitude and latitude")
    if "coordinates" in members:
        yield members, feature
    if "geometry" in members:
        feature = {key: member for key, member in value.items() if key.strip().lower() != "geometry"}
    inner = value if isinstance(value, list) else members.get("features") or members.get("geometries") or []
    for item in [members["geometry"]] if "geometry" in members else _items(inner, "a collection"):
        yield from _geometries(item, feature, depth + 1)


def _line(parts: list[Any], properties: dict[str, Any], foreign: dict[str, Any]) -> Line:
    points = RouteBuilder(is_track={"track": True, "route": False}.get(_text(properties, "navplot_kind")))
    points.name = _text(properties, *_NAMES)
    points.note = _text(properties, *_NOTES)
    line = Line(points, foreign, _text(properties, "navplot_waypoints"))
    listed = properties.get("coordtimes") or _members(properties.get("coordinateproperties")).get("times")
    nested = listed if isinstance(listed, list) else []
    times = (time for item in nested for time in (item if isinstance(item, list) else [item]))
    for places in parts:
        part = RouteBuilder()
        for place in _items(places, "a line"):
            _add(part, place, "", "", str(next(times, None) or ""))
        extend(points, part, merge=not line.waypoints)
        points.diagnostics.include(part.diagnostics)
    return line


def _listed(top: dict[str, Any]) -> list[RouteBuilder]:
    points = RouteBuilder()
    legs = [None, *(top["legs"] if isinstance(top.get("legs"), list) else ())]
    for number, item in enumerate(map(_members, top["waypoints"]), 1):
        with located(f"waypoint {number}"):
            place = _text(item, "lat", "latitude"), _text(item, "lon", "lng", "longitude")
            index = points.add(*place, _text(item, "name"), _text(item, "note"), _text(item, "time"))
            speed_kn, stay_h = (literals.number(item.get(key) or 0, key) for key in ("speed_kn", "stay_h"))
            points.put(index, great_circle=item.get("sailing") == GREAT_CIRCLE, speed_kn=speed_kn, stay_s=stay_h * 3600)
            sizes = _members(legs[index] if index < len(legs) else None) | item
            points.put_limits(index, **{key: sizes.get(key) for key in (*LEG_LIMITS, "turn_radius_nm")})
            if "revision" in item:
                points.put_limits(index, id=item.get("id"), revision=item["revision"])
    points.name = _text(top, "name")
    return [points] if points else []


def _loaded(text: Text) -> Any:
    content = "".join(text).lstrip("\ufeff").rstrip("\x00\x1a")
    try:
        return json.loads(content, strict=False)
    except RecursionError:
        raise _too_deep() from None
    except json.JSONDecodeError as error:
        cut = error.pos >= len(content.rstrip()) or error.msg.startswith("Unterminated")
        cause = "is cut off" if cut else f"is broken ({error.msg.lower()})"
        raise InputError(f"line {error.lineno}: the JSON {cause}; export the file again") from None
    except ValueError:
        raise InputError("the JSON holds a number thousands of digits long") from None


def _foreign(feature: dict[str, Any], *used: tuple[str, ...]) -> dict[str, Any]:
    """The feature without the properties that navplot reads: the first of each of these sets, and its own."""
    given: Any = next((value for key, value in feature.items() if key.strip().lower() == "properties"), {})
    members = _members(given)
    taken = {next((key for key in keys if _text(members, key)), "") for keys in used} | {"coordtimes"}
    rest = {
        key: value
        for key, value in (given.items() if members else ())
        if key.strip().lower() not in taken and not key.startswith("navplot_")
    }
    return {key: value for key, value in feature.items() if key.strip().lower() not in _STRUCTURE} | {
        "properties": rest
    }


def _unknown(foreign: dict[str, Any]) -> list[str]:
    return [key for key, value in (foreign | {"properties": None} | foreign["properties"]).items() if value is not None]


def read(text: Text, diagnostics: Diagnostics) -> list[RouteBuilder]:
    data = _loaded(text)
    kept = Kept("geojson", document=[])
    top = _members(data)
    lines = []
    marks = RouteBuilder(kept)
    if isinstance(top.get("waypoints"), list):
        return _listed(top)
    for number, (geometry, feature) in enumerate(_geometries(data, {}), 1):
        with located(f"feature {number}"):
            kind = _text(geometry, "type").lower()
            coordinates = _items(geometry["coordinates"], "coordinates")
            parts = coordinates if kind.startswith("multi") else [coordinates]
            properties = _members(_members(feature).get("properties"))
            if kind.endswith("linestring"):
                lines.append(_line(parts, properties, foreign := _foreign(feature, _NAMES, _NOTES)))
                kept.carry(_unknown(foreign))
            elif kind.endswith("point"):
                for place in parts:
                    index = _add(marks, place, *(_text(properties, *keys) for keys in (_NAMES, _NOTES, _TIMES)))
                    read_schedule(marks, index, properties)
                    marks.keep(index, json.dumps(feature | {"geometry": {"type": "Point", "coordinates": place}}))
                kept.carry(_unknown(_foreign(feature, _NAMES, _NOTES, _TIMES)))
            elif kind.endswith("polygon"):
                diagnostics.count("# polygon(s) is|are not used", detail=f"at feature {number}")
                kept.document.append(
                    json.dumps({"type": "Feature", "properties": {}} | feature | {"geometry": geometry})
                )
                kept.carry(["polygons"])
            else:
                raise InputError(f"{quote(kind)} is not a type of GeoJSON geometry")
    features = top.get("features")
    if isinstance(features, list):
        empty = [
            number
            for number, item in enumerate(features, 1)
            if not _members(item).keys() & {"geometry", "coordinates"} or _members(item).get("geometry", 1) is None
        ]
        diagnostics.count(
            "# feature(s) has|have no geometry", 0, len(empty), detail=f"at feature {empty[0]}" if empty else ""
        )
        kept.top = {key: value for key, value in data.items() if key.strip().lower() not in (*_STRUCTURE, "name")}
        kept.carry(kept.top)
    return assemble(lines, marks, _text(top, "name"), kept, diagnostics)


def _parts(route: Route, drawn: Drawn) -> tuple[list[list[list[float]]], list[int]]:
    """The line, cut at 180° and at its gaps; and for each of their vertices its waypoint or −1."""
    parts: list[list[list[float]]] = [[]]
    waypoints = []
    starts = set(part_starts(route, drawn))
    heights = heights_of(route, drawn)
    for at, (lat, lon, index) in enumerate(zip(*(column.tolist() for column in drawn), strict=True)):
        parts += [[]] if at in starts else []
        height = [] if heights is None else [float(heights[at])]
        last_lon, last_lat = parts[-1][-1][:2] if parts[-1] else (lon, lat)
        if abs(lon - last_lon) >= 180 and abs((dlon := float(short_way(last_lon, lon))) - (lon - last_lon)) > 1:
            edge = 180.0 if last_lon > lon else -180.0
            crossing = last_lat + (lat - last_lat) * min((edge - last_lon) / dlon if dlon else 0, 1)
            parts[-1].append([edge, crossing, *height])
            parts.append([[-edge, crossing, *height]])
            waypoints += [-1, -1]
        parts[-1].append([lon, lat, *height])
        waypoints.append(index)
    return parts, waypoints


def _feature(kind: str, coordinates: Any, foreign: dict[str, Any], **properties: Any) -> str:
    geometry = {"type": kind, "coordinates": coordinates}
    properties = foreign["properties"] | {key: value for key, value in properties.items() if value}
    return json.dumps(
        {"type": "Feature", **foreign, "properties": properties, "geometry": geometry}, ensure_ascii=False
    )


def write(route: Route, stream: IO[bytes]) -> None:
    parts, waypoints = _parts(
        route, with_added(route, as_plate, _TOLERANCE_NM, "GeoJSON lines are straight in degrees")
    )
    kept, origin = kept_for(route, "geojson")
    features = []
    if len(route) > 1:
        times = None
        if route.is_track and columns_of(route).dated and not np.isnan(columns_of(route).time_s).all():
            moments = (route[index].time if index >= 0 else None for index in waypoints)
            times = [moment and iso_time(moment) for moment in moments]
        line = _feature(
            "LineString" if len(parts) == 1 else "MultiLineString",
            parts[0] if len(parts) == 1 else parts,
            kept.route or _foreign({}),
            name=route.name,
            description=route.note,
            coordTimes=times,
            navplot_kind="track" if route.is_track else "route",
            navplot_waypoints=waypoint_list(route, np.array(waypoints)),
        )
        features.append(line)
    for point, at, height in zip(route, origin, columns_of(route).height_m.tolist(), strict=True):
        foreign = _foreign(json.loads(kept.points[at] or "{}"), _NAMES, _NOTES, _TIMES)
        if not (route.is_track and features) or point.name or point.note or schedule_of(point) or _unknown(foreign):
            details = {"name": point.name, "description": point.note, "time": point.time and iso_time(point.time)}
            features.append(
                _feature(
                    "Point",
                    [point.lon, point.lat, height][: 2 + (height == height)],
                    foreign,
                    **details,
                    **schedule_of(point),
                )
            )
    top = json.dumps({"type": "FeatureCollection", **kept.top}, ensure_ascii=False)[:-1]
    text = top + ', "features": [\n' + ",\n".join(features + (kept.document or [])) + "\n]}\n"
    stream.write(text.encode("utf-8", "replace"))


FORMAT = Format(
    name="geojson",
    title="GeoJSON",
    listed_as="GeoJSON",
    # An object, or a list of lists or objects.
    has_signature=starting_with(r"\{|\[\s*[][{]"),
    read=of_text(read),
    position_marks=(b"],", b"]}"),
    writers=(
        Writer("geojson", "GeoJSON", "geojson", OF_A_MAP, lambda job: write(job.route, job.stream), aliases=("json",)),
    ),
)
