"""Arguments that need more than one parser: voyages, their speeds and stays, and a chart's scale."""

import datetime
import os
import re
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from navplot._core.angles import wrap_course
from navplot._core.ledger import heed
from navplot._core.messages import quote, warn
from navplot.cli import _console
from navplot.cli._declaring import Text, Texts
from navplot.cli._options import read
from navplot.errors import InputError
from navplot.notation import (
    format_duration,
    format_position,
    parse_angle,
    parse_dlat,
    parse_duration,
    parse_heading,
    parse_meridian,
    parse_position,
    parse_speed,
    parse_time,
    parse_timezone,
)

if TYPE_CHECKING:
    from navplot.cli._groups import Reading
    from navplot.compass import Compass
    from navplot.geodata import Place
    from navplot.voyage import Route, Waypoint


_PATH = re.compile(r"(?<!\b[Ss]t)\.[A-Za-z][A-Za-z0-9]+$|^[.~]?[/\\]|^[^ ]*[A-Za-z]{2}[/\\]")


def is_file(argument: str) -> bool:
    looks_like_one = re.search(r"\.[A-Za-z][A-Za-z0-9]+$|^[^0-9]*$|^[.~]?[/\\]", argument)
    return argument == "-" or os.path.exists(argument) or bool(looks_like_one and argument and "=" not in argument)


def place_of(text: str) -> "Place | tuple[float, float]":
    """A position, or the place of that name, which is then shown. The gazetteer is opened only for a name."""
    with suppress(InputError):
        return parse_position(text)
    from navplot.geodata import Place, place_or_position

    if isinstance(found := place_or_position(text), Place):
        _console.note(f"{quote(text)} is {found}: {format_position(found.lat, found.lon)}")
    return found


def position_of(text: str) -> tuple[float, float]:
    found = place_of(text)
    return found if isinstance(found, tuple) else (found.lat, found.lon)


def stop_of(argument: str, number: int) -> "Waypoint | Place":
    """From a position or a place, perhaps as NAME=POS."""
    from navplot.voyage import waypoint_at

    name, _, position = argument.rpartition("=")
    if re.fullmatch(r"[-+]?[0-9]+(\.[0-9]+)?[NSns]?", position):
        raise InputError(
            f"{quote(position)} is only part of a position; put one that has spaces in quotation marks, "
            'like "50 30.0N 004 15.0W", or write 50.5,-4.25'
        )
    found = read(f"position {number}", place_of, position)
    if isinstance(found, tuple) or name.strip():
        return replace(waypoint_at(found), name=name.strip())
    return found


def files_and_route(arguments: Texts) -> tuple[list[str], "Route | None"]:
    """The arguments that name files, and a route through the others. A file comes before a place of its name."""
    from navplot.geodata import UnknownPlaceError
    from navplot.voyage import Route

    files, stops = [], list[Any]()
    for argument in arguments or []:
        if argument == "-" or os.path.exists(argument) or (_PATH.search(argument) and "=" not in argument):
            files.append(argument)
            continue
        try:
            stops.append(stop_of(argument, len(stops) + 1))
        except UnknownPlaceError as error:
            raise InputError(f"{error}{'' if '=' in argument else ' (nor is there such a file)'}") from None
    return files, Route(stops) if stops else None


def day_of(date: Text, date_order: Text = None, *, years: bool = False) -> datetime.date | None:
    """A year alone stands for its first day."""
    date = f"{date.strip()}-01-01" if date and re.fullmatch(r" *(1[5-9]|20)[0-9]{2} *", date) and years else date
    moment = read("--date", lambda text: parse_time(text, date_order=date_order), date)
    if moment and moment.time() != datetime.time():
        warn(f"--date takes only the day, {moment.date()}, and not the time")
    return moment.date() if moment else None


def true_course(text: str, compass: "Compass | None", unmarked: str, position: tuple[float, float] | None) -> float:
    """With a compass, a course that does not name its north counts from the `unmarked` one."""
    course, north = parse_heading(text)
    if north == "gyro":
        from navplot.compass import from_gyro

        return from_gyro(course, compass.gyro_error if compass else None)
    if north == "relative":
        raise InputError(f"{quote(text)} is a relative bearing, and a course is needed")
    # A compass that has only a gyro error knows nothing of the magnetic one.
    if compass and compass.gyro_error is not None and not (compass.variation or compass.deviation):
        return compass.convert(course, north or ("true" if unmarked == "true" else "gyro")).true
    if north == "true" or (north is None and (compass is None or unmarked == "true")):
        return course
    if compass is None:
        raise InputError(f"{quote(text)} is a {north} direction; give --variation")
    heed("--variation")
    return compass.convert(course, north or unmarked, position=position).true


def true_bearing(
    text: str, heading: float | None, compass: "Compass | None", position: tuple[float, float] | None
) -> float:
    """As `true_course`, but it may count from the ship's true `heading`, and a deviation is that of the heading."""
    angle, north = parse_heading(text)
    if north == "relative":
        if heading is None:
            raise InputError(f"{quote(text)} counts from the bow; give the --course")
        return float(wrap_course(heading + angle))
    if compass and compass.deviation and north in (None, "compass"):
        heed("--deviation")
        if not isinstance(compass.deviation, float):
            if heading is None:
                raise InputError("a deviation card goes by the ship's heading; give the --course")
            compass = replace(compass, deviation=compass.convert(heading, position=position).deviation)
        return true_course(text, compass, "compass", position)
    return true_course(text, compass, "magnetic", position)


