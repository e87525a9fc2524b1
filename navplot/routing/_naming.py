"""Names that can be spoken, for the turning points of a route that was found."""

import itertools
import re
from collections import Counter
from collections.abc import Sequence

import numpy as np
import shapely

from navplot import geodata, waters
from navplot._core.arrays import Floats
from navplot._core.sphere import arc_nm, unit_vectors
from navplot.routing._geometry.arcs import boxes_round
from navplot.routing._legs import ON_A_GREAT_CIRCLE
from navplot.routing._network.graph import SCHEME, WATERWAY
from navplot.routing._rules import Rules
from navplot.routing._stretch import ON_CHARTS

_DIRECTIONS = ("North", "Northeast", "East", "Southeast", "South", "Southwest", "West", "Northwest")
# A turn is "off" what lies within this many offings and miles, and otherwise in some direction from it.
_OFF_IN_OFFINGS = 1.6
_OFF_NM = 4.0
# A town is in sight from a canal or a river within this distance.
_ON_THE_BANK_NM = 2.5
# A turn so near a port of call is part of its approach.
_IN_HARBOUR_NM = 2.0
# A danger names a turn if it is this many times nearer than the nearest place.
_DANGER_NEARER = 2.5
# On a chart, a turn is "off" a mark within the first of these, and in some direction from one within the second.
_OFF_A_MARK_NM = 0.25
_BY_A_MARK_NM = 1.0
# "Severn River Lighted Buoy 5" is spoken of as "Severn River 5". A name as short as this is only a number.
_KIND_OF_MARK = re.compile(r"(?i)\b(lighted |bell |gong |whistle )*(buoy|daybeacon|light) (?=\w{1,3}$)")
_LONGEST_NUMBER = 3

# The track of the leg that arrives at a waypoint and of the leg that leaves it, each as its group and its key.
Tracks = tuple[tuple[str, str], tuple[str, str]]


def _direction(lat: float, lon: float, from_lat: float, from_lon: float) -> str:
    """Return the point of the compass on which a position lies from another."""
    east = ((lon - from_lon + 180) % 360 - 180) * np.cos(np.radians(lat))
    return _DIRECTIONS[round(np.degrees(np.arctan2(east, lat - from_lat)) / 45) % 8]


def _on_a_track(tracks: Tracks, place: geodata.Place, off_nm: float) -> str | None:
    """Return the name of a turn at the end of a canal or a traffic lane, or within one; or else None."""
    (arriving_group, arriving), (leaving_group, leaving) = tracks
    for group, key, end in ((leaving_group, leaving, "entrance"), (arriving_group, arriving, "exit")):
        is_within = tracks[0] == tracks[1]
        if group == SCHEME:
            scheme = f"{key.removeprefix('Off ').removeprefix('Strait of ')} scheme"
            return scheme if is_within else f"{scheme} {end}"
        if group != WATERWAY:
            continue
        waterway = waters.waterways()[key]
        if waterway.kind == "canal" and not is_within:
            return f"{waterway.name.partition(' at ')[0]} {end}"
        if waterway.kind != "sea":
            return f"Off {place.name}" if off_nm < _ON_THE_BANK_NM else waterway.name
    return None


def _nearest_danger(
    lat: float, lon: float, dangers: Sequence[waters.SeaArea], within_nm: float
) -> waters.SeaArea | None:
    """Return the nearest of some dangers to a position, if any is within so many miles."""
    if not dangers:
        return None
    ways = shapely.get_coordinates(shapely.shortest_line([area.outline for area in dangers], shapely.Point(lon, lat)))
    off_nm = arc_nm(unit_vectors(ways[::2, 1], ways[::2, 0]), unit_vectors(lat, lon))
    return dangers[off_nm.argmin()] if off_nm.min() < within_nm else None


def _by_charted_mark(lat: float, lon: float, rules: Rules) -> list[str]:
    """Return the names that a turn might have from the nearest named buoy or beacon, if the charts show one near it."""
    near = waters.on_the_map(waters.widened(shapely.Point(lon, lat), _BY_A_MARK_NM))
    marks = [
        feature
        for part in waters.Mosaic(rules.waters.charts, near).parts
        for feature in part.chart.features_in(part.region)
        if feature.kind in (waters.Kind.BUOY, waters.Kind.BEACON) and feature.name
    ]
    if not marks:
        return []
    mark_lon, mark_lat = shapely.get_coordinates(shapely.centroid(waters.shapes_of(marks))).T
    off_nm = arc_nm(unit_vectors(mark_lat, mark_lon), unit_vectors(lat, lon))
    nearest = off_nm.argmin()
    name = _KIND_OF_MARK.sub("", marks[nearest].name)
    if len(name) <= _LONGEST_NUMBER:
        name = f"{marks[nearest].label.lower()} {name}"
    by_direction = f"{_direction(lat, lon, mark_lat[nearest], mark_lon[nearest])} of {name}"
    return [f"Off {name}", by_direction] if off_nm[nearest] < _OFF_A_MARK_NM else [by_direction]


