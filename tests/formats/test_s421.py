"""S-421 route plans, as its editions write them."""

import io
import re
from datetime import UTC, datetime

import pytest
from pytest import approx

from navplot import InputError
from navplot.formats import read_contents, read_route, write_route


def waypoint(number, position, leg=""):
    link = leg and f'<routeWaypointLeg xlink:href="#{leg}"/>'
    return (
        f'<S421:RouteWaypoint gml:id="W{number}"><geometry><S100:Point><gml:pos>{position}</gml:pos></S100:Point>'
        f"</geometry><routeWaypointID>{number}</routeWaypointID><routeWaypointName>P{number}</routeWaypointName>"
        f"<routeWaypointTurnRadius>0.{number}</routeWaypointTurnRadius>{link}</S421:RouteWaypoint>"
    )


def leg(key, **values):
    children = "".join(f"<routeWaypointLeg{name}>{value}</routeWaypointLeg{name}>" for name, value in values.items())
    return f'<S421:RouteWaypointLeg gml:id="{key}">{children}</S421:RouteWaypointLeg>'


def element(key, number, name, value):
    return (
        f'<S421:RouteScheduleElement gml:id="{key}"><routeWaypointId>{number}</routeWaypointId>'
        f"<routeScheduleElement{name}>{value}</routeScheduleElement{name}></S421:RouteScheduleElement>"
    )


LIMITS = {"PortXTDL": 926, "StarboardXTDL": 1852, "SafetyContour": 10, "SafetyDepth": 12, "SOGMin": 5, "SOGMax": 15}
MEMBERS = [
    "<S421:RouteInfo><routeInfoName>Out</routeInfoName><routeInfoAuthor>Mate</routeInfoAuthor></S421:RouteInfo>",
    '<S421:RouteWaypoints><routeWaypoint xlink:href="#W1"/><routeWaypoint xlink:href="#W2"/>'
    '<routeWaypoint xlink:href="#W3"/></S421:RouteWaypoints>',
    waypoint(3, "47 -9", "L2"),
    waypoint(1, "49 -6"),
    waypoint(2, "48 -7", "L1"),
    leg("L1", GeometryType=2, Note="Keep clear", **LIMITS),
    leg("L2", GeometryType=1),
    '<S421:RouteSchedule><routeScheduleManual xlink:href="#M"/><routeScheduleCalculated xlink:href="#C"/>'
    '</S421:RouteSchedule><S421:RouteScheduleManual gml:id="M"><routeScheduleElement xlink:href="#E1"/>'
    '</S421:RouteScheduleManual><S421:RouteScheduleCalculated gml:id="C"><routeScheduleElement xlink:href="#E2"/>'
    "</S421:RouteScheduleCalculated>",
    element("E1", 1, "ETD", "2026-06-01T10:00:00Z"),
    element("E2", 2, "PlanSOG", 8),
    "<S421:RouteActionPoint><geometry><gml:pos>1 2</gml:pos></geometry></S421:RouteActionPoint>",
]
FIRST_EDITION = (
    '<S421:Dataset xmlns:S421="http://www.iho.int/S421/gml/cs0/1.0">'
    + "".join(f"<member>{member}</member>" for member in MEMBERS)
    + "</S421:Dataset>"
)
DRAFT = FIRST_EDITION.replace("S421:Route", "S421:route").replace("Dataset", "DataSet").replace("/cs0", "")
SECOND_EDITION = (
    re.sub("S421:|</?member>", "", FIRST_EDITION)
    .replace('xmlns:S421="http://www.iho.int/S421/gml/cs0/1.0"', 'xmlns="http://www.iec.ch/S421/2.0"')
    .replace("Type>2<", 'Type code="2">orthodrome<')
    .replace("Type>1<", "Type>loxodrome<")
)


@pytest.mark.parametrize("text", [FIRST_EDITION, DRAFT, SECOND_EDITION], ids=["first", "draft", "second"])
def test_legs_limits_and_schedule(text):
    contents = read_contents(text.encode())
    (route,) = contents.routes
    assert (route.name, contents.warnings) == ("Out", ())
    assert [(point.name, point.lat, point.lon) for point in route] == [("P1", 49, -6), ("P2", 48, -7), ("P3", 47, -9)]
    _, second, third = route
    assert (second.sailing, third.sailing, second.note, second.speed_kn) == ("great-circle", "rhumb", "Keep clear", 8)
    assert (second.xtd_port_nm, second.xtd_starboard_nm, second.turn_radius_nm) == approx((0.5, 1, 0.2))
    assert (second.safety_contour_m, second.safety_depth_m, second.speed_min_kn, second.speed_max_kn) == (10, 12, 5, 15)
    assert (route[0].time, third.xtd_port_nm) == (datetime(2026, 6, 1, 10, tzinfo=UTC), None)


def test_what_is_not_read_is_named_in_a_conversion(warned):
    _, said = warned(write_route, read_route(FIRST_EDITION.encode()), io.BytesIO(), format="rtz")
    assert said == ["RTZ has no place for these, which are left out: Author, action points"]


def test_longitude_comes_first_only_in_crs84():
    text = FIRST_EDITION.replace("<S100:Point>", '<S100:Point srsName="urn:ogc:def:crs:OGC::CRS84">')
    assert [(point.lat, point.lon) for point in read_route(text.encode())] == [(-6, 49), (-7, 48), (-9, 47)]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("#W2", "#W9", "“W9”, which the file lacks"),
        ("Type>2<", "Type>3<", "geometry type “3”"),
        ("48 -7", "48", "“48”"),
    ],
)
def test_a_broken_plan_is_refused(old, new, cause):
    with pytest.raises(InputError, match=cause):
        read_route(FIRST_EDITION.replace(old, new).encode())


def plan_of(*members):
    return read_contents(f'<Dataset xmlns="S421">{"".join(members)}</Dataset>'.encode())


@pytest.mark.parametrize(
    ("links", "sailings", "warnings"),
    [
        (["L", "", ""], ["great-circle", "rhumb"], 1),
        (["L", "L", ""], ["great-circle", "great-circle"], 1),
        (["L", "", "L"], ["rhumb", "great-circle"], 0),
        (["", "L", ""], ["great-circle", "rhumb"], 0),
    ],
)
def test_legs_arrive_unless_they_can_only_leave(links, sailings, warnings):
    waypoints = (waypoint(number, f"{number} 0", link) for number, link in enumerate(links, 1))
    contents = plan_of(*waypoints, leg("L", GeometryType=2))
    (route,) = contents.routes
    assert ([point.sailing for point in route][1:], len(contents.warnings), route.is_track) == (
        sailings,
        warnings,
        False,
    )


def test_a_second_schedule_and_a_waypoint_outside_the_list_are_named():
    contents = plan_of(*MEMBERS, waypoint(4, "1 1"), "<RouteSchedule/>")
    assert (len(contents.routes[0]), contents.routes[0][0].time.hour, contents.routes[0][1].speed_kn) == (3, 10, 8)
    assert ["not in the route's list" in contents.warnings[0], "2 schedules" in contents.warnings[1]] == [True, True]


def test_a_position_may_have_a_height():
    route = read_route(FIRST_EDITION.replace("48 -7", "48 -7 0").encode())
    assert (route[1].lat, route[1].lon) == (48, -7)
