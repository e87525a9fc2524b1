"""Which features of the charts each leg meets, and what they mean to it."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely

from navplot import waters
from navplot.voyage._hazards.hazard import WITHIN_THE_LIMITS, Hazard
from navplot.voyage._hazards.swaths import WORLD, Swaths
from navplot.voyage._route.land import LandCrossing
from navplot.waters import Feature, Kind

# In degrees, about a metre. A gap between a chart's areas that is narrower than twice this is only their rounding.
_SEAM = 1e-5
_AREAS_TO_KEEP_OUT_OF = (Kind.RESTRICTED, Kind.ICE)
_HAZARD_KINDS = {
    Kind.LAND: "land",
    **dict.fromkeys((Kind.WATER, Kind.DREDGED, Kind.SHOAL_SOUNDING), "shoal"),
    Kind.ROCK: "rock",
    Kind.REEF: "reef",
    Kind.WRECK: "wreck",
    **dict.fromkeys((Kind.OBSTRUCTION, Kind.STRUCTURE, Kind.BEACON), "obstruction"),
    **dict.fromkeys(waters.OVERHEADS, "overhead"),
    **dict.fromkeys((Kind.PROHIBITED, Kind.RESTRICTED, *waters.NOTICES), waters.OWN_KIND),
    Kind.ICE: "ice",
}


class _Meeting(NamedTuple):
    """A `feature`, its `shape` on the plane, and the `pieces` of one leg that meet it, in order."""

    feature: Feature
    shape: shapely.Geometry
    pieces: list[int]


def _gaps_in(part: waters.Part, features: Sequence[Feature]) -> list[Feature]:
    """Return what an official chart shows as neither land nor water, as water of unknown depth."""
    skin = shapely.union_all([feature.shape for feature in features if feature.kind in waters.SKIN])
    gap = shapely.difference(part.region, waters.parts_of(skin, 2)).buffer(-_SEAM)
    return [] if gap.is_empty else [Feature(Kind.WATER, gap, "Water", source=part.chart.name)]


def features_of(mosaic: waters.Mosaic) -> list[Feature]:
    """Return all that a route may meet on a mosaic."""
    features = []
    for part in mosaic.parts:
        own = part.features(waters.STEERING | waters.NOTICES)
        features += own
        if part.chart.is_official:
            features += _gaps_in(part, own)
    return features


def _group_of(feature: Feature) -> Hashable:
    """Return what the features have in common that one leg's list gives in one line."""
    kind = _HAZARD_KINDS[feature.kind]
    if kind in ("overhead", waters.OWN_KIND):
        return kind, feature.label, feature.name, feature.clearance_m
    return kind, feature.has_a_depth, feature.depth_m is None


