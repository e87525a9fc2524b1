"""The tables of dead reckoning: logs and deviation cards."""

import math
import re
from collections.abc import Collection
from datetime import timedelta

from navplot._core.diagnostics import warn
from navplot._core.messages import located, quote
from navplot.compass import DeviationCard
from navplot.errors import InputError
from navplot.formats._io.options import ReadOptions
from navplot.formats._io.source import Source, opened
from navplot.formats._routes.builder import check_count
from navplot.formats._tables import headings as usual
from navplot.formats._tables.headings import Heading
from navplot.formats._tables.places import PARTS, place_reader
from navplot.formats._tables.table import Table, is_comment, is_total, open_table
from navplot.notation import parse_variation, sided_leeway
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
    field = next((field for field in _COURSES if table.value(cells, field)), "course")
    course, north = table.direction(cells, field)
    set_, set_north = table.direction(cells, "set")
    if set_north not in (None, "true"):
        raise InputError("the set must be a true direction")
    if table.unit("leeway") not in ("", "points"):
        raise InputError(f"the leeway is in {quote(table.unit('leeway'))}; give it in degrees")
    leeway = table.value(cells, "leeway")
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
        leeway=sided_leeway(leeway)[0] * (11.25 if table.unit("leeway") else 1) if leeway else None,
        observed=observed,
        north=north or (None if field == "course" else field),
        line=line,
    )


def _refuse_bare_total(entries: list[LogEntry]) -> None:
    """A course holds until it is changed, so a sum under the distances would be sailed as one more run."""
    if len(entries) > 2 and entries[-1].course is None and entries[-1].time is None:
        *runs, last = (entry.distance_nm or 0 for entry in entries)
        if last and math.isclose(last, sum(runs), rel_tol=1e-3):
            raise InputError(
                f"line {entries[-1].line} has no course and looks like a total; remove it, or give its course"
            )


def read_log(source: Source, options: ReadOptions | None = None) -> tuple[LogEntry, ...]:
    """The rows of a log, for `navplot.voyage.dead_reckoning`."""
    entries: list[LogEntry] = []
    with opened(source) as stream, open_table(stream, options or ReadOptions(), _LOG, _is_log) as table:
        table.require_header(_LOG, "a log needs time, course and speed, or course and distance")
        table.name_columns([Heading("hours", "h") if found.field == "hours" else found for found in table.headings])
        table.refuse_twice("course", "speed", "distance", "set", "drift", "leeway", "time")
        table.warn_of_unused_columns("the log")
        if ("lat" in table.columns) != ("lon" in table.columns):
            raise InputError("an observed position needs a column of latitude and one of longitude")
        place_of = place_reader(table)
        sided = False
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
            sided = sided or (bool(entry.leeway) and sided_leeway(table.value(cells, "leeway"))[1])
            if entry != LogEntry(line=line, north=entry.north):
                entries.append(entry)
        _refuse_bare_total(entries)
        if not sided and any(entry.leeway for entry in entries):
            warn("the log's leeway has no side, and is read as to starboard; add S for starboard or P for port")
        if not entries:
            raise InputError("the log has a header but no rows")
    return tuple(entries)


def read_deviation_card(source: Source, options: ReadOptions | None = None) -> DeviationCard:
    """From a table of compass heading and deviation (`2W`, or signed with east positive)."""

    def enough(fields: Collection[str]) -> bool:
        return len({"compass", "magnetic", "deviation"} & set(fields)) > 1

    entries: list[tuple[float, float]] = []
    with opened(source) as stream, open_table(stream, options or ReadOptions(), _CARD, enough) as table:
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
                (compass, north), (magnetic, _) = (table.direction(cells, field) for field in ("compass", "magnetic"))
                if north == "magnetic":
                    compass, magnetic = None, compass
                text = table.value(cells, "deviation")
                heading = magnetic if compass is None else compass
                if heading is None or not (text or (compass is not None and magnetic is not None)):
                    raise InputError("a row of a deviation card needs a heading and its deviation")
                deviation = parse_variation(text) if text else ((magnetic or 0) - heading + 180) % 360 - 180
                deviation *= -1 if table.unit("deviation") == "w" and text[-1:].isdigit() else 1
                entries.append((heading - deviation * (compass is None), deviation))
        return DeviationCard(entries)
