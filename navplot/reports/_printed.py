"""A passage plan as a document to print."""

import datetime
import os
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from navplot import notation
from navplot.errors import InputError
from navplot.reports._plan import PlanForms, cross_track
from navplot.reports._text import Zone, duration

if TYPE_CHECKING:
    from navplot.compass import Compass
    from navplot.voyage import PassagePlan, Waypoint

_MOST_WAYPOINTS = 5000
_MOST_DAYS = 400


def _limits(point: "Waypoint") -> str:
    parts = [
        (f"XTD {cross_track(point)}", cross_track(point)),
        (f"min {point.speed_min_kn or 0:.3g} kn", point.speed_min_kn),
        (f"max {point.speed_max_kn or 0:.3g} kn", point.speed_max_kn),
        (f"contour {point.safety_contour_m or 0:.3g} m", point.safety_contour_m),
        (f"depth {point.safety_depth_m or 0:.3g} m", point.safety_depth_m),
        (f"radius {point.turn_radius_nm or 0:.3g}", point.turn_radius_nm),
    ]
    return ", ".join(text.replace(" ", "\N{NO-BREAK SPACE}") for text, given in parts if given)


def _rows(forms: PlanForms, crossings: dict[int, str]) -> Iterator[dict[str, str]]:
    from navplot.voyage import LEG_KINDS, columns_of

    plan, run = forms.plan, datetime.timedelta()
    for index, (point, leg) in enumerate(zip(plan.route, (None, *plan.legs), strict=True)):
        kind = LEG_KINDS[columns_of(plan.route).leg_kind[index]] if leg else "sea"
        remarks = [kind * (kind != "sea"), "great circle" * bool(leg and leg.sailing != "rhumb"), point.note]
        remarks += [f"stay {duration(point.stay)}" * bool(point.stay and leg), crossings.get(index - 1, "")]
        row = {"No": str(index + 1), "Waypoint": point.name}
        row["Position"] = notation.format_position(point.lat, point.lon, decimals=2)
        row["To go"] = f"{leg.to_go_nm if leg else plan.distance_nm:.1f}"
        if leg:
            row["True"] = notation.format_course(leg.course)
            row["Heading"] = "" if leg.heading is None else notation.format_course(leg.heading)
            row["Water kn"] = f"{leg.water_speed_kn:.1f}" if leg.water_speed_kn else ""
            row["Magnetic"], row["Compass"] = forms.steered(index - 1)
            row |= {"NM": f"{leg.distance_nm:.1f}", "Knots": f"{leg.speed_kn:.1f}" if leg.speed_kn else ""}
            run += (leg.duration or datetime.timedelta()) + plan.route[index - 1].stay * (index > 1)
            row["ETA"] = forms.time(index, 0) or f"+{duration(run)}" * (plan.duration is not None)
        row["ETD"] = forms.time(index, 1) if not leg or point.stay else ""
        row |= {"Light": forms.lights[index] or "", "Wheel over": forms.wheel_over(index), "Limits": _limits(point)}
        yield row | {"Notes": "; ".join(filter(None, remarks))}


def _sun_rows(forms: PlanForms) -> Iterator[dict[str, str]]:
    from navplot.geodata import zone_for
    from navplot.voyage import daylight

    days: dict[tuple[datetime.date, int], dict[str, str]] = {}
    for event, lat, lon in daylight(forms.plan, most_days=_MOST_DAYS):
        local = notation.in_zone(event.time, zone_for(forms.timezone, lat, lon))
        # At the date line a day may come twice.
        row = days.get((local.date(), 0), {})
        row = days.setdefault((local.date(), event.name.capitalize() in row), {"Day": f"{local:%a %Y-%m-%d}"})
        row[event.name.capitalize()] = notation.format_time(local, timezone=local.tzinfo)[11:]
        row[f"Position at {event.name}"] = notation.format_position(lat, lon, decimals=0)
    return iter(days.values())


def write_plan(
    plan: "PassagePlan",
    path: str | os.PathLike[str],
    *,
    paper: str = "A4",
    timezone: Zone = None,
    arrival_timezone: Zone = None,
    compass: "Compass | None" = None,
    date: datetime.date | None = None,
    land_check: bool = True,
    names: bool = True,
    passages: Sequence[str] = (),
) -> None:
    """A PDF: an overview and a summary, the table of legs, sunrise and sunset, and charts of the crowded stretches.

    Without a `compass`, the magnetic courses are by the variation of the voyage's dates, or else of `date` or today.
    """
    from navplot import chart
    from navplot.compass import Compass, outside_the_model, variation_model
    from navplot.voyage import compass_courses, warn_of_land

    if len(plan.route) > _MOST_WAYPOINTS:
        raise InputError(f"a printed plan holds {_MOST_WAYPOINTS:,} waypoints, and this has {len(plan.route):,}")
    day = date or (plan.departure or datetime.datetime.now(datetime.UTC)).date()
    if compass is None and not outside_the_model(day):
        compass, date = Compass("auto"), day
    headings = (
        compass_courses(plan, compass, date=date or (None if plan.departure else compass.date)) if compass else ()
    )
    deviates = bool(compass and compass.deviation)
    forms = PlanForms(plan, timezone, headings, deviates, None, True, {"passages": passages}, (), arrival_timezone)
    crossings = warn_of_land(plan.route, plan.earth) if land_check else ()
    ashore = {found.leg: "LAND WITHIN THE LIMITS" if found.in_corridor else "CROSSES LAND" for found in crossings}
    variation = "not known for that date"
    if compass:
        variation = (
            f"from {variation_model(date or compass.date or day)}, for {date or compass.date or day}"
            if isinstance(compass.variation, str)
            else notation.format_variation(compass.variation)
        )
    ends = (plan.route[0], plan.route[-1])
    summary = [
        *zip(("From", "To"), (end.name or notation.format_position(end.lat, end.lon) for end in ends), strict=True),
        *forms.totals(),
        ("Waypoints", str(len(plan.route))),
        ("Variation", variation),
        ("Earth", str(plan.earth)),
        (
            "Land",
            (f"see leg{'s' * (len(ashore) > 1)} " + ", ".join(str(leg + 1) for leg in ashore)) * bool(ashore)
            if land_check
            else "not checked",
        ),
        ("Note", plan.route.note),
    ]
    header = (
        "No,Waypoint,Position,True,Heading,Magnetic,Compass,NM,To go,Water kn,Knots,ETA,ETD,Light,"
        "Wheel over,Limits,Notes,ATA"
    )
    legend = "A row holds the leg that arrives at its waypoint. Sizes are NM; XTD is port/starboard."
    sun = ("Day", "Sunrise", "Position at sunrise", "Sunset", "Position at sunset")
    tables = [
        chart.PageTable("Legs", header.split(","), list(_rows(forms, ashore)), "ATA", legend),
        chart.PageTable("Sunrise and sunset", sun, list(_sun_rows(forms)), "", "Where the ship then is, at sea level."),
    ]
    pairs = [pair for pair in summary if pair[1]]
    chart.write_booklet(plan, path, pairs, tables, paper=paper, crossings=crossings, names=names, date=date)
