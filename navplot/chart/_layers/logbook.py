"""An old log: where the ship was, where her navigator thought she was, and the misses between."""

import math

from navplot.chart._layers.sketch import Pen, SketchLayer, Stroke
from navplot.chart._scene import palette
from navplot.errors import NoAnswerError
from navplot.logbooks import Reworking

_RED, _BLUE, _GREEN = palette.VOYAGES[:3]
_BEST = Pen("best-track", "Observed, or reworked", _RED, 1.2)
_RECKONED = Pen("reckoned-track", "Reckoned", _BLUE, 0.8, palette.COMPARED)
_MISS = Pen("miss", "The day’s miss", _GREEN, 0.7, arrows=1, tip=True)
_FIXED = Pen("logged-day", "", _RED, marker="o", size=3.2)
_END = Pen("ends", "", marker="o", size=8)
_SUSPECT = Pen("suspect-day", "Suspect", palette.DANGER, marker="x", size=6.5)
_MOST_DATES = 36


def logbook_sketch(found: Reworking) -> SketchLayer:
    days = [day for day in found.days if day.lat is not None and day.lon is not None]
    if not days:
        raise NoAnswerError("no day has both a latitude and a longitude, so there is nothing to draw")
    strokes = [Stroke(_BEST, [day.lat for day in days], [day.lon for day in days])]
    # Where he thought he was: his account if he kept one, or else where the run led.
    thought = []
    for day in days:
        lat, lon = day.entry.lat.get("account", day.reckoned_lat), day.reckoned_lon
        if "account" in day.entry.lon and day.entry.meridian is not None:
            lon = math.remainder(day.entry.lon["account"] + day.entry.meridian, 360)
        known = lat is not None or lon is not None
        thought.append((day.lat if lat is None else lat, day.lon if lon is None else lon, known))
        if known and day.miss_nm:
            strokes.append(Stroke(_MISS, [thought[-1][0], day.lat], [thought[-1][1], day.lon]))
    if any(known for *_, known in thought):
        strokes.insert(0, Stroke(_RECKONED, [place[0] for place in thought], [place[1] for place in thought]))
    every, year = math.ceil(len(days) / _MOST_DATES), None
    few_suspects = sum(day.suspect for day in days) <= _MOST_DATES
    for at, day in enumerate(days):
        pen = _SUSPECT if day.suspect else _END if at in (0, len(days) - 1) else _FIXED
        text = ""
        if at % every == 0 or pen is _END or (day.suspect and few_suspects):
            text = f"{day.date.day} {day.date:%b}" + f" {day.date.year}" * (day.date.year != year or pen is _END)
            year = day.date.year
        strokes.append(Stroke(pen, [day.lat], [day.lon], text))
    years = "–".join(dict.fromkeys(str(day.date.year) for day in (days[0], days[-1])))
    return SketchLayer(f"{found.logbook.ship or 'The log'}, {years}", strokes, days[0].date)


def own_meridian(found: Reworking) -> tuple[str, float]:
    """The name and the longitude of the first meridian other than Greenwich from which the log counts."""
    lon = next((entry.meridian for entry in found.logbook.entries if entry.meridian), 0.0)
    readings = (told.reading for told in found.logbook.interpretation if told.subject.startswith("Meridian"))
    names = (text.split(",")[0] for text in readings if text != "Greenwich" and "not known" not in text)
    return next(names, "the log’s meridian"), lon
