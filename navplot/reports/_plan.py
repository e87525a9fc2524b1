"""A passage plan as text, JSON and CSV."""

import datetime
import itertools
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

from navplot import notation
from navplot._core.angles import short_way
from navplot._core.ledger import heed
from navplot._core.limits import MOST_TABLE_ROWS
from navplot.errors import InputError
from navplot.reports._report import Report
from navplot.reports._text import Zone, aligned, duration, hours, iso, knots, labelled, when
from navplot.reports._timing import timing_row, window_lines

if TYPE_CHECKING:
    from navplot.compass import Compass
    from navplot.voyage import Comparison, LegHeadings, PassagePlan, Timing, Waypoint

_HEADER = (
    "No",
    "Waypoint",
    "Position",
    "Sailing",
    "Course",
    "Heading",
    "Magnetic",
    "Compass",
    "NM",
    "Run",
    "To go",
    "Water kn",
    "Knots",
)
_OF_WAYPOINT = ("turn_radius_nm", "id", "revision")
_HEADER_OF_TIMES = ("Time", "ETA", "Stay", "Light", "Wheel over", "XTD", "Most kn", "Leg")


def cross_track(point: "Waypoint") -> str:
    """The limits to port and to starboard, or nothing."""
    sides = point.xtd_port_nm, point.xtd_starboard_nm
    return "/".join("–" if side is None else f"{side:.3g}" for side in sides) * (sides != (None, None))


def _courses(start: float, end: float, both: bool) -> str:
    return " to ".join(map(notation.format_course, (start, end) if both else (start,)))


def _compared(found: "Comparison") -> dict[str, Any]:
    circle = {key: getattr(found.great_circle, key) for key in ("distance_nm", "initial_course", "final_course")}
    line = {"distance_nm": found.rhumb.distance_nm, "course": found.rhumb.course}
    vertex = found.vertex and vars(found.vertex)
    return {"rhumb": line, "great_circle": circle, "saving_nm": found.saving_nm, "vertex": vertex}


def _side_by_side(found: "Comparison") -> Iterator[str]:
    line, circle, top = found.rhumb, found.great_circle, found.vertex
    rows = [
        ("Distance", *map(notation.format_distance, (line.distance_nm, circle.distance_nm))),
        ("Initial course", *map(notation.format_course, (line.course, circle.initial_course))),
        ("Final course", *map(notation.format_course, (line.course, circle.final_course))),
    ]
    yield from aligned(("", "Rhumb line", "Great circle"), rows, ("",))
    vertex = "" if top is None else f" Its vertex is at {notation.format_position(top.lat, top.lon)}"
    vertex += "" if top is None else "." if top.on_leg else ", beyond the leg."
    yield f"The great circle saves {found.saving_nm:.1f} NM.{vertex}"


