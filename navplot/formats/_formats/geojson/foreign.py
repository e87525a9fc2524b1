"""Which members of a GeoJSON feature navplot reads, and which it only keeps."""

from navplot.formats._io.json_text import Json, members_of, text_of

# The properties that may hold a name, a note and a time, of which the first that is filled is used.
NAMES = ("name", "title")
NOTES = ("description", "desc", "note")
TIMES = ("time", "timestamp", "datetime", "eta")
# The members that GeoJSON itself defines. Any other is foreign, and is kept.
STRUCTURE = ("type", "features", "geometry", "geometries", "coordinates", "properties", "crs", "bbox")


def foreign_part(feature: dict[str, Json], *used: tuple[str, ...]) -> dict[str, Json]:
    """Return what navplot does not read of a feature. It reads its own properties, and the first of each `used` set."""
    foreign = {key: value for key, value in feature.items() if key.strip().lower() not in STRUCTURE}
    properties: Json = next((value for key, value in feature.items() if key.strip().lower() == "properties"), {})
    if not isinstance(properties, dict):
        properties = {}
    members = members_of(properties)
    taken = {next((key for key in keys if text_of(members, key)), "") for keys in used} | {"coordtimes"}
    foreign["properties"] = {
        key: value
        for key, value in properties.items()
        if key.strip().lower() not in taken and not key.startswith("navplot_")
    }
    return foreign


def unknown_names(foreign: dict[str, Json]) -> list[str]:
    """Return the names of the filled members and properties in what `foreign_part` gave."""
    everything = {**foreign, "properties": None, **foreign["properties"]}
    return [key for key, value in everything.items() if value is not None]
