"""A passage plan as text, JSON and CSV."""

import datetime
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from navplot import notation
from navplot._core.diagnostics import spelled
from navplot._core.limits import MOST_TABLE_ROWS
from navplot.compass import Compass
from navplot.errors import InputError
from navplot.notation import Zone
from navplot.reports import _hazards
from navplot.reports._comparison import comparison_lines, comparison_record
from navplot.reports._report import JsonValue, Record, Report
from navplot.reports._text import aligned_by_heading, duration_text, hours, labelled
from navplot.reports._timing import timing_record, window_lines
from navplot.voyage import (
    LEG_LIMITS,
    Comparison,
    PassagePlan,
    PlanRow,
    PlanTable,
    RouteCheck,
    Timing,
    columns_of,
    schemes_passed,
)

if TYPE_CHECKING:
    from navplot.routing import SeaRoute

_HEADER = (
    *("No", "Waypoint", "Position"),
    *("Sailing", "Course", "Heading", "Magnetic", "Compass"),
    *("NM", "Run", "To go", _hazards.DEPTH_HEADING, "Water kn", "Knots"),
    *("Time", "ETA", "Stay", "Light"),
    *("Wheel over", "XTD", "Most kn", "Leg"),
)
END_OF_THE_CAUTION = "check it on a chart."
_SET_LEFT = ("Waypoint", "Position", "Sailing", "ETA", "Light", "Leg")


def _scheme_totals(names: Sequence[str], check: RouteCheck | None) -> list[tuple[str, str]]:
    """Return the traffic schemes of a route in two lines: those whose lanes navplot has, and the others."""
    if not names:
        return []
    if check and check.charts:
        return [("Schemes", f"{'; '.join(names)}. Where no chart shows their lanes, those are rough or not known.")]
    from navplot import waters

    with_lanes = {scheme.name for scheme in waters.schemes() if scheme.lanes}
    known = "; ".join(name for name in names if name in with_lanes)
    unknown = "; ".join(name for name in names if name not in with_lanes)
    return [
        ("Schemes", known and f"{known}. The lanes are approximate."),
        ("Also near" if known else "Schemes", unknown and f"{unknown}. The lanes are not known."),
    ]


def totals(
    table: PlanTable, passages: Sequence[str], schemes: Sequence[str], check: RouteCheck | None
) -> list[tuple[str, str]]:
    """Return the names and values that sum up a plan, which passes these canals and straits and traffic schemes."""
    plan = table.plan
    speed = ""
    if plan.speed_kn is not None:
        speed = f"{plan.speed_kn:.2f} kn"
        if plan.has_streams:
            speed += " made good"
    return [
        ("Through", ", ".join(passages)),
        *_scheme_totals(schemes, check),
        ("Distance", notation.format_distance(plan.distance_nm)),
        ("Time", duration_text(plan.duration)),
        ("Speed", speed),
        ("Departure", table[0].time_text(leaving=True)),
        ("Arrival", table[-1].time_text()),
    ]


def _waypoint_record(row: PlanRow) -> Record:
    """Return a waypoint as it stands in the JSON."""
    waypoint = row.waypoint
    return {
        "name": waypoint.name,
        "lat": waypoint.lat,
        "lon": waypoint.lon,
        "note": waypoint.note,
        "sailing": waypoint.sailing,
        "speed_kn": waypoint.speed_kn,
        "time": row.iso_time(),
        "stay_h": hours(waypoint.stay),
        "turn_radius_nm": waypoint.turn_radius_nm,
        "id": waypoint.id,
        "revision": waypoint.revision,
        "wheel_over_nm": row.wheel_over_nm,
        "light": row.light,
    }


def _compass_record(row: PlanRow) -> Record:
    """Return a leg's magnetic and compass courses at its start and its end, or nothing if there is no compass."""
    if row.headings is None:
        return {}
    start, end = row.headings
    return {
        "variation": start.variation,
        "magnetic_course": start.magnetic,
        "compass_course": start.compass,
        "final_variation": end.variation,
        "final_magnetic_course": end.magnetic,
        "final_compass_course": end.compass,
    }


