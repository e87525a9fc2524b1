"""Routes, passage plans, dead reckoning and fixes: immutable data, and functions on it."""

from navplot.voyage._demo import demo_route
from navplot.voyage._fix import Bearing, Fix, fix
from navplot.voyage._land import LandCrossing, land_crossings
from navplot.voyage._logbook import LogEntry
from navplot.voyage._ocean import Comparison, compare, limit_latitude, steerable
from navplot.voyage._plan import PassagePlan, PlanLeg, plan
from navplot.voyage._reckoning import ReckonedLeg, ReckonedPosition, Reckoning, dead_reckoning
from navplot.voyage._route import Route, Waypoint

__all__ = [
    "Bearing",
    "Comparison",
    "Fix",
    "LandCrossing",
    "LogEntry",
    "PassagePlan",
    "PlanLeg",
    "ReckonedLeg",
    "ReckonedPosition",
    "Reckoning",
    "Route",
    "Waypoint",
    "compare",
    "dead_reckoning",
    "demo_route",
    "fix",
    "land_crossings",
    "limit_latitude",
    "plan",
    "steerable",
]
