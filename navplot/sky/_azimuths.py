"""The true bearing of a body, by which a compass is checked."""

import datetime

from navplot._core.diagnostics import warn
from navplot._core.instants import to_seconds
from navplot._core.messages import choose
from navplot.errors import NoAnswerError
from navplot.sky._almanac import place_at
from navplot.sky._bodies import body_named
from navplot.sky._paths import path_on

# Refraction and dip can show a body that is a degree or so below the horizon, but none as low as this.
_LOWEST_SEEN = -2
# Higher than this, a small tilt of the compass bowl makes a large error in the bearing.
_HIGHEST_FOR_A_BEARING = 65
# Refraction and an ordinary dip, in degrees, by which a body on the visible horizon is below the celestial one.
_REFRACTION_AND_DIP = 0.7


def azimuth(body: str, time: datetime.datetime, lat: float, lon: float) -> float:
    """Return the true bearing of a `body` at a `time` from `lat`, `lon`.

    It warns of one that is below the horizon, or too high for a good bearing.
    """
    name = body_named(body)
    altitude, bearing = place_at(name, to_seconds(time)).seen_from(lat, lon)
    if altitude < _LOWEST_SEEN:
        warn(f"{name} is then {-altitude:.0f}° below the horizon; check the time, its zone and the body")
    elif altitude > _HIGHEST_FOR_A_BEARING:
        warn(f"{name} is then {altitude:.0f}° high, too high for a good bearing")
    return bearing


def amplitude_bearing(
    body: str, date: datetime.date, lat: float, lon: float, *, event: str, horizon: str = "celestial"
) -> float:
    """Return the true bearing of a `body` from `lat`, `lon` at that `date`'s `event`, "rising" or "setting".

    Its centre is then on the "celestial" or the "visible" `horizon`. The Sun's centre is on the celestial horizon when
    its lower limb is about two thirds of a diameter up.
    """
    name = body_named(body)
    path = path_on(name, date, lat, lon, None)
    event = choose(event, ("rising", "setting"), "event")
    altitude = 0.0
    if choose(horizon, ("celestial", "visible"), "horizon") == "visible":
        altitude = float(path.hourly.parallax_min.mean()) / 60 - _REFRACTION_AND_DIP
    for crossing in path.crossings(altitude, "rising", "setting"):
        if crossing.name == event:
            return crossing.azimuth
    raise NoAnswerError(f"{name} has no {event} there on {date}")