def _listed_speeds(text: str) -> list[str]:
    """A unit after the last is that of them all."""
    parts = [part.strip() for part in text.split(";" if ";" in text else ",")]
    unit = re.sub(r"^.*[0-9]\.?", "", parts[-1])
    bare = unit.lower() != "auto" and all(part[-1:].isdigit() or part.lower() == "auto" for part in parts[:-1])
    return [part + unit * bare for part in parts[:-1]] + parts[-1:]


def speeds_of(texts: Texts, legs: int, *, strict: bool = True) -> list[float | None] | None:
    """One speed, or one for each leg: repeated, or in a list like 6,auto,7. Two numbers may be one with a comma."""
    parts = []
    for text in texts or []:
        pair = re.fullmatch(r"\s*[0-9]+,[0-9]+([^0-9,;]*)", text)
        if pair and legs > 1 and len(texts or []) == 1:
            if strict and legs == 2 and not pair[1].strip():
                raise InputError(
                    f"--speed: {quote(text)} may be one speed or two; use a decimal point, or repeat --speed"
                )
            one = read("--speed", parse_speed, text)
            warn(f"--speed {text} is read as one speed, {one:g} kn; for a list repeat --speed, once for each leg")
        parts += [text] if pair else _listed_speeds(text)
    return [None if part.lower().startswith("auto") else read("--speed", parse_speed, part) for part in parts] or None


def _by_waypoint(name: str, texts: Texts, route: "Route", example: str) -> dict[str | int, str]:
    """From WAYPOINT=VALUE, keyed by the name or the index."""
    from navplot.voyage import columns_of

    found: dict[str | int, str] = {}
    for text in texts or []:
        where, equals, value = (part.strip() for part in text.rpartition("="))
        if not equals:
            raise InputError(f"{name}: write {quote(text)} as a waypoint's name or number and a time, like {example}")
        numbered = where.isdecimal() and where not in columns_of(route).names.values() and 0 < int(where) <= len(route)
        if (key := int(where) - 1 if numbered else where) in found:
            warn(f"{name} is given more than once for {quote(where)}; only the last is used")
        found[key] = value
    return found


def stays_of(texts: Texts, route: "Route") -> dict[str | int, datetime.timedelta]:
    stays = {}
    for key, text in _by_waypoint("--stay", texts, route, "Horta=2d").items():
        stays[key] = read("--stay", parse_duration, text)
        if re.fullmatch(r"([01]?[0-9]|2[0-4]):[0-9:]+", text):
            wait = format_duration(stays[key])
            warn(f"--stay {text} is read as a wait of {wait}, not as a time of day; for that there is --leave")
    return stays


def leaves_of(texts: Texts, route: "Route", reading: "Reading", dated: bool) -> dict[str | int, Any]:
    """On a `dated` voyage, a time of day is on the clocks of the waypoint's zone."""
    from navplot.voyage import index_of

    leaves = {}
    for key, text in _by_waypoint("--leave", texts, route, "Gedser=08:00").items():
        at = index_of(route, key, "the departure from")
        there = reading.at(route.lat[at], route.lon[at])
        moment = leaves[key] = read("--leave", there.when, text)
        if dated and there.timezone and not moment.tzinfo:
            heed("--timezone")
            leaves[key] = moment.replace(tzinfo=parse_timezone(there.timezone))
    return leaves


def interval_of(text: str) -> datetime.timedelta:
    """A bare number is minutes."""
    if re.fullmatch(r"0[0-9]{3}", text) and int(text) > 59:
        warn(f"--every {text} is read as {int(text)} minutes; write hours and minutes like 1h30")
    return parse_duration(text + "min" if re.fullmatch(r"[0-9.,]+", text) else text)


def parse_scale(text: str) -> float:
    """From 250000, 1:250,000, 1/250 000, 250k or 2.5M."""
    number = re.sub(r"^1 ?[:/] ?", "", text.strip())
    if re.fullmatch(r"[0-9]{1,3}(?:[,. _'][0-9]{3})+", number):
        return float(re.sub(r"[^0-9]", "", number))
    if match := re.fullmatch(r"([0-9]+(?:\.[0-9]+)?(?:e[0-9]{1,2})?) ?([kKM]?)", number):
        return float(match[1]) * {"": 1, "k": 1e3, "m": 1e6}[match[2].lower()]
    raise InputError(f"cannot read {quote(text)} as a scale; write it like 250000 or 1:250000")


def parameters_of(texts: Texts) -> dict[str, float]:
    parameters = {}
    for text in texts or []:
        name, equals, value = (part.strip() for part in text.partition("="))
        if not equals or name in ("name", "area", "earth"):
            raise InputError(f"--param: {quote(text)} sets no parameter; write it like centre_lat=90")
        name = name.replace("center", "centre").replace("-", "_")
        parse = parse_dlat if "lat" in name else parse_meridian if "lon" in name else parse_angle
        if name in parameters:
            warn(f"--param {name} is given more than once; only the last is used")
        parameters[name] = read(f"--param {name}", parse, value)
    return parameters
