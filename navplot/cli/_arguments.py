"""Arguments that need more than one parser: voyages, compasses, and a chart's scale."""

import datetime
import os
import re
from typing import TYPE_CHECKING

from navplot._core.messages import quote, warn
from navplot.cli._options import Text, Texts, read
from navplot.errors import InputError
from navplot.notation import parse_angle, parse_dlat, parse_dlon, parse_position, parse_time, parse_variation

if TYPE_CHECKING:
    from navplot.compass import Compass
    from navplot.voyage import Route


def _is_file(argument: str) -> bool:
    looks_like_one = re.search(r"\.[A-Za-z][A-Za-z0-9]+$|^[^0-9]*$|^[.~]?[/\\]", argument)
    return argument == "-" or os.path.exists(argument) or bool(looks_like_one and argument and "=" not in argument)


def files_and_route(arguments: Texts) -> tuple[list[str], "Route | None"]:
    """The arguments that name files, and a route through the others: positions, or NAME=POSITION."""
    from navplot.voyage import Route, Waypoint

    arguments = [argument.removeprefix(" ") if argument.startswith(" -") else argument for argument in arguments or []]
    waypoints: list[Waypoint] = []
    for argument in arguments:
        if not _is_file(argument):
            name, _, position = argument.rpartition("=")
            if re.fullmatch(r"[-+]?[0-9]+(\.[0-9]+)?[NSns]?", position):
                raise InputError(
                    f"{quote(position)} is only part of a position; put one that has spaces in quotation marks, "
                    'like "50 30.0N 004 15.0W", or write 50.5,-4.25'
                )
            waypoints.append(Waypoint(*read(f"position {len(waypoints) + 1}", parse_position, position), name.strip()))
    return list(filter(_is_file, arguments)), Route(waypoints) if waypoints else None


def day_of(date: Text) -> datetime.date | None:
    moment = read("--date", parse_time, date)
    return moment.date() if moment else None


def variation_day(date: Text, compass: "Compass | None", *, dated: bool = False) -> datetime.date | None:
    """The day given; or today, if the magnetic model needs one and the voyage is not `dated`."""
    day = day_of(date)
    if day is None and not dated and compass and compass.variation == "auto":
        day = datetime.datetime.now(datetime.UTC).date()
        warn(f"no date is given, so the variation is today's, {day}; --date sets another")
    return day


def compass_of(variation: Text, deviation: Text) -> "Compass | None":
    if variation is None and deviation is None:
        return None
    from navplot.compass import Compass

    if variation is None:
        warn("there is a deviation but no --variation, which is taken as 0")
    error = (
        "auto" if str(variation).strip().lower() == "auto" else read("--variation", parse_variation, variation) or 0.0
    )
    if deviation is not None and _is_file(deviation):
        from navplot.formats import read_deviation_card

        return Compass(error, read_deviation_card(deviation))
    return Compass(error, read("--deviation", parse_variation, deviation) or 0.0)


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
        parse = parse_dlat if "lat" in name else parse_dlon if "lon" in name else parse_angle
        parameters[name] = read(f"--param {name}", parse, value)
    return parameters
