"""The rows of a log, and what they mean once read in order."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import UTC, date, datetime, time, timedelta, tzinfo

from navplot._core.arrays import single
from navplot._core.instants import HOUR, NO_DATE
from navplot._core.limits import FASTEST_KN
from navplot._core.messages import located, quote
from navplot.errors import InputError
from navplot.notation import ends_the_day, format_time, localise

# A clock time that is earlier than the one before is on the next day, but not if more than this would have passed.
_LONGEST_OVER_MIDNIGHT = timedelta(hours=12)
_LONGEST_RUN_H = 1000 * 365 * 24


_LARGEST_NUMBER = 1e12
# Logs are kept to the minute.
_MINUTE_H = 1 / 60
# A row's speed and distance agree if they differ by no more than a tenth, and a tenth of a mile.
_AGREEMENT = 0.1
# What the caller may give for the rows that do not.
DEFAULTABLE = ("speed_kn", "set", "drift_kn", "leeway")


@dataclass(frozen=True)
class LogEntry:
    """One row of a log: at `time` the ship was at the position `observed`, and then began this run.

    She steers the `course` at `speed_kn` through the water. `north` says whether the course is "true", "magnetic" or
    "compass". A current runs towards `set` at `drift_kn`, and `leeway` is in degrees to starboard. The run ends at the
    next row's time, or after its `duration` or `distance_nm`. `line` is the line of the file, for messages.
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
class LoggedRun:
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
    """Return where a row stands, for a message: its line in the file, or else its number."""
    if entry.line:
        return f"line {entry.line}"
    return f"row {index + 1}"


def next_moment(when: datetime | time, previous: datetime | None, day: date, zone: tzinfo) -> datetime:
    """Return a time in UTC. A clock time is its first occurrence from `previous` on, or else is on that `day`."""
    if isinstance(when, datetime):
        return localise(when, zone)
    if not isinstance(when, time):
        raise InputError(f"the time is {quote(when)}; give a datetime or a time of day")
    is_tomorrow = ends_the_day(when)
    if previous:
        wall = previous.astimezone(when.tzinfo or zone)
        day = wall.date()
        is_tomorrow = is_tomorrow or when.replace(tzinfo=None) < wall.time()
    if is_tomorrow and day == date.max:
        raise InputError("this time falls after the year 9999")
    return localise(datetime.combine(day + timedelta(days=is_tomorrow), when), zone)


def _check_order(when: datetime | time, moment: datetime, previous: datetime, began_run: bool, zone: tzinfo) -> None:
    """Raise an error unless a row's time, written as `when` and read as `moment`, clearly follows the one before."""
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
    """Return the time of each row in UTC, or None for a row that has none."""
    moments: list[datetime | None] = []
    previous = None
    began_run = False
    for index, entry in enumerate(entries):
        moment = None
        if entry.time is not None:
            with located(place_of(entry, index)):
                moment = next_moment(entry.time, previous, day, zone)
                if previous:
                    _check_order(entry.time, moment, previous, began_run, zone)
            previous = moment
            began_run = entry.course is not None
        moments.append(moment)
    return moments


def _checked(entry: LogEntry) -> LogEntry:
    """Return a row, once its numbers are known to be in range and its current to be whole."""
    for name in ("speed_kn", "distance_nm", "drift_kn"):
        value = getattr(entry, name)
        if value is None:
            continue
        if single(value, name) < 0:
            raise InputError(f"{name} is negative, {value:g}; it must be 0 or more")
        single(value, name, 0, _LARGEST_NUMBER)
    if entry.leeway is not None:
        single(entry.leeway, "leeway", -90, 90)
    if entry.duration is not None and entry.duration < timedelta(0):
        raise InputError("the duration is negative")
    if entry.drift_kn and entry.set is None:
        raise InputError("there is a drift but no set; give both")
    if entry.set is not None and entry.drift_kn is None:
        raise InputError("there is a set but no drift; give both")
    return entry


def _completed(entry: LogEntry, held: LogEntry, defaults: LogEntry) -> LogEntry:
    """Return a row with its gaps filled from the row before, which is `held`.

    Course and speed hold until changed. A row that gives a course, a speed or a distance begins a new run, whose
    current and leeway are the `defaults` and not those of the last.
    """
    usual = held
    if entry.course is not None or entry.speed_kn is not None or entry.distance_nm is not None:
        usual = defaults
    if entry.course is None:
        entry = replace(entry, course=held.course, north=held.north)
    if entry.speed_kn is None:
        entry = replace(entry, speed_kn=held.speed_kn)
    if entry.set is None and entry.drift_kn is None:
        entry = replace(entry, set=usual.set, drift_kn=usual.drift_kn)
    if entry.leeway is None:
        entry = replace(entry, leeway=usual.leeway)
    return entry


