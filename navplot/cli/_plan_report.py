"""A passage plan as text, JSON and CSV."""

import datetime
import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from navplot import notation
from navplot._core.limits import MOST_TABLE_ROWS
from navplot.cli._results import chosen_format, columns, hours, knots, labelled, report
from navplot.compass import Compass
from navplot.errors import InputError
from navplot.notation import iso_time
from navplot.voyage import GREAT_CIRCLE, Comparison, PassagePlan, PlanLeg, label_of

_HEADER = (
    "No",
    "Waypoint",
    "Position",
    "Sailing",
    "Course",
    "Magnetic",
    "Compass",
    "NM",
    "Run",
    "To go",
    "Knots",
    "Time",
    "ETA",
    "Stay",
)


def _duration(duration: datetime.timedelta | None) -> str:
    return "" if duration is None else notation.format_duration(duration)


@dataclass(frozen=True)
class PlanReport:
    """`day` is for the variation, on legs that have no date of their own."""

    plan: PassagePlan
    timezone: str | None = None
    compass: Compass | None = None
    day: datetime.date | None = None
    comparison: Comparison | None = None

    def _iso(self, moment: datetime.datetime | None) -> str | None:
        return iso_time(moment, self.timezone) if moment else None

    def _time(self, moment: datetime.datetime | None) -> str:
        return notation.format_time(moment, timezone=self.timezone) if moment else ""

    def _by_compass(self, index: int, leg: PlanLeg) -> dict[str, float]:
        if not self.compass:
            return {}
        if math.isnan(leg.course):
            return dict.fromkeys(("variation", "magnetic_course", "compass_course"), math.nan)
        start = self.plan.route[index]
        found = self.compass.convert(
            leg.course, position=(start.lat, start.lon), date=self.day or leg.etd or self.plan.departure
        )
        return {"variation": found.variation, "magnetic_course": found.magnetic, "compass_course": found.compass}

    def _waypoints(self) -> Iterator[dict[str, Any]]:
        for point in self.plan.route:
            yield {
                "name": point.name,
                "lat": point.lat,
                "lon": point.lon,
                "note": point.note,
                "sailing": point.sailing,
                "speed_kn": point.speed_kn,
                "time": self._iso(point.time),
                "stay_h": hours(point.stay),
            }

    def _legs(self) -> Iterator[dict[str, Any]]:
        for index, leg in enumerate(self.plan.iter_legs()):
            ends = {"from": label_of(self.plan.route, index), "to": label_of(self.plan.route, index + 1)}
            times = {"duration_h": hours(leg.duration), "etd": self._iso(leg.etd), "eta": self._iso(leg.eta)}
            sizes = {key: value for key, value in vars(leg).items() if key not in ("duration", "etd", "eta")}
            yield ends | sizes | times | self._by_compass(index, leg)

    def _csv_rows(self) -> Iterator[dict[str, Any]]:
        """A row for each waypoint, with the leg that arrives there, so that the table reads back as the route."""
        waypoints, blank = self._waypoints(), dict.fromkeys(next(self._legs()))
        for point, leg in zip(waypoints, itertools.chain([blank], self._legs()), strict=True):
            place = {key: point[key] for key in ("name", "lat", "lon")}
            sizes = {key: value for key, value in leg.items() if key not in ("from", "to", "etd")}
            yield place | sizes | {"eta": point["time"], "stay_h": point["stay_h"] or None, "note": point["note"]}

    def _rows(self) -> Iterator[tuple[str, ...]]:
        route, plan = self.plan.route, self.plan

        def waypoint(index: int) -> tuple[str, ...]:
            return str(index + 1), route[index].name, notation.format_position(route.lat[index], route.lon[index])

        yield *waypoint(0), *[""] * 6, f"{plan.distance_nm:.1f}", "", "", self._time(plan.departure), ""
        for index, leg in enumerate(plan.iter_legs()):
            turned = self._by_compass(index, leg)
            magnetic = notation.format_course(turned["magnetic_course"]) if turned else ""
            compass = (
                notation.format_course(turned["compass_course"]) if self.compass and self.compass.deviation else ""
            )
            course = notation.format_course(leg.course)
            course += f" to {notation.format_course(leg.final_course)}" if leg.sailing == GREAT_CIRCLE else ""
            miles = (f"{size:.1f}" for size in (leg.distance_nm, leg.run_nm, leg.to_go_nm))
            times = _duration(leg.duration), self._time(leg.eta), _duration(route[index + 1].stay or None)
            yield *waypoint(index + 1), leg.sailing, course, magnetic, compass, *miles, knots(leg.speed_kn)[:-3], *times

    def _compared(self) -> dict[str, Any]:
        if not (found := self.comparison):
            return {}
        circle = {key: getattr(found.great_circle, key) for key in ("distance_nm", "initial_course", "final_course")}
        line = {"distance_nm": found.rhumb.distance_nm, "course": found.rhumb.course}
        vertex = found.vertex and vars(found.vertex)
        return {"comparison": {"rhumb": line, "great_circle": circle, "saving_nm": found.saving_nm, "vertex": vertex}}

    def _side_by_side(self, found: Comparison) -> Iterator[str]:
        line, circle, top = found.rhumb, found.great_circle, found.vertex
        rows = [
            ("Distance", *map(notation.format_distance, (line.distance_nm, circle.distance_nm))),
            ("Initial course", *map(notation.format_course, (line.course, circle.initial_course))),
            ("Final course", *map(notation.format_course, (line.course, circle.final_course))),
        ]
        yield from columns(("", "Rhumb line", "Great circle"), rows, ("",))
        vertex = "" if top is None else f" Its vertex is at {notation.format_position(top.lat, top.lon)}"
        vertex += "" if top is None else "." if top.on_leg else ", beyond the leg."
        yield f"The great circle saves {found.saving_nm:.1f} NM.{vertex}"

    def _text(self, every_leg: bool) -> Iterator[str]:
        plan, route = self.plan, self.plan.route
        yield from (f"{route.name or ('Track' if route.is_track else 'Passage plan')}. Earth {plan.earth}.", "")
        ends = []
        if route.is_track and not every_leg:
            places = (notation.format_position(route.lat[end], route.lon[end]) for end in (0, -1))
            ends = [("Track", f"{len(route)} positions; --legs lists them"), *zip(("From", "To"), places, strict=True)]
        else:
            yield from columns(_HEADER, self._rows(), ("Waypoint", "Position", "Sailing", "ETA"))
            yield ""
        totals = [
            ("Distance", notation.format_distance(plan.distance_nm)),
            ("Time", _duration(plan.duration)),
            ("Speed", "" if plan.speed_kn is None else f"{plan.speed_kn:.2f} kn"),
            ("Departure", self._time(plan.departure)),
            ("Arrival", self._time(plan.arrival)),
        ]
        yield from labelled(ends + totals)
        if self.comparison:
            yield from ("", *self._side_by_side(self.comparison))

    def print(self, format: str, *, every_leg: bool = False, **more: Any) -> None:
        plan, route = self.plan, self.plan.route
        if len(route) > MOST_TABLE_ROWS and (chosen_format(format) != "text" or every_leg or not route.is_track):
            raise InputError(f"that would print more than {MOST_TABLE_ROWS:,} rows; write the route with -o instead")
        for _ in self._legs() if self.compass else ():
            pass  # A date outside the magnetic model must be refused before anything is printed.
        result = {
            "name": route.name,
            "earth": plan.earth,
            "is_track": route.is_track,
            "distance_nm": plan.distance_nm,
            "duration_h": hours(plan.duration),
            "speed_kn": plan.speed_kn,
            "departure": self._iso(plan.departure),
            "arrival": self._iso(plan.arrival),
            "waypoints": self._waypoints(),
            "legs": self._legs(),
        }
        report(format, result | self._compared() | more, self._csv_rows(), self._text(every_leg))
