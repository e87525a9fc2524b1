"""Reading GPX 1.0 and 1.1."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from navplot._core.diagnostics import Diagnostics
from navplot._core.messages import located
from navplot.errors import InputError
from navplot.formats._formats.gpx.blocks import PLACEHOLDER, Run, Runs
from navplot.formats._io import literals
from navplot.formats._io.decoding import Text
from navplot.formats._io.xml import Node, walk
from navplot.formats._io.xml_writer import markup
from navplot.formats._routes.builder import RouteBuilder, check_count
from navplot.formats._routes.kept import Kept
from navplot.voyage import GREAT_CIRCLE

# OpenCPN's default, which it leaves out of the file.
OPENCPN_SPEED_KN = 5.0
_UNDERSTOOD = {"name", "desc", "ele", "leg", "added", "rte_properties", "planned_speed", "planned_departure", "trkseg"}


def _unknown(node: Node) -> Iterator[str]:
    for child in node.children:
        if child.tag == "extensions":
            names = (own.name for own in child.children if own.tag not in _UNDERSTOOD)
            yield from (f"{name.partition(':')[0]} extensions" if ":" in name else name for name in names)
        elif child.tag == "time" and node.tag != "trkpt":
            yield "creation times"
        elif child.tag not in _UNDERSTOOD | {"time"} and (child.tag != "cmt" or node.child("desc").text):
            yield child.tag


def _read_extension(points: RouteBuilder, index: int, node: Node) -> None:
    def speed(name: str) -> float | None:
        if node.get(name):
            return literals.number(node.get(name), "speed")
        return None

    if node.tag == "added":
        points.put(index, added=True)
    elif node.tag == "leg":
        stay_s = literals.duration_seconds(node.get("stay")) if node.get("stay") else None
        points.put(index, great_circle=node.get("sailing") == GREAT_CIRCLE, speed_kn=speed("speed_kn"))
        points.put(index, stay_s=stay_s, time_s=literals.seconds(node.get("eta")))
    elif node.tag == "rte_properties":
        points.put(index, speed_kn=speed("planned_speed"), leave_s=literals.seconds(node.get("etd")))


def _add(points: RouteBuilder, node: Node, kept: Kept) -> None:
    details = {child.tag: child.text for child in reversed(node.children)}
    name, note, comment, time, height = (details.get(tag, "") for tag in ("name", "desc", "cmt", "time", "ele"))
    # Outside a track, `time` is when the mark was made, and no part of a plan.
    time = time if node.tag == "trkpt" else ""
    index = points.add(node.get("lat"), node.get("lon"), name, note or comment, time, line=node.line)
    points.put(index, height_m=literals.optional_number(height) if height else None)
    extensions = node.child("extensions").children
    shaping = []
    for extension in extensions:
        _read_extension(points, index, extension)
        # Garmin lists the way to the next waypoint here. It becomes points of the route itself.
        shaping += [child for child in extension.children if child.tag == "rpt"]
        extension.children = [child for child in extension.children if child.tag != "rpt"]
    if node.tag != "trkpt" or details.keys() - {"name", "time", "ele"}:
        points.keep(index, markup(node))
        kept.carry(_unknown(node))
    for point in shaping:
        if literals.position(point.get("lat"), point.get("lon")) != (points.get("lat", -1), points.get("lon", -1)):
            points.put(points.add(point.get("lat"), point.get("lon"), line=point.line), shaping=True)


def _add_run(points: RouteBuilder, run: Run, line: int, kept: Kept) -> None:
    origin = np.full(len(run.lat), np.nan)
    if any(run.rest):
        origin = kept.points.extend(run.rest) + np.arange(len(run.lat))
        kept.carry(name for kind in run.kinds for name in _unknown(kind))
    points.extend(
        lat=run.lat, lon=run.lon, height_m=run.height_m, time_s=run.time_s, line=line + run.line, origin=origin
    )


def _finish(points: RouteBuilder, node: Node, kept: Kept) -> RouteBuilder:
    lat = points.column("lat")
    lon = points.column("lon")
    twice = points.marked("shaping")[:-1] & (lat[:-1] == lat[1:]) & (lon[:-1] == lon[1:])
    if twice.any():
        points.only(np.flatnonzero(~np.append(twice, False)))
    speed, departure = (node.child("extensions").child(tag).text for tag in ("planned_speed", "planned_departure"))
    if speed or departure or not np.isnan(points.column("leave_s")).all():
        usual_kn = literals.number(speed or OPENCPN_SPEED_KN, "planned speed")
        own_kn = points.column("speed_kn")
        points.replace("speed_kn", np.where(np.nan_to_num(own_kn) != 0, own_kn, usual_kn))
    if departure and math.isnan(points.get("time_s", 0)):
        points.describe(0, "", "", departure)
    kept.carry(_unknown(node))
    points.name = node.child("name").text
    points.note = node.child("desc").text
    points.is_track = node.tag == "trk"
    points.kept = replace(kept, route=node)
    return points


def read(text: Text, diagnostics: Diagnostics) -> list[RouteBuilder]:
    """Routes, then tracks with their segments joined. Loose waypoints make a route when there is no other."""
    kept = Kept("gpx", document=(document := Node("gpx", {})))
    points = {tag: RouteBuilder(kept) for tag in ("rtept", "trkpt", "wpt")}
    found: dict[str, list[RouteBuilder]] = {"rte": [], "trk": []}
    runs = Runs(kept.top)
    of_segments = []
    for count, node in enumerate(
        walk(filter(None, runs.text(text)), {*points, *found, "trkseg", PLACEHOLDER}, kept.top)
    ):
        check_count(count)
        try:
            if node.tag in points:
                _add(points[node.tag], node, kept)
            elif node.tag == PLACEHOLDER and (run := runs.waiting.pop(node.get("key"), None)):
                _add_run(points["trkpt"], run, node.line, kept)
            elif node.tag == "trkseg":
                points["trkpt"].put(len(points["trkpt"]), starts_part=True)
                of_segments += [node] * bool(node.children)
            elif node.tag in found and points[node.tag + "pt"]:
                node.children += of_segments
                kept.carry(name for segment in of_segments for name in _unknown(segment))
                found[node.tag].append(_finish(points[node.tag + "pt"], node, kept))
                points[node.tag + "pt"] = RouteBuilder(kept)
                of_segments = []
            elif node.tag in found:
                diagnostics.count("# route(s) or track(s) has|have no points", node.line, quiet=True)
            elif node.tag == "gpx":
                document.attributes = node.attributes
                document.children = node.children
                kept.carry("metadata" if child.tag != "extensions" else "extensions" for child in node.children)
        except InputError:
            with located(f"line {node.line}"):
                raise
    routes = found["rte"] + found["trk"]
    loose = points["wpt"]
    if not routes:
        loose.is_track = False
        loose.is_loose = True
        return [loose] if loose else []
    used = {place for route in found["rte"] for place in zip(route.column("lat"), route.column("lon"), strict=True)}
    for index in range(len(loose)):
        document.children.append(Node("wpt", {"origin": str(int(loose.get("origin", index)))}))
        if (loose.get("lat", index), loose.get("lon", index)) not in used:
            kept.carry(["loose waypoints"])
            diagnostics.count(
                "# loose waypoint(s) belongs|belong to no route, and is|are not used", int(loose.get("line", index))
            )
    return routes
