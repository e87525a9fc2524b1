"""Reading and printing positions, courses, distances and times as navigators write them.

A parser never guesses: what is ambiguous raises `InputError` with the cause.
"""

from navplot.notation._angles import (
    parse_angle,
    parse_dlat,
    parse_dlon,
    parse_latitude,
    parse_longitude,
    parse_variation,
)
from navplot.notation._courses import parse_course, parse_heading
from navplot.notation._positions import parse_position
from navplot.notation._printing import (
    format_course,
    format_distance,
    format_dlat,
    format_dlon,
    format_duration,
    format_latitude,
    format_longitude,
    format_position,
    format_time,
    format_variation,
)
from navplot.notation._quantities import parse_distance, parse_duration, parse_speed
from navplot.notation._times import parse_time

__all__ = [
    "format_course",
    "format_distance",
    "format_dlat",
    "format_dlon",
    "format_duration",
    "format_latitude",
    "format_longitude",
    "format_position",
    "format_time",
    "format_variation",
    "parse_angle",
    "parse_course",
    "parse_distance",
    "parse_dlat",
    "parse_dlon",
    "parse_duration",
    "parse_heading",
    "parse_latitude",
    "parse_longitude",
    "parse_position",
    "parse_speed",
    "parse_time",
    "parse_variation",
]
