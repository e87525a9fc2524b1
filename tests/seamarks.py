"""Small files of OpenStreetMap's seamarks, in the metres of `tests.cells`."""

import json
from xml.sax.saxutils import quoteattr

from navplot import formats
from tests.cells import at


def seamark(kind, *places, **attributes):
    """Its places and its tags. An attribute like `depth` becomes `seamark:KIND:depth`."""
    tags = attributes.pop("tags", {})
    own = {f"seamark:{kind}:{key}": str(value) for key, value in attributes.items()}
    return places, ({"seamark:type": kind} if kind else {}) | own | tags


def ring(west, south, east, north):
    return (west, south), (east, south), (east, north), (west, north), (west, south)


def as_xml(*seamarks, ways_first=False):
    nodes = []
    ways = []
    for places, tags in seamarks:
        tags_text = "".join(f"<tag k={quoteattr(key)} v={quoteattr(value)}/>" for key, value in tags.items())
        numbers = {}
        for place in dict.fromkeys(places):
            numbers[place] = len(nodes) + 1
            lat, lon = at(*place)
            own = tags_text if len(places) == 1 else ""
            nodes.append(f'<node id="{numbers[place]}" lat="{lat:.7f}" lon="{lon:.7f}">{own}</node>')
        if len(places) > 1:
            references = "".join(f'<nd ref="{numbers[place]}"/>' for place in places)
            ways.append(f'<way id="{len(ways) + 1}">{references}{tags_text}</way>')
    elements = ways + nodes if ways_first else nodes + ways
    return '<?xml version="1.0" encoding="UTF-8"?>\n<osm version="0.6">\n{}\n</osm>\n'.format(
        "\n".join(elements)
    ).encode()


def as_geojson(*seamarks, properties=dict):
    features = []
    for places, tags in seamarks:
        points = [at(*place)[::-1] for place in places]
        geometry = {"type": "LineString", "coordinates": points}
        if len(points) == 1:
            geometry = {"type": "Point", "coordinates": points[0]}
        features.append({"type": "Feature", "properties": properties(tags), "geometry": geometry})
    return json.dumps({"type": "FeatureCollection", "features": features}).encode()


def mapped(*seamarks):
    return formats.read_charts(as_xml(*seamarks))


# The same scheme as `cells.SCHEME`, but as OpenStreetMap has one.
SCHEME = (
    seamark("separation_boundary", (0, 2000), (10_000, 2000)),
    seamark("separation_lane", (0, 2750), (10_000, 2750)),
    seamark("separation_zone", *ring(0, 3500, 10_000, 4500)),
    seamark("separation_lane", (10_000, 5250), (0, 5250)),
    seamark("separation_boundary", (0, 6000), (10_000, 6000)),
)
