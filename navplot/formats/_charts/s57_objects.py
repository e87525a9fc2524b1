"""What each class of S-57's objects is to navplot. The codes are those of appendix A of the standard.

A class that is not listed here, such as the nature of the seabed, is neither checked nor drawn.
"""

from collections.abc import Callable, Mapping

import shapely

from navplot.formats._charts import s57_marks
from navplot.formats._charts.s57_attributes import Attributes
from navplot.waters import RADAR_BEACON, Feature, Kind, Look

# Makes the feature of an object, or None if it is of no account.
Maker = Callable[[shapely.Geometry, Attributes], Feature | None]

# GDAL's layer for the classes that it does not know.
UNKNOWN_CLASS = "GENERIC"
COVERAGE_CLASS = "M_COVR"

_LEVELS = {1: "dry", 2: "dry", 3: "sunk", 4: "drying", 5: "awash", 7: "dry"}
_LEVEL_WORDS = {"dry": " above water", "drying": " that dries", "awash": " awash"}
_OBSTRUCTIONS = {1: "Stump", 2: "Wellhead", 3: "Diffuser", 4: "Crib", 5: "Fish haven", 6: "Foul area", 7: "Foul ground"}
_SHORE_WORKS = {
    1: "Breakwater",
    2: "Groyne",
    3: "Mole",
    4: "Pier",
    5: "Pier",
    6: "Quay",
    7: "Training wall",
    14: "Fender",
}
_WRECKS_THAT_SHOW = (4, 5)
_MOORING_BUOY = 7
_WIND_FARM = 9
_BRIDGES = {2: "Opening", 3: "Swing", 4: "Lifting", 5: "Bascule", 6: "Pontoon", 7: "Draw"}
_LANDMARKS = {3: "Chy", 5: "FS", 7: "Mast", 9: "Mon", 15: "Dome", 17: "Tr", 18: "Windmill", 19: "Turbine", 20: "Spire"}
_CONSPICUOUS = 1

# What a restriction or a category makes of an area, and its label. The first that applies counts.
_RESTRICTIONS = (
    ("RESTRN", 7, Kind.PROHIBITED, "Entry prohibited"),
    ("CATREA", 14, Kind.RESTRICTED, "Minefield"),
    ("RESTRN", 8, Kind.RESTRICTED, "Entry restricted"),
    ("RESTRN", 14, Kind.RESTRICTED, "Area to be avoided"),
    ("CATREA", 1, Kind.RESTRICTED, "Safety zone"),
    ("CATREA", 9, Kind.RESTRICTED, "Military area"),
    ("CATREA", 18, Kind.RESTRICTED, "Swimming area"),
    ("RESTRN", 27, Kind.NOTICE, "Speed restricted"),
    ("RESTRN", 13, Kind.NOTICE, "No wake"),
    ("CATREA", 24, Kind.NOTICE, "No wake"),
    ("RESTRN", 25, Kind.NOTICE, "No stopping"),
    ("RESTRN", 1, Kind.NOTICE, "No anchoring"),
    ("RESTRN", 2, Kind.NOTICE, "Anchoring restricted"),
    *(("CATREA", code, Kind.NOTICE, "Nature reserve") for code in (4, 5, 6, 7, 22, 23, 27, 28)),
    *(("RESTRN", code, Kind.NOTICE, "Fishing restricted") for code in (3, 4, 5, 6)),
    *(("RESTRN", code, Kind.UNSEEN_NOTICE, "Discharging restricted") for code in (16, 17)),
)
# The zones of confidence that are worth a word, with what the IHO says of each.
_POOR_SURVEYS = {
    4: "Survey of low accuracy (zone of confidence C): dangers may be 500 m out, or missing",
    5: "Poor survey (zone of confidence D): large errors of depth are to be expected",
}


def _plain(kind: Kind, label: str) -> Maker:
    """Return the maker of features of which only the name matters."""
    return lambda shape, attributes: Feature(kind, shape, label, attributes.name)


