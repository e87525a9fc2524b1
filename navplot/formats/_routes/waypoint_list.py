"""Waypoint lists in CSV, TSV, text and xlsx."""

import math
import re
import unicodedata
from collections.abc import Collection
from datetime import datetime
from typing import IO

from navplot._core.instants import to_seconds
from navplot._core.messages import located, quote, warn
from navplot.errors import InputError
from navplot.formats._io.options import ReadOptions
from navplot.formats._routes.builder import RouteBuilder, check_count
from navplot.formats._routes.headerless import has_place, infer_columns, split_line
from navplot.formats._tables import headings as usual
from navplot.formats._tables.places import PARTS, place_reader
from navplot.formats._tables.table import Table, is_comment, is_total, open_table
from navplot.notation import AmbiguousTimeError
from navplot.voyage import Route

_KNOWN = usual.vocabulary(
    lat=usual.LATITUDE + " y",
    lon=usual.LONGITUDE + " x",
    position=usual.POSITION,
    name="name waypointname wpname wptname nom nombre bezeichnung",
    label="label title place port mark ident wegpunkt",
    number="waypoint wp wpt point",
    note="note notes desc description comment comments cmt remark remarks bemerkung",
    sailing="sailing sail legtype geometry geometrytype rlgc",
    speed=usual.SPEED,
    arrival="eta arrival arrive arrivaltime",
    time=usual.TIME,
    date=usual.DATE,
    departure="etd departure depart departuretime",
    stay="stay stop wait layover",
    route="route routename",
    **PARTS,
)
_RHUMB = {"", "rhumb", "rhumbline", "rl", "loxodrome", "mercator"}
_GREAT_CIRCLE = {"greatcircle", "gc", "orthodrome"}


def _enough(fields: Collection[str]) -> bool:
    return "position" in fields or ("lat" in fields and "lon" in fields)


def _is_great_circle(text: str) -> bool:
    word = re.sub(r"[-_. ]", "", text.lower())
    if word not in _RHUMB | _GREAT_CIRCLE:
        raise InputError(f"the sailing {quote(text)} is not known; write rhumb (RL) or great-circle (GC)")
    return word in _GREAT_CIRCLE


class _Schedule:
    """Reads the times of each row. A column of times that have no year or no date is left out, with a warning."""

    def __init__(self, table: Table) -> None:
        self.table, self.day, self.proven = table, "", False
        self.arrival = next((field for field in ("arrival", "time", "date") if field in table.columns), "")
        self.fields = [field for field in (self.arrival, "departure") if field in table.columns]

    def seconds(self, cells: list[str]) -> tuple[float, float]:
        """Arrival and departure."""
        self.day = self.table.value(cells, "date") or self.day
        found = {}
        for field in self.fields:
            try:
                moment = self.table.moment(cells, field, self.day)
                if moment is not None and not isinstance(moment, datetime):
                    raise InputError(f"the time {quote(self.table.value(cells, field))} has no date")
            except InputError as error:
                if self.proven or isinstance(error, AmbiguousTimeError):
                    raise
                warn(f"the list's times are not used: {error}")
                self.fields = [other for other in self.fields if other != field]
                continue
            self.proven = self.proven or moment is not None
            found[field] = to_seconds(moment)
        return found.get(self.arrival, math.nan), found.get("departure", math.nan)


def _add_details(table: Table, cells: list[str], points: RouteBuilder, index: int, schedule: _Schedule) -> None:
    if (sailing := table.value(cells, "sailing")) and _is_great_circle(sailing):
        points.great_circles.add(index)
    if table.value(cells, "leaving_sailing") == "2":
        points.great_circles.add(index + 1)
    for field, at in (("speed", index), ("leaving_speed", index + 1)):
        if speed_kn := table.speed(cells, field):
            points.speeds[at] = speed_kn
    arrives, leaves = schedule.seconds(cells)
    if leaves < arrives:
        raise InputError("the departure is before the arrival")
    if stay := table.duration(cells, "stay"):
        points.stays[index] = stay.total_seconds()
    if not math.isnan(leaves):
        points.departures[index] = leaves
    points.time_s[index] = arrives


def _finish(points: RouteBuilder, name: str, sailings: tuple[bool, bool]) -> Route:
    """`sailings` tells whether the first row and the last have one."""
    last = len(points) - 1
    # What the first row has and the last lacks describes the leg that leaves each waypoint.
    if sailings == (True, False):
        points.great_circles = {index + 1 for index in points.great_circles}
    elif sailings[0] and 0 < len(points.great_circles) <= last:
        warn("each row's sailing was read as that of the leg which arrives there; empty the last row's to mean leaving")
    if points.looks_recorded() and not math.isnan(points.time_s[-1]):
        points.speeds = {} if 0 in points.speeds else points.speeds  # Readings of the log, not a plan.
    elif 0 in points.speeds and last not in points.speeds:
        points.speeds = {index + 1: speed for index, speed in points.speeds.items()}
    elif 0 in points.speeds and len(set(points.speeds.values())) > 1:
        warn("each row's speed was read as that of the leg which arrives there; empty the last row's to mean leaving")
    points.great_circles.discard(last + 1)
    points.speeds.pop(last + 1, None)
    return points.build(name)


def read(stream: IO[bytes], options: ReadOptions) -> list[Route]:
    with open_table(stream, options, _KNOWN, _enough) as table:
        if not table.headings:
            infer_columns(table)
        place_of, schedule = place_reader(table), _Schedule(table)
        detailed = not table.columns.keys() <= {"lat", "lon", "position", "name", "label", "number", "note", "line"}
        routes: dict[str, RouteBuilder] = {}
        sailings: dict[str, tuple[bool, bool]] = {}
        naming = next((field for field in ("name", "label") if field in table.columns), "number")
        spellings: dict[str, str] = {}
        route, skipped = "", []
        for count, (line, cells) in enumerate(table):
            check_count(count)
            if (is_comment(cells) or not (table.header or routes)) and not has_place(table, cells):
                continue
            with located(f"line {line}"):
                table.check_width(cells)
                if "line" in table.columns:
                    name, place = split_line((" " if table.delimiter == "\t" else ",").join(cells))
                elif found := place_of(cells):
                    name, place = table.text(cells, naming), found
                else:
                    skipped.append(line)
                    continue
                if is_total(cells) and route in routes and math.isclose(place[0], sum(routes[route].lat), abs_tol=0.01):
                    skipped.append(line)
                    continue
                if title := table.text(cells, "route"):
                    route = spellings.setdefault(unicodedata.normalize("NFKC", title).casefold().rstrip("."), title)
                points = routes[route] if route in routes else routes.setdefault(route, RouteBuilder())
                index = points.add(*place, name, table.text(cells, "note"))
                if detailed:
                    _add_details(table, cells, points, index, schedule)
                    has_sailing = bool(table.value(cells, "sailing"))
                    sailings[route] = (sailings[route][0] if index else has_sailing, has_sailing)
    if skipped and routes:
        warn(f"no position in line {', '.join(map(str, skipped[:10]))}{' and more' * (len(skipped) > 10)}: not used")
    return [_finish(points, name, sailings.get(name, (False, False))) for name, points in routes.items()]
