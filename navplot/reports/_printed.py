"""A passage plan as a document to print: what goes on its pages. `navplot.chart` draws them."""

import datetime
from collections.abc import Iterable, Sequence

from navplot import chart, notation, waters
from navplot._core.instants import today
from navplot._core.messages import first_few
from navplot._core.writing import Target
from navplot.compass import Compass, outside_the_model, variation_model
from navplot.errors import InputError
from navplot.geodata import zone_for
from navplot.notation import Zone
from navplot.reports import _hazards
from navplot.reports._charts import chart_row
from navplot.reports._plan import END_OF_THE_CAUTION, totals
from navplot.voyage import (
    GREAT_CIRCLE,
    LandCrossing,
    PassagePlan,
    PlanRow,
    PlanTable,
    RouteCheck,
    Waypoint,
    check_route,
    daylight,
    greatest_needs,
    schemes_passed,
    warn_of_crossings,
)

# Some hundred pages, which take a couple of minutes to draw.
_MOST_WAYPOINTS = 5000
# Longer than a voyage round the world under sail.
_MOST_DAYS_OF_SUNRISES = 400
# ATA, the actual time of arrival, is left empty to be written in.
_LEGS_HEADER = (
    *("No", "Waypoint", "Position"),
    *("True", "Heading", "Magnetic", "Compass"),
    *("NM", "To go", _hazards.DEPTH_HEADING, "Water kn", "Knots"),
    *("ETA", "ETD", "Light"),
    *("Wheel over", "Limits", "Notes", "ATA"),
)
_LEGS_LEGEND = "A row holds the leg that arrives at its waypoint. Sizes are NM; XTD is port/starboard."
_HAZARDS_LEGEND = "Leg 1 runs from waypoint 1 to 2. The dangers are rough, and most are not known at all."
_CHARTED_LEGEND = "Leg 1 runs from waypoint 1 to 2. The worst comes first. Depths are below chart datum, with no tide."
_NOTICES_LEGEND = "These are no dangers to the vessel as she is given."
# More charts than this get a table of their own.
_MOST_CHARTS_IN_SUMMARY = 4
_CHARTS_HEADER = ("Chart", "Kind", "Scale", "Edition", "Update", "Date", "Remarks")
_CHARTS_LEGEND = "Any correction after its date is not in a chart."
_SUN_HEADER = ("Day", "Sunrise", "Position at sunrise", "Sunset", "Position at sunset")
_SUN_LEGEND = "Where the ship then is, at sea level."


def _limits(row: PlanRow) -> str:
    """Return all the limits of a row in one cell, which may be broken only between them."""
    waypoint = row.waypoint
    parts = []
    if row.cross_track_text():
        parts.append(f"XTD {row.cross_track_text()}")
    for wording, size in (
        ("min {:.3g} kn", waypoint.speed_min_kn),
        ("max {:.3g} kn", waypoint.speed_max_kn),
        ("contour {:.3g} m", waypoint.safety_contour_m),
        ("depth {:.3g} m", waypoint.safety_depth_m),
        ("radius {:.3g}", waypoint.turn_radius_nm),
    ):
        if size:
            parts.append(wording.format(size))
    return ", ".join(part.replace(" ", "\N{NO-BREAK SPACE}") for part in parts)


def _notes(row: PlanRow, crossing: LandCrossing | None) -> str:
    """Return the cell of remarks for a waypoint and the leg to it. Land is in capitals, so that it is not missed."""
    notes = []
    if row.leg_kind != "sea":
        notes.append(row.leg_kind)
    if row.leg and row.leg.sailing == GREAT_CIRCLE:
        notes.append("great circle")
    if row.waypoint.note:
        notes.append(row.waypoint.note)
    if row.leg and row.waypoint.stay:
        notes.append(f"stay {notation.format_duration(row.waypoint.stay)}")
    if crossing:
        notes.append("LAND WITHIN THE LIMITS" if crossing.in_corridor else "CROSSES LAND")
    return "; ".join(notes)