def _noted(kind: Kind, label: str) -> Maker:
    """Return the maker of areas that may close the water, and whose note stands in for a name that they lack."""

    def make(shape: shapely.Geometry, attributes: Attributes) -> Feature:
        name = attributes.name or attributes.note
        for attribute, code, own_kind, restriction in _RESTRICTIONS:
            if own_kind in (Kind.PROHIBITED, Kind.RESTRICTED) and code in attributes.codes(attribute):
                return Feature(own_kind, shape, f"{label}, {restriction.lower()}", name)
        return Feature(kind, shape, label, name)

    return make


def _depth_area(kind: Kind, label: str) -> Maker:
    """Return the maker of areas that have a least depth. Older cells have such lines too, which add nothing."""

    def make(shape: shapely.Geometry, attributes: Attributes) -> Feature | None:
        if shapely.get_dimensions(shape) < 2:
            return None
        return Feature(kind, shape, label, attributes.name, attributes.number("DRVAL1"))

    return make


def _sunken(kind: Kind, label: str, shape: shapely.Geometry, attributes: Attributes) -> Feature:
    """Return a danger on the bottom. One that is awash has no water over it, even if it has no sounding."""
    level = _LEVELS.get(attributes.code("WATLEV") or 0, "sunk")
    if attributes.code("CATWRK") in _WRECKS_THAT_SHOW and level == "sunk":
        level = "dry"
    depth_m = attributes.number("VALSOU")
    if depth_m is None and level == "awash":
        depth_m = 0.0
    return Feature(kind, shape, label + _LEVEL_WORDS.get(level, ""), attributes.name, depth_m, look=Look(level))


def _danger(kind: Kind, label: str) -> Maker:
    return lambda shape, attributes: _sunken(kind, label, shape, attributes)


def _obstruction(shape: shapely.Geometry, attributes: Attributes) -> Feature:
    return _sunken(
        Kind.OBSTRUCTION, _OBSTRUCTIONS.get(attributes.code("CATOBS") or 0, "Obstruction"), shape, attributes
    )


def _shore_work(shape: shapely.Geometry, attributes: Attributes) -> Feature:
    label = _SHORE_WORKS.get(attributes.code("CATSLC") or 0, "Shore work")
    level = _LEVELS.get(attributes.code("WATLEV") or 0, "dry")
    if level == "sunk":
        label = f"Sunken {label.lower()}"
    return Feature(Kind.STRUCTURE, shape, label, attributes.name, look=Look(level))


def _mooring(shape: shapely.Geometry, attributes: Attributes) -> Feature:
    if attributes.code("CATMOR") == _MOORING_BUOY:
        return Feature(Kind.BUOY, shape, "Mooring buoy", look=Look("barrel", ("white",)))
    return Feature(Kind.STRUCTURE, shape, "Dolphin", attributes.name)


def _production_area(shape: shapely.Geometry, attributes: Attributes) -> Feature | None:
    if attributes.code("CATPRA") == _WIND_FARM:
        return Feature(Kind.OBSTRUCTION, shape, "Wind farm", attributes.name, look=Look("dry"))
    return _noted(Kind.NOTICE, "Production area")(shape, attributes)


def _bridge(shape: shapely.Geometry, attributes: Attributes) -> Feature:
    """Return a bridge. One that opens has the clearance that it has while it is closed."""
    label = "Bridge"
    way_of_opening = next((_BRIDGES[code] for code in attributes.codes("CATBRG") if code in _BRIDGES), None)
    if way_of_opening:
        label = f"{way_of_opening} bridge, while closed"
    clearance_m = attributes.number("VERCCL", "VERCLR")
    look = Look("opening bridge" if way_of_opening else "bridge")
    span_m = attributes.number("HORCLR")
    return Feature(Kind.OVERHEAD, shape, label, attributes.name, clearance_m=clearance_m, span_m=span_m, look=look)


