"""GeoJSON (RFC 7946), and the JSON that `navplot plan` prints."""

import json
import math
import re
from collections.abc import Iterator
from typing import IO, Any, TypeAlias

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
from navplot.voyage import GREAT_CIRCLE, LEG_LIMITS, Route, Waypoint, columns_of

# As for KML: finer than a line's width at any scale at which a viewer shows a whole leg.
_TOLERANCE_NM = 0.05
# Whatever a JSON file may hold.
_Json: TypeAlias = Any
# The properties that may hold a name, a note and a time, of which the first that is filled is used.
_NAMES = ("name", "title")
_NOTES = ("description", "desc", "note")
_TIMES = ("time", "timestamp", "datetime", "eta")
# The members that GeoJSON itself defines. Any other is foreign, and is kept.
_STRUCTURE = ("type", "features", "geometry", "geometries", "coordinates", "properties", "crs", "bbox")
# The systems that are degrees on WGS84, or within two metres of it: CRS84, and by their EPSG codes WGS84, ETRS89,
# NAD83, and WGS84 with heights.
_SYSTEMS_AS_WGS84 = re.compile(r"(CRS:?84|4326|4258|4269|4979)$")


def _too_deep() -> InputError:
    return InputError(f"the JSON is nested more than {limits.DEEPEST_NESTING} deep, which no route is")


def _members(value: _Json) -> dict[str, _Json]:
    """Return an object's members with their keys in lower case; or none, if the value is no object."""
    if isinstance(value, dict):
        return {key.strip().lower(): member for key, member in value.items()}
    return {}


def _text(members: dict[str, _Json], *keys: str) -> str:
    """Return the first of these members that is a text or a number, as text; or nothing."""
    values = (members.get(key) for key in keys)
    return next((str(value).strip() for value in values if isinstance(value, str | int | float)), "")


def _items(value: _Json, what: str) -> list[_Json]:
    """Return a value that must be a list. `what` names it in the error."""
    if not isinstance(value, list):
        raise InputError(f"{what} should be a list, but is {quote(json.dumps(value))}")
    return value


def _add(points: RouteBuilder, place: _Json, *details: str) -> int:
    """Add a position of GeoJSON, and return its index. `details` are its name, note and time."""
    if not 2 <= len(_items(place, "a position")) <= 4:
        raise InputError(f"the position {quote(json.dumps(place))} is not [longitude, latitude]")
    index = points.add(place[1], place[0], *details)
    if len(place) > 2:
        points.put(index, height_m=literals.optional_number(place[2]))
    return index


def _geometries(value: _Json, feature: dict[str, _Json], depth: int = 0) -> Iterator[tuple[dict[str, _Json], ...]]:
    """Yield each geometry, however it is nested, with the feature that it belongs to."""
    if depth > limits.DEEPEST_NESTING:
        raise _too_deep()
    members = _members(value)
    system = _text(_members(_members(members.get("crs")).get("properties")), "name", "code")
    if system and not _SYSTEMS_AS_WGS84.search(system.upper()):
        raise InputError(f"its coordinates are in {quote(system)}; export it in WGS84 longitude and latitude")
    if "coordinates" in members:
        yield members, feature
    if "geometry" in members:
        feature = {key: member for key, member in value.items() if key.strip().lower() != "geometry"}
        inner = [members["geometry"]]
    elif isinstance(value, list):
        inner = value
    else:
        inner = _items(members.get("features") or members.get("geometries") or [], "a collection")
    for item in inner:
        yield from _geometries(item, feature, depth + 1)


def _line(parts: list[_Json], properties: dict[str, _Json], foreign: dict[str, _Json]) -> Line:
    """Return the parts of a line, joined. Its times may be one list, or a list for each part."""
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


def _listed(top: dict[str, _Json]) -> list[RouteBuilder]:
    """Return the route in the JSON that `navplot plan` prints, or in any like it that has a list of waypoints."""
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


def _loaded(text: Text) -> _Json:
    """Return what a text of JSON holds."""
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