@dataclass(frozen=True)
class PlanForms:
    plan: "PassagePlan"
    timezone: str | datetime.tzinfo | None
    headings: tuple["LegHeadings", ...]
    has_deviation: bool
    comparison: "Comparison | None"
    every_leg: bool
    extra: Mapping[str, Any]
    window: Sequence["Timing"] = ()
    arrival_timezone: Zone = None

    @property
    def _has_kinds(self) -> bool:
        from navplot.voyage import columns_of

        return "passages" in self.extra or columns_of(self.plan.route).has("leg_kind")

    def zone(self, index: int) -> Zone:
        route = self.plan.route
        if self.arrival_timezone and index in (-1, len(route) - 1):
            heed("arrival_timezone")
            return self.arrival_timezone
        if not notation.is_local(self.timezone):
            return self.timezone
        from navplot.geodata import zone_at

        return zone_at(route.lat[index], route.lon[index])

    def _moment(self, index: int, leaving: int) -> tuple[datetime.datetime | datetime.time | None, Zone]:
        moment = self.plan.times_at(index)[leaving]
        return moment, self.zone(index) if isinstance(moment, datetime.datetime) else None

    def _iso(self, index: int, leaving: int) -> str | None:
        return iso(*self._moment(index, leaving))

    def time(self, index: int, leaving: int) -> str:
        return when(*self._moment(index, leaving))

    @cached_property
    def lights(self) -> Sequence[str | None]:
        """A recorded track has none, and may be very long."""
        return (None,) * len(self.plan.route) if self.plan.route.is_track else self.plan.lights

    def wheel_over(self, index: int) -> str:
        return "" if math.isnan(size := self.plan.wheel_over_nm[index]) else f"{min(size, 9999):.2f}"

    def _window_rows(self) -> Iterator[dict[str, Any]]:
        return (timing_row(found, self.zone(0), self.zone(-1)) | {"reason": found.reason} for found in self.window)

    def totals(self) -> list[tuple[str, str]]:
        plan = self.plan
        return [
            ("Through", ", ".join(self.extra.get("passages", ()))),
            ("Distance", notation.format_distance(plan.distance_nm)),
            ("Time", duration(plan.duration)),
            ("Speed", "" if plan.speed_kn is None else f"{plan.speed_kn:.2f} kn" + " made good" * plan.has_streams),
            ("Departure", self.time(0, 1)),
            ("Arrival", self.time(-1, 0)),
        ]

    def _refuse_endless(self) -> None:
        if len(self.plan.route) > MOST_TABLE_ROWS:
            raise InputError(f"that would print more than {MOST_TABLE_ROWS:,} rows; write the route with -o instead")

    def _waypoints(self) -> Iterator[dict[str, Any]]:
        for index, point in enumerate(self.plan.route):
            plain = {key: getattr(point, key) for key in ("name", "lat", "lon", "note", "sailing", "speed_kn")}
            yield (
                plain
                | {"time": self._iso(index, 0), "stay_h": hours(point.stay)}
                | {key: getattr(point, key) for key in _OF_WAYPOINT}
                | {"wheel_over_nm": float(self.plan.wheel_over_nm[index]), "light": self.lights[index]}
            )

    def _by_compass(self, index: int) -> dict[str, float]:
        if not self.headings:
            return {}
        return {
            prefix + key: getattr(headings, field)
            for prefix, headings in zip(("", "final_"), self.headings[index], strict=True)
            for key, field in (
                ("variation", "variation"),
                ("magnetic_course", "magnetic"),
                ("compass_course", "compass"),
            )
        }

    def _legs(self) -> Iterator[dict[str, Any]]:
        from navplot.voyage import LEG_KINDS, LEG_LIMITS, columns_of, label_of

        columns = columns_of(self.plan.route)
        for index, leg in enumerate(self.plan.iter_legs()):
            ends = {"from": label_of(self.plan.route, index), "to": label_of(self.plan.route, index + 1)}
            times = {"duration_h": hours(leg.duration), "etd": self._iso(index, 1), "eta": self._iso(index + 1, 0)}
            sizes = {key: value for key, value in vars(leg).items() if key not in ("duration", "etd", "eta")}
            limits = {key: float(getattr(columns, key)[index + 1]) for key in LEG_LIMITS}
            yield (
                ends
                | sizes
                | times
                | self._by_compass(index)
                | limits
                | {"kind": LEG_KINDS[columns.leg_kind[index + 1]]}
            )

    def result(self) -> dict[str, Any]:
        self._refuse_endless()
        plan = self.plan
        return {
            "name": plan.route.name,
            "earth": plan.earth,
            "is_track": plan.route.is_track,
            "distance_nm": plan.distance_nm,
            "duration_h": hours(plan.duration),
            "speed_kn": plan.speed_kn,
            "departure": self._iso(0, 1),
            "arrival": self._iso(-1, 0),
            "waypoints": self._waypoints(),
            "legs": self._legs(),
            **({"comparison": _compared(self.comparison)} if self.comparison else {}),
            **({"departures": list(self._window_rows())} if self.window else {}),
            **self.extra,
        }

    def rows(self) -> Iterator[dict[str, Any]]:
        """A row for each waypoint, with the leg that arrives there, so that the table reads back as the route."""
        from navplot.voyage import LEG_LIMITS, columns_of

        if self.window:
            yield from self._window_rows()
            return
        waypoints, blank = self._waypoints(), dict.fromkeys(next(self._legs()))
        steered = ("heading", "water_speed_kn") * (not self.plan.has_streams)
        used = [key for key in (*LEG_LIMITS, "turn_radius_nm") if columns_of(self.plan.route).has(key)]
        for point, leg in zip(waypoints, itertools.chain([blank], self._legs()), strict=True):
            place = {key: point[key] for key in ("name", "lat", "lon")}
            sizes = {
                key: value
                for key, value in leg.items()
                if key not in ("from", "to", "etd", "kind", *LEG_LIMITS, *steered)
            }
            limits = {key: (leg | point)[key] for key in used} | ({"kind": leg["kind"]} if self._has_kinds else {})
            yield (
                place
                | sizes
                | {"eta": point["time"], "stay_h": point["stay_h"] or None, "note": point["note"]}
                | limits
            )

    def steered(self, index: int) -> tuple[str, str]:
        """The magnetic and the compass course."""
        if not self.headings:
            return "", ""
        start, end = self.headings[index]
        both = abs(short_way(start.magnetic, end.magnetic)) >= 1  # Less cannot be steered.
        return _courses(start.magnetic, end.magnetic, both), _courses(
            start.compass, end.compass, both
        ) * self.has_deviation

    def _table(self) -> Iterator[tuple[str, ...]]:
        from navplot.voyage import LEG_KINDS, columns_of

        route, plan = self.plan.route, self.plan

        def waypoint(index: int) -> tuple[str, ...]:
            return str(index + 1), route[index].name, notation.format_position(route.lat[index], route.lon[index])

        yield (
            *waypoint(0),
            *[""] * 7,
            f"{plan.distance_nm:.1f}",
            "",
            "",
            "",
            self.time(0, 1),
            "",
            self.lights[0] or "",
            *[""] * 4,
        )
        for index, leg in enumerate(plan.iter_legs()):
            heading = "" if leg.heading is None else notation.format_course(leg.heading)
            courses = _courses(leg.course, leg.final_course, leg.sailing != "rhumb"), heading, *self.steered(index)
            kind = LEG_KINDS[columns_of(route).leg_kind[index + 1]].replace("sea", "")
            kind += f", {route[index + 1].note}" * bool(kind and route[index + 1].note and not route[index + 1].name)
            miles = (f"{size:.1f}" for size in (leg.distance_nm, leg.run_nm, leg.to_go_nm))
            times = duration(leg.duration), self.time(index + 1, 0), duration(route[index + 1].stay or None)
            yield (
                *waypoint(index + 1),
                leg.sailing,
                *courses,
                *miles,
                knots(leg.water_speed_kn)[:-3],
                knots(leg.speed_kn)[:-3],
                *times,
                self.lights[index + 1] or "",
                self.wheel_over(index + 1),
                cross_track(point := route[index + 1]),
                knots(point.speed_max_kn)[:-3],
                kind,
            )

    def lines(self) -> Iterator[str]:
        plan, route, ends = self.plan, self.plan.route, []
        if listed := self.every_leg or not route.is_track:
            self._refuse_endless()
        yield from (f"{route.name or ('Track' if route.is_track else 'Passage plan')}. Earth {plan.earth}.", "")
        if listed:
            yield from aligned(
                _HEADER + _HEADER_OF_TIMES, self._table(), ("Waypoint", "Position", "Sailing", "ETA", "Light", "Leg")
            )
            yield ""
        else:
            places = (notation.format_position(route.lat[end], route.lon[end]) for end in (0, -1))
            ends = [("Track", f"{len(route)} positions; --legs lists them"), *zip(("From", "To"), places, strict=True)]
        yield from labelled(ends + self.totals())
        if self.window:
            yield from ("", *window_lines(self.window, self.zone(0), self.zone(-1)))
        if self.comparison:
            yield from ("", *_side_by_side(self.comparison))


def plan_report(
    plan: "PassagePlan",
    *,
    timezone: str | datetime.tzinfo | None = None,
    compass: "Compass | None" = None,
    date: datetime.date | None = None,
    comparison: "Comparison | None" = None,
    every_leg: bool = False,
    extra: Mapping[str, Any] | None = None,
    departures: Sequence["Timing"] = (),
    arrival_timezone: Zone = None,
) -> Report:
    """A row for each waypoint, with the leg that arrives there, and the totals.

    A `compass` adds its courses, with the variation of `date` if that is given. The text of a recorded track
    is a summary, unless `every_leg` is asked for. `extra` holds more keys for the JSON.

    The `timezone` "local" gives each waypoint its own time. `departures` are listed too, and are the rows of the CSV.
    """
    from navplot.voyage import compass_courses  # Late, so that the other reports need no more than numpy.

    headings = compass_courses(plan, compass, date=date) if compass else ()
    forms = PlanForms(
        plan,
        timezone,
        headings,
        bool(compass and compass.deviation),
        comparison,
        every_leg,
        extra or {},
        departures,
        arrival_timezone,
    )
    return Report(forms.result, forms.rows, forms.lines)
