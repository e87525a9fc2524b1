"""A crossing of tidal streams on one heading, beside the time that keeping to the rhumb line would take."""

import datetime
import math
from dataclasses import dataclass

import numpy as np

from navplot import lines, rhumb
from navplot._core.angles import wrap_course
from navplot._core.arrays import Floats, positive, single
from navplot._core.frames import TableColumns, Tabular
from navplot._core.instants import HOUR_S
from navplot.earth import Earth, get_earth
from navplot.errors import NoAnswerError
from navplot.voyage._route.route import AnyPosition, to_position
from navplot.voyage._streams.one_heading import Vectors, sail_one_heading, streams_from, vector, warn_if_set_back
from navplot.voyage._streams.streams import Moment, Streams, TimeWording, moment_of, seconds_of


@dataclass(frozen=True, eq=False)
class TidalCrossing(Tabular):
    """The one `heading` that, at `speed_kn` and with that `leeway`, crosses a rhumb line's `track` and `distance_nm`.

    She sails `water_distance_nm` in `duration_h`, from `departure` to `eta`. `greatest_offset_nm` is the farthest
    that she is set off the rhumb line, to the `offset_side`. `up_tide_h` is the time that steering up-tide each hour
    would take; if it is None, `why_not_up_tide` says why. `times`, `lat` and `lon` are the track over the ground on
    that `earth`, and `tides` the (set, miles) of each stream met.
    """

    heading: float
    speed_kn: float
    leeway: float
    track: float
    distance_nm: float
    water_distance_nm: float
    duration_h: float
    departure: Moment
    eta: Moment
    greatest_offset_nm: float
    offset_side: str
    up_tide_h: float | None
    why_not_up_tide: str
    earth: Earth
    times: tuple[Moment, ...]
    lat: Floats
    lon: Floats
    tides: tuple[tuple[float, float], ...]

    def _table(self) -> TableColumns:
        return {"time": list(self.times), "lat": self.lat, "lon": self.lon}


def _up_tide_h(leg: rhumb.Leg, speed_kn: float, hours: Floats, tides: Vectors) -> tuple[float | None, str]:
    """Return the hours taken by keeping to the rhumb line; or None, and why that cannot be done."""
    elapsed_h = 0.0
    to_go_nm = leg.distance_nm
    # Turned so that the real part is along the line, and the imaginary part across it.
    turned_tides = tides * vector(-leg.course, 1)
    for duration_h, tide in zip(hours.tolist(), turned_tides.tolist(), strict=True):
        if abs(tide.imag) > speed_kn:
            return None, f"the tide sets {abs(tide.imag):.1f} kn across the line"
        over_ground_kn = tide.real + math.sqrt(speed_kn**2 - tide.imag**2)
        if over_ground_kn * duration_h >= to_go_nm:
            return elapsed_h + to_go_nm / over_ground_kn, ""
        elapsed_h += duration_h
        to_go_nm -= over_ground_kn * duration_h
    return None, f"the streams would end with {to_go_nm:.1f} NM still to go"


def steer_through(
    start: AnyPosition,
    end: AnyPosition,
    streams: Streams,
    *,
    speed_kn: float,
    depart: Moment,
    leeway: float = 0.0,
    earth: str | Earth = "wgs84",
) -> TidalCrossing:
    """Return the one heading that takes a boat from `start` to `end` through `streams`, on that `earth`.

    She leaves at `depart`, and makes `speed_kn` through the water, with `leeway` in degrees to starboard.
    `NoAnswerError` says if the streams end too soon, or the tide cannot be stemmed.
    """
    leg = rhumb.between(*to_position(start), *to_position(end), earth=get_earth(earth))
    if not leg.distance_nm:
        raise NoAnswerError("the start and the end are the same position, so there is no track")
    speed_kn = positive(speed_kn, "the speed")
    start_s = seconds_of(depart)
    streams = streams.on_the_day_of(depart)
    dated = isinstance(depart, datetime.datetime)
    time_text = TimeWording(dated)

    sailed = sail_one_heading(leg, speed_kn, start_s, streams, time_text)
    warn_if_set_back(sailed, leg.course, speed_kn, start_s, time_text)
    duration_h = float(sailed.hours.sum())
    times = tuple(moment_of(start_s + HOUR_S * hours, dated) for hours in np.cumsum(np.append(0, sailed.hours)))
    offsets_nm = lines.track_offset(leg, sailed.lat, sailed.lon).cross_track_nm
    greatest_offset_nm = float(offsets_nm[abs(offsets_nm).argmax()])
    up_tide_h, why_not_up_tide = _up_tide_h(leg, speed_kn, *streams_from(streams, start_s, time_text))
    sets = wrap_course(np.angle(sailed.tides, deg=True))
    carried_nm = abs(sailed.tides) * sailed.hours
    return TidalCrossing(
        heading=float(wrap_course(sailed.heading - single(leeway, "leeway", -90, 90))),
        speed_kn=speed_kn,
        leeway=leeway,
        track=leg.course,
        distance_nm=leg.distance_nm,
        water_distance_nm=speed_kn * duration_h,
        duration_h=duration_h,
        departure=times[0],
        eta=times[-1],
        greatest_offset_nm=abs(greatest_offset_nm),
        offset_side="starboard" if greatest_offset_nm > 0 else "port",
        up_tide_h=up_tide_h,
        why_not_up_tide=why_not_up_tide,
        earth=leg.earth,
        times=times,
        lat=sailed.lat,
        lon=sailed.lon,
        tides=tuple(zip(sets.tolist(), carried_nm.tolist(), strict=True)),
    )