def _foreign(feature: dict[str, _Json], *used: tuple[str, ...]) -> dict[str, _Json]:
    """Return what navplot does not read of a feature. It reads its own properties, and the first of each `used` set."""
    foreign = {key: value for key, value in feature.items() if key.strip().lower() not in _STRUCTURE}
    properties: _Json = next((value for key, value in feature.items() if key.strip().lower() == "properties"), {})
    if not isinstance(properties, dict):
        properties = {}
    members = _members(properties)
    taken = {next((key for key in keys if _text(members, key)), "") for keys in used} | {"coordtimes"}
    foreign["properties"] = {
        key: value
        for key, value in properties.items()
        if key.strip().lower() not in taken and not key.startswith("navplot_")
    }
    return foreign


def _unknown(foreign: dict[str, _Json]) -> list[str]:
    """Return the names of the filled members and properties in what `_foreign` gave."""
    everything = {**foreign, "properties": None, **foreign["properties"]}
    return [key for key, value in everything.items() if value is not None]


def _read_geometry(
    geometry: dict[str, _Json], feature: dict[str, _Json], lines: list[Line], marks: RouteBuilder, kept: Kept
) -> None:
    """Add a geometry to the `lines` or to the `marks`."""
    kind = _text(geometry, "type").lower()
    parts = [geometry["coordinates"]]
    if kind.startswith("multi"):
        parts = geometry["coordinates"]
    properties = _members(_members(feature).get("properties"))
    if kind.endswith("linestring"):
        foreign = _foreign(feature, _NAMES, _NOTES)
        lines.append(_line(parts, properties, foreign))
    elif kind.endswith("point"):
        foreign = _foreign(feature, _NAMES, _NOTES, _TIMES)
        for place in parts:
            index = _add(marks, place, *(_text(properties, *keys) for keys in (_NAMES, _NOTES, _TIMES)))
            read_schedule(marks, index, properties)
            marks.keep(index, json.dumps(feature | {"geometry": {"type": "Point", "coordinates": place}}))
    else:
        raise InputError(f"{quote(kind)} is not a type of GeoJSON geometry")
    kept.carry(_unknown(foreign))


def _count_empty_features(features: list[_Json], diagnostics: Diagnostics) -> None:
    for number, members in enumerate(map(_members, features), 1):
        if members.get("geometry") is None and ("geometry" in members or "coordinates" not in members):
            diagnostics.count("# feature(s) has|have no geometry", detail=f"at feature {number}")


def read(text: Text, diagnostics: Diagnostics) -> list[RouteBuilder]:
    """Return the routes that a file's lines and points make."""
    data = _loaded(text)
    top = _members(data)
    if isinstance(top.get("waypoints"), list):
        return _listed(top)
    kept = Kept("geojson", document=[])
    lines: list[Line] = []
    marks = RouteBuilder(kept)
    for number, (geometry, feature) in enumerate(_geometries(data, {}), 1):
        with located(f"feature {number}"):
            _items(geometry["coordinates"], "coordinates")
            if _text(geometry, "type").lower().endswith("polygon"):
                diagnostics.count("# polygon(s) is|are not used", detail=f"at feature {number}")
                kept.document.append(json.dumps({"type": "Feature", "properties": {}, **feature, "geometry": geometry}))
                kept.carry(["polygons"])
            else:
                _read_geometry(geometry, feature, lines, marks, kept)
    if isinstance(top.get("features"), list):
        _count_empty_features(top["features"], diagnostics)
        kept.top = {key: value for key, value in data.items() if key.strip().lower() not in (*_STRUCTURE, "name")}
        kept.carry(kept.top)
    return assemble(lines, marks, _text(top, "name"), kept, diagnostics)


def _crossing_of_180(last_lon: float, last_lat: float, lon: float, lat: float) -> tuple[float, float] | None:
    """Return the edge, ±180°, at which a step leaves the map, and its latitude there; or None if it does not."""
    if abs(lon - last_lon) < 180:
        return None
    dlon = float(short_way(last_lon, lon))
    if abs(dlon - (lon - last_lon)) <= 1:  # It goes half way round, but within the map.
        return None
    edge = 180.0 if last_lon > lon else -180.0
    share = min((edge - last_lon) / dlon, 1) if dlon else 0
    return edge, last_lat + (lat - last_lat) * share


