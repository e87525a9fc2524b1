"""S-57's buoys, beacons and lights. The codes are those of appendix A of the standard."""

import shapely

from navplot.formats._charts.marks import CARDINAL_TOPMARKS, light_character
from navplot.formats._charts.s57_attributes import Attributes
from navplot.waters import Feature, Kind, Look

TOPMARK = "Topmark"
_COLOURS = dict(
    enumerate(
        ("white", "black", "red", "green", "blue", "yellow", "grey", "brown", "amber", "violet", "orange", "magenta"), 1
    )
)
_BUOY_SHAPES = {1: "conical", 2: "can", 3: "spherical", 4: "pillar", 5: "spar", 6: "barrel", 7: "barrel", 8: "spar"}
_QUADRANTS = {1: "north", 2: "east", 3: "south", 4: "west"}
_TOPMARKS = {
    **dict.fromkeys((1, 24), "cone up"),
    **dict.fromkeys((2, 25), "cone down"),
    **dict.fromkeys((3, 26), "sphere"),
    **dict.fromkeys((5, 6, 19, 20, 21), "square"),
    **dict.fromkeys((7, 8), "cross"),
    **dict.fromkeys((9, 12), "diamond"),
    4: "spheres",
    10: "cones point to point",
    11: "cones base to base",
    13: "cones up",
    14: "cones down",
}
_RHYTHMS = {
    **dict(enumerate(("F", "Fl", "LFl", "Q", "VQ", "UQ", "Iso", "Oc", "IQ", "IVQ", "IUQ", "Mo", "FFl", "Fl+LFl"), 1)),
    **dict(enumerate(("OcFl", "FLFl", "Al.Oc", "Al.LFl", "Al.Fl", "Al"), 15)),
    **dict(enumerate(("Q+LFl", "VQ+LFl", "UQ+LFl", "Al", "Al.FFl"), 25)),
}
# Lights that are not for ships: for aircraft, to detect fog, and floodlights.
_OTHER_LIGHTS = {6, 7, 8}


def _colours(attributes: Attributes) -> tuple[str, ...]:
    return tuple(_COLOURS[code] for code in attributes.codes("COLOUR") if code in _COLOURS)


def _usual_topmark(attributes: Attributes) -> str:
    """Return the topmark that a mark's class gives it."""
    if attributes.object_class.endswith("ISD"):
        return "spheres"
    return CARDINAL_TOPMARKS.get(_QUADRANTS.get(attributes.code("CATCAM") or 0, ""), "")


def buoy(shape: shapely.Geometry, attributes: Attributes) -> Feature:
    form = _BUOY_SHAPES.get(attributes.code("BOYSHP") or 0, "pillar")
    look = Look(form, _colours(attributes), _usual_topmark(attributes))
    return Feature(Kind.BUOY, shape, "Buoy", attributes.name, look=look)


def beacon(shape: shapely.Geometry, attributes: Attributes) -> Feature:
    look = Look("", _colours(attributes), _usual_topmark(attributes))
    return Feature(Kind.BEACON, shape, "Beacon", attributes.name, look=look)


def topmark(shape: shapely.Geometry, attributes: Attributes) -> Feature:
    """Return a topmark or a daymark. It is an object of its own, which is then put on the mark at its position."""
    look = Look("", _colours(attributes), _TOPMARKS.get(attributes.code("TOPSHP") or 0, ""))
    return Feature(Kind.LANDMARK, shape, TOPMARK, look=look)


def light(shape: shapely.Geometry, attributes: Attributes) -> Feature | None:
    if _OTHER_LIGHTS.intersection(attributes.codes("CATLIT")):
        return None
    colours = _colours(attributes)
    character = light_character(
        _RHYTHMS.get(attributes.code("LITCHR") or 0, ""),
        attributes.text("SIGGRP"),
        colours,
        attributes.number("SIGPER"),
        attributes.number("HEIGHT"),
        attributes.number("VALNMR"),
    )
    first = attributes.number("SECTR1")
    last = attributes.number("SECTR2")
    sector = None if first is None or last is None else (first, last)
    look = Look(colours=colours, character=character, sector=sector)
    return Feature(Kind.LIGHT, shape, "Light", attributes.name, look=look)
