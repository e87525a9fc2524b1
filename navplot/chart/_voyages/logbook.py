"""An old log: where the ship was, where her navigator thought she was, and the misses between."""

import math
from collections.abc import Sequence

from navplot.chart._scene import palette
from navplot.chart._voyages.chartwork import BLUE, GREEN, RED
from navplot.chart._voyages.layer import Setting
from navplot.chart._voyages.sketch import Pen, SketchLayer, Stroke
from navplot.errors import NoAnswerError
from navplot.logbooks import Day, Reworking

_BEST = Pen("best-track", "Observed, or reworked", RED, width=1.2)
_RECKONED = Pen("reckoned-track", "Reckoned", BLUE, width=0.8, dashes=palette.COMPARED)
_MISS = Pen("miss", "The day’s miss", GREEN, width=0.7, arrows=1, at_tip=True)
_DAY = Pen("logged-day", "", RED, marker="o", size=3.2)
_END = Pen("ends", "", marker="o", size=8)
_SUSPECT = Pen("suspect-day", "Suspect", palette.DANGER, marker="x", size=6.5)
# About as many dates as a track across a page has room for.
_MOST_DATES = 36


def _reckoned_position(day: Day) -> tuple[float | None, float | None] | None:
    """Return where the navigator thought he was: by his account if he kept one, or else where the run led.

    If only half of that is known, the other half is the best position's. If neither is, it is None.
    """
    entry = day.entry
    lat = entry.lat.get("account", day.reckoned_lat)
    lon = day.reckoned_lon
    if "account" in entry.lon and entry.meridian is not None:
        lon = math.remainder(entry.lon["account"] + entry.meridian, 360)
    if lat is None and lon is None:
        return None
    if lat is None:
        lat = day.lat
    if lon is None:
        lon = day.lon
    return lat, lon


def _track_strokes(days: Sequence[Day], best: Stroke) -> list[Stroke]:
    """Return the reckoned track if there is one, the `best` track over it, and each day's miss."""
    reckoned = [_reckoned_position(day) for day in days]
    strokes = []
    if any(reckoned):
        track = [position or (day.lat, day.lon) for position, day in zip(reckoned, days, strict=True)]
        strokes.append(Stroke(_RECKONED, [lat for lat, _ in track], [lon for _, lon in track]))
    strokes.append(best)
    for index, (position, day) in enumerate(zip(reckoned, days, strict=True)):
        if position and day.miss_nm:
            strokes.append(Stroke(_MISS, [position[0], day.lat], [position[1], day.lon], on_spine=index))
    return strokes


def _day_marks(days: Sequence[Day]) -> list[Stroke]:
    """Return a mark for each day. The ends, the suspects and some evenly spaced days have their dates."""
    dated_every = math.ceil(len(days) / _MOST_DATES)
    suspects_are_few = sum(day.suspect for day in days) <= _MOST_DATES
    year_last_shown = None
    marks = []
    for index, day in enumerate(days):
        if day.suspect:
            pen = _SUSPECT
        elif index in (0, len(days) - 1):
            pen = _END
        else:
            pen = _DAY
        text = ""
        if index % dated_every == 0 or pen is _END or (day.suspect and suspects_are_few):
            text = f"{day.date.day} {day.date:%b}"
            if day.date.year != year_last_shown or pen is _END:
                text += f" {day.date.year}"
            year_last_shown = day.date.year
        marks.append(Stroke(pen, [day.lat], [day.lon], text, on_spine=index))
    return marks


def _own_meridian(reworking: Reworking) -> tuple[str, float]:
    """Return the name and the longitude of the first meridian other than Greenwich from which the log counts."""
    logbook = reworking.logbook
    lon = next((entry.meridian for entry in logbook.entries if entry.meridian), 0.0)
    for subject, reading, _assumed in logbook.interpretation:
        if subject.startswith("Meridian") and reading != "Greenwich" and "not known" not in reading:
            return reading.split(",")[0], lon
    return "the log’s meridian", lon


def logbook_layer(reworking: Reworking, _setting: Setting) -> SketchLayer:
    """Return the track of a reworked logbook."""
    days = [day for day in reworking.days if day.lat is not None and day.lon is not None]
    if not days:
        raise NoAnswerError("no day has both a latitude and a longitude, so there is nothing to draw")
    years = str(days[0].date.year)
    if days[-1].date.year != days[0].date.year:
        years += f"–{days[-1].date.year}"
    name = f"{reworking.logbook.ship or 'The log'}, {years}"
    best = Stroke(_BEST, [day.lat for day in days], [day.lon for day in days])
    layer = SketchLayer(name, [*_track_strokes(days, best), *_day_marks(days)], days[0].date)
    layer.spine = best
    layer.own_meridian = _own_meridian(reworking)
    return layer