def _leg_rows(table: PlanTable, check: RouteCheck | None) -> list[dict[str, str]]:
    """Return the rows of the plan's table as they are printed, with the limits and the remarks."""
    crossing_by_row = {crossing.leg + 1: crossing for crossing in (check.land_crossings if check else ())}
    rows = []
    for row in table:
        cells = row.cells()
        # A position that is keyed into a plotter needs the second decimal.
        cells["Position"] = notation.format_position(row.waypoint.lat, row.waypoint.lon, decimals=2)
        cells["ETA"] = ""
        if row.leg:
            cells["ETA"] = row.time_text() or row.elapsed_text()
        if row.leg is None or row.waypoint.stay:
            cells["ETD"] = row.time_text(leaving=True)
        if row.leg and not row.leg.speed_kn:
            cells["Knots"] = ""
        cells.update(_hazards.charted_cells(check, row))
        cells["Limits"] = _limits(row)
        cells["Notes"] = _notes(row, crossing_by_row.get(row.index))
        rows.append(cells)
    return rows


def _sun_rows(plan: PassagePlan, timezone: Zone) -> list[dict[str, str]]:
    """Return a row for each day of the voyage, with its sunrise and sunset.

    The rows are in the order of the ship's days, so a date comes twice after she crosses the date line eastward.
    """
    rows: list[dict[str, str]] = []
    for event, lat, lon in daylight(plan, most_days=_MOST_DAYS_OF_SUNRISES):
        local = notation.in_zone(event.time, zone_for(timezone, lat, lon))
        day = f"{local:%a %Y-%m-%d}"
        heading = event.name.capitalize()
        if not rows or rows[-1]["Day"] != day or heading in rows[-1]:
            rows.append({"Day": day})
        _, _, clock = notation.format_time(local, timezone=local.tzinfo).partition(" ")
        rows[-1][heading] = clock
        rows[-1][f"Position at {event.name}"] = notation.format_position(lat, lon, decimals=0)
    return rows


def _variation_text(compass: Compass | None, day: datetime.date) -> str:
    if compass is None:
        return "not known for that date"
    if isinstance(compass.variation, str):
        return f"from {variation_model(day)}, for {day}"
    return notation.format_variation(compass.variation)


def _land_text(check: RouteCheck | None) -> str:
    numbers = [str(crossing.leg + 1) for crossing in check.land_crossings] if check else []
    if not numbers:
        return ""
    legs = "leg" if len(numbers) == 1 else "legs"
    return f"see {legs} {', '.join(numbers)}"


def _check_summary(check: RouteCheck | None) -> list[tuple[str, str]]:
    """Return what the first page says of the check."""
    count = len(_hazards.hazard_rows(check))
    hazards = f"{count}; see their table" if count else ""
    if check is None or not check.depths:
        return [("Hazards", hazards)]
    return [
        ("Checked for", check.needs_text()),
        ("Charts", first_few([one.dated_name for one in check.charts], _MOST_CHARTS_IN_SUMMARY)),
        ("Hazards", hazards or "none found on the charts"),
    ]


def _tables(table: PlanTable, check: RouteCheck | None, timezone: Zone) -> list[chart.PageTable]:
    """Return all the tables of a printed plan: its legs, what its check has found, and the Sun."""
    legend = f"{_LEGS_LEGEND} {_hazards.DEPTH_LEGEND}" if check and check.depths else _LEGS_LEGEND
    sun_rows = _sun_rows(table.plan, timezone)
    return [
        chart.PageTable("Legs", _LEGS_HEADER, _leg_rows(table, check), blank="ATA", legend=legend),
        *_check_tables(check),
        chart.PageTable("Sunrise and sunset", _SUN_HEADER, sun_rows, blank="", legend=_SUN_LEGEND),
    ]


