"""What `plan` and `route` share: the options of a passage plan, and working, writing, drawing and printing it."""

import datetime
import sys
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Any

from navplot import notation
from navplot._core.ledger import heed, no_effect
from navplot._core.writing import refuse_overwriting
from navplot.cli import _console, _options as shared
from navplot.cli._arguments import day_of, interval_of, leaves_of, speeds_of, stays_of
from navplot.cli._declaring import Text, Texts, flag, option
from navplot.cli._groups import CompassErrors, Geography, Reading, Tides
from navplot.cli._options import read
from navplot.cli._results import draw, show
from navplot.errors import InputError, NoAnswerError
from navplot.reports import chosen_format, plan_report, write_plan

if TYPE_CHECKING:
    from navplot.compass import Compass
    from navplot.voyage import Comparison, PassagePlan, Route, Shaping, Timing


@dataclass(eq=False, repr=False)
class Limits:
    reverse: Annotated[bool, flag("--reverse", "Turn the route round.")] = False
    turn_radius: Annotated[Text, option("--turn-radius", "DISTANCE", "For waypoints that have none.")] = None
    xtd: Annotated[
        Text, option("--xtd", "DISTANCE", "Cross-track limits for legs that have none; or PORT/STARBOARD.")
    ] = None
    speed_limit: Annotated[Text, option("--speed-limit", "SPEED", "The most, for legs that have no limit.")] = None

    def applied_to(self, route: "Route") -> "Route":
        from navplot.voyage import columns_of

        route = route.reversed() if self.reverse else route
        sides = [read("--xtd", notation.parse_distance, side) for side in self.xtd.split("/", 1)] if self.xtd else []
        for name, field, size in (
            ("--turn-radius", "turn_radius_nm", read("--turn-radius", notation.parse_distance, self.turn_radius)),
            ("--xtd", "xtd_port_nm", sides[0] if sides else None),
            ("--xtd", "xtd_starboard_nm", sides[-1] if sides else None),
            ("--speed-limit", "speed_max_kn", read("--speed-limit", notation.parse_speed, self.speed_limit)),
        ):
            if size is not None and (route.is_track or (field == "turn_radius_nm" and len(route) < 3)):
                no_effect(name, "a recorded track has no limits" if route.is_track else "the route has no turn")
            elif size is not None:
                no_effect(name, "the route has its own everywhere")
                own = getattr(columns_of(route), field)[1 : -1 if field == "turn_radius_nm" else None]
                heed(name, when=(own != own).any())
                route = route.with_limits(**{field: size})
        return route


@dataclass(eq=False, repr=False)
class Schedule:
    speed: Annotated[Texts, option("--speed", "SPEED", "For the route, or a list by leg, like 4,auto,auto,4.")] = None
    depart: shared.Depart = None
    arrive: Annotated[Text, option("--arrive", "TIME", "Finds the speed needed, or with --speed the departure.")] = None
    stay: Annotated[Texts, option("--stay", "WAYPOINT=TIME", "A wait, by name or number: Horta=2d.")] = None
    leave: Annotated[Texts, option("--leave", "WAYPOINT=TIME", "Wait there for a time: Gedser=08:00.")] = None
    depart_until: Annotated[
        Text, option("--depart-until", "TIME", "Try each departure up to this, and plan the quickest.")
    ] = None
    every: Annotated[Text, option("--every", "MINUTES", "Between those departures; by default an hour.")] = None
    arrival_timezone: shared.ArrivalZone = None

    def __post_init__(self) -> None:
        no_effect("--arrival-timezone", "there is no arrival with a date")
        if not self.depart_until:
            no_effect("--every", "it goes with --depart-until")

    def worked(
        self, route: "Route", reading: Reading, tides: Tides, day: datetime.date | None, **planning: Any
    ) -> tuple["PassagePlan", tuple["Timing", ...]]:
        from navplot import voyage

        start, end = (reading.at(route.lat[at], route.lon[at]) for at in (0, -1))
        depart = read("--depart", lambda text: start.when(text, day), self.depart)
        if isinstance(depart, datetime.time) and (self.arrive or not (tides.streams or self.leave)):
            start.moment("--depart", self.depart, day)
        arrive = end.in_zone(self.arrival_timezone).moment("--arrive", self.arrive, day)
        known = depart or route[0].time or arrive
        sails = notation.in_zone(known, start.timezone).date() if isinstance(known, datetime.datetime) else None
        planning |= {
            "speed_kn": speeds_of(self.speed, len(route) - 1),
            "stays": stays_of(self.stay, route),
            "leaves": leaves_of(self.leave, route, reading, sails is not None),
            "streams": tides.read(start, sails),
        }
        window: tuple[Timing, ...] = ()
        if self.depart_until:
            if depart is None or arrive:
                raise InputError("--depart-until needs --depart as the window's start, and no --arrive")
            last = read("--depart-until", lambda text: start.when(text, sails), self.depart_until)
            if isinstance(last, datetime.datetime) and notation.parse_clock(self.depart_until):
                last += datetime.timedelta(days=isinstance(depart, datetime.datetime) and last < depart)
            window = voyage.departures(
                route, depart, last, read("--every", interval_of, self.every or "60"), **planning
            )
            if not (
                possible := [(found.duration, at) for at, found in enumerate(window) if found.duration is not None]
            ):
                raise NoAnswerError(
                    f"no departure in the window has a passage time; {window[0].reason or 'give --speed'}"
                )
            depart = window[min(possible)[1]].departure
        return voyage.plan(route, depart=depart, arrive=arrive, **planning), window


