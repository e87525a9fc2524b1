"""The options that give one sight, and the conditions under which sights were taken."""

import datetime
from collections.abc import Callable, Sequence
from typing import Annotated

from navplot import notation
from navplot._core.diagnostics import no_effect, record_use
from navplot.app._declaring import Option, Text, options, switch
from navplot.app._late import sky
from navplot.app._options.common import Dut1, read
from navplot.app._options.times import Clocks, seconds_of
from navplot.errors import InputError


@options
class OneSight:
    """A single sight, in the place of a table."""

    body: Annotated[Text, Option("NAME", "For one sight, in place of a file.")] = None
    limb: Annotated[Text, Option("lower|upper", "Of the Sun or the Moon.")] = None
    hs: Annotated[Text, Option("ANGLE", 'The sextant\'s reading, like "43 23.8".')] = None
    time: Annotated[Text, Option("TIME", "To the second; or noon, with --date.")] = None

    def sight(self, clocks: Clocks, day: datetime.date | None) -> "sky.Sight":
        """Return the sight. Without a time it is one at local apparent noon on the `day`."""
        time: datetime.date | None
        if (self.time or "noon").strip().lower() in ("noon", "lan"):
            record_use("--date")
            time = day
        else:
            time = clocks.read_moment("--time", self.time, day)
        if not (self.body and self.hs and time):
            raise InputError("give a table of sights; or --body, --hs and --time, or for a noon sight --date")
        body, limb = sky.body_and_limb(self.body)
        if read("--body", sky.body_named, body) not in ("Sun", "Moon"):
            no_effect("--limb", because="only the Sun and the Moon have one")
        return sky.Sight(body, time, read("--hs", notation.parse_angle, self.hs), self.limb or limb)


@options
class Observing:
    """What holds for every sight that does not say otherwise."""

    eye: Annotated[Text, Option("HEIGHT", "The height of eye, like 2.5m or 8ft.")] = None
    index_correction: Annotated[Text, Option("MINUTES", "To be added, like -1.2; or 1.2 on, 1.2 off.")] = None
    temperature: Annotated[Text, Option("DEGREES", "Like 25C or 77F; by default 10C.")] = None
    pressure: Annotated[Text, Option("HPA", "Like 1020 or 30.1inHg; by default 1010.")] = None
    watch_error: Annotated[Text, Option("SECONDS", "Like 12s fast, or 1m05s slow.")] = None
    artificial_horizon: Annotated[bool, switch("The readings are double altitudes.")] = False
    dut1: Dut1 = None

    def conditions(self, sights: "Sequence[sky.Sight]") -> "sky.Conditions":
        """Return the conditions of these sights."""
        dut1 = self.dut1
        if not any(isinstance(sight.time, datetime.datetime) for sight in sights):
            no_effect("--watch-error", "--dut1", because="a noon sight has no time")
            dut1 = None
        # Each option's flag and text, how it is read, and the field of `Conditions` that it sets.
        readings: list[tuple[str, Text, Callable[[str], float], str]] = [
            ("--eye", self.eye, notation.parse_height, "eye_m"),
            ("--index-correction", self.index_correction, notation.parse_index_correction, "index_correction_min"),
            ("--temperature", self.temperature, notation.parse_temperature, "temperature_c"),
            ("--pressure", self.pressure, notation.parse_pressure, "pressure_hpa"),
            ("--watch-error", self.watch_error, notation.parse_watch_error, "watch_error_s"),
            ("--dut1", dut1, seconds_of, "dut1_s"),
        ]
        values = {}
        for flag, text, parse, field in readings:
            if not text:
                continue
            values[field] = read(flag, parse, text)
            if all(getattr(sight, field, None) is not None for sight in sights):
                no_effect(flag, because="every sight has its own")
        return sky.Conditions(artificial_horizon=self.artificial_horizon, **values)
