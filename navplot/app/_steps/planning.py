"""What `plan` and `route` share: the options of a passage plan, and working, drawing, writing and reporting it."""

import datetime
from dataclasses import dataclass, replace
from typing import IO, Annotated

from navplot import reports
from navplot._core.diagnostics import no_effect, record_use, warn
from navplot.app._answer import Answer
from navplot.app._declaring import Option, Output, Text, options, switch
from navplot.app._late import chart, compass, formats, output_file, routing, voyage
from navplot.app._options.charting import Geography
from navplot.app._options.common import EarthName, Format, NoLandCheck, PlotFile, RouteChoice
from navplot.app._options.compass_errors import CompassErrors, is_auto
from navplot.app._options.limits import Limits
from navplot.app._options.reading import RouteReading
from navplot.app._options.schedule import Schedule
from navplot.app._options.sea import Charts, OnCharts, Restrictions, Vessel
from navplot.app._options.shape import Shape
from navplot.app._options.tides import Tides
from navplot.app._options.times import day_of
from navplot.app._steps.files import made, picture
from navplot.errors import InputError, NoAnswerError

_COMPASS_FLAGS = ("--magnetic", "--variation", "--deviation")


@options
class Planning:
    """Every option of a passage plan."""

    schedule: Schedule
    vessel: Vessel
    charts: Charts
    limits: Limits
    tides: Tides
    magnetic: Annotated[bool, switch("Add magnetic courses; the same as --variation auto.")] = False
    output: Annotated[
        Output, Option("FILE", "A plan to print, .pdf; or .gpx .rtz .kml .geojson .csv .xlsx .nmea", short_flag="-o")
    ] = None
    output_format: Annotated[Text, Option("KIND", "Overrides the suffix; rtz-1.0 for older ECDIS.")] = None
    paper: Annotated[Text, Option("SIZE", "For a plan to print, or a --plot: A4, Letter or A3.")] = None
    plot: PlotFile = None
    legs: Annotated[bool, switch("List every leg of a recorded track.")] = False
    no_land_check: NoLandCheck = False
    earth: EarthName = "wgs84"
    format: Format = "text"
    shape: Shape
    errors: CompassErrors
    geography: Geography
    route: RouteChoice = None
    reading: RouteReading

    def written_format(self) -> str | None:
        """Return "pdf", or the format of the route file that is asked for, or None. Ask before any slow work."""
        suffix = (self.output or "").rpartition(".")[2]
        if (self.output_format or suffix).strip().lower() == "pdf":
            if self.output in (None, "-", self.plot):
                raise InputError("a plan to print needs a file of its own; give -o plan.pdf")
            return "pdf"
        if self.output or self.output_format:
            return formats.format_for(self.output, self.output_format)
        return None


@dataclass(frozen=True)
class _Passage:
    """A plan that has been worked, with all that its report and its files need."""

    asked: Planning
    plan: "voyage.PassagePlan"
    day: datetime.date | None
    instrument: "compass.Compass | None"
    sea_route: "routing.SeaRoute | None"
    restrictions: Restrictions
    on_charts: OnCharts

    def draw(self) -> "chart.Chart":
        """Return the plan's chart. Its rose has the day that was asked for, or else the compass's own."""
        rose_day = self.day
        if rose_day is None and self.instrument:
            rose_day = self.instrument.date
        return chart.plot(
            self.plan,
            date=rose_day,
            paper=self.asked.paper,
            land_check=not self.asked.no_land_check,
            timezone=self.asked.reading.timezone,
            avoided=self.restrictions["avoid"],
            draught_m=self.restrictions["draught_m"],
            air_draught_m=self.restrictions["air_draught_m"],
            **self.on_charts,
            **self.asked.geography.layers(),
        )

    def write_pdf(self, stream: IO[bytes]) -> None:
        """Write the printed passage plan to a stream, on A4 unless another paper was asked for."""
        asked = self.asked
        record_use("--no-names", "--date")
        reports.write_plan(
            self.plan,
            stream,
            paper=asked.paper or "A4",
            timezone=asked.reading.timezone,
            arrival_timezone=asked.schedule.arrival_timezone,
            compass=self.instrument,
            date=self.day,
            land_check=not asked.no_land_check,
            names=not asked.geography.no_names,
            passages=self.sea_route.passages if self.sea_route else (),
            **self.restrictions,
            **self.on_charts,
        )

    def file(self, name: str, format: str) -> "output_file.OutputFile":
        """Return the plan to print, or the route in that format."""
        if format == "pdf":
            return made(name, self.write_pdf)
        return made(name, lambda stream: formats.write_route(self.plan, stream, format=format, compass=self.instrument))


