"""A file of OpenStreetMap's seamarks, as one chart."""

import re
from collections.abc import Callable, Iterable, Iterator
from typing import IO

import numpy as np
import shapely

from navplot._core.diagnostics import Diagnostics, warn
from navplot._core.messages import first_few, quote
from navplot.errors import InputError
from navplot.formats._charts import osm_files
from navplot.formats._charts.osm_lanes import with_wide_lanes
from navplot.formats._charts.osm_tags import Seamark, seamark_type
from navplot.formats._io.decoding import preview
from navplot.formats._io.source import head
from navplot.formats._io.xml import root_of
from navplot.waters import Content, Feature, SeaChart, made_valid, on_the_map, shapes_of, with_directed_zones

_PBF_START = re.compile(rb"\0\0..\n\tOSMHeader", re.S)
# In degrees, about 100 m. A chart's bounds hold the reach of its outermost dangers.
_MARGIN = 0.001
_UNKNOWN_TYPE = "# seamark(s) is|are of a type that navplot does not know, and is|are not used"
_MOST_TYPES_NAMED = 5

_Reader = Callable[[IO[bytes]], Iterator[osm_files.Tagged]]


class NoSeamarksError(InputError):
    """A file could be read, but is no chart."""


def is_osm(start: bytes) -> bool:
    """Return whether a file begins as one of OpenStreetMap's own formats does."""
    return bool(_PBF_START.match(start)) or root_of(start.decode("utf-8-sig", "replace")) == "osm"


def reader_for(stream: IO[bytes]) -> _Reader | None:
    """Return the reader for a file that may be OpenStreetMap's, by its start; or None if it cannot be."""
    if _PBF_START.match(head(stream)):
        return osm_files.from_pbf
    start = preview(stream)
    if root_of(start) == "osm":
        return osm_files.from_xml
    if start.lstrip().startswith(("{", "[", "\x1e")):
        return osm_files.from_json
    return None


def _features_of(seamarks: Iterable[Seamark], diagnostics: Diagnostics) -> list[Feature]:
    """Return the features of some seamarks, and count those whose type is not known."""
    features = []
    unknown_types = []
    for seamark in seamarks:
        own = seamark.features()
        features += own
        if not own and seamark.may_matter:
            unknown_types.append(seamark.type)
    names = first_few([quote(name) for name in dict.fromkeys(unknown_types)], _MOST_TYPES_NAMED)
    diagnostics.count(_UNKNOWN_TYPE, count=len(unknown_types), detail=f"namely {names}")
    return features


def osm_chart(name: str, stream: IO[bytes], read: _Reader) -> SeaChart:
    """Return the chart of the seamarks in a file."""
    diagnostics = Diagnostics()
    tagged = osm_files.with_shapes((one for one in read(stream) if seamark_type(one.tags)), diagnostics)
    shapes = made_valid(np.array([one.shape for one in tagged], object))
    seamarks = [Seamark(shape, one.tags) for shape, one in zip(shapes, tagged, strict=True)]
    features = _features_of(seamarks, diagnostics)
    if not features:
        causes = "".join(f" ({text})" for text in diagnostics.warnings())
        raise NoSeamarksError(
            f"it holds no seamarks of OpenStreetMap's that navplot uses, such as lanes, wrecks or buoys{causes}"
        )
    for text in diagnostics.warnings():
        warn(f"{name}: {text}")
    features = with_directed_zones(with_wide_lanes(features))
    features = [feature._replace(shape=on_the_map(feature.shape), source=name) for feature in features]
    west, south, east, north = shapely.total_bounds(shapes_of(features)).tolist()
    bounds = (max(south - _MARGIN, -90), west - _MARGIN, min(north + _MARGIN, 90), east + _MARGIN)
    content = Content(features, shapely.Polygon())
    return SeaChart(name, "osm", bounds=bounds, read_content=lambda: content)