def _overhead(label: str) -> Maker:
    """Return the maker of cables and the like. A power line's safe clearance allows for a spark."""
    return lambda shape, attributes: Feature(
        Kind.OVERHEAD, shape, label, attributes.name, clearance_m=attributes.number("VERCSA", "VERCLR")
    )


def _gate(shape: shapely.Geometry, attributes: Attributes) -> Feature | None:
    if attributes.number("VERCLR") is None:
        return Feature(Kind.NOTICE, shape, "Lock gate or barrier", attributes.name)
    return _overhead("Gate")(shape, attributes)


def _lane(label: str) -> Maker:
    """Return the maker of lanes. Where lanes meet, a part has no direction."""

    def make(shape: shapely.Geometry, attributes: Attributes) -> Feature:
        direction = attributes.number("ORIENT")
        if direction is None or shapely.get_dimensions(shape) < 2:
            return Feature(Kind.NOTICE, shape, "Junction of traffic lanes", attributes.name)
        return Feature(Kind.LANE, shape, label, attributes.name, direction=direction)

    return make


def _restricted_area(shape: shapely.Geometry, attributes: Attributes) -> Feature:
    """Return an area by its strictest rule. One whose rule is not given may forbid anything."""
    name = attributes.name or attributes.note
    for attribute, code, kind, label in _RESTRICTIONS:
        if code in attributes.codes(attribute):
            return Feature(kind, shape, label, name)
    is_explained = attributes.codes("RESTRN") or attributes.codes("CATREA")
    return Feature(Kind.NOTICE if is_explained else Kind.RESTRICTED, shape, "Restricted area", name)


def _survey(shape: shapely.Geometry, attributes: Attributes) -> Feature | None:
    label = _POOR_SURVEYS.get(attributes.code("CATZOC") or 0)
    return Feature(Kind.UNSEEN_NOTICE, shape, label) if label else None


def _contour(shape: shapely.Geometry, attributes: Attributes) -> Feature:
    return Feature(Kind.CONTOUR, shape, "Contour", depth_m=attributes.number("VALDCO"))


def _landmark(shape: shapely.Geometry, attributes: Attributes) -> Feature | None:
    if attributes.code("CONVIS") != _CONSPICUOUS:
        return None
    return Feature(Kind.LANDMARK, shape, _LANDMARKS.get(attributes.code("CATLMK") or 0, ""), attributes.name)


