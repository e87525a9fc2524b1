"""Options that go together, and what they come to."""

import copy
import datetime
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Annotated, Any, Self

from navplot import notation
from navplot._core.ledger import heed, no_effect
from navplot._core.messages import warn
from navplot.cli._arguments import day_of, is_file
from navplot.cli._console import progress_bar
from navplot.cli._declaring import Text, Texts, flag, option
from navplot.cli._options import Angles, Date, DateOrder, read, read_all
from navplot.errors import InputError

if TYPE_CHECKING:
    from navplot.compass import Compass
    from navplot.formats import ReadOptions
    from navplot.voyage import Route, Shaping, Streams


@dataclass(eq=False, repr=False)
class TableReading:
    encoding: Annotated[
        Text, option("--encoding", "NAME", "The file's code page, if it is not Unicode or Windows-1252.")
    ] = None
    decimal: Annotated[
        Text, option("--decimal", "point|comma", "The file's decimal mark, where 1,253 is ambiguous.")
    ] = None
    columns: Annotated[Text, option("--columns", "NAMES", "The table's columns in order, like name,lon,lat.")] = None

    def __post_init__(self) -> None:
        no_effect("--encoding", "no text was read that does not state its own")
        no_effect("--decimal", "no table was read whose numbers have that mark")
        no_effect("--columns", "no table was read")

    def options(self) -> "ReadOptions":
        from navplot.formats import ReadOptions

        return ReadOptions(**vars(self))


@dataclass(eq=False, repr=False)
class Clocks:
    date_order: DateOrder = None
    timezone: Annotated[
        Text, option("--timezone", "ZONE", "For times read and printed: Europe/Lisbon, +02:00, ZD-9 or local.")
    ] = None

    def __post_init__(self) -> None:
        no_effect("--date-order", "no date is written like 03/04/2026")
        no_effect("--timezone", "no date and time is read or printed in it")

    def at(self, lat: float, lon: float) -> Self:
        """For the times at that position, which matters if the zone is local."""
        if not notation.is_local(self.timezone):
            return self
        from navplot.geodata import zone_at

        return self.in_zone(zone_at(lat, lon))

    def in_zone(self, zone: Any) -> Self:
        found = copy.copy(self)
        found.timezone = zone or self.timezone
        return found

    def when(self, text: str, day: datetime.date | None = None) -> datetime.datetime | datetime.time:
        """A moment; or a time of day, if there is no `day` to put it on."""
        clock = notation.parse_clock(text)
        if clock is None:
            year = (day or datetime.datetime.now(datetime.UTC)).year
            if dated := notation.with_year(text, year):
                warn(f"{text} has no year, and is taken to be in {year}")
                text = dated
            return notation.parse_time(text, timezone=self.timezone, date_order=self.date_order)
        if "h" in text.lower():
            warn(f"{text} is read as the time of day {notation.format_time(clock)}; elsewhere it is a duration")
        if day is None:
            return clock
        heed("--date")
        return notation.parse_time(f"{day} {text}", timezone=self.timezone)

    def moment(self, name: str, text: Text, day: datetime.date | None) -> datetime.datetime | None:
        found = read(name, lambda text: self.when(text, day), text)
        if isinstance(found, datetime.time):
            raise InputError(f"{name}: {text} has no date; write it like 2026-06-01T08:00, or give --date")
        return found


@dataclass(eq=False, repr=False)
class Reading(Clocks, TableReading):
    def __post_init__(self) -> None:
        Clocks.__post_init__(self)
        TableReading.__post_init__(self)


@dataclass(eq=False, repr=False)
class RouteReading(Reading):
    angles: Angles = None
    raw: Annotated[bool, flag("--raw", "Keep a track as it was recorded: unsorted, and with its spikes.")] = False

    def __post_init__(self) -> None:
        super().__post_init__()
        no_effect("--angles", "no table was read with positions like 20.57")
        no_effect("--raw", "no track needed repair")

    def routes(self, file: str, choice: Text = None, *, one: bool = False) -> list["Route"]:
        """All that the file holds, unless one is wanted or chosen."""
        from navplot import formats

        with progress_bar("Reading") as on_progress:
            if one or choice:
                return [formats.read_route(file, self.options(), route=choice, on_progress=on_progress)]
            return list(formats.read_routes(file, self.options(), on_progress=on_progress))


def with_gyro(compass: "Compass | None", gyro_error: Text) -> "Compass | None":
    no_effect("--gyro-error", "no direction is by gyro; mark one like 045G or 045 pgc")
    if not gyro_error:
        return compass
    from navplot.compass import Compass

    return replace(compass or Compass(), gyro_error=compass_error("--gyro-error", gyro_error))


def compass_error(name: str, text: Text) -> float:
    error = read(name, notation.parse_variation, text) or 0.0
    if error and not set(str(text).upper()) & set("EW+-−"):
        warn(f"{name} {text} has no E or W, and is read as {notation.format_variation(error)}")
    return error