@dataclass(eq=False, repr=False)
class Planning:
    schedule: Schedule
    limits: Limits
    tides: Tides
    magnetic: Annotated[bool, flag("--magnetic", "Add magnetic courses; the same as --variation auto.")] = False
    output: Annotated[
        Text, option("-o --output", "FILE", "A plan to print, .pdf; or .gpx .rtz .kml .geojson .csv .xlsx .nmea")
    ] = None
    output_format: Annotated[
        Text, option("--output-format", "KIND", "Overrides the suffix; rtz-1.0 for older ECDIS.")
    ] = None
    paper: Annotated[Text, option("--paper", "SIZE", "For a plan to print, or a --plot: A4, Letter or A3.")] = None
    plot: shared.PlotFile = None
    legs: Annotated[bool, flag("--legs", "List every leg of a recorded track.")] = False
    no_land_check: shared.NoLandCheck = False
    earth: shared.EarthName = "wgs84"
    format: shared.Format = "text"

    def check_targets(self, inputs: Iterable[object]) -> None:
        """Before any work is done."""
        from navplot import formats

        self.format, inputs = chosen_format(self.format), [*inputs, self.tides.streams]
        for target in filter(None, (self.output, self.plot)):
            refuse_overwriting(target, inputs)
        if (self.output_format or (self.output or "").rpartition(".")[2]).strip().lower() == "pdf":
            if self.output in (None, "-", self.plot):
                raise InputError("a plan to print needs a file of its own; give -o plan.pdf")
            self.output_format = "pdf"
        elif self.output or self.output_format:
            self.output_format = formats.format_for(self.output, self.output_format)
        if self.output_format != "pdf" and not self.plot:
            no_effect("--paper", "no page is drawn; give -o plan.pdf")

    def _write_route(self, passage: "PassagePlan", compass: "Compass | None") -> None:
        from navplot import formats

        target = sys.stdout.buffer if self.output in (None, "-") else self.output
        formats.write_route(passage, target, format=self.output_format, compass=compass)

    def carry_out(
        self,
        route: "Route",
        reading: Reading,
        errors: CompassErrors,
        geography: Geography,
        *,
        shaping: "Shaping | None" = None,
        comparison: Callable[["Route"], "Comparison | None"] = lambda _: None,
        extra: Mapping[str, Any] | None = None,
    ) -> None:
        from navplot import voyage

        day, route, extra = day_of(errors.date, reading.date_order), self.limits.applied_to(route), extra or {}
        passage, window = self.schedule.worked(route, reading, self.tides, day, earth=self.earth, shaping=shaping)
        if errors.variation and not errors.is_auto:
            no_effect("--magnetic", "--variation gives the variation")
        errors.variation = errors.variation or ("auto" if self.magnetic else None)
        compass = errors.compass(dated=bool(passage.departure) and day is None, date_order=reading.date_order)
        land_check = not self.no_land_check
        crossings = [vars(found) for found in voyage.warn_of_land(passage.route, passage.earth)] if land_check else None
        shown: dict[str, Any] = {"timezone": reading.timezone, "arrival_timezone": self.schedule.arrival_timezone}
        shown |= {"compass": compass, "date": day}
        drawing: dict[str, Any] = {"date": day or (compass.date if compass else None), "paper": self.paper}
        drawing |= {"land_check": land_check, "timezone": reading.timezone}
        draw(self.plot, lambda chart: chart.plot(passage, **drawing, **geography.layers()))
        if self.output_format and self.output in (None, "-"):
            no_effect("--format --legs", "the route takes the plan's place in the output")
            if self.output_format not in ("csv", "xlsx") or route.is_track:
                no_effect("--magnetic --variation --deviation", "the route takes the plan's place in the output")
                if not passage.arrival and len(passage.route) == len(route):
                    no_effect("--earth", "a route file holds no distances")
            self._write_route(passage, compass)
            return
        if self.output and self.output_format == "pdf":
            heed("--no-names --date")
            shown_too = {
                "land_check": land_check,
                "names": not geography.no_names,
                "passages": extra.get("passages", ()),
            }
            write_plan(passage, self.output, paper=self.paper or "A4", **shown, **shown_too)
        elif self.output:
            self._write_route(passage, compass)
        if self.output:
            _console.note(f"Wrote {self.output}")

        if not route.is_track:
            no_effect("--legs", "every leg of a planned route is listed anyway")
        elif self.format == "text" and not self.legs:
            no_effect("--magnetic --variation --deviation", "a track's summary has no courses; --legs lists them")
            shown["compass"] = None
        extra = {"land_crossings": crossings, **extra}
        shown |= {"comparison": comparison(route), "every_leg": self.legs, "extra": extra, "departures": window}
        show(plan_report(passage, **shown), self.format)
