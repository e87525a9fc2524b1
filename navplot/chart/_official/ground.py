"""The areas and the lines of a sea chart: depths, land, works, lanes and limits."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
import shapely

from navplot import waters
from navplot._core.arrays import Floats
from navplot.chart._layers.coastline import Coast
from navplot.chart._layers.dangers import arrows_along
from navplot.chart._official import colours
from navplot.chart._official.shown import Shown
from navplot.chart._scene import palette
from navplot.chart._scene.labels import Labels
from navplot.chart._scene.margins import Key
from navplot.chart._scene.view import joined
from navplot.waters import Feature, Kind

# Water is very shoal with less than this share of what the vessel needs, and only just safe with less than the second.
_VERY_SHOAL_SHARE = 0.5
_JUST_SAFE_SHARE = 2.0
_HAIRLINE = 0.3
_THIN = 0.5
_SAFETY_CONTOUR_WIDTH = 0.9
_BRIDGE_WIDTH = 1.3
# No limit of an area is drawn so near to the land.
_OFF_THE_SHORE = 1.2
_DASHED: palette.Dashes = (0, (6, 4))
# On a chart that is reduced more than this, lesser lines such as piers and cables would only blot the coast.
_DETAIL_REDUCTION = 5
# The line along which a lane's arrows lie is sought this many degrees either way.
_LANE_REACH = 2.0
_LIMIT_KEY = Key("Limit of the charts", palette.FAINT_INK, palette.COMPARED)


def keys_for(needs: waters.Needs) -> list[Key]:
    """Return the legend's lines for an official chart."""
    return [Key(f"Safety contour for {needs.depth_m:.3g} m", colours.SAFETY_CONTOUR), _LIMIT_KEY]


def keys_not_needed(shown: Shown) -> list[Key]:
    """Return those of the legend's lines that have turned out to stand for nothing on the map."""
    if shown.charted.is_empty:
        return keys_for(shown.needs)
    return [_LIMIT_KEY] if shown.limit.is_empty else []


def _tint_of(area: Feature, needs: waters.Needs) -> tuple[str, str]:
    """Return the name and the colour of an area's tint."""
    if area.depth_m is None:
        return "unsurveyed", colours.UNSURVEYED
    if area.depth_m < 0:
        return "drying", colours.DRYING
    if area.depth_m < _VERY_SHOAL_SHARE * needs.depth_m:
        return "very-shoal", colours.VERY_SHOAL
    if area.depth_m < needs.depth_m:
        return "shoal", colours.SHOAL
    if area.depth_m < _JUST_SAFE_SHARE * needs.depth_m:
        return "just-safe", colours.JUST_SAFE
    return "deep", colours.DEEP


def _shapes(features: Sequence[Feature]) -> list[shapely.Geometry]:
    return [feature.shape for feature in features]


def _in_detail(shown: Shown, *kinds: Kind) -> list[shapely.Geometry]:
    """Return the shapes of some lesser kinds, where their chart is drawn large enough for them."""
    return [one.shape for one in shown.of_kind(*kinds) if shown.reduction_of(one) < _DETAIL_REDUCTION]


def _draw_depths(shown: Shown) -> Floats:
    """Draw the tints and the contours, and return the safety contour."""
    # What a chart leaves blank is not deep.
    shown.fill([shown.charted], "chart-unsurveyed", colours.UNSURVEYED, colours.Z_WATER)
    areas = shown.of_kind(*sorted(waters.DEPTH_AREAS))
    by_tint: dict[tuple[str, str], list[shapely.Geometry]] = defaultdict(list)
    for area in areas:
        by_tint[_tint_of(area, shown.needs)].append(area.shape)
    for (name, colour), shapes in by_tint.items():
        # As one, so that no hairline shows between two areas of a tint.
        whole = shapely.union_all(waters.made_valid(np.array(shapes, object)))
        shown.fill([whole], f"chart-{name}", colour, colours.Z_TINTS)
    shown.stroke(_shapes(shown.of_kind(Kind.CONTOUR)), "chart-contour", colours.CONTOUR, _HAIRLINE, colours.Z_CONTOURS)
    safe = waters.made_valid(waters.shapes_of([area for area in areas if not shown.needs.is_denied_by(area)]))
    return shown.stroke(
        [shapely.union_all(safe)],
        "chart-safety-contour",
        colours.SAFETY_CONTOUR,
        _SAFETY_CONTOUR_WIDTH,
        colours.Z_CONTOURS,
    )


