"""What a caller asks of a way by sea, beside its places."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from navplot import waters
from navplot._core.arrays import Bools, Floats, single
from navplot._core.diagnostics import spelled, warn
from navplot._core.sphere import arc_nm, crossing
from navplot.errors import InputError, NoAnswerError
from navplot.notation import parse_latitude_near
from navplot.routing._geometry.arcs import arcs_meeting
from navplot.waters import Passage, SeaArea, SeaChart, Vessel, Waters

# A greater offing does not change which way a route goes, but only how far off it stands.
USUAL_OFFING_NM = 3.0
_SMALL_CRAFT_ROOM_NM = 0.7
_LEAST_OFFING_NM = 0.05
_MOST_OFFING_NM = 100
# A point on the limiting parallel may lie beyond it by this much of the sine, through rounding.
_ON_THE_LIMIT = 1e-9

# One passage's name, one area, or several of either.
ToAvoid = str | SeaArea | Iterable[str | SeaArea]


@dataclass(frozen=True)
class Rules:
    """The `offing_nm` that a route keeps, the `vessel` and the `waters`, and the passages that it must or may not use.

    `opened` are passages that it may use, though it would not unasked. `limit_lat` is the farthest that it may go
    towards a pole. The last three matter only on charts: the water wanted under the keel, the width of the cross-track
    limits, and whether the offing is the caller's own.
    """

    offing_nm: float
    vessel: Vessel
    waters: Waters
    avoided: tuple[Passage, ...] = ()
    through: tuple[Passage, ...] = ()
    opened: tuple[Passage, ...] = ()
    limit_lat: float | None = None
    clearance_m: float | None = None
    xtd_nm: float = 0.0
    offing_was_given: bool = False

    @property
    def room_wanted_nm(self) -> float:
        """The clearance below which water counts as narrow, when a way is chosen. Small craft go inside the islands."""
        return min(self.offing_nm, _SMALL_CRAFT_ROOM_NM if self.vessel.is_small_craft else USUAL_OFFING_NM)

    def is_open(self, passage: Passage) -> bool:
        """Return whether a route may go through a passage freely. Ice that is not open may still have to be entered."""
        if passage in self.through or passage in self.opened:
            return True
        return passage not in self.avoided and not passage.is_ice and self.vessel.may_use(passage)

    @cached_property
    def _gates(self) -> Floats:
        """The gates of the closed straits, and those of all the canals, which are passed only along their own lines."""
        passages = waters.passages().values()
        return np.array([one.gate for one in passages if not one.is_ice and (one.canal or not self.is_open(one))])

    def gates_near(self, points: Floats, reach_nm: float) -> Floats:
        """Return the gates that no free leg may cross, of those that may come so near to any of some points."""
        one_end, other_end = self._gates.transpose(1, 0, 2)
        nearest = points[(one_end @ points.T).argmax(axis=1)]
        return self._gates[arc_nm(one_end, nearest) < arc_nm(one_end, other_end) + reach_nm]

    def is_beyond_limit(self, points: Floats) -> Bools:
        """Return which points lie nearer the pole than the limit."""
        sine = np.sin(np.radians(self.limit_lat or 90))
        return points[..., 2] * np.sign(sine) > abs(sine) + _ON_THE_LIMIT

    def allows(self, start: Floats, end: Floats) -> Bools:
        """Return which of some short arcs cross no gate, no limit and none of the user's own areas."""
        is_allowed = ~self.is_beyond_limit(start) & ~self.is_beyond_limit(end)
        if not len(start):
            return is_allowed
        for gate in self.gates_near(start[:1], float(arc_nm(start[0], np.vstack([start, end])).max())):
            is_allowed &= ~crossing(start, end, *gate)
        for area in self.waters.own_areas:
            is_allowed &= ~arcs_meeting(area.outline, start, end)
        return is_allowed


def _usable_offing(offing_nm: float) -> float:
    """Return the offing that a route can keep, with a warning if that is more than was asked for."""
    offing_nm = single(offing_nm, "the offing", 0, _MOST_OFFING_NM)
    if offing_nm >= _LEAST_OFFING_NM:
        return offing_nm
    warn(
        f"{spelled('offing_nm')} is {offing_nm:g} NM, which is finer than the shoreline is known; "
        f"{_LEAST_OFFING_NM:g} NM is used"
    )
    return _LEAST_OFFING_NM


def with_limit(rules: Rules, limit_lat: float | str | None, latitudes: Sequence[float]) -> Rules:
    """Return the rules with a limiting latitude. A text without N or S is in the hemisphere of the `latitudes`."""
    if limit_lat is None:
        return rules
    if isinstance(limit_lat, str):
        limit_lat = parse_latitude_near(limit_lat, latitudes)
    if not 0 < abs(limit_lat) <= 90:
        raise InputError(f"the limit of latitude is {limit_lat:g}; give one between the equator and a pole")
    return replace(rules, limit_lat=limit_lat)


def with_charts(rules: Rules, charts: SeaChart | Iterable[SeaChart], clearance_m: float | None, xtd_nm: float) -> Rules:
    """Return the rules with a caller's charts, and what is asked of a way on them."""
    return replace(
        rules,
        waters=replace(rules.waters, charts=waters.listed_charts(charts)),
        clearance_m=clearance_m,
        xtd_nm=single(xtd_nm, "the cross-track limit", 0, _MOST_OFFING_NM),
    )


def rules_of(
    *,
    avoid: ToAvoid,
    through: str | Iterable[str],
    offing_nm: float | None,
    draught_m: float | None,
    air_draught_m: float | None,
) -> Rules:
    """Return the rules for these arguments of `sea_route`, or raise an error if they cannot all be kept."""
    avoided, own_areas = waters.passages_and_areas(avoid)
    wanted = waters.named_passages(through)
    vessel = Vessel(draught_m, air_draught_m)
    for passage in wanted:
        if passage in avoided:
            raise InputError(f"the {passage.title} is given both to go through and to avoid; leave one out")
        if vessel.is_too_large_for(passage):
            raise NoAnswerError(
                f"the vessel is too large for the {passage.title}, which allows {passage.limits_text()}"
            )
    return Rules(
        USUAL_OFFING_NM if offing_nm is None else _usable_offing(offing_nm),
        vessel,
        Waters(tuple(own_areas)),
        tuple(avoided),
        tuple(wanted),
        offing_was_given=offing_nm is not None,
    )
