"""NMEA 0183: the sentences of a boat's instruments, with its routes and the ships that its AIS heard."""

from navplot.formats._formats.nmea.reader import is_nmea, read
from navplot.formats._formats.nmea.routes import write
from navplot.formats._routes.format import Format, Writer, of_text

FORMAT = Format(
    name="nmea",
    title="An NMEA 0183 log",
    listed_as="NMEA 0183, AIS",
    has_signature=is_nmea,
    read=of_text(read, noisy=True),
    position_marks=(b"RMC,",),
    # A route in NMEA has only names and positions.
    writers=(Writer("nmea", "NMEA", "", frozenset(), lambda job: write(job.route, job.stream)),),
)