def _instrument(asked: Planning, plan: "voyage.PassagePlan", day: datetime.date | None) -> "compass.Compass | None":
    errors = asked.errors
    if errors.variation and not is_auto(errors.variation):
        no_effect("--magnetic", because="--variation gives the variation")
    if not errors.variation:
        errors = replace(errors, variation="auto" if asked.magnetic else None)
    voyage_is_dated = plan.departure is not None and day is None  # --date overrides the voyage's own dates.
    return errors.instrument(voyage_is_dated=voyage_is_dated, date_order=asked.reading.date_order)


def _comparison(route: "voyage.Route", earth: str) -> "voyage.Comparison | None":
    """Return the two sailings side by side, for a route of one leg."""
    if len(route) != 2:
        return None
    start, end = route
    try:
        return voyage.compare(start.lat, start.lon, end.lat, end.lon, earth=earth)
    except NoAnswerError as error:
        warn(str(error))
        return None


def _name_unused_without_report(route: "voyage.Route", plan: "voyage.PassagePlan", format: str) -> None:
    """Report the options that only the plan's report needs, when a route file takes its place."""
    reason = "the route takes the plan's place in the output"
    no_effect("--format", "--legs", because=reason)
    has_worked_columns = format in ("csv", "xlsx") and not route.is_track
    if has_worked_columns:
        return
    no_effect(*_COMPASS_FLAGS, because=reason)
    if not plan.arrival and len(plan.route) == len(route):  # Times and added waypoints would depend on it.
        no_effect("--earth", because="a route file holds no distances")


def _compass_of_report(passage: _Passage) -> "compass.Compass | None":
    """Return the compass whose courses the report shows. A track's summary shows none."""
    if not passage.plan.route.is_track:
        no_effect("--legs", because="every leg of a planned route is listed anyway")
    elif reports.chosen_format(passage.asked.format) == "text" and not passage.asked.legs:
        no_effect(*_COMPASS_FLAGS, because="a track's summary has no courses; --legs lists them")
        return None
    return passage.instrument


def _name_unused_without_check(passage: _Passage, *, is_drawn: bool) -> None:
    """Report the options that only a check would use. A picture of charts still shows them, and their safe water."""
    is_track = passage.plan.route.is_track
    reason = "a recorded track is not checked" if is_track else "--no-land-check leaves out the check"
    no_effect("--air-draught", "--avoid", because=reason)
    if not passage.on_charts["charts"]:
        no_effect("--draught", because=reason)
    elif not is_drawn:
        no_effect("--draught", "--chart", "--clearance", because=reason)


def _check(passage: _Passage) -> "voyage.RouteCheck":
    """Return what a plan's route meets, and warn of it."""
    plan = passage.plan
    check = voyage.check_route(plan.route, earth=plan.earth, **passage.restrictions, **passage.on_charts)
    # A route that was found has warned of its own, but had no turns with a radius then.
    in_turns = [hazard for hazard in check.hazards if hazard.name.endswith(voyage.IN_THE_TURN)]
    voyage.warn_of_dangers(in_turns if passage.sea_route else check.hazards)
    voyage.warn_of_crossings(plan.route, check.land_crossings)
    return check


def planned(
    route: "voyage.Route",
    asked: Planning,
    restrictions: Restrictions,
    on_charts: OnCharts,
    *,
    shaping: "voyage.Shaping | None" = None,
    sea_route: "routing.SeaRoute | None" = None,
) -> Answer:
    """Return the passage plan of a route, with its chart and its file if they are asked for.

    The route is a user's own, which gets its `shaping` here; or that of a `sea_route`, which has had it.
    """
    written_format = asked.written_format()
    if written_format != "pdf" and not asked.plot:
        no_effect("--paper", because="no page is drawn; give -o plan.pdf")
    day = day_of(asked.errors.date, asked.reading.date_order)
    route = asked.limits.filled_in(route)
    plan, window = asked.schedule.worked(route, asked.reading, asked.tides, day, asked.earth, shaping)
    passage = _Passage(asked, plan, day, _instrument(asked, plan, day), sea_route, restrictions, on_charts)
    check = None
    if not asked.no_land_check and not plan.route.is_track:
        check = _check(passage)
    elif not sea_route:
        _name_unused_without_check(passage, is_drawn=bool(asked.plot) or written_format == "pdf")
    land_crossings = None
    if not asked.no_land_check:
        land_crossings = list(map(vars, check.land_crossings if check else ()))

    files = picture(asked.plot, passage.draw)
    if written_format and asked.output in (None, "-"):
        _name_unused_without_report(route, plan, written_format)
        return Answer(plan, None, (*files, passage.file("-", written_format)))
    if written_format and asked.output:
        files = (*files, passage.file(asked.output, written_format))

    report = reports.plan_report(
        plan,
        timezone=asked.reading.timezone,
        arrival_timezone=asked.schedule.arrival_timezone,
        compass=_compass_of_report(passage),
        date=day,
        comparison=None if sea_route else _comparison(route, asked.earth),
        every_leg=asked.legs,
        departures=window,
        extra={"land_crossings": land_crossings},
        sea_route=sea_route,
        check=check,
    )
    return Answer(plan, report, files)
