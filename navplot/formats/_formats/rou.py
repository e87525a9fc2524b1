"""The "Chart system route file" (.rou) of some ECDIS: a block of `key: value` lines for each waypoint.

The leg type and cross-track limits are those of the leaving leg, as the Danish Maritime Authority's reader has it.
The speed is that of the arriving leg, as the file's own times to go show.
"""

from navplot._core.diagnostics import Diagnostics
from navplot._core.messages import located
from navplot.formats._io.decoding import Text, numbered_lines
from navplot.formats._routes.builder import RouteBuilder
from navplot.formats._routes.format import Format, of_text, starting_with
from navplot.formats._routes.kept import Kept


def _add(points: RouteBuilder, block: dict[str, str], line: int) -> None:
    """Add the waypoint of one block. Its cross-track limits are the third and the fifth word of its "circles"."""
    with located(f"line {line}"):
        index = points.add(
            block.get("latitude"),
            block.get("longitude"),
            block.get("name", ""),
            block.get("description", ""),
            line=line,
        )
    points.put(index, great_circle=block.get("leg type", "1").partition(";")[0].strip() != "1")
    _, _, port, _, starboard, *_ = block.get("circles", "").split() + [""] * 5
    points.put_limits(index, speed_kn=block.get("sog"), turn_radius_nm=block.get("turn radius"))
    points.put_limits(index, xtd_port_nm=port, xtd_starboard_nm=starboard)


def read(text: Text, diagnostics: Diagnostics) -> list[RouteBuilder]:
    """Return the file's route. The lines before the first waypoint are its header."""
    kept = Kept("rou")
    points = RouteBuilder(kept, is_track=False)
    header: dict[str, str] = {}
    block = header
    blocks = [(1, header)]
    for number, line in numbered_lines(text):
        key, colon, value = line.partition(":")
        if key.upper() == "WAYPOINT":
            block = {}
            blocks.append((number, block))
        elif colon:
            block[key.strip().lower()] = value.strip()
        elif line:
            diagnostics.count("# line(s) is|are not `key: value`, and is|are not used", number)
    for number, block in blocks[1:]:
        _add(points, block, number)
    if not points:
        return []

    # It counts from 0, so this is the number of the last.
    stated = header.get("number of waypoints", "")[:9]
    if stated.isdecimal() and len(points) < int(stated):
        diagnostics.warn(f"the header counts {stated} waypoints, and there are {len(points)}; the file may be cut off")
    if any(block.get("eta", "N/A") != "N/A" for _, block in blocks):
        kept.lose(["ETAs without a year"])
    points.as_leaving("great_circle", "xtd_port_nm", "xtd_starboard_nm")
    if points.marked("great_circle").any():
        diagnostics.warn("a leg type other than 1 was read as a great circle that leaves the waypoint; check it")
    points.name = header.get("route name", "")
    return [points]


FORMAT = Format(
    name="rou",
    title="A chart system route",
    has_signature=starting_with(r".*Chart\ssystem\sroute\sfile|ROUTE\sHEADER"),
    read=of_text(read, noisy=True),
)
