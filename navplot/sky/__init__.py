"""The sky: an almanac from 1750 to 2050, the day's events, and a fix from sights. Angles are in degrees."""

from navplot.sky._almanac import FIRST_YEAR as FIRST_YEAR, LAST_YEAR as LAST_YEAR, SkyPlace, almanac
from navplot.sky._azimuths import amplitude_bearing, azimuth
from navplot.sky._bodies import BODIES, PLANETS as PLANETS, STARS, body_named as body_named
from navplot.sky._events import Day, events, light, sunrises_along as sunrises_along
from navplot.sky._fix import fix
from navplot.sky._paths import Event
from navplot.sky._results import Ellipse, Reduction, SkyFix
from navplot.sky._run import RunLeg
from navplot.sky._sights import Conditions, Sight, body_and_limb as body_and_limb
from navplot.sky._targets import Target, targets

__all__ = [
    "BODIES",
    "STARS",
    "Conditions",
    "Day",
    "Ellipse",
    "Event",
    "Reduction",
    "RunLeg",
    "Sight",
    "SkyFix",
    "SkyPlace",
    "Target",
    "almanac",
    "amplitude_bearing",
    "azimuth",
    "events",
    "fix",
    "light",
    "targets",
]
