"""The options that give tidal streams."""

import datetime
from typing import Annotated

from navplot import notation
from navplot._core.diagnostics import no_effect
from navplot.app._declaring import File, Option, Text, Texts, options
from navplot.app._late import formats, voyage
from navplot.app._options.common import read, read_all
from navplot.app._options.reading import Reading


@options
class Tides:
    """A table of streams, and what a tidal diamond needs beside it."""

    streams: Annotated[File, Option("FILE", "Tidal streams by the clock, or a tidal diamond's.")] = None
    high_water: Annotated[Texts, Option("TIME", "For a diamond; repeat it for the next tide.")] = ()
    springs: Annotated[Text, Option("SHARE", "For a diamond: springs, neaps, or between, like 60%.")] = None

    def read_streams(self, reading: Reading, day: datetime.date | None) -> "voyage.Streams | None":
        """Return the streams, if any are given. Their times of day are on the clocks that are kept on that `day`."""
        if not self.streams:
            no_effect("--high-water", "--springs", because="there are no --streams")
            return None
        high_waters = read_all("--high-water", reading.when, self.high_water)
        springs = read("--springs", notation.parse_springs, self.springs)
        streams = formats.read_streams(
            self.streams, reading.read_options(), high_water=high_waters or None, springs=springs
        )
        if day is None:
            return streams
        return streams.on_clocks_of(reading.timezone, day)