def _parts(route: Route, drawn: Drawn) -> tuple[list[list[list[float]]], list[int]]:
    """Return a route's line, cut at 180° and at its gaps; and for each vertex the index of its waypoint, or −1."""
    parts: list[list[list[float]]] = []
    waypoints = []
    starts = {0, *part_starts(route, drawn)}
    heights = heights_of(route, drawn)
    for vertex, (lat, lon, index) in enumerate(zip(*(column.tolist() for column in drawn), strict=True)):
        height = [] if heights is None else [float(heights[vertex])]
        if vertex in starts:
            parts.append([])
        else:
            last_lon, last_lat = parts[-1][-1][:2]
            crossing = _crossing_of_180(last_lon, last_lat, lon, lat)
            if crossing:
                edge, edge_lat = crossing
                parts[-1].append([edge, edge_lat, *height])
                parts.append([[-edge, edge_lat, *height]])
                waypoints += [-1, -1]
        parts[-1].append([lon, lat, *height])
        waypoints.append(index)
    return parts, waypoints


def _feature(kind: str, coordinates: _Json, foreign: dict[str, _Json], **properties: _Json) -> str:
    """Return the JSON of a feature, with what was `foreign` in its source, and the `properties` that are filled."""
    geometry = {"type": kind, "coordinates": coordinates}
    properties = foreign["properties"] | {key: value for key, value in properties.items() if value}
    return json.dumps(
        {"type": "Feature", **foreign, "properties": properties, "geometry": geometry}, ensure_ascii=False
    )


def _line_feature(route: Route, foreign: dict[str, _Json]) -> str:
    """Return the JSON of a route's line, with a track's times, and with the list of the vertices that are waypoints."""
    drawn = with_added(route, as_plate, _TOLERANCE_NM, "GeoJSON lines are straight in degrees")
    parts, waypoints = _parts(route, drawn)
    times = None
    if route.is_track and columns_of(route).dated and columns_of(route).has("time_s"):
        moments = (route[index].time if index >= 0 else None for index in waypoints)
        times = [moment and iso_time(moment) for moment in moments]
    kind = "MultiLineString"
    coordinates: _Json = parts
    if len(parts) == 1:
        kind = "LineString"
        coordinates = parts[0]
    return _feature(
        kind,
        coordinates,
        foreign,
        name=route.name,
        description=route.note,
        coordTimes=times,
        navplot_kind="track" if route.is_track else "route",
        navplot_waypoints=waypoint_list(route, np.array(waypoints)),
    )


def _point_feature(point: Waypoint, height_m: float, foreign: dict[str, _Json]) -> str:
    """Return the JSON of one waypoint."""
    place = [point.lon, point.lat]
    if not math.isnan(height_m):
        place.append(height_m)
    time = point.time and iso_time(point.time)
    return _feature("Point", place, foreign, name=point.name, description=point.note, time=time, **schedule_of(point))


def write(route: Route, stream: IO[bytes]) -> None:
    """Write a route as one line, and a point for each waypoint. A track has points only where there is more to say."""
    kept, origins = kept_for(route, "geojson")
    features = []
    if len(route) > 1:
        features.append(_line_feature(route, kept.route or _foreign({})))
    line_says_it_all = route.is_track and len(route) > 1
    for point, origin, height_m in zip(route, origins, columns_of(route).height_m.tolist(), strict=True):
        foreign = _foreign(json.loads(kept.points[origin] or "{}"), _NAMES, _NOTES, _TIMES)
        if not line_says_it_all or point.name or point.note or schedule_of(point) or _unknown(foreign):
            features.append(_point_feature(point, height_m, foreign))
    features += kept.document or []
    # The features are put in by hand, so that each has a line of its own.
    top = json.dumps({"type": "FeatureCollection", **kept.top}, ensure_ascii=False).removesuffix("}")
    text = top + ', "features": [\n' + ",\n".join(features) + "\n]}\n"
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
