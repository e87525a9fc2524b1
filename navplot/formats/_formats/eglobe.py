"""SevenCs eGlobe .rte. It states no units; its cross-track limits and radii are sizes that only metres fit."""

import re

from navplot._core.diagnostics import Diagnostics
from navplot._core.messages import located, quote
from navplot.earth import METRES_PER_NM
from navplot.errors import InputError
from navplot.formats._io.decoding import Text
from navplot.formats._io.xml import Node, walk
from navplot.formats._routes.builder import RouteBuilder
from navplot.formats._routes.format import Format, of_text
from navplot.formats._routes.kept import Kept

_UNDERSTOOD = {"position", "turningradius", "legtype", "xte", "plannedspeed", "name", "description", "remark"}


def _add(points: RouteBuilder, node: Node, defaults: Node) -> None:
    """Add a waypoint. What it does not say comes from the route's `defaults`."""

    def text(tag: str) -> str:
        return node.child(tag).text or defaults.child(tag).text

    place = node.child("position")
    name = node.get("name") or node.child("name").text
    note = node.child("description").text or node.child("remark").text
    index = points.add(place.get("latitude"), place.get("longitude"), name, note, line=node.line)
    sailing = "".join(filter(str.isalpha, text("legtype").lower()))
    if sailing not in ("", "rhumbline", "loxodrome", "greatcircle", "orthodrome"):
        raise InputError(f"the legType {quote(text('legtype'))} is neither a rhumb line nor a great circle")
    points.put(index, great_circle=sailing in ("greatcircle", "orthodrome"))
    limits = node.child("xte") if node.child("xte").children else defaults.child("xte")
    sides = {
        f"xtd_{side}_nm": limits.child(side).text or limits.child("both-sided").text for side in ("port", "starboard")
    }
    points.put_limits(index, 1 / METRES_PER_NM, **sides, turn_radius_nm=text("turningradius"))
    points.put_limits(index, speed_kn=text("plannedspeed"))


def read(text: Text, diagnostics: Diagnostics) -> list[RouteBuilder]:
    """Return the file's route."""
    kept = Kept("eglobe")
    points = RouteBuilder(kept, is_track=False)
    *waypoints, root = walk(text, {"waypoint"})
    for index, node in enumerate(waypoints):
        with located(f"line {node.line}"):
            _add(points, node, root.child("defaults"))
        points.put_limits(index, safety_contour_m=root.child("routecheck").child("routechecksafecontour").text)
        kept.lose(child.name for child in node.children if child.tag not in _UNDERSTOOD and child.text != "0")
    kept.lose(child.name for child in root.children if child.tag not in ("defaults", "waypoints"))
    if 0 < points.marked("great_circle").sum() < len(points):
        diagnostics.warn("a waypoint's leg type was read as that of the leg that arrives there; check it")
    points.name = root.get("name")
    return [points] if points else []


def _is_eglobe(start: str) -> bool:
    """Return whether XML whose root is `route`, as RTZ's also is, names SevenCs or spells its latitudes out."""
    return bool(re.search(r"<route[^>]*sevencs|<position[^>]* latitude=", start))


FORMAT = Format(
    name="eglobe",
    title="An eGlobe route",
    maker="eGlobe",
    xml_root="route",
    has_signature=_is_eglobe,
    read=of_text(read),
    position_marks=(b"<position",),
)
