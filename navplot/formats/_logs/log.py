"""The tables of dead reckoning: logs and deviation cards."""

import math
import re
from collections.abc import Collection
from datetime import timedelta

from navplot._core.diagnostics import warn
from navplot._core.limits import check_count
from navplot._core.messages import located, quote
from navplot.compass import DeviationCard
from navplot.errors import InputError
from navplot.formats._io.options import ReadOptions
from navplot.formats._io.source import Source, opened
from navplot.formats._tables import headings as usual
from navplot.formats._tables.headings import Heading
from navplot.formats._tables.places import PARTS, place_reader
from navplot.formats._tables.table import Table, is_comment, is_total, open_table
from navplot.notation import POINT, parse_variation, sided_leeway
from navplot.voyage import LogEntry

_LOG = usual.vocabulary(
    time=usual.TIME,
    date=usual.DATE,
    course=usual.COURSE,
    true="truecourse trueheading true",
    magnetic="magneticcourse magneticheading magcourse magnetic",
    compass="compasscourse compassheading compass",
    speed=usual.SPEED,
    distance=usual.DISTANCE + " run miles nm",
    duration="duration dauer",
    hours="hours",
    set="set currentset tideset currentdirection",
    drift="drift rate currentdrift currentrate currentspeed tiderate",
    leeway="leeway abdrift",
    lat=usual.LATITUDE + " fixlat obslat observedlat observedlatitude",
    lon=usual.LONGITUDE + " fixlon obslon observedlon observedlongitude",
    position=usual.POSITION + " fix observed observedposition obs",
    note="note notes remark remarks comment comments name no leg wind weather",
    **PARTS,
    **usual.DATE_PARTS,
)
_COURSES = ("course", "true", "magnetic", "compass")
_CARD = usual.vocabulary(
    compass=usual.COURSE + " compass compassheading compasscourse shipshead head",
    magnetic="magnetic magneticheading magneticcourse",
    deviation="deviation dev ablenkung",
)


def _is_log(fields: Collection[str]) -> bool:
    return any(field in fields for field in _COURSES) and len(set(fields) - {"note"}) > 1


def _entry(table: Table, cells: list[str], day: str, line: int, observed: tuple[float, float] | None) -> LogEntry:
    """Return the entry of one row. Its course is in the first of the columns of courses that is filled."""
    field = next((field for field in _COURSES if table.value(cells, field)), "course")
    course, north = table.direction(cells, field)
    set_, set_north = table.direction(cells, "set")
    if set_north not in (None, "true"):
        raise InputError("the set must be a true direction")
    if table.unit("leeway") not in ("", "points"):
        raise InputError(f"the leeway is in {quote(table.unit('leeway'))}; give it in degrees")
    leeway = None
    if table.value(cells, "leeway"):
        leeway, _ = sided_leeway(table.value(cells, "leeway"))
        if table.unit("leeway") == "points":
            leeway *= POINT
    if north is None and field != "course":
        north = field
    hours = table.value(cells, "hours")
    duration: timedelta | None = table.duration(cells, "hours" if hours else "duration")
    return LogEntry(
        time=table.moment(cells, "time" if "time" in table.columns else "date", day),
        course=course,
        speed_kn=table.speed(cells, "speed"),
        distance_nm=table.distance(cells, "distance"),
        duration=duration,
        set=set_,
        drift_kn=table.speed(cells, "drift"),
        leeway=leeway,
        observed=observed,
        north=north,
        line=line,
    )


def _refuse_bare_total(entries: list[LogEntry]) -> None:
    """Raise an error if the last row is only the sum of the distances, which would be sailed as one more run."""
    if len(entries) > 2 and entries[-1].course is None and entries[-1].time is None:
        *runs, last = (entry.distance_nm or 0 for entry in entries)
        if last and math.isclose(last, sum(runs), rel_tol=1e-3):
            raise InputError(
                f"line {entries[-1].line} has no course and looks like a total; remove it, or give its course"
            )


def read_log(source: Source, options: ReadOptions | None = None) -> tuple[LogEntry, ...]:
    """Return the rows of the log in a `source`, read with these `options`, for `navplot.voyage.dead_reckoning`.

    The source is a path, bytes or a binary stream.
    """
    entries: list[LogEntry] = []
    with opened(source) as stream, open_table(stream, options or ReadOptions(), _LOG, _is_log) as table:
        table.require_header(_LOG, "a log needs time, course and speed, or course and distance")
        table.name_columns(
            [Heading("hours", "h") if heading.field == "hours" else heading for heading in table.headings]
        )
        table.refuse_twice("course", "speed", "distance", "set", "drift", "leeway", "time")
        table.warn_of_unused_columns("the log")
        if ("lat" in table.columns) != ("lon" in table.columns):
            raise InputError("an observed position needs a column of latitude and one of longitude")
        place_of = place_reader(table)
        leeway_has_a_side = False
        for line, cells in table:
            check_count(line)
            if is_comment(cells) and not any(table.value(cells, field)[:1].isalnum() for field in _COURSES):
                continue
            if is_total(cells):
                warn(f"line {line} is a total, not a run, and is not used")
                continue
            with located(f"line {line}"):
                table.check_width(cells)
                # Under an empty date, a clock time follows on from the row before.
                entry = _entry(table, cells, table.day(cells), line, place_of(cells))
            if entry.leeway and not leeway_has_a_side:
                _, leeway_has_a_side = sided_leeway(table.value(cells, "leeway"))
            is_empty = entry == LogEntry(line=line, north=entry.north)
            if not is_empty:
                entries.append(entry)
        _refuse_bare_total(entries)
        if not leeway_has_a_side and any(entry.leeway for entry in entries):
            warn("the log's leeway has no side, and is read as to starboard; add S for starboard or P for port")
        if not entries:
            raise InputError("the log has a header but no rows")
    return tuple(entries)


def _is_card(fields: Collection[str]) -> bool:
    return len({"compass", "magnetic", "deviation"} & set(fields)) > 1


def _card_entry(table: Table, cells: list[str]) -> tuple[float, float]:
    """Return a row's compass heading and deviation, from any two of those and the magnetic heading."""
    compass, north = table.direction(cells, "compass")
    magnetic, _ = table.direction(cells, "magnetic")
    if north == "magnetic":
        magnetic = compass
        compass = None
    text = table.value(cells, "deviation")
    if not text and compass is not None and magnetic is not None:
        return compass, (magnetic - compass + 180) % 360 - 180
    if text and (compass is not None or magnetic is not None):
        deviation = parse_variation(text)
        if table.unit("deviation") == "w" and text[-1].isdigit():
            deviation = -deviation
        if compass is None:
            compass = (magnetic or 0.0) - deviation
        return compass, deviation
    raise InputError("a row of a deviation card needs a heading and its deviation")


def read_deviation_card(source: Source, options: ReadOptions | None = None) -> DeviationCard:
    """Return the card in a `source`, read with these `options`.

    It is a table of compass heading and deviation, like `2W`, or signed with east positive.
    """
    entries: list[tuple[float, float]] = []
    with opened(source) as stream, open_table(stream, options or ReadOptions(), _CARD, _is_card) as table:
        headerless = not table.headings
        if headerless:
            table.name_columns([Heading("compass", ""), Heading("deviation", "")])
            table.header = ["compass", "deviation"]
        for line, cells in table:
            is_title = not entries and headerless and not re.fullmatch(r"[0-9.,°]+|[NESWby ]+", cells[0].strip())
            if is_comment(cells) or is_title:
                continue
            with located(f"line {line}"):
                table.check_width(cells)
                entries.append(_card_entry(table, cells))
        return DeviationCard(entries)
