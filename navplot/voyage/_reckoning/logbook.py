"""The rows of a log, and what they mean once read in order."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import UTC, date, datetime, time, timedelta, tzinfo

from navplot._core.arrays import single
from navplot._core.limits import FASTEST_KN
from navplot._core.messages import located, quote
from navplot.errors import InputError
from navplot.notation import ends_the_day, format_time, localise

# Stands in for the date of a log that has only clock times; it is never shown.
NO_DATE = date(2000, 1, 1)
_LONGEST_OVER_MIDNIGHT = timedelta(hours=12)
_LONGEST_RUN_H = 1000 * 365 * 24


@dataclass(frozen=True)
class LogEntry:
    """One row of a log: at `time` the ship was at `observed`, and then began this run.

    A run ends at the next row's time, or after its `duration` or `distance_nm`. `north` says whether
    `course` is "true", "magnetic" or "compass". `line` is the line of the file, for messages.
    """

    time: datetime | time | None = None
    course: float | None = None
    speed_kn: float | None = None
    distance_nm: float | None = None
    duration: timedelta | None = None
    set: float | None = None
    drift_kn: float | None = None
    leeway: float | None = None
    observed: tuple[float, float] | None = None
    north: str | None = None
    line: int | None = None


@dataclass(frozen=True)
class Run:
    """A row made complete. The last row of a timed log has no length: its `distance_nm` is None.

    `speed_after_kn` is the speed at which the ship goes on. `defaulted` names the fields that the log left open.
    """

    entry: LogEntry
    place: str
    start: datetime | None
    hours: float | None
    distance_nm: float | None
    speed_after_kn: float | None
    defaulted: frozenset[str]


def place_of(entry: LogEntry, index: int) -> str:
    return f"line {entry.line}" if entry.line else f"row {index + 1}"


def next_moment(when: datetime | time, previous: datetime | None, day: date, zone: tzinfo) -> datetime:
    """In UTC. A clock time is its first occurrence from `previous` on."""
    if isinstance(when, datetime):
        return localise(when, zone)
    if not isinstance(when, time):
        raise InputError(f"the time is {quote(when)}; give a datetime or a time of day")
    is_tomorrow = ends_the_day(when)
    if previous:
        wall = previous.astimezone(when.tzinfo or zone)
        day, is_tomorrow = wall.date(), is_tomorrow or when.replace(tzinfo=None) < wall.time()
    if is_tomorrow and day == date.max:
        raise InputError("this time falls after the year 9999")
    return localise(datetime.combine(day + timedelta(days=is_tomorrow), when), zone)


def _check_order(when: datetime | time, moment: datetime, previous: datetime, began_run: bool, zone: tzinfo) -> None:
    if moment < previous:
        raise InputError(f"the time goes backward, from {format_time(previous)} to {format_time(moment)}")
    if isinstance(when, datetime) or ends_the_day(when):
        return
    wall = previous.astimezone(when.tzinfo or zone).time()
    if when.replace(tzinfo=None) < wall and moment - previous > _LONGEST_OVER_MIDNIGHT:
        raise InputError(
            f"the time goes backward, from {format_time(wall)} to {format_time(when)}; "
            "if more than 12 hours passed over midnight, add dates"
        )
    if moment == previous and began_run:
        raise InputError(
            f"{format_time(when)} repeats, and may be the same moment or a day later; merge the rows, or add dates"
        )


def _moments(entries: Sequence[LogEntry], day: date, zone: tzinfo) -> list[datetime | None]:
    moments: list[datetime | None] = []
    previous, began_run = None, False
    for index, entry in enumerate(entries):
        moment = None
        if entry.time is not None:
            with located(place_of(entry, index)):
                moment = next_moment(entry.time, previous, day, zone)
                if previous:
                    _check_order(entry.time, moment, previous, began_run, zone)
            previous, began_run = moment, entry.course is not None
        moments.append(moment)
    return moments


def _checked(entry: LogEntry) -> LogEntry:
    for name, low, high in (
        ("speed_kn", 0, 1e12),
        ("distance_nm", 0, 1e12),
        ("drift_kn", 0, 1e12),
        ("leeway", -90, 90),
    ):
        if (value := getattr(entry, name)) is not None:
            if low == 0 and single(value, name) < 0:
                raise InputError(f"{name} is negative, {value:g}; it must be 0 or more")
            single(value, name, low, high)
    if entry.duration is not None and entry.duration < timedelta(0):
        raise InputError("the duration is negative")
    if entry.drift_kn and entry.set is None:
        raise InputError("there is a drift but no set; give both")
    if entry.set is not None and entry.drift_kn is None:
        raise InputError("there is a set but no drift; give both")
    return entry


def _completed(entry: LogEntry, held: LogEntry, defaults: LogEntry) -> LogEntry:
    """Course and speed hold until changed. A row that gives either starts afresh with current and leeway."""
    fresh = entry.course is not None or entry.speed_kn is not None or entry.distance_nm is not None
    usual = defaults if fresh else held
    steered = held if entry.course is None else entry
    water = usual if entry.set is None and entry.drift_kn is None else entry
    return replace(
        entry,
        course=steered.course,
        north=steered.north,
        speed_kn=held.speed_kn if entry.speed_kn is None else entry.speed_kn,
        set=water.set,
        drift_kn=water.drift_kn,
        leeway=usual.leeway if entry.leeway is None else entry.leeway,
    )


def _length(entry: LogEntry, own_speed: float | None, hours: float | None) -> tuple[float | None, float | None]:
    """The run's hours and its distance through the water."""
    if entry.duration is not None:
        stated = entry.duration / timedelta(hours=1)
        if hours is not None and abs(hours - stated) > 1 / 60:
            raise InputError(f"the duration is {stated:g} h, but the next row is {hours:g} h later; keep one")
        hours = stated if hours is None else hours
    if entry.distance_nm is None:
        if hours and entry.speed_kn is None:
            raise InputError("there is no speed or distance for this run")
        return hours, None if hours is None else hours * (entry.speed_kn or 0)
    if hours is None and entry.speed_kn:
        return entry.distance_nm / entry.speed_kn, entry.distance_nm
    if (
        hours is not None
        and own_speed is not None
        and abs(own_speed * hours - entry.distance_nm) > 0.1 + 0.1 * entry.distance_nm
    ):
        raise InputError(
            f"{own_speed:g} kn for {hours:g} h is not {entry.distance_nm:g} NM; a row's distance is that of the run "
            "which it begins. Give the speed or the distance"
        )
    return hours, entry.distance_nm


