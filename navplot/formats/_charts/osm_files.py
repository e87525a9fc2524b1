"""The tagged shapes in a file of OpenStreetMap's: XML, PBF, GeoJSON, or Overpass's JSON.

GDAL reads PBF. It is not given the XML, since it silently drops every way that stands before its nodes, as Overpass's
usual answer has them.
"""

import re
import zlib
from collections.abc import Iterable, Iterator, Mapping
from typing import IO, Any, NamedTuple

import numpy as np
import shapely

from navplot._core.diagnostics import Diagnostics
from navplot._core.text import printable
from navplot.errors import InputError
from navplot.formats._charts import gdal
from navplot.formats._io import xml
from navplot.formats._io.decoding import decoded
from navplot.formats._io.json_text import loaded, members_of

# GDAL puts the tags that have no column of their own into one text, like "a"=>"b","c"=>"d".
_OTHER_TAG = re.compile(r'"((?:[^"\\]|\\.)*)"=>"((?:[^"\\]|\\.)*)"')
_PBF_LAYERS = ("points", "lines", "multipolygons")
# Only what has one of these in its tags may be a seamark.
_PBF_WORDS = ("seamark:", "reef", "shoal", "wreck", "wind")
_PBF_DAMAGED = "the PBF file is damaged or cut off, or of a kind that GDAL cannot read; download it again"
# A PBF file's first block, if it is packed: its full size, the field that tells how it is packed, and that one's size.
_PACKED_BLOCK = re.compile(rb"\x10[\x80-\xff]*[\0-\x7f](?P<packing>.)[\x80-\xff]*[\0-\x7f]", re.S)
_ZLIB_FIELD = b"\x1a"
_PBF_HEADER_BYTES = 1024
_NO_SHAPE = (
    "# seamark(s) has|have no position that can be read, and is|are not used; export the file with all its nodes"
)
_NOT_A_SHAPE = (AttributeError, IndexError, KeyError, TypeError, ValueError, shapely.errors.ShapelyError)

# A node, a way or a relation, as Overpass writes it in JSON.
_Element = Mapping[str, Any]


class Tagged(NamedTuple):
    """A `shape`, which is None if the file lacks some of it, and its `tags`."""

    shape: shapely.Geometry | None
    tags: dict[str, str]


def _tags_of(properties: Mapping[str, Any]) -> dict[str, str]:
    """Return the tags among some properties, whether they stand alone, in `tags`, or in GDAL's `other_tags`."""
    tags = {}
    for key, value in properties.items():
        if isinstance(value, dict) and key in ("tags", "other_tags"):
            tags.update(_tags_of(value))
        elif isinstance(value, str) and key in ("other_tags", "all_tags"):
            tags.update(_tags_of({name: re.sub(r"\\(.)", r"\1", text) for name, text in _OTHER_TAG.findall(value)}))
        elif isinstance(value, str | int | float) and value != "":
            # ogr2ogr writes a tag that has a column of its own with underscores.
            tags[re.sub("^seamark_", "seamark:", key)] = printable(str(value)).strip()
    return tags


class _Shapes:
    """Makes the shapes of the elements of one file, in whatever order they stand."""

    def __init__(self, elements: Iterable[_Element]) -> None:
        self._by_id = {(one.get("type"), str(one.get("id"))): one for one in elements}

    def _line(self, way: _Element) -> shapely.LineString:
        nodes = way.get("geometry") or [self._by_id["node", str(number)] for number in way["nodes"]]
        return shapely.LineString([(float(node["lon"]), float(node["lat"])) for node in nodes])

    def _area(self, relation: _Element) -> shapely.Geometry:
        ways = [member for member in relation["members"] if member["type"] == "way"]
        lines = [self._line(way if way.get("geometry") else self._by_id["way", str(way["ref"])]) for way in ways]
        return shapely.build_area(shapely.union_all(lines))

    def of(self, element: _Element) -> shapely.Geometry | None:
        try:
            if element["type"] == "node":
                return shapely.Point(float(element["lon"]), float(element["lat"]))
            return self._line(element) if element["type"] == "way" else self._area(element)
        except _NOT_A_SHAPE:
            return None