def _length(entry: LogEntry, own_speed_kn: float | None, hours: float | None) -> tuple[float | None, float | None]:
    """Return a run's hours and its distance through the water, each None if it cannot be known.

    `hours` is the time to the next row, and `own_speed_kn` a speed that this very row states.
    """
    if entry.duration is not None:
        stated = entry.duration / HOUR
        if hours is None:
            hours = stated
        elif abs(hours - stated) > _MINUTE_H:
            raise InputError(f"the duration is {stated:g} h, but the next row is {hours:g} h later; keep one")

    if entry.distance_nm is None:
        if hours is None:
            return None, None
        if hours and entry.speed_kn is None:
            raise InputError("there is no speed or distance for this run")
        return hours, hours * (entry.speed_kn or 0)

    if hours is None:
        if entry.speed_kn:
            hours = entry.distance_nm / entry.speed_kn
    elif own_speed_kn is not None and abs(own_speed_kn * hours - entry.distance_nm) > _AGREEMENT * (
        1 + entry.distance_nm
    ):
        raise InputError(
            f"{own_speed_kn:g} kn for {hours:g} h is not {entry.distance_nm:g} NM; a row's distance is that of the "
            "run which it begins. Give the speed or the distance"
        )
    return hours, entry.distance_nm


def _check_run(entry: LogEntry, distance_nm: float, hours: float | None) -> None:
    """Raise an error unless a run of some length can be worked, and could have been sailed."""
    if entry.course is None:
        raise InputError("there is no course for this run")
    if hours is None:
        if entry.drift_kn:
            raise InputError("a current needs the time that the run takes; give a speed or a duration")
        return
    fastest_kn = max(FASTEST_KN, 2 * (entry.speed_kn or 0))
    if distance_nm > fastest_kn * (hours + _MINUTE_H):
        raise InputError(f"{distance_nm:g} NM in {hours:g} h is beyond any vessel; check the speed, distance and time")
    if hours > _LONGEST_RUN_H:
        raise InputError(f"{distance_nm:g} NM would take more than a thousand years; check the speed and the distance")


def _later(start: datetime | None, hours: float | None) -> datetime | None:
    if start is None or hours is None:
        return None
    try:
        return start + timedelta(hours=hours)
    except OverflowError:
        raise InputError("this run ends after the year 9999; check its speed") from None


class _RunReader:
    """Turns rows into runs, one after another, remembering what holds from each row to the next."""

    def __init__(self, defaults: LogEntry) -> None:
        self._defaults = defaults
        self._held = _checked(defaults)
        # What would hold by the log alone. Where this has nothing, a default is being used.
        self._held_by_the_log = LogEntry()
        # When the last run ended, if that is known.
        self._clock: datetime | None = None

    def run(
        self, written: LogEntry, place: str, start: datetime | None, end: datetime | None, is_last: bool
    ) -> LoggedRun:
        """Return the run that a row begins. `start` is the row's own time and `end` the next row's."""
        entry = _checked(_completed(written, self._held, self._defaults))
        start = start or self._clock
        hours_to_next = None
        if start and end:
            if end < start:
                raise InputError("the next row's time is before this run begins")
            hours_to_next = (end - start) / HOUR
        hours, distance_nm = _length(entry, written.speed_kn, hours_to_next)
        begins_a_run = written.course is not None or written.speed_kn is not None
        if distance_nm is None and begins_a_run and not (is_last and start):
            raise InputError("this run has no end; give its distance or duration, or a time here and in the next row")
        if distance_nm:
            _check_run(entry, distance_nm, hours)

        self._held = entry
        if written.distance_nm is not None and hours and written.speed_kn is None:
            self._held = replace(entry, speed_kn=written.distance_nm / hours)  # She keeps the speed she last made.
        is_timed = hours_to_next is not None or written.duration is not None
        defaulted = self._defaults_used(written, gives_the_speed=written.distance_nm is not None and is_timed)
        self._clock = start
        if distance_nm is not None:
            self._clock = end or _later(start, hours)
        return LoggedRun(entry, place, start, hours, distance_nm, self._held.speed_kn, defaulted)

    def _defaults_used(self, written: LogEntry, *, gives_the_speed: bool) -> frozenset[str]:
        """Return the fields that the log leaves open at a row. It `gives_the_speed` if it has a distance and a time."""
        self._held_by_the_log = _completed(written, self._held_by_the_log, LogEntry())
        open_fields = {name for name in DEFAULTABLE if getattr(self._held_by_the_log, name) is None}
        if gives_the_speed:
            self._held_by_the_log = replace(self._held_by_the_log, speed_kn=self._held.speed_kn)
            open_fields.discard("speed_kn")
        return frozenset(open_fields)


def read_runs(entries: Sequence[LogEntry], defaults: LogEntry, day: date | None, zone: tzinfo = UTC) -> list[LoggedRun]:
    """Return one run for each row of a log. Its clock times are in that `zone`, and begin on that `day`."""
    moments = [*_moments(entries, day or NO_DATE, zone), None]
    reader = _RunReader(defaults)
    runs = []
    for index, written in enumerate(entries):
        place = place_of(written, index)
        with located(place):
            runs.append(reader.run(written, place, moments[index], moments[index + 1], index == len(entries) - 1))
    return runs
