"""The routes, tracks and waypoints of a Signal K server. Each is a GeoJSON feature, wrapped with its name:

{"name": "Out", "feature": {"geometry": …, "properties": {"coordinatesMeta": [{"name": "One"}, …]}}}

A file may hold one, or several under their ids.
"""

from collections.abc import Iterator

from navplot._core.diagnostics import Diagnostics
from navplot.formats._formats.geojson.reader import routes_in
from navplot.formats._io.decoding import Text
from navplot.formats._io.json_text import Json, loaded, members_of, text_of
from navplot.formats._routes.builder import RouteBuilder
from navplot.formats._routes.format import Format, of_text, starting_with


def _features(value: Json) -> Iterator[Json]:
    """Yield the feature of each resource, however it is nested, with the resource's name and description."""
    members = members_of(value)
    feature = members.get("feature")
    if isinstance(feature, dict):
        properties = feature.get("properties")
        properties = dict(properties) if isinstance(properties, dict) else {}
        properties |= {key: members[key] for key in ("name", "description") if text_of(members, key)}
        yield feature | {"properties": properties}
    else:
        for inner in value if isinstance(value, list) else members.values():
            yield from _features(inner)


def _read(text: Text, diagnostics: Diagnostics) -> list[RouteBuilder]:
    """Return the routes of a file's resources."""
    data = loaded(text)
    # GeoJSON may have a property that is called feature, too.
    is_geojson = members_of(data).keys() & {"features", "geometry"}
    return routes_in(data if is_geojson else list(_features(data)) or data, diagnostics)


RESOURCE_FORMAT = Format(
    name="signalk-route",
    title="A Signal K resource",
    has_signature=starting_with(r'(?s)[{\[](?:(?!"geometry").){0,2000}?"feature"\s*:\s*\{'),
    read=of_text(_read),
)