@dataclass(eq=False, repr=False)
class CompassErrors:
    variation: Annotated[
        Text, option("--variation", "ERROR", "Like 4W, or auto for a model of that place and date.")
    ] = None
    deviation: Annotated[Text, option("--deviation", "ERROR|FILE", "Like 1.5E, or a deviation card.")] = None
    date: Date = None

    def __post_init__(self) -> None:
        no_effect("--date", "nothing here needs a date; --variation auto would")

    @property
    def is_auto(self) -> bool:
        return str(self.variation).strip().lower() == "auto"

    def compass(self, *, dated: bool = False, date_order: Text = None) -> "Compass | None":
        """Unless the voyage is `dated`, an auto variation is that of --date, or else today's."""
        day = day_of(self.date, date_order)
        if self.variation is None and self.deviation is None:
            return None
        from navplot.compass import Compass, DeviationCard

        if self.variation is None:
            warn("there is a deviation but no --variation, which is taken as 0")
        deviation: float | DeviationCard
        if self.deviation is not None and is_file(self.deviation):
            from navplot.formats import read_deviation_card

            deviation = read_deviation_card(self.deviation)
        else:
            deviation = compass_error("--deviation", self.deviation)
        if not self.is_auto:
            return Compass(compass_error("--variation", self.variation), deviation)
        if dated:
            return Compass("auto", deviation)
        heed("--date")
        if day is None:
            day = datetime.datetime.now(datetime.UTC).date()
            warn(f"no date is given, so the variation is today's, {day}; --date sets another")
        return Compass("auto", deviation, day)


@dataclass(eq=False, repr=False)
class Tides:
    streams: Annotated[Text, option("--streams", "FILE", "Tidal streams by the clock, or a tidal diamond's.")] = None
    high_water: Annotated[Texts, option("--high-water", "TIME", "For a diamond; repeat it for the next tide.")] = None
    springs: Annotated[Text, option("--springs", "SHARE", "For a diamond: springs, neaps, or between, like 60%.")] = (
        None
    )

    def __post_init__(self) -> None:
        if not self.streams:
            no_effect("--high-water --springs", "there are no --streams")

    def read(self, reading: Reading, day: datetime.date | None) -> "Streams | None":
        """Times of day are on the clocks that are kept on that `day`."""
        if not self.streams:
            return None
        from navplot.formats import read_streams

        waters = read_all("--high-water", reading.when, self.high_water)
        springs = read("--springs", notation.parse_springs, self.springs)
        streams = read_streams(self.streams, reading.options(), high_water=waters or None, springs=springs)
        return streams.on_clocks_of(reading.timezone, day) if day else streams


@dataclass(eq=False, repr=False)
class Geography:
    no_names: Annotated[bool, flag("--no-names", "Leave the names of places off the chart.")] = False
    no_depths: Annotated[bool, flag("--no-depths", "Leave the tints of depth off the chart.")] = False

    def __post_init__(self) -> None:
        no_effect("--no-names --no-depths", "no chart with a coast is drawn")

    def layers(self, *, coast: bool = True) -> dict[str, Any]:
        """As arguments of `chart.plot`."""
        heed("--no-names --no-depths", when=coast)
        return {"coast": coast, "names": not self.no_names, "depths": not self.no_depths}


@dataclass(eq=False, repr=False)
class Shape:
    great_circle: Annotated[
        bool, flag("--great-circle", "Follow the great circle in rhumb legs that can be steered.")
    ] = False
    tolerance: Annotated[
        Text, option("--tolerance", "DISTANCE", "The most that those legs may add; by default 1 NM.")
    ] = None
    every_lon: Annotated[
        Text, option("--every-lon", "ANGLE", "Cut the great circle at every so many degrees of longitude.")
    ] = None
    every_nm: Annotated[Text, option("--every-nm", "DISTANCE", "Cut the great circle at every so many miles.")] = None
    limit_lat: Annotated[Text, option("--limit-lat", "LAT", "Composite sailing: go no nearer the pole than this.")] = (
        None
    )
    sailing: Annotated[Text, option("--sailing", "rhumb|great-circle", "Make every leg this, uncut.")] = None

    def __post_init__(self) -> None:
        no_effect("--great-circle --tolerance --every-lon --every-nm --limit-lat --sailing", "there is no route")

    def shaping(self, route: "Route | None" = None) -> "Shaping":
        """Without a route, it is for one that is still to be found."""
        from navplot.voyage import Shaping, columns_of

        bending = "--great-circle --tolerance --every-lon --every-nm --limit-lat"
        cuts = self.great_circle or any((self.tolerance, self.every_lon, self.every_nm))
        read("--limit-lat", notation.parse_latitude, self.limit_lat or None)
        if route is None:
            heed(bending)
            no_effect("--sailing", "the great circles are cut into rhumb legs")
            heed("--sailing", when=not cuts)
        elif str(self.sailing).strip().lower() == "rhumb":
            no_effect(bending, "--sailing rhumb leaves no great circle")
            heed("--sailing")
        else:
            heed(bending)
            curved = columns_of(route).great_circle[1:]
            no_effect("--sailing", "the great circles are cut into rhumb legs")
            heed("--sailing", when=not cuts or curved.any() != curved.all())
        return Shaping(
            sailing=self.sailing or None,
            limit_lat=self.limit_lat or None,
            steerable=self.great_circle,
            tolerance_nm=read("--tolerance", notation.parse_distance, self.tolerance or None),
            every_lon=read("--every-lon", notation.parse_angle, self.every_lon or None),
            every_nm=read("--every-nm", notation.parse_distance, self.every_nm or None),
        )