def _check_run(distance_nm: float, hours: float, speed_kn: float) -> None:
    if distance_nm > max(FASTEST_KN, 2 * speed_kn) * (hours + 1 / 60):
        raise InputError(f"{distance_nm:g} NM in {hours:g} h is beyond any vessel; check the speed, distance and time")
    if hours > _LONGEST_RUN_H:
        raise InputError(f"{distance_nm:g} NM would take more than a thousand years; check the speed and the distance")


def read_runs(entries: Sequence[LogEntry], defaults: LogEntry, day: date | None, zone: tzinfo = UTC) -> list[Run]:
    """One run for each row."""
    moments = [*_moments(entries, day or NO_DATE, zone), None]
    runs: list[Run] = []
    # `own` is what the log alone would hold, without the defaults.
    held, own, clock = _checked(defaults), LogEntry(), None
    for index, written in enumerate(entries):
        place, last = place_of(written, index), index == len(entries) - 1
        with located(place):
            entry = held = _checked(_completed(written, held, defaults))
            start, end = moments[index] or clock, moments[index + 1]
            if start and end and end < start:
                raise InputError("the next row's time is before this run begins")
            gap = (end - start) / timedelta(hours=1) if start and end else None
            hours, distance_nm = _length(entry, written.speed_kn, gap)
            steers = written.course is not None or written.speed_kn is not None
            if distance_nm is None and steers and not (last and start):
                raise InputError(
                    "this run has no end; give its distance or duration, or a time here and in the next row"
                )
            if distance_nm and entry.course is None:
                raise InputError("there is no course for this run")
            if distance_nm and entry.drift_kn and hours is None:
                raise InputError("a current needs the time that the run takes; give a speed or a duration")
            if distance_nm and hours is not None:
                _check_run(distance_nm, hours, entry.speed_kn or 0)
            if written.distance_nm is not None and hours and written.speed_kn is None:
                held = replace(held, speed_kn=written.distance_nm / hours)  # What she last made, she keeps.
            own = _completed(written, own, LogEntry())
            defaulted = {name for name in ("speed_kn", "set", "drift_kn", "leeway") if getattr(own, name) is None}
            if written.distance_nm is not None and (gap is not None or written.duration is not None):
                own, defaulted = replace(own, speed_kn=held.speed_kn), defaulted - {"speed_kn"}
            runs.append(Run(entry, place, start, hours, distance_nm, held.speed_kn, frozenset(defaulted)))
            if distance_nm is None:
                clock = start
            else:
                clock = end or (_later(start, hours) if start and hours is not None else None)
    return runs


def _later(start: datetime, hours: float) -> datetime:
    try:
        return start + timedelta(hours=hours)
    except OverflowError:
        raise InputError("this run ends after the year 9999; check its speed") from None
