"""The plan's table: a row for each waypoint, with the leg that arrives there.

The terminal, JSON, CSV, a workbook, the printed plan and the table on a chart all take their rows from here.
Each only chooses its columns.
"""

import datetime
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from navplot._core.angles import short_way
from navplot._core.arrays import Floats, none_if_nan
from navplot._core.diagnostics import record_use
from navplot._core.instants import to_duration
from navplot.compass import Compass
from navplot.geodata import zone_for
from navplot.notation import Zone, format_course, format_duration, format_position, format_time, iso_time
from navplot.voyage._planning.magnetic import LegHeadings, compass_courses
from navplot.voyage._planning.passage_plan import PassagePlan, PlanLeg, elapsed_s, leg_at
from navplot.voyage._planning.turns import LONGEST_TURN_SHOWN_NM
from navplot.voyage._route.columns import GREAT_CIRCLE, LEG_KINDS
from navplot.voyage._route.route import Waypoint, columns_of, label_of
from navplot.voyage._streams.streams import Moment

# A helmsman cannot steer to less than a degree, so a smaller change along a leg is not shown.
_LEAST_CHANGE_SHOWN = 1


class PlanTable:
    """The rows of a plan, with times in a `timezone`, which may be "local", and courses by a `compass`.

    An "auto" variation is that of the `date`, if one is given. The last row may have an `arrival_timezone` of its own.
    """

    def __init__(
        self,
        plan: PassagePlan,
        *,
        timezone: Zone = None,
        arrival_timezone: Zone = None,
        compass: Compass | None = None,
        date: datetime.date | None = None,
    ) -> None:
        self.plan = plan
        self.has_deviation = bool(compass and compass.deviation)
        self.headings: tuple[LegHeadings, ...] = ()
        if compass:
            self.headings = compass_courses(plan, compass, date=date)
        self._timezone = timezone
        self._arrival_timezone = arrival_timezone

        # Rows are made only as they are written, which may be after the notes of the call are complete.
        columns = columns_of(plan.route)
        if timezone and columns.dated and columns.has("time_s"):
            record_use("timezone")
        if arrival_timezone and plan.arrival:
            record_use("arrival_timezone")

    def __len__(self) -> int:
        return len(self.plan.route)

    def __getitem__(self, index: int) -> "PlanRow":
        return PlanRow(self, range(len(self))[index])

    def __iter__(self) -> Iterator["PlanRow"]:
        return (PlanRow(self, index) for index in range(len(self)))

    @cached_property
    def elapsed_s(self) -> Floats:
        return elapsed_s(self.plan)

    def zone_at(self, index: int) -> Zone:
        """Return the zone in which the times at a waypoint are given."""
        route = self.plan.route
        if self._arrival_timezone and index == len(route) - 1:
            return self._arrival_timezone
        return zone_for(self._timezone, route.lat[index], route.lon[index])


def _tenths(value: float | None) -> str:
    if value is None:
        return ""
    return f"{value:.1f}"


def _course_or_courses(start: float, end: float, both: bool) -> str:
    if both:
        return f"{format_course(start)} to {format_course(end)}"
    return format_course(start)


