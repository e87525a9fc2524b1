"""Positions and places as a user types them, alone or as the waypoints of a route."""

import re
from contextlib import suppress
from dataclasses import replace

from navplot._core.diagnostics import on_trial, remark
from navplot._core.input_file import InputFile
from navplot._core.messages import quote
from navplot.app._declaring import FilesOrTexts
from navplot.app._late import geodata, voyage
from navplot.app._options.common import read
from navplot.errors import InputError
from navplot.notation import format_position, parse_position

Position = tuple[float, float]
# What the shell leaves of `50 30.0N 004 15.0W` without quotation marks: a number, perhaps with N or S.
_FRAGMENT = re.compile(r"[-+]?[0-9]+(\.[0-9]+)?[NSns]?")


def is_a_place(text: str) -> bool:
    """Return whether the text is the name of a place, or of several."""
    try:
        with on_trial():
            geodata.find(text)
    except geodata.UnknownPlaceError:
        return False
    except InputError:  # It is ambiguous.
        pass
    return True


def place_of(text: str) -> "geodata.Place | Position":
    """Return a position, or the place of that name, with a remark that tells which place it is."""
    with suppress(InputError):  # Tried first, so that the gazetteer is loaded only for a name.
        return parse_position(text)
    place = geodata.place_or_position(text)
    if isinstance(place, geodata.Place):
        remark(f"{quote(text)} is {place}: {format_position(place.lat, place.lon)}")
    return place


def position_of(text: str) -> Position:
    """Return (lat, lon) for a position or the name of a place."""
    place = place_of(text)
    if isinstance(place, tuple):
        return place
    return place.lat, place.lon


def stop_of(text: str, number: int) -> "voyage.Waypoint | geodata.Place":
    """Return the stop of a voyage that is typed as a position or a place, perhaps as NAME=POS."""
    name, _, position = text.rpartition("=")
    if _FRAGMENT.fullmatch(position):
        raise InputError(
            f"{quote(position)} is only part of a position; put one that has spaces in quotation marks, "
            'like "50 30.0N 004 15.0W", or write 50.5,-4.25'
        )
    place = read(f"position {number}", place_of, position)
    if isinstance(place, tuple) or name.strip():
        return replace(voyage.waypoint_at(place), name=name.strip())
    return place


def files_and_route(arguments: FilesOrTexts) -> "tuple[list[InputFile], voyage.Route | None]":
    """Return the arguments that are files, and the route through the others, if there are any."""
    files = []
    stops: list[voyage.Waypoint | geodata.Place] = []
    for given in arguments:
        if isinstance(given, InputFile):
            files.append(given)
            continue
        try:
            stops.append(stop_of(given, len(stops) + 1))
        except geodata.UnknownPlaceError as error:
            if "=" in given:
                raise InputError(str(error)) from None
            raise InputError(f"{error} (nor is there such a file)") from None
    if not stops:
        return files, None
    return files, voyage.Route(stops)
