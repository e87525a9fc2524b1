"""Expedition's sparse logs: two rows name and number the channels, and each other row has pairs of number and value."""

from navplot._core.diagnostics import Diagnostics
from navplot._core.messages import located
from navplot.errors import InputError
from navplot.formats._io import literals
from navplot.formats._io.decoding import Text, numbered_lines
from navplot.formats._routes.builder import RouteBuilder
from navplot.formats._routes.format import Format, of_text, starting_with

_OWN_BOAT = 0
# Later versions count tenths of a microsecond since 1601.
_TICKS_TO_1970 = 116_444_736_000_000_000
_TICKS_A_SECOND = 1e7
_FIGURES_OF_TICKS = len(str(_TICKS_TO_1970))
# A boat's number is kept as a float, and a longer one can only be damage.
_MOST_FIGURES_OF_A_BOAT = 9


def _seconds(text: str) -> float:
    """Return POSIX seconds from a row's time, which is a count of ticks or a spreadsheet's count of days."""
    if len(text) == _FIGURES_OF_TICKS and text.isdecimal():
        return round((int(text) - _TICKS_TO_1970) / _TICKS_A_SECOND, 3)  # To the millisecond.
    return literals.serial_seconds(text)


def read(text: Text, diagnostics: Diagnostics) -> list[RouteBuilder]:
    """Return a track for each boat in the log."""
    points = RouteBuilder(is_track=True)
    diagnostics.pass_over("not used: instrument readings")
    names: list[str] = []
    channels: dict[str, str] = {}
    for number, line in numbered_lines(text):
        delimiter = max(",;\t", key=line.count)
        boat, *cells = (cell.strip(' "') for cell in line.split(delimiter))
        if boat.lower() == "!boat" and "lat" in map(str.lower, cells):
            names = [name.lower() for name in cells]
        elif boat.lower() == "!boat":
            channels = dict(zip(names, cells, strict=False))
        elif names and line.strip(",;\t") and not boat.startswith("!"):
            if not {"lat", "lon"} <= channels.keys():
                raise InputError("this Expedition log has no channels Lat and Lon")
            # After the boat comes the time, and then the pairs.
            values = dict(zip(cells[1::2], cells[2::2], strict=False))
            lat = values.get(channels["lat"])
            lon = values.get(channels["lon"])
            if len(cells) % 2 == 0 or not boat.isdecimal() or bool(lat) != bool(lon):
                diagnostics.count("# damaged or cut-off row(s) was|were skipped", number)
            elif not lat:
                diagnostics.count("# row(s) has|have readings but no position", number, quiet=True)
            else:
                with located(f"line {number}"):
                    index = points.add(lat, lon, line=number)
                    points.put(index, time_s=_seconds(cells[0]), boat=int(boat[:_MOST_FIGURES_OF_A_BOAT]))
    boats = list(points.split("boat"))
    for boat_number, track in boats:
        track.name = f"Boat {boat_number}"
        if boat_number == _OWN_BOAT:
            track.call_own_ship()
    return sorted((track for _, track in boats), key=lambda track: not track.is_own_ship)


FORMAT = Format(
    name="expedition",
    title="An Expedition log",
    maker="Expedition",
    # The row that names the channels, and then the one that numbers them. The bounds leave room for some comments
    # and several hundred names, and keep the search short in any other file.
    has_signature=starting_with(r"(?s).{0,4000}!Boat.{0,9000}!boat"),
    read=of_text(read, noisy=True),
    position_marks=(b"\n",),
)