def _draw_land(shown: Shown) -> Floats:
    """Draw the land and what is built on it and out from it, and return the coast."""
    land = _shapes(shown.of_kind(Kind.LAND))
    shown.fill(land, "chart-land", palette.LAND, colours.Z_LAND)
    shown.fill(_shapes(shown.of_kind(Kind.TOWN)), "chart-town", colours.TOWN, colours.Z_ON_THE_LAND)
    shown.fill(_shapes(shown.of_kind(Kind.INLAND_WATER)), "chart-inland-water", colours.SHOAL, colours.Z_ON_THE_LAND)
    shown.fill(_shapes(shown.of_kind(Kind.STRUCTURE)), "chart-structure", palette.LAND, colours.Z_LAND)
    shown.stroke(_in_detail(shown, Kind.STRUCTURE), "chart-structure", palette.INK, _HAIRLINE, colours.Z_COAST)

    overhead = shown.of_kind(*sorted(waters.OVERHEADS))
    bridges = [feature.shape for feature in overhead if feature.look.form.endswith("bridge")]
    cables = [feature.shape for feature in overhead if not feature.look.form.endswith("bridge")]
    shown.fill(bridges, "chart-bridge", colours.BRIDGE, colours.Z_OVERHEAD)
    shown.stroke(bridges, "chart-bridge", colours.BRIDGE, _BRIDGE_WIDTH, colours.Z_OVERHEAD)
    shown.stroke(cables, "chart-overhead", palette.INK, _THIN, colours.Z_OVERHEAD, palette.DASHES[1])
    return shown.stroke(land, "chart-coast", palette.COAST, _THIN, colours.Z_COAST)


def _draw_foul_ground(shown: Shown) -> None:
    """Draw the dangers that are areas or lines, within the dots of a danger line."""
    sunken = shown.of_kind(*sorted(waters.SUNKEN))
    dangers = list(filter(shown.needs.is_denied_by, sunken))
    for level, colour in (("sunk", colours.VERY_SHOAL), ("drying", colours.DRYING), ("dry", palette.WIND_FARM)):
        of_the_level = [one.shape for one in dangers if one.look.form.replace("awash", "drying") == level]
        shown.fill(of_the_level, "chart-foul-ground", colour, colours.Z_ZONES)
    shown.stroke(_shapes(sunken), "chart-danger-line", palette.INK, _THIN, colours.Z_LIMITS, palette.DOTTED)


def _lane_lines(shown: Shown) -> np.ndarray:
    """Return a line on the map through the middle of each part of a lane, running with its traffic."""
    lines = []
    lanes = [feature for feature in shown.in_degrees if feature.kind is Kind.LANE]
    for lane in lanes:
        for part in shapely.get_parts(lane.shape):
            (middle,) = shapely.get_coordinates(part.centroid)
            direction = np.radians(lane.direction or 0)
            step = _LANE_REACH * np.array([np.sin(direction) / np.cos(np.radians(middle[1])), np.cos(direction)])
            within = shapely.intersection(shapely.LineString([middle - step, middle + step]), part)
            points = shapely.get_coordinates(within)
            if len(points):
                along = points @ step
                lines.append(shapely.LineString([points[along.argmin()], points[along.argmax()]]))
    return shown.placed(np.array(lines, object))


def _draw_traffic(shown: Shown) -> None:
    """Draw the separation zones, and the limits of the lanes."""
    zones = shown.of_kind(Kind.SEPARATION_ZONE)
    shown.fill(_shapes(zones), "chart-separation-zone", palette.LANE, colours.Z_ZONES)
    limits = shown.of_kind(Kind.SCHEME_LIMIT)
    # Lanes whose chart has no lines for their limits are outlined themselves.
    outlined = [lane for lane in shown.of_kind(Kind.LANE) if not limits or lane.label != "Traffic lane"]
    shown.stroke(_shapes([*limits, *outlined]), "chart-lane-limit", colours.RULE, _THIN, colours.Z_LIMITS, _DASHED)


def draw_lane_arrows(shown: Shown, labels: Labels) -> None:
    """Draw arrows along each lane, and keep labels off them."""
    point = shown.canvas.point
    arrows = [arrow for line in _lane_lines(shown) for arrow in arrows_along(shapely.get_coordinates(line), point)]
    if arrows:
        shown.canvas.line(joined(arrows), "chart-lane-arrows", colours.RULE, _SAFETY_CONTOUR_WIDTH, colours.Z_LIMITS)
        labels.avoid_line(joined(arrows))