def _leg_record(row: PlanRow) -> Record:
    """Return the leg that arrives at a row, which is not the first."""
    leg = row.leg
    assert leg is not None
    previous = row.table[row.index - 1]
    columns = columns_of(row.table.plan.route)
    return {
        "from": previous.label,
        "to": row.label,
        "sailing": leg.sailing,
        "course": leg.course,
        "final_course": leg.final_course,
        "distance_nm": leg.distance_nm,
        "run_nm": leg.run_nm,
        "to_go_nm": leg.to_go_nm,
        "speed_kn": leg.speed_kn,
        "heading": leg.heading,
        "water_speed_kn": leg.water_speed_kn,
        "duration_h": hours(leg.duration),
        "etd": previous.iso_time(leaving=True),
        "eta": row.iso_time(),
        **_compass_record(row),
        **{name: getattr(columns, name).item(row.index) for name in LEG_LIMITS},
        "kind": row.leg_kind,
    }


def _cells(row: PlanRow) -> dict[str, str]:
    """Return the cells of a row, with the kind of its leg if that is a canal or an approach."""
    cells = row.cells()
    if row.leg_kind != "sea":
        cells["Leg"] = row.leg_kind
        if row.waypoint.note and not columns_of(row.table.plan.route).is_call[row.index]:  # It names the waterway.
            cells["Leg"] += f", {row.waypoint.note}"
    return cells


@dataclass(frozen=True)
class _PlanForms:
    """Makes each form of a plan's report when it is asked for, since a track may have a million rows."""

    table: PlanTable
    comparison: Comparison | None
    window: Sequence[Timing]
    extra: Mapping[str, JsonValue]
    # For a track that is only summed up in the text, the words that tell how to list its legs.
    summary_hint: str | None
    check: RouteCheck | None

    def _leg_record(self, row: PlanRow) -> Record:
        return {**_leg_record(row), **_hazards.depth_record(self.check, row.index - 1)}

    def _cells(self, row: PlanRow) -> dict[str, str]:
        return {**_cells(row), **_hazards.charted_cells(self.check, row)}

    def _check_lines(self) -> Iterator[str]:
        """Yield the tables of what the route meets."""
        for header, rows in (
            (_hazards.HEADER, _hazards.hazard_rows(self.check)),
            (_hazards.NOTICES_HEADER, _hazards.notice_rows(self.check)),
        ):
            if rows:
                yield ""
                yield from aligned_by_heading(header, rows, _hazards.SET_LEFT)

    def _refuse_endless(self) -> None:
        if len(self.table) > MOST_TABLE_ROWS:
            raise InputError(f"that would print more than {MOST_TABLE_ROWS:,} rows; write the route with -o instead")

    def _window_records(self) -> Iterator[Record]:
        for passage in self.window:
            yield {**timing_record(passage, self.table[0].zone, self.table[-1].zone), "reason": passage.reason}

    def result(self) -> Record:
        self._refuse_endless()
        table = self.table
        plan = table.plan
        result = {
            "name": plan.route.name,
            "note": plan.route.note,
            "earth": plan.earth,
            "is_track": plan.route.is_track,
            "distance_nm": plan.distance_nm,
            "duration_h": hours(plan.duration),
            "speed_kn": plan.speed_kn,
            "departure": table[0].iso_time(leaving=True),
            "arrival": table[-1].iso_time(),
            "waypoints": map(_waypoint_record, table),
            "legs": (self._leg_record(row) for row in table if row.index > 0),
        }
        if self.comparison:
            result["comparison"] = comparison_record(self.comparison)
        if self.window:
            result["departures"] = list(self._window_records())
        return {**result, **self.extra}

    def rows(self) -> Iterator[Record]:
        """Yield a row for each waypoint, with the leg that arrives there, so that the CSV reads back as the route."""
        if self.window:
            yield from self._window_records()
            return
        plan = self.table.plan
        columns = columns_of(plan.route)
        no_leg = dict.fromkeys(self._leg_record(self.table[1]))
        left_out = {"from", "to", "etd", "kind", *LEG_LIMITS}
        if not (self.check and self.check.depths):
            left_out |= set(_hazards.depth_record(None, 0))
        if not plan.has_streams:
            left_out |= {"heading", "water_speed_kn"}
        limits = [name for name in (*LEG_LIMITS, "turn_radius_nm") if columns.has(name)]
        has_kinds = "passages" in self.extra or columns.has("leg_kind")

        for row in self.table:
            waypoint = row.waypoint
            leg = self._leg_record(row) if row.leg else no_leg
            record = {"name": waypoint.name, "lat": waypoint.lat, "lon": waypoint.lon}
            record.update({name: value for name, value in leg.items() if name not in left_out})
            record.update(eta=row.iso_time(), stay_h=hours(waypoint.stay) or None, note=waypoint.note)
            record.update({name: getattr(waypoint, name) for name in limits})
            if has_kinds:
                record["kind"] = leg["kind"]
            yield record

    def lines(self) -> Iterator[str]:
        plan = self.table.plan
        route = plan.route
        if self.summary_hint is None:
            self._refuse_endless()
        title = route.name or ("Track" if route.is_track else "Passage plan")
        yield f"{title}. Earth {plan.earth}."
        yield ""

        pairs = totals(self.table, self.extra.get("passages", ()), self.extra["schemes"] or (), self.check)
        if self.summary_hint is None:
            yield from aligned_by_heading(_HEADER, map(self._cells, self.table), _SET_LEFT)
            yield ""
        else:
            pairs = [
                ("Track", f"{len(route)} positions; {self.summary_hint}"),
                ("From", notation.format_position(route.lat[0], route.lon[0])),
                ("To", notation.format_position(route.lat[-1], route.lon[-1])),
                *pairs,
            ]
        yield from labelled([*pairs, *_hazards.check_totals(self.check)])
        yield from self._check_lines()
        # A route that was found, and is now read from its file, brings its caution along.
        if "passages" not in self.extra and route.note.endswith(END_OF_THE_CAUTION):
            yield ""
            yield route.note
        if self.window:
            yield ""
            yield from window_lines(self.window, self.table[0].zone, self.table[-1].zone)
        if self.comparison:
            yield ""
            yield from comparison_lines(self.comparison)


