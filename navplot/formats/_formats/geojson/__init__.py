"""GeoJSON (RFC 7946), and the JSON that `navplot plan` prints."""

from navplot.formats._formats.geojson.reader import routes_in
from navplot.formats._formats.geojson.writer import write
from navplot.formats._io.json_text import loaded
from navplot.formats._routes.format import OF_A_MAP, Format, Writer, of_text, starting_with

FORMAT = Format(
    name="geojson",
    title="GeoJSON",
    listed_as="GeoJSON",
    # An object, or a list of lists or objects.
    has_signature=starting_with(r"\{|\[\s*[][{]"),
    read=of_text(lambda text, diagnostics: routes_in(loaded(text), diagnostics)),
    writers=(
        Writer("geojson", "GeoJSON", "geojson", OF_A_MAP, lambda job: write(job.route, job.stream), aliases=("json",)),
    ),
)
