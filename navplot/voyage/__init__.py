"""Routes, passage plans, dead reckoning and fixes: immutable data, and functions on it."""

from navplot.voyage._fixing.bearings import Bearing, Fix, fix, warn_of_poor_cut as warn_of_poor_cut
from navplot.voyage._fixing.marks import MarkFix, fix_by_marks, one_course_is_needed as one_course_is_needed
from navplot.voyage._fixing.ranges import Range, fix_by_ranges
from navplot.voyage._fixing.running import a_run_is_needed as a_run_is_needed, on_the_run
from navplot.voyage._hazards.checking import (
    check_route,
    dangers_met as dangers_met,
    hazards,
    schemes_passed as schemes_passed,
)
from navplot.voyage._hazards.hazard import (
    IN_THE_TURN as IN_THE_TURN,
    Finding as Finding,
    Hazard,
    findings_of as findings_of,
    with_figures as with_figures,
)
from navplot.voyage._hazards.needs import greatest_needs as greatest_needs
from navplot.voyage._hazards.result import LegDepth, RouteCheck
from navplot.voyage._hazards.telling import caution_of as caution_of, warn_of_dangers as warn_of_dangers
from navplot.voyage._planning.comparison import Comparison, compare
from navplot.voyage._planning.daylight import daylight as daylight
from navplot.voyage._planning.demo import demo_route
from navplot.voyage._planning.departures import Timing, departures, quickest_departure, timing
from navplot.voyage._planning.magnetic import LegHeadings, compass_courses
from navplot.voyage._planning.passage_plan import PassagePlan, PlanLeg
from navplot.voyage._planning.plan import own_plan as own_plan, plan
from navplot.voyage._planning.shaping import Shaping, limit_latitude, steerable
from navplot.voyage._planning.stages import index_of as index_of
from navplot.voyage._planning.table import PlanRow as PlanRow, PlanTable as PlanTable
from navplot.voyage._planning.turns import turn_arcs as turn_arcs
from navplot.voyage._reckoning.ground import dr_for_sights, ground_run
from navplot.voyage._reckoning.logbook import LogEntry
from navplot.voyage._reckoning.reckoner import ReckonedLeg, ReckonedPosition
from navplot.voyage._reckoning.reckoning import Reckoning, dead_reckoning
from navplot.voyage._route.columns import (
    BLANKS as BLANKS,
    GREAT_CIRCLE as GREAT_CIRCLE,
    LEG_KINDS as LEG_KINDS,
    LEG_LIMITS as LEG_LIMITS,
    SAILINGS as SAILINGS,
    Columns as Columns,
)
from navplot.voyage._route.geometry import (
    beside as beside,
    divide as divide,
    measure as measure,
    positions_on as positions_on,
)
from navplot.voyage._route.land import (
    LandCrossing,
    land_crossings,
    warn_of_crossings as warn_of_crossings,
    warn_of_land as warn_of_land,
)
from navplot.voyage._route.route import (
    AnyPosition as AnyPosition,
    HasRoute as HasRoute,
    Route,
    Waypoint,
    as_route as as_route,
    columns_of as columns_of,
    label_of as label_of,
    route_of as route_of,
    waypoint_at as waypoint_at,
    with_columns as with_columns,
    with_only as with_only,
)
from navplot.voyage._streams.crossing import TidalCrossing, steer_through
from navplot.voyage._streams.streams import Moment as Moment, Streams

__all__ = [
    "Bearing",
    "Comparison",
    "Fix",
    "Hazard",
    "LandCrossing",
    "LegDepth",
    "LegHeadings",
    "LogEntry",
    "MarkFix",
    "PassagePlan",
    "PlanLeg",
    "Range",
    "ReckonedLeg",
    "ReckonedPosition",
    "Reckoning",
    "Route",
    "RouteCheck",
    "Shaping",
    "Streams",
    "TidalCrossing",
    "Timing",
    "Waypoint",
    "check_route",
    "compare",
    "compass_courses",
    "dead_reckoning",
    "demo_route",
    "departures",
    "dr_for_sights",
    "fix",
    "fix_by_marks",
    "fix_by_ranges",
    "ground_run",
    "hazards",
    "land_crossings",
    "limit_latitude",
    "on_the_run",
    "plan",
    "quickest_departure",
    "steer_through",
    "steerable",
    "timing",
]