def _choices(lat: Floats, lon: Floats, tracks: Sequence[Tracks], calls: set[str], rules: Rules) -> list[list[str]]:
    """Return for each turn the names that it might have, the plainest first. `calls` are the names of the stops."""
    choices = [
        _by_charted_mark(lat[turn], lon[turn], rules) if ON_CHARTS in tracks[turn] else [] for turn in range(len(lat))
    ]
    rest = [turn for turn, own in enumerate(choices) if not own]
    if rest:
        by_places = _by_places(lat[rest], lon[rest], [tracks[turn] for turn in rest], calls, rules)
        for turn, own in zip(rest, by_places, strict=True):
            choices[turn] = own
    return choices


def _by_places(lat: Floats, lon: Floats, tracks: Sequence[Tracks], calls: set[str], rules: Rules) -> list[list[str]]:
    """Return for each turn the names that it might have from the places, tracks and dangers that navplot knows."""
    points = unit_vectors(lat, lon)
    reach_nm = _OFF_IN_OFFINGS * rules.offing_nm + _OFF_NM
    dangers = [
        area
        for area in rules.waters.areas_meeting(boxes_round(points, reach_nm))
        if area.source not in (waters.FROM_DEPTHS, waters.FROM_SHORELINE)
    ]
    choices = []
    for index, place in enumerate(geodata.landmarks(points)):
        off_nm = float(arc_nm(points[index], unit_vectors(place.lat, place.lon)))
        on_a_track = _on_a_track(tracks[index], place, off_nm)
        if on_a_track:
            choices.append([on_a_track])
            continue
        danger = _nearest_danger(lat[index], lon[index], dangers, min(reach_nm, off_nm / _DANGER_NEARER))
        by_direction = f"{_direction(lat[index], lon[index], place.lat, place.lon)} of {place.name}"
        if place.kind in ("port", "town") and off_nm < _IN_HARBOUR_NM and place.name in calls:
            choices.append([f"{place.name} approach"])
        elif danger:
            choices.append([f"Off {danger.name.partition(',')[0]}"])
        elif off_nm > reach_nm:
            choices.append([by_direction])
        elif place.kind == "strait":
            choices.append([place.name])
        else:
            choices.append([f"Off {place.name}", by_direction])
    return choices


def _distinct(choices: list[list[str]], taken: set[str]) -> list[str]:
    """Return a name for each turn that no other has: its plainest, or else its next, or else its plainest numbered."""
    names = [own[0] for own in choices]
    counts = Counter([*names, *taken])
    next_counts = Counter([*(own[-1] for own in choices), *taken])
    # Turns that share their plainest name take their directions only if those tell them all apart.
    is_told_apart = {name: all(next_counts[own[-1]] == 1 for own in choices if own[0] == name) for name in counts}
    numbers = {name: itertools.count(1) for name in counts}
    distinct = []
    for name, own in zip(names, choices, strict=True):
        if counts[name] == 1:
            distinct.append(name)
        elif is_told_apart[name]:
            distinct.append(own[-1])
        else:
            distinct.append(next(one for number in numbers[name] if (one := f"{name} {number}") not in taken))
    return distinct


def names_of(
    lat: Floats, lon: Floats, given: Sequence[str | None], tracks: Sequence[Tracks], rules: Rules
) -> list[str]:
    """Return a name for each waypoint of a route.

    `given` has the name of each call, and of each point that only lies on a great circle, which is now numbered. It has
    None for each turn, which is named from what it is off.
    """
    numbers = itertools.count(1)
    names = [f"{ON_A_GREAT_CIRCLE}{next(numbers)}" if name == ON_A_GREAT_CIRCLE else name or "" for name in given]
    turns = [index for index, name in enumerate(given) if name is None]
    if turns:
        choices = _choices(lat[turns], lon[turns], [tracks[index] for index in turns], set(names), rules)
        for index, name in zip(turns, _distinct(choices, set(names)), strict=True):
            names[index] = name
    return names