# The classes that a route is checked against.
CHECKED: Mapping[str, Maker] = {
    "LNDARE": _plain(Kind.LAND, "Land"),
    "CAUSWY": _plain(Kind.LAND, "Causeway"),
    "DYKCON": _plain(Kind.LAND, "Dyke"),
    "DAMCON": _plain(Kind.LAND, "Dam"),
    "DEPARE": _depth_area(Kind.WATER, "Shoal water"),
    "UNSARE": _depth_area(Kind.WATER, "Unsurveyed water"),
    "DRGARE": _depth_area(Kind.DREDGED, "Dredged channel"),
    "SOUNDG": _plain(Kind.SOUNDINGS, "Sounding"),
    "UWTROC": _danger(Kind.ROCK, "Rock"),
    "WRECKS": _danger(Kind.WRECK, "Wreck"),
    "OBSTRN": _obstruction,
    "MARCUL": _danger(Kind.OBSTRUCTION, "Marine farm"),
    "FSHFAC": _danger(Kind.OBSTRUCTION, "Fish trap"),
    "OSPARE": _production_area,
    "SLCONS": _shore_work,
    "MORFAC": _mooring,
    "PILPNT": _plain(Kind.STRUCTURE, "Pile"),
    "PYLONS": _plain(Kind.STRUCTURE, "Pylon"),
    "OFSPLF": _plain(Kind.STRUCTURE, "Platform"),
    "PONTON": _plain(Kind.STRUCTURE, "Pontoon"),
    "HULKES": _plain(Kind.STRUCTURE, "Hulk"),
    "FLODOC": _plain(Kind.STRUCTURE, "Floating dock"),
    "OILBAR": _plain(Kind.STRUCTURE, "Boom"),
    "BRIDGE": _bridge,
    "CBLOHD": _overhead("Overhead cable"),
    "PIPOHD": _overhead("Overhead pipe"),
    "CONVYR": _overhead("Conveyor"),
    "GATCON": _gate,
    "TSSLPT": _lane("Traffic lane"),
    "RCTLPT": _lane("Recommended lane"),
    "TSEZNE": _plain(Kind.SEPARATION_ZONE, "Separation zone"),
    "TSSCRS": _plain(Kind.NOTICE, "Crossing of traffic lanes"),
    "TSSRON": _plain(Kind.NOTICE, "Roundabout, to be sailed anticlockwise"),
    "PRCARE": _plain(Kind.NOTICE, "Precautionary area"),
    "ISTZNE": _plain(Kind.NOTICE, "Inshore traffic zone"),
    "FAIRWY": _plain(Kind.CHANNEL, "Fairway"),
    "DWRTPT": _plain(Kind.CHANNEL, "Deep-water route"),
    "TWRTPT": _plain(Kind.CHANNEL, "Two-way route"),
    "RECTRC": _plain(Kind.CHANNEL, "Recommended track"),
    "RCRTCL": _plain(Kind.CHANNEL, "Recommended route"),
    "WTWAXS": _plain(Kind.CHANNEL, "Axis of the waterway"),
    "RESARE": _restricted_area,
    "MIPARE": _noted(Kind.NOTICE, "Military practice area"),
    "SUBTLN": _noted(Kind.NOTICE, "Submarine lane"),
    "SPLARE": _noted(Kind.NOTICE, "Seaplane landing area"),
    "DMPGRD": _noted(Kind.NOTICE, "Dumping ground"),
    "CTNARE": _noted(Kind.NOTICE, "Caution"),
    "ICEARE": _plain(Kind.ICE, "Ice"),
    "M_QUAL": _survey,
    **dict.fromkeys(("BOYLAT", "BOYCAR", "BOYISD", "BOYSAW", "BOYSPP", "BOYINB", "BOYWTW"), s57_marks.buoy),
    **dict.fromkeys(("LITFLT", "LITVES"), s57_marks.buoy),
    **dict.fromkeys(("BCNLAT", "BCNCAR", "BCNISD", "BCNSAW", "BCNSPP", "BCNWTW"), s57_marks.beacon),
    **dict.fromkeys(("TOPMAR", "DAYMAR"), s57_marks.topmark),
    "LIGHTS": s57_marks.light,
    "RTPBCN": _plain(Kind.LANDMARK, RADAR_BEACON),
}
CHECKED_CLASSES = (*CHECKED, COVERAGE_CLASS)

# The classes that are only drawn.
SCENERY: Mapping[str, Maker] = {
    "DEPCNT": _contour,
    "BUAARE": _plain(Kind.TOWN, "Town"),
    **dict.fromkeys(("LAKARE", "RIVERS", "CANALS", "DOCARE"), _plain(Kind.INLAND_WATER, "Inland water")),
    "LNDMRK": _landmark,
    "ACHARE": _plain(Kind.ANCHORAGE, "Anchorage"),
    **dict.fromkeys(("CBLSUB", "CBLARE", "PIPSOL", "PIPARE"), _plain(Kind.CABLE, "Cable or pipeline")),
    **dict.fromkeys(("TSSBND", "TSELNE"), _plain(Kind.SCHEME_LIMIT, "Limit of a traffic scheme")),
    "SEAARE": _plain(Kind.WATER_NAME, "Water"),
    "LNDRGN": _plain(Kind.LAND_NAME, "Land"),
}
