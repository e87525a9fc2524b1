"""The true bearing of a body, by which a compass is checked."""

import datetime

from navplot._core.instants import to_seconds
from navplot._core.messages import choose, warn
from navplot.errors import NoAnswerError
from navplot.sky._almanac import place_at
from navplot.sky._bodies import body_named
from navplot.sky._events import course_on


def azimuth(body: str, time: datetime.datetime, lat: float, lon: float) -> float:
    """The true bearing. It warns of a body that is below the horizon, or too high for a good bearing."""
    altitude, bearing = place_at(name := body_named(body), to_seconds(time)).seen_from(lat, lon)
    if altitude < -2:
        warn(f"{name} is then {-altitude:.0f}° below the horizon; check the time, its zone and the body")
    elif altitude > 65:
        warn(f"{name} is then {altitude:.0f}° high, too high for a good bearing")
    return bearing


def amplitude_bearing(
    body: str, date: datetime.date, lat: float, lon: float, *, event: str, horizon: str = "celestial"
) -> float:
    """The true bearing at that day's "rising" or "setting", with the centre on the "celestial" or "visible" horizon.

    The Sun's centre is on the celestial horizon when its lower limb is about two thirds of a diameter up.
    """
    course = course_on(name := body_named(body), date, lat, lon, None)
    event, visible = (
        choose(event, ("rising", "setting"), "event"),
        choose(horizon, ("celestial", "visible"), "horizon") == "visible",
    )
    # Refraction and an ordinary dip come to 0.7°.
    level = visible * (float(course.hourly.parallax_min.mean()) / 60 - 0.7)
    for found in course.crossings(level, "rising", "setting"):
        if found.name == event:
            return found.azimuth
    raise NoAnswerError(f"{name} has no {event} there on {date}")