@dataclass(frozen=True)
class PlanRow:
    """The waypoint of that `index` in a `table`, and the leg that arrives there. Each part is made when it is read."""

    table: PlanTable
    index: int

    @cached_property
    def waypoint(self) -> Waypoint:
        return self.table.plan.route[self.index]

    @cached_property
    def leg(self) -> PlanLeg | None:
        """The leg that arrives here. The first row has none."""
        if self.index == 0:
            return None
        return leg_at(self.table.plan, self.index - 1)

    @property
    def label(self) -> str:
        """The waypoint's name, or else its number, like WP3."""
        return label_of(self.table.plan.route, self.index)

    @property
    def leg_kind(self) -> str:
        """One of `LEG_KINDS`."""
        return LEG_KINDS[columns_of(self.table.plan.route).leg_kind[self.index]]

    @property
    def to_go_nm(self) -> float:
        if self.leg is None:
            return self.table.plan.distance_nm
        return self.leg.to_go_nm

    @property
    def headings(self) -> LegHeadings | None:
        """What is steered by compass on the arriving leg, if the table has a compass."""
        if self.index == 0 or not self.table.headings:
            return None
        return self.table.headings[self.index - 1]

    @property
    def light(self) -> str | None:
        """Whether she arrives by day, twilight or night. It is not worked for a track, which may be very long."""
        if self.table.plan.route.is_track:
            return None
        return self.table.plan.lights[self.index]

    @property
    def wheel_over_nm(self) -> float | None:
        return none_if_nan(self.table.plan.wheel_over_nm[self.index])

    @property
    def zone(self) -> Zone:
        return self.table.zone_at(self.index)

    def _moment(self, leaving: bool) -> tuple[Moment | None, Zone]:
        """Return the arrival or the departure, and its zone. A time of day has none."""
        arrival, departure = self.table.plan.times_at(self.index)
        moment = departure if leaving else arrival
        if isinstance(moment, datetime.datetime):
            return moment, self.zone
        return moment, None

    def iso_time(self, *, leaving: bool = False) -> str | None:
        """Return the arrival here, or the departure if `leaving`, unrounded."""
        moment, zone = self._moment(leaving)
        if moment is None:
            return None
        return iso_time(moment, zone)

    def time_text(self, *, leaving: bool = False) -> str:
        """Return the arrival here, or the departure if `leaving`, to the minute; "" if it is not known."""
        moment, zone = self._moment(leaving)
        if moment is None:
            return ""
        return format_time(moment, timezone=zone)

    def elapsed_text(self) -> str:
        """Return the time since the departure, like +3h20m; "" in the first row, or if any leg's is not known."""
        elapsed = to_duration(self.table.elapsed_s[self.index])
        if self.index == 0 or elapsed is None or self.table.plan.duration is None:
            return ""
        return f"+{format_duration(elapsed)}"

    def cross_track_text(self) -> str:
        """Return the limits to port and to starboard, like 0.5/1; "" if there is neither."""
        sides = (self.waypoint.xtd_port_nm, self.waypoint.xtd_starboard_nm)
        if sides == (None, None):
            return ""
        return "/".join("–" if side is None else f"{side:.3g}" for side in sides)

    def cells(self) -> dict[str, str]:
        """Return the row as text, by the headings of the columns. A cell that is not there is empty."""
        waypoint = self.waypoint
        cells = {
            "No": str(self.index + 1),
            "Waypoint": waypoint.name,
            "Position": format_position(waypoint.lat, waypoint.lon),
            "To go": _tenths(self.to_go_nm),
            # The first row shows when the ship leaves.
            "ETA": self.time_text(leaving=self.index == 0),
            "Light": self.light or "",
            "XTD": self.cross_track_text(),
            "Most kn": _tenths(waypoint.speed_max_kn),
        }
        if self.wheel_over_nm is not None:
            cells["Wheel over"] = f"{min(self.wheel_over_nm, LONGEST_TURN_SHOWN_NM):.2f}"
        if self.leg and waypoint.stay:
            cells["Stay"] = format_duration(waypoint.stay)
        if self.leg:
            cells.update(_leg_cells(self.leg))
        if self.headings:
            cells.update(_compass_cells(self.headings, self.table.has_deviation))
        return cells


def _leg_cells(leg: PlanLeg) -> dict[str, str]:
    """Return the cells that describe a leg, by their headings."""
    cells = {
        "Sailing": leg.sailing,
        "Course": _course_or_courses(leg.course, leg.final_course, both=leg.sailing == GREAT_CIRCLE),
        "True": format_course(leg.course),
        "NM": _tenths(leg.distance_nm),
        "Run": _tenths(leg.run_nm),
        "Water kn": _tenths(leg.water_speed_kn),
        "Knots": _tenths(leg.speed_kn),
    }
    if leg.heading is not None:
        cells["Heading"] = format_course(leg.heading)
    if leg.duration is not None:
        cells["Time"] = format_duration(leg.duration)
    return cells


def _compass_cells(headings: LegHeadings, has_deviation: bool) -> dict[str, str]:
    start, end = headings
    changes = abs(short_way(start.magnetic, end.magnetic)) >= _LEAST_CHANGE_SHOWN
    cells = {"Magnetic": _course_or_courses(start.magnetic, end.magnetic, both=changes)}
    if has_deviation:
        cells["Compass"] = _course_or_courses(start.compass, end.compass, both=changes)
    return cells
