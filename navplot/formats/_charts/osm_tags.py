"""What OpenStreetMap's tags are to navplot. They follow OpenSeaMap's scheme, like `seamark:wreck:depth`."""

import re
from collections.abc import Iterator, Mapping

import shapely

from navplot.formats._charts.marks import CARDINAL_TOPMARKS, light_character
from navplot.waters import Feature, Kind, Look, made_valid, parts_of

# A mapper's position for a danger may be this far out. A post is small, and mostly mapped from a photograph.
_DANGER_REACH_M = 25.0
_POST_REACH_M = 4.0
# A turbine's blades sweep this far, and its safety zone is mostly as wide.
_TURBINE_REACH_M = 50.0
_METRES_PER_FOOT = 0.3048
_LENGTH = re.compile(r"(-?[0-9]+(?:[.,][0-9]+)?) ?(m|ft|'|)")

_DANGERS = {
    "rock": (Kind.ROCK, "Rock"),
    "wreck": (Kind.WRECK, "Wreck"),
    "obstruction": (Kind.OBSTRUCTION, "Obstruction"),
    "marine_farm": (Kind.OBSTRUCTION, "Marine farm"),
    "reef": (Kind.REEF, "Reef"),
    "shoal": (Kind.REEF, "Shoal"),
}
_LEVELS = {"always_dry": "dry", "dry": "dry", "part_submerged": "dry", "covers": "drying", "awash": "awash"}
_STRUCTURES = {
    "platform": "Platform",
    "pile": "Pile",
    "pylon": "Pylon",
    "hulk": "Hulk",
    "pontoon": "Pontoon",
    "shoreline_construction": "Shore work",
    "causeway": "Causeway",
    "oil_barrier": "Boom",
}
# The types that are left out without a word: services, signals, names, and what stands ashore or on the bottom.
_OF_NO_CONCERN = re.compile(
    r"""
    light(_major|_minor)? | landmark | daymark | topmark | notice | distance_mark | virtual_aton | fog_signal
    | .*_station(_.*)? | radar_.* | calling-in_point | pilot_boarding | checkpoint | waterway_gauge
    | harbour(_basin)? | small_craft_facility | berth | anchor_berth | mooring | lock_basin | turning_basin | gate
    | building | crane | tank | ferry_route | navigation_line
    | sea_area | seabed_area | cable_area | pipeline_area | dredged_area | sand_waves | weed | seagrass | spring
    """,
    re.VERBOSE,
)
_OVERHEADS = {"bridge": "Bridge", "cable_overhead": "Overhead cable", "pipeline_overhead": "Overhead pipe"}
_AREAS = {
    "separation_zone": (Kind.SEPARATION_ZONE, "Separation zone"),
    "separation_crossing": (Kind.NOTICE, "Crossing of traffic lanes"),
    "separation_roundabout": (Kind.SEPARATION_ZONE, "Middle of a roundabout"),
    "precautionary_area": (Kind.NOTICE, "Precautionary area"),
    "inshore_traffic_zone": (Kind.NOTICE, "Inshore traffic zone"),
    "military_area": (Kind.NOTICE, "Military practice area"),
    "restricted_area": (Kind.NOTICE, "Restricted area"),
    "production_area": (Kind.NOTICE, "Production area"),
    "fairway": (Kind.CHANNEL, "Fairway"),
    "recommended_track": (Kind.CHANNEL, "Recommended track"),
    "anchorage": (Kind.ANCHORAGE, "Anchorage"),
    "cable_submarine": (Kind.CABLE, "Cable or pipeline"),
    "pipeline_submarine": (Kind.CABLE, "Cable or pipeline"),
}
_RESTRICTIONS = {
    "no_entry": (Kind.PROHIBITED, "Entry prohibited"),
    "entry_prohibited": (Kind.PROHIBITED, "Entry prohibited"),
    "restricted_entry": (Kind.RESTRICTED, "Entry restricted"),
    "to_be_avoided": (Kind.RESTRICTED, "Area to be avoided"),
}
_LANES = {"separation_lane": "Traffic lane", "recommended_traffic_lane": "Recommended lane"}
_LIMITS = ("separation_boundary", "separation_line")
_TOPMARKS = {
    "cone, point up": "cone up",
    "triangle, point up": "cone up",
    "cone, point down": "cone down",
    "triangle, point down": "cone down",
    "cylinder": "square",
    "square": "square",
    "sphere": "sphere",
    "2 spheres": "spheres",
    "x-shape": "cross",
    "rhombus": "diamond",
}


