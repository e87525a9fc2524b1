"""navplot almanac"""

import datetime
from typing import Annotated

from navplot import notation, reports
from navplot._core.ledger import no_effect
from navplot._core.messages import warn
from navplot.cli import _options as shared
from navplot.cli._arguments import day_of, position_of
from navplot.cli._declaring import Text, Texts, argument, option
from navplot.cli._groups import Clocks
from navplot.cli._options import read
from navplot.cli._results import show


def almanac(
    *,
    bodies: Annotated[Texts, argument("BODY", "Sun, Moon, a planet, Aries or a star; by default all.")] = None,
    time: Annotated[Text, option("--time", "TIME", "One moment, like 2026-06-01T08:00:30.")] = None,
    date: shared.Date = None,
    position: Annotated[Text, option("--position", "POS", "Adds altitudes; or with --date, the day there.")] = None,
    dut1: shared.Dut1 = None,
    format: shared.Format = "text",
    clocks: Clocks,
) -> None:
    """Look up the Sun, Moon, planets and stars, from 1750 to 2050.

    \b
    At one moment, and a day's hourly page:
      navplot almanac Sun Moon Vega --time 2026-06-01T08:00:30
      navplot almanac --date 2026-06-01
    Sunrise, twilight and the stars to shoot:
      navplot almanac --date 2026-06-01 --position "40 10N 50 15W" --timezone local
    """
    place, day = read("--position", position_of, position), day_of(date, clocks.date_order)
    clocks, names = clocks.at(*place) if place else clocks, bodies or ()
    dut1_s = read("--dut1", lambda text: notation.parse_number(text.removesuffix("s")), dut1) or 0.0
    moment = clocks.moment("--time", time, day)
    if not (moment or day):
        day = datetime.datetime.now(datetime.UTC).date()
        warn(f"no --date or --time is given, so this is for today, {day}")
    if moment:
        no_effect("--date", "--time has its own")
        found = reports.almanac_report(moment, names, position=place, dut1_s=dut1_s, timezone=clocks.timezone)
    elif place and day:
        found = reports.day_report(day, *place, timezone=clocks.timezone)
        if not names:
            no_effect("--dut1", "the day's times are given to the minute")
        else:
            if reports.chosen_format(format) == "csv":
                warn("CSV has only the day's events; for the bodies' hours leave out --position")
            found += reports.almanac_page(day, names, dut1_s=dut1_s)
    else:
        assert day
        found = reports.almanac_page(day, names, dut1_s=dut1_s)
    show(found, format)