def _from_elements(elements: list[_Element]) -> Iterator[Tagged]:
    shapes = _Shapes(elements)
    for element in elements:
        tags = _tags_of(members_of(element.get("tags")))
        is_only_a_grouping = element.get("type") == "relation" and tags.get("type") != "multipolygon"
        if tags and not is_only_a_grouping:
            yield Tagged(shapes.of(element), tags)


def _element_of(node: xml.Node) -> _Element:
    """Return an element of the XML as it would stand in JSON."""
    points = [child.attributes for child in node.children if child.tag == "nd"]
    element: dict[str, Any] = {**node.attributes, "type": node.attributes.get("type", node.tag)}
    if node.children:
        element["tags"] = {child.get("k"): child.get("v") for child in node.children if child.tag == "tag"}
        element["nodes"] = [point.get("ref") for point in points]
        element["geometry"] = points if all("lat" in point for point in points) else None
        element["members"] = [_element_of(child) for child in node.children if child.tag == "member"]
    return element


def from_xml(stream: IO[bytes]) -> Iterator[Tagged]:
    """Yield what an .osm file holds, apart from what an editor has marked as deleted."""
    with decoded(stream, None) as text:
        nodes = xml.walk(text, ("node", "way", "relation"))
        elements = [_element_of(node) for node in nodes]
    return _from_elements([one for one in elements if one.get("action") != "delete" and one.get("visible") != "false"])


def _geojson_shape(geometry: object) -> shapely.Geometry | None:
    try:
        return shapely.force_2d(shapely.geometry.shape(geometry))
    except _NOT_A_SHAPE:
        return None


def from_json(stream: IO[bytes]) -> Iterator[Tagged]:
    """Yield what a file of GeoJSON holds, or one of Overpass's JSON."""
    with decoded(stream, None) as text:
        whole = loaded(text)
    members = members_of(whole)
    items = members.get("elements", members.get("features", whole))
    objects = [members_of(item) for item in (items if isinstance(items, list) else [items])]
    if "elements" in members:
        return _from_elements(list(objects))
    return (Tagged(_geojson_shape(one.get("geometry")), _tags_of(members_of(one.get("properties")))) for one in objects)


def _refuse_unusual_pbf(data: bytes) -> None:
    """Raise an error for the kinds of PBF of which GDAL reads nothing, or no ways, and does not say so."""
    remedy = "give a plain extract, or one that is converted to .osm"
    header = data[4 + int.from_bytes(data[:4]) :][:_PBF_HEADER_BYTES]
    packed = _PACKED_BLOCK.match(header)
    if packed and packed["packing"] != _ZLIB_FIELD:
        raise InputError(f"the PBF file is packed by another method than zlib; {remedy}")
    if packed:
        try:
            header = zlib.decompressobj().decompress(header[packed.end() :])
        except zlib.error:
            raise InputError(_PBF_DAMAGED) from None
    if b"LocationsOnWays" in header:
        raise InputError(f"the PBF file has its positions on its ways, and not on their nodes; {remedy}")


def from_pbf(stream: IO[bytes]) -> Iterator[Tagged]:
    """Yield what a .pbf file holds."""
    data = stream.read()
    _refuse_unusual_pbf(data)
    with gdal.dataset_of({"map.osm.pbf": data}, _PBF_DAMAGED, USE_CUSTOM_INDEXING="NO") as dataset:
        for layer in _PBF_LAYERS:
            wanted = " OR ".join(f"other_tags LIKE '%{word}%'" for word in _PBF_WORDS)
            if layer == "multipolygons":
                wanted += ' OR "natural" IS NOT NULL OR historic IS NOT NULL'
            for shape, values in dataset.rows(sql=f"SELECT * FROM {layer} WHERE {wanted}"):
                yield Tagged(shape, _tags_of(values))


def with_shapes(seamarks: Iterable[Tagged], diagnostics: Diagnostics) -> list[Tagged]:
    """Return those seamarks whose shape is known, and count the others. Positions must be in degrees."""
    whole = []
    for seamark in seamarks:
        if seamark.shape is None or seamark.shape.is_empty:
            diagnostics.count(_NO_SHAPE)
        else:
            whole.append(seamark)
    lon, lat = shapely.get_coordinates(np.array([seamark.shape for seamark in whole], object)).T
    if not ((abs(lat) <= 90) & (abs(lon) <= 180)).all():
        raise InputError("its positions are not longitudes and latitudes; export it in WGS84 (EPSG:4326)")
    return whole