def seamark_type(tags: Mapping[str, str]) -> str:
    """Return what a thing is at sea, by its `seamark:type` or by a plainer tag; or nothing if it is no seamark."""
    # Of several types, like "landmark;wreck", a danger counts first.
    types = [part.strip() for part in tags.get("seamark:type", "").lower().split(";")]
    named = next((one for one in types if one in _DANGERS), types[0])
    is_wind = "wind" in (tags.get("plant:source"), tags.get("generator:source"))
    is_offshore = tags.get("offshore") == "yes" or tags.get("location") == "offshore"
    if tags.get("seamark:production_area:category") == "wind_farm":
        return "wind_farm"
    if tags.get("seamark:landmark:category") == "windmotor" or (is_wind and (named or is_offshore)):
        return "wind_farm" if tags.get("power") == "plant" else "turbine"
    if tags.get("natural") in ("reef", "shoal") and named not in _DANGERS:
        return tags["natural"]
    if tags.get("historic") == "wreck" and not named:
        return "wreck"
    return named


def _metres(text: str) -> float | None:
    """Return a length in metres, or None if it is not one plain length."""
    match = _LENGTH.fullmatch(text)
    if not match:
        return None
    size = float(match[1].replace(",", "."))
    return round(size * _METRES_PER_FOOT, 2) if match[2] in ("ft", "'") else size


def _enclosed(shape: shapely.Geometry) -> shapely.Geometry:
    """Return what a closed line encloses, or any other shape as it is."""
    if shapely.get_dimensions(shape) == 1 and shape.is_closed and shapely.get_num_coordinates(shape) > 3:
        rings = [shapely.Polygon(line.coords) for line in shapely.get_parts(shape) if len(line.coords) > 3]
        area = parts_of(shapely.union_all(made_valid(shapely.get_parts(shapely.MultiPolygon(rings)))), 2)
        return shape if area.is_empty else area
    return shape