def _check_tables(check: RouteCheck | None) -> list[chart.PageTable]:
    """Return the tables of the hazards, of the notices and of the charts."""
    legend = _CHARTED_LEGEND if check and check.depths else _HAZARDS_LEGEND
    charts = check.charts if check else ()
    summary_has_them = len(charts) <= _MOST_CHARTS_IN_SUMMARY and not any(one.faults for one in charts)
    chart_rows = [] if summary_has_them else [chart_row(one, one.bounds) for one in charts]
    return [
        chart.PageTable("Hazards", _hazards.HEADER, _hazards.hazard_rows(check), "", legend),
        chart.PageTable("Notices", _hazards.NOTICES_HEADER, _hazards.notice_rows(check), "", _NOTICES_LEGEND),
        chart.PageTable("Charts", _CHARTS_HEADER, chart_rows, "", _CHARTS_LEGEND),
    ]


def _name_or_position(waypoint: Waypoint) -> str:
    return waypoint.name or notation.format_position(waypoint.lat, waypoint.lon)


def write_plan(
    plan: PassagePlan,
    path: Target,
    *,
    paper: str = "A4",
    timezone: Zone = None,
    arrival_timezone: Zone = None,
    compass: Compass | None = None,
    date: datetime.date | None = None,
    land_check: bool = True,
    names: bool = True,
    passages: Sequence[str] = (),
    avoid: "str | waters.SeaArea | Iterable[str | waters.SeaArea]" = (),
    draught_m: float | None = None,
    air_draught_m: float | None = None,
    charts: "waters.SeaChart | Iterable[waters.SeaChart]" = (),
    clearance_m: float | None = None,
) -> None:
    """Write a `plan` as a PDF on that `paper`. `path` is a path or a binary stream.

    It has an overview and a summary, the tables of legs, of hazards and of sunrise and sunset, and charts of the
    stretches where the water is narrow or the waypoints crowd.
    `timezone` and `arrival_timezone` are as in `plan_report`. Without a `compass`, the magnetic courses are by the
    model's variation on `date`, or else on the day of departure, or today. `land_check` looks for land and the
    other hazards, with `avoid`, `draught_m`, `air_draught_m`, `charts` and `clearance_m` as in `voyage.check_route`.
    The `charts` are drawn too. `names` puts places' names on the pictures, and `passages` are the canals and straits
    that the summary lists.
    """
    if len(plan.route) > _MOST_WAYPOINTS:
        raise InputError(f"a printed plan holds {_MOST_WAYPOINTS:,} waypoints, and this has {len(plan.route):,}")
    sailing_day = plan.departure.date() if plan.departure else today()
    if compass is None and not outside_the_model(date or sailing_day):
        compass = Compass("auto")
        date = date or sailing_day
    compass_day = compass.date if compass else None
    # With a departure and no date, each leg takes the variation of its own day.
    variation_day = date if plan.departure else date or compass_day
    table = PlanTable(plan, timezone=timezone, arrival_timezone=arrival_timezone, compass=compass, date=variation_day)

    avoided, own_areas = waters.passages_and_areas(avoid)
    sea = waters.Waters(tuple(own_areas), waters.listed_charts(charts))
    check = None
    if land_check and not plan.route.is_track:
        check = check_route(
            plan.route,
            charts=sea.charts,
            avoid=[*(passage.key for passage in avoided), *own_areas],
            draught_m=draught_m,
            air_draught_m=air_draught_m,
            clearance_m=clearance_m,
            earth=plan.earth,
        )
        warn_of_crossings(plan.route, check.land_crossings)
    summary = [
        ("From", _name_or_position(plan.route[0])),
        ("To", _name_or_position(plan.route[-1])),
        *totals(table, passages, () if plan.route.is_track else schemes_passed(plan.route), check),
        ("Waypoints", str(len(plan.route))),
        ("Variation", _variation_text(compass, date or compass_day or sailing_day)),
        ("Earth", str(plan.earth)),
        ("Land", _land_text(check) if land_check else "not checked"),
        *_check_summary(check),
        ("Caution" if plan.route.note.endswith(END_OF_THE_CAUTION) else "Note", plan.route.note),
    ]
    tables = _tables(table, check, timezone)
    filled = [(name, value) for name, value in summary if value]
    needs = greatest_needs([plan.route], waters.Vessel(draught_m, air_draught_m), clearance_m)
    chart.write_booklet(
        plan, path, filled, tables, paper=paper, check=check, names=names, date=date, waters=sea, needs=needs
    )
