"""What `plan` and `route` share: the options of a passage plan, and working, writing, drawing and printing it."""

import sys
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Any

from navplot._core.ledger import no_effect
from navplot._core.writing import refuse_overwriting
from navplot.cli import _console, _options as shared
from navplot.cli._arguments import day_of, speeds_of, stays_of
from navplot.cli._declaring import Text, Texts, flag, option
from navplot.cli._groups import CompassErrors, Geography, Reading
from navplot.cli._results import show
from navplot.reports import chosen_format, plan_report

if TYPE_CHECKING:
    from navplot.voyage import Comparison, Route, Shaping


@dataclass(eq=False, repr=False)
class Planning:
    speed: Annotated[Texts, option("--speed", "SPEED", "For the route, or a list with one for each leg.")] = None
    depart: shared.Depart = None
    arrive: Annotated[Text, option("--arrive", "TIME", "Finds the speed needed, or with --speed the departure.")] = None
    stay: Annotated[Texts, option("--stay", "WAYPOINT=TIME", "A wait, by name or number: Horta=2d.")] = None
    magnetic: Annotated[bool, flag("--magnetic", "Add magnetic courses; the same as --variation auto.")] = False
    output: Annotated[
        Text, option("-o --output", "FILE", "Write the route: .gpx .rtz .kml .geojson .csv .xlsx .nmea")
    ] = None
    output_format: Annotated[
        Text, option("--output-format", "KIND", "Overrides the suffix; rtz-1.0 for older ECDIS.")
    ] = None
    plot: shared.PlotFile = None
    legs: Annotated[bool, flag("--legs", "List every leg of a recorded track.")] = False
    no_land_check: shared.NoLandCheck = False
    earth: shared.EarthName = "wgs84"
    format: shared.Format = "text"

    def check_targets(self, inputs: Iterable[object]) -> None:
        """Before any work is done."""
        from navplot import formats

        self.format, inputs = chosen_format(self.format), list(inputs)
        for target in filter(None, (self.output, self.plot)):
            refuse_overwriting(target, inputs)
        if self.output or self.output_format:
            self.output_format = formats.format_for(self.output, self.output_format)

    def carry_out(
        self,
        route: "Route",
        reading: Reading,
        errors: CompassErrors,
        geography: Geography,
        *,
        shaping: "Shaping | None" = None,
        comparison: Callable[[], "Comparison | None"] = lambda: None,
        extra: Mapping[str, Any] | None = None,
    ) -> None:
        from navplot import formats, voyage

        day = day_of(errors.date, reading.date_order)
        passage = voyage.plan(
            route,
            speed_kn=speeds_of(self.speed, len(route) - 1),
            depart=reading.moment("--depart", self.depart, day),
            arrive=reading.moment("--arrive", self.arrive, day),
            stays=stays_of(self.stay, route),
            earth=self.earth,
            shaping=shaping,
        )

        if errors.variation and not errors.is_auto:
            no_effect("--magnetic", "--variation gives the variation")
        errors.variation = errors.variation or ("auto" if self.magnetic else None)
        compass = errors.compass(dated=bool(passage.departure) and day is None, date_order=reading.date_order)
        crossings = (
            None if self.no_land_check else [vars(found) for found in voyage.warn_of_land(passage.route, passage.earth)]
        )
        if self.plot:
            from navplot import chart

            rose_day = day or (compass.date if compass else None)
            chart.plot(
                passage,
                land_check=not self.no_land_check,
                date=rose_day,
                timezone=reading.timezone,
                **geography.layers(),
            ).save(self.plot)
            _console.note(f"Wrote {self.plot}")
        if self.output_format and self.output in (None, "-"):
            no_effect(
                "--format --legs --magnetic --variation --deviation", "the route takes the plan's place in the output"
            )
            if not passage.arrival and len(passage.route) == len(route):
                no_effect("--earth", "a route file holds no distances")
            formats.write_route(passage.route, sys.stdout.buffer, format=self.output_format)
            return
        if self.output:
            formats.write_route(passage.route, self.output, format=self.output_format)
            _console.note(f"Wrote {self.output}")

        if not route.is_track:
            no_effect("--legs", "every leg of a planned route is listed anyway")
        elif self.format == "text" and not self.legs:
            no_effect("--magnetic --variation --deviation", "a track's summary has no courses; --legs lists them")
            compass = None
        printed = plan_report(
            passage,
            timezone=reading.timezone,
            compass=compass,
            date=day,
            comparison=comparison(),
            every_leg=self.legs,
            extra={"land_crossings": crossings, **(extra or {})},
        )
        show(printed, self.format)