class LegMeetings:
    """What one `leg` meets, for a vessel with these `needs` on it."""

    def __init__(self, swaths: Swaths, leg: int, meetings: Sequence[_Meeting], needs: waters.Needs) -> None:
        self._swaths = swaths
        self._leg = leg
        self._meetings = sorted(meetings, key=lambda meeting: meeting.pieces[0])
        self._needs = needs

    def _is_on_the_track(self, meeting: _Meeting) -> bool:
        reach = meeting.feature.reach_m * self._swaths.stretch[meeting.pieces]
        return bool(shapely.dwithin(self._swaths.line[meeting.pieces], meeting.shape, reach).any())

    def _worst(self, group: Sequence[_Meeting]) -> _Meeting:
        """Return the shoalest of a group, or else the one that is met first."""

        def rank(meeting: _Meeting) -> tuple[float, int, float]:
            start = shapely.Point(self._swaths.starts[meeting.pieces[0]])
            return meeting.feature.depth_m or 0, meeting.pieces[0], start.distance(meeting.shape)

        return min(group, key=rank)

    def _hazard_of(self, group: Sequence[_Meeting]) -> Hazard:
        """Return one hazard for a group of meetings, with the place and the figures of the worst."""
        feature, shape, pieces = self._worst(group)
        is_outside_the_span = any(one.feature.kind is Kind.OUTSIDE_THE_SPAN for one in group)
        name = self._needs.name_of(feature._replace(kind=Kind.OUTSIDE_THE_SPAN) if is_outside_the_span else feature)
        if not any(map(self._is_on_the_track, group)):
            name += WITHIN_THE_LIMITS
        is_counted = (
            feature.kind in (*waters.SUNKEN, Kind.STRUCTURE, Kind.BEACON) and _HAZARD_KINDS[feature.kind] != "shoal"
        )
        return Hazard(
            self._leg,
            _HAZARD_KINDS[feature.kind],
            name,
            *self._swaths.first_place(pieces[0], shape),
            feature.depth_m,
            feature.clearance_m,
            feature.source,
            count=len(group) if is_counted else 1,
            is_charted=True,
        )

    def _grouped(self, meetings: Sequence[_Meeting]) -> list[Hazard]:
        groups: dict[Hashable, list[_Meeting]] = defaultdict(list)
        for meeting in meetings:
            groups[_group_of(meeting.feature)].append(meeting)
        return list(map(self._hazard_of, groups.values()))

    def _is_a_hazard(self, feature: Feature) -> bool:
        return self._needs.is_denied_by(feature) or feature.kind in _AREAS_TO_KEEP_OUT_OF

    def hazards(self) -> list[Hazard]:
        return self._grouped([one for one in self._meetings if self._is_a_hazard(one.feature)])

    def notices(self) -> list[Hazard]:
        """Return what the officer should know of, though it is no danger: lesser rules, and what she passes under."""
        of_note = [one for one in self._meetings if one.feature.kind in (*waters.NOTICES, *waters.OVERHEADS)]
        warned_of = {_group_of(one.feature) for one in of_note if self._is_a_hazard(one.feature)}
        return self._grouped([one for one in of_note if _group_of(one.feature) not in warned_of])

    def least_depth_m(self) -> float | None:
        """Return the least of the depths that are known along the leg."""
        return min((one.feature.depth_m for one in self._meetings if one.feature.depth_m is not None), default=None)

    def is_all_sounded(self) -> bool:
        """Return whether the leg meets no land, and nothing whose depth is unknown."""
        features = [meeting.feature for meeting in self._meetings]
        return not any(one.depth_m is None and one.kind in (*waters.SKIN, *waters.SUNKEN) for one in features)

    def land_crossing(self) -> LandCrossing | None:
        land = [meeting for meeting in self._meetings if meeting.feature.kind is Kind.LAND]
        if not land:
            return None
        crossed = list(filter(self._is_on_the_track, land))
        _, shape, pieces = self._worst(crossed or land)
        overland_nm = sum(
            self._swaths.length_nm(piece, shapely.intersection(self._swaths.line[piece], meeting.shape))
            for meeting in crossed
            for piece in meeting.pieces
        )
        return LandCrossing(self._leg, *self._swaths.first_place(pieces[0], shape), overland_nm, not crossed)


def meetings_by_leg(
    swaths: Swaths, features: Sequence[Feature], needs: Sequence[waters.Needs]
) -> Iterator[tuple[int, LegMeetings]]:
    """Yield each leg that meets any of the features, with what it meets. `needs` has those of every leg."""
    features = [feature for feature in features if feature.kind in _HAZARD_KINDS]
    in_degrees = waters.shapes_of(features)
    shapes = WORLD.placed(in_degrees)
    reach = np.array([feature.reach_m for feature in features]) * WORLD.stretch_at(shapely.bounds(in_degrees)[:, 1])
    numbers, pieces = shapely.STRtree(swaths.swath).query(shapes, predicate="dwithin", distance=reach)
    by_leg: dict[int, dict[int, _Meeting]] = defaultdict(dict)
    for piece, number in sorted(zip(pieces.tolist(), numbers.tolist(), strict=True)):
        of_its_leg = by_leg[int(swaths.leg[piece])]
        of_its_leg.setdefault(number, _Meeting(features[number], shapes[number], [])).pieces.append(piece)
    for leg, meetings in by_leg.items():
        yield leg, LegMeetings(swaths, leg, list(meetings.values()), needs[leg])
