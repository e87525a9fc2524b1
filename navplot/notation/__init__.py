"""Reading and printing positions, courses, distances and times as navigators write them.

A parser never guesses: what is ambiguous raises `InputError` with the cause.
"""

from navplot.notation._angles import (
    parse_angle,
    parse_dlat,
    parse_dlon,
    parse_latitude,
    parse_latitude_near as parse_latitude_near,
    parse_leeway,
    parse_longitude,
    parse_meridian as parse_meridian,
    parse_prime_meridian,
    parse_variation,
    sided_leeway as sided_leeway,
)
from navplot.notation._courses import parse_course, parse_heading
from navplot.notation._meridians import meridian_named as meridian_named
from navplot.notation._points import (
    LANGUAGES as LANGUAGES,
    POINT as POINT,
    AmbiguousCourseError as AmbiguousCourseError,
    language_named as language_named,
    point_in as point_in,
    point_of as point_of,
    unaccented as unaccented,
)
from navplot.notation._positions import parse_position
from navplot.notation._printing import (
    format_arc as format_arc,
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
    in_zone as in_zone,
    iso_time as iso_time,
)
from navplot.notation._quantities import (
    AmbiguousNumberError as AmbiguousNumberError,
    parse_departure as parse_departure,
    parse_distance,
    parse_duration,
    parse_long_distance as parse_long_distance,
    parse_number as parse_number,
    parse_speed,
    parse_springs as parse_springs,
)
from navplot.notation._scanner import scan_angle as scan_angle
from navplot.notation._sextant import (
    parse_height as parse_height,
    parse_index_correction as parse_index_correction,
    parse_pressure as parse_pressure,
    parse_temperature as parse_temperature,
    parse_watch_error as parse_watch_error,
)
from navplot.notation._tables import Tabulated as Tabulated
from navplot.notation._text import tidy as tidy, without_fractions as without_fractions
from navplot.notation._times import (
    AmbiguousTimeError as AmbiguousTimeError,
    Zone as Zone,
    ends_the_day as ends_the_day,
    is_local as is_local,
    localise as localise,
    parse_clock as parse_clock,
    parse_time,
    parse_timezone as parse_timezone,
    settle_date_order as settle_date_order,
    with_year as with_year,
    zone_in as zone_in,
)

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
    "parse_leeway",
    "parse_longitude",
    "parse_position",
    "parse_prime_meridian",
    "parse_speed",
    "parse_time",
    "parse_variation",
]