class Seamark:
    """One seamark, whose `shape` is valid."""

    def __init__(self, shape: shapely.Geometry, tags: Mapping[str, str]) -> None:
        self._shape = shape
        self._tags = tags
        self.type = seamark_type(tags)
        self._name = tags.get("seamark:name") or tags.get("name", "")

    def _own(self, *keys: str) -> str:
        """Return the first of these attributes that it has, like "depth" for `seamark:wreck:depth`."""
        return next(filter(None, (self._tags.get(f"seamark:{self.type}:{key}") for key in keys)), "")

    def _danger(self) -> Feature:
        kind, label = _DANGERS[self.type]
        level = _LEVELS.get(self._own("water_level"), "sunk")
        depth_m = _metres(self._own("depth", "sounding") or self._tags.get("depth", ""))
        if level == "awash":
            depth_m = 0.0
        elif level != "sunk":
            depth_m = None
        shape = _enclosed(self._shape)
        reach_m = 0.0 if shape.area else _DANGER_REACH_M
        return Feature(kind, shape, label, self._name, depth_m, reach_m=reach_m, look=Look(level))

    def _mark(self) -> Feature:
        is_afloat = not self.type.startswith("beacon")
        topmark = _TOPMARKS.get(self._tags.get("seamark:topmark:shape", ""), "")
        topmark = CARDINAL_TOPMARKS.get(self._own("category"), topmark)
        colours = tuple(filter(None, self._own("colour").split(";")))
        look = Look((self._own("shape") or "pillar") if is_afloat else "", colours, topmark)
        kind, label = (Kind.BUOY, "Buoy") if is_afloat else (Kind.BEACON, "Beacon")
        return Feature(kind, self._shape.centroid, label, self._name, reach_m=_POST_REACH_M, look=look)

    def _overhead(self) -> Feature:
        """Return a bridge or a cable. One that is mapped as a point is as wide as its span."""
        heights = ("clearance_height_closed", "vertical_clearance_safe", "clearance_height", "vertical_clearance")
        reach_m = 0.0
        if shapely.get_dimensions(self._shape) == 0:
            reach_m = max((_metres(self._own("clearance_width")) or 0) / 2, _DANGER_REACH_M)
        clearance_m = _metres(self._own(*heights))
        return Feature(
            Kind.OVERHEAD,
            self._shape,
            _OVERHEADS[self.type],
            self._name,
            clearance_m=clearance_m,
            reach_m=reach_m,
            look=Look(self.type),
        )

    def _area(self) -> Feature:
        kind, label = _AREAS[self.type]
        rules = self._own("restriction").split(";")
        kind, label = next((meaning for rule, meaning in _RESTRICTIONS.items() if rule in rules), (kind, label))
        shape = self._shape if kind is Kind.CABLE else _enclosed(self._shape)
        is_only_an_edge = not shape.area and self.type.startswith(("separation", "inshore"))
        return Feature(Kind.SCHEME_LIMIT if is_only_an_edge else kind, shape, label, self._name)

    def _lane(self) -> Feature:
        """Return a lane as the line that is mapped. Some canals carry its tag, and have traffic both ways."""
        is_a_canal = self._tags.get("waterway") in ("canal", "river") or re.search("(?i)[ck]anaa?l", self._name)
        if is_a_canal or self._tags.get("oneway") == "no":
            return Feature(Kind.CHANNEL, self._shape, "Fairway", self._name)
        if shapely.get_dimensions(self._shape) != 1:
            return Feature(Kind.NOTICE, self._shape, "Traffic lane whose direction is not mapped", self._name)
        shape = self._shape.reverse() if self._tags.get("oneway") == "-1" else self._shape
        return Feature(Kind.LANE, shape, _LANES[self.type], self._name)

    def _lights(self) -> Iterator[Feature]:
        """Yield its lights. One with sectors has a numbered set of tags for each."""
        prefixes = {key.rpartition(":")[0] for key in self._tags if re.fullmatch(r"seamark:light(:[0-9]+)?:\w+", key)}
        for prefix in sorted(prefixes):
            own = {
                key.rpartition(":")[2]: value for key, value in self._tags.items() if key.rpartition(":")[0] == prefix
            }
            if "colour" not in own and "character" not in own:
                continue
            period, height, range_nm, first, last = (
                _metres(own.get(key, "")) for key in ("period", "height", "range", "sector_start", "sector_end")
            )
            colours = tuple(own.get("colour", "white").split(";"))
            character = light_character(
                own.get("character", ""), own.get("group", ""), colours, period, height, range_nm
            )
            sector = None if first is None or last is None else (first, last)
            look = Look(colours=colours, character=character, sector=sector)
            yield Feature(Kind.LIGHT, self._shape.centroid, "Light", self._name, look=look)

    def _body(self) -> Feature | None:
        """Return the thing itself, or None if it is of a type that navplot has no use for."""
        if self.type in _DANGERS:
            return self._danger()
        if self.type.startswith(("buoy_", "beacon_")) or self.type in ("light_float", "light_vessel"):
            return self._mark()
        if self.type in _OVERHEADS:
            return self._overhead()
        if self.type in _AREAS:
            return self._area()
        if self.type in _LANES:
            return self._lane()
        if self.type in _LIMITS:
            edge = self._shape.boundary if self._shape.area else self._shape
            return Feature(Kind.SCHEME_LIMIT, edge, "Limit of a traffic scheme")
        if self.type in _STRUCTURES:
            return Feature(
                Kind.STRUCTURE, _enclosed(self._shape), _STRUCTURES[self.type], self._name, reach_m=_POST_REACH_M
            )
        if self.type == "turbine":
            return Feature(Kind.STRUCTURE, self._shape, "Wind turbine", self._name, reach_m=_TURBINE_REACH_M)
        if self.type == "wind_farm":
            return Feature(Kind.OBSTRUCTION, _enclosed(self._shape), "Wind farm", self._name, look=Look("dry"))
        return None

    @property
    def may_matter(self) -> bool:
        """Whether it is worth a warning if it gives no feature."""
        return not _OF_NO_CONCERN.fullmatch(self.type)

    def features(self) -> list[Feature]:
        """Return the thing and its lights."""
        return list(filter(None, [self._body(), *self._lights()]))