def _thinned_land(shown: Shown) -> np.ndarray:
    land = waters.shapes_of(shown.of_kind(Kind.LAND))
    return waters.made_valid(shapely.simplify(land, _OFF_THE_SHORE / 3 * shown.canvas.point, preserve_topology=False))


def _draw_limits(shown: Shown, own_areas: Sequence[waters.SeaArea]) -> None:
    z = colours.Z_LIMITS
    # An area's limit often runs along the shore, where it would only blur the coast.
    by_the_shore = waters.united(_thinned_land(shown)).buffer(_OFF_THE_SHORE * shown.canvas.point, quad_segs=1)

    def offshore(shapes: Sequence[shapely.Geometry]) -> np.ndarray:
        edges = [shapely.LineString(), *(shape.boundary if shape.area else shape for shape in shapes if shape.length)]
        # An edge that two areas share is drawn once, or their dashes would fill one another's gaps.
        return shapely.get_parts(
            shapely.line_merge(waters.parts_of(shapely.union_all(edges).difference(by_the_shore), 1))
        )

    channels = [shapely.union_all(waters.made_valid(waters.shapes_of(shown.of_kind(Kind.CHANNEL, Kind.DREDGED))))]
    shown.stroke(channels, "chart-channel", palette.FAINT_INK, _HAIRLINE, z, _DASHED)
    shown.stroke(
        offshore(_in_detail(shown, Kind.CABLE)), "chart-cable", colours.FAINT_RULE, _HAIRLINE, z, palette.DASHES[1]
    )
    shown.stroke(
        offshore(_in_detail(shown, Kind.NOTICE, Kind.ANCHORAGE)), "chart-area", colours.FAINT_RULE, _THIN, z, _DASHED
    )
    restricted = offshore(_shapes(shown.of_kind(Kind.PROHIBITED, Kind.RESTRICTED, Kind.ICE)))
    shown.stroke(restricted, "chart-restricted", colours.RULE, _SAFETY_CONTOUR_WIDTH, z, palette.COMPARED)
    # The chart has hidden a user's own areas.
    own = waters.made_valid(shown.placed(np.array([area.outline for area in own_areas], object)))
    shown.stroke(shapely.intersection(own, shown.charted), "chart-own-area", palette.DANGER, _BRIDGE_WIDTH, z, _DASHED)

    if not shown.limit.is_empty:
        lines = [shapely.get_coordinates(line) for line in shapely.get_parts(shown.limit)]
        shown.canvas.line(joined(lines), "chart-limit", palette.FAINT_INK, _SAFETY_CONTOUR_WIDTH, z, palette.COMPARED)


class ChartedCoast(Coast):
    """The coast of the charts, and navplot's own `beyond` them.

    Its line includes the safety contour, so that names and the compass rose keep off that too. `shore` does not.
    """

    def __init__(self, shown: Shown, shore: Floats, safety_contour: Floats, beyond: Coast | None) -> None:
        own = beyond.line if beyond else np.empty((0, 2))
        is_hidden = shapely.intersects_xy(shown.charted, *own.T)
        super().__init__(joined([shore, safety_contour, np.where(is_hidden[:, None], np.nan, own)]), [])
        self.shore = shore
        self._charted = shown.charted
        self._beyond = beyond
        self._water = shapely.STRtree(waters.shapes_of(shown.of_kind(*waters.DEPTH_AREAS)))

    def is_water(self, place: Floats) -> bool:
        if shapely.intersects_xy(self._charted, *place):
            return bool(self._water.query(shapely.Point(place), predicate="intersects").size)
        return self._beyond is None or self._beyond.is_water(place)


def draw_ground(shown: Shown, beyond: Coast | None, own_areas: Sequence[waters.SeaArea] = ()) -> ChartedCoast:
    """Draw all the areas and lines of the charts over navplot's own coast, and return the coast as it now shows."""
    safety_contour = _draw_depths(shown)
    coast = _draw_land(shown)
    _draw_foul_ground(shown)
    _draw_traffic(shown)
    _draw_limits(shown, own_areas)
    return ChartedCoast(shown, coast, safety_contour, beyond)