def plan_report(
    plan: PassagePlan,
    *,
    timezone: Zone = None,
    compass: Compass | None = None,
    date: datetime.date | None = None,
    comparison: Comparison | None = None,
    every_leg: bool = False,
    extra: Mapping[str, JsonValue] | None = None,
    departures: Sequence[Timing] = (),
    arrival_timezone: Zone = None,
    sea_route: "SeaRoute | None" = None,
    check: RouteCheck | None = None,
) -> Report:
    """Return the report of a `plan`: a row for each waypoint, with the leg that arrives there, and the totals.

    Times are in the `timezone`, where "local" gives each waypoint its own, and the last may have an
    `arrival_timezone`. A `compass` adds its courses, with the variation of `date` if that is given. The text of a
    recorded track is a summary, unless `every_leg` is asked for.

    A `comparison` of the two sailings is added at the end. `departures` are listed too, and are the rows of the CSV.
    The `sea_route` that was planned adds its canals, straits and places. The route's `check` adds its hazards, any
    least depths and charts, and the traffic schemes that it passes.
    `extra` holds more keys for the JSON.
    """
    table = PlanTable(plan, timezone=timezone, arrival_timezone=arrival_timezone, compass=compass, date=date)
    extra = dict(extra or {})
    if sea_route:
        extra["passages"] = sea_route.passages
        extra["places"] = [vars(place) for place in sea_route.places]
    extra.update(_hazards.check_record(check))
    extra["schemes"] = schemes_passed(plan.route) if sea_route or check else None
    summary_hint = None
    if plan.route.is_track and not every_leg:
        summary_hint = f"{spelled('every_leg')} lists them"
    forms = _PlanForms(table, comparison, departures, extra, summary_hint, check)
    return Report(forms.result, forms.rows, forms.lines)
