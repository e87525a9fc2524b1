"""Routes to and from pandas' frames and other libraries' geometries."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from navplot._core.arrays import Floats, Times, checked, latitudes
from navplot._core.diagnostics import warn
from navplot._core.frames import Frame, TableColumns, optional
from navplot._core.instants import to_seconds
from navplot._core.messages import quote
from navplot.errors import InputError
from navplot.notation import parse_time
from navplot.voyage._route.columns import SAILINGS, Columns, is_great_circle

# Column names, in lower case and without punctuation.
_LAT_NAMES = ("lat", "latitude")
_LON_NAMES = ("lon", "longitude", "lng", "long")
_TIME_NAMES = ("time", "timestamp", "datetime", "basedatetime", "timeutc", "eta", "date")
_SHIP_NAMES = ("mmsi", "imo", "ship", "vessel", "shipid", "vesselid", "trackid")
_GEOMETRIES = ("Point", "MultiPoint", "LineString", "LinearRing", "MultiLineString", "Polygon")
_MICROSECONDS = 1e6


class ColumnNames(NamedTuple):
    """The columns of a frame that the caller has named. None is found by its usual names."""

    lat: Hashable
    lon: Hashable
    time: Hashable


class Line(NamedTuple):
    """What a geometry holds."""

    columns: Columns
    name: str
    has_times: bool


def table_of(columns: Columns) -> TableColumns:
    """Return a route's waypoints as the columns of a frame."""

    def texts(by_index: Mapping[int, str]) -> np.ndarray:
        column = np.full(columns.lat.shape, "", object)
        column[list(by_index)] = list(by_index.values())
        return column

    time_s = columns.time_s
    if not columns.dated:
        time_s = np.full(columns.lat.shape, np.nan)
    return {
        "name": texts(columns.names),
        "lat": columns.lat,
        "lon": columns.lon,
        "sailing": np.array(SAILINGS, object)[columns.great_circle.astype(int)],
        "speed_kn": columns.speed_kn,
        "time": np.round(time_s * _MICROSECONDS).astype("M8[us]"),
        "stay": np.round(columns.stay_s * _MICROSECONDS).astype("m8[us]"),
        "note": texts(columns.notes),
    }


def _plain(name: Hashable) -> str:
    return "".join(filter(str.isalnum, str(name).lower()))


def _listed(frame: Frame) -> str:
    return ", ".join(map(str, frame.columns))


def _column(frame: Frame, usual_names: Sequence[str], named: Hashable = None) -> Frame | None:
    """Return the column or index level that is `named`, or else the first of the usual names, or else None."""
    if named is None:
        by_plain_name = {_plain(name): name for name in [*frame.index.names, *frame.columns]}
        named = next((by_plain_name[name] for name in usual_names if name in by_plain_name), None)
    if named is None:
        return None
    if named in frame.columns:
        return frame[named]
    if named in frame.index.names:
        return frame.index.get_level_values(named).to_series(index=frame.index)
    raise InputError(f"the frame has no column {quote(named)}; it has {_listed(frame)}")


def _seconds(times: Times) -> Floats:
    """Return seconds since 1970 from times of Python, numpy or pandas, or from ISO text."""
    if getattr(getattr(times, "dtype", None), "tz", None):
        times = optional("pandas").DatetimeIndex(times).tz_convert(None)
    values = np.asarray(times)
    if values.dtype.kind == "M":
        return np.where(np.isnat(values), np.nan, values.astype("M8[us]").astype(np.int64) / _MICROSECONDS)
    if values.dtype.kind in "fiu":
        raise InputError("the times are plain numbers, of no known unit; convert them, as with pandas.to_datetime")
    seconds = []
    for time in values.tolist():
        if isinstance(time, str):
            time = parse_time(time)
        elif time != time:  # NaN or NaT.
            time = None
        seconds.append(to_seconds(time))
    return np.array(seconds)


def _positions_and_times(frame: Frame, names: ColumnNames) -> dict[str, Floats]:
    """Return a frame's `lat` and `lon`, and its `time_s` if it has times."""
    if not hasattr(frame, "iloc") or not hasattr(frame, "columns"):
        raise InputError(f"{quote(frame)} is not a pandas DataFrame; for arrays use Route.from_arrays")
    lats = _column(frame, _LAT_NAMES, names.lat)
    lons = _column(frame, _LON_NAMES, names.lon)
    times = _column(frame, _TIME_NAMES, names.time)
    if lats is None and lons is None and hasattr(frame, "to_crs"):
        if frame.crs:
            frame = frame.to_crs("EPSG:4326")
        lats = frame.geometry.y
        lons = frame.geometry.x
    if lats is None or lons is None:
        raise InputError(f"name the columns with lat= and lon=; the frame has {_listed(frame)}")
    if times is None and frame.index.dtype.kind == "M":
        times = frame.index

    arrays = {"lat": latitudes(lats), "lon": checked(lons, "lon", -360, 360)}
    lacking = np.isnan(arrays["lat"] + arrays["lon"])
    if lacking.any():
        row = frame.index[lacking.argmax()]
        raise InputError(f"the row {quote(row)} has no position; drop such rows, as with dropna")
    if times is not None:
        arrays["time_s"] = _seconds(times)
    return arrays


def _other_fields(frame: Frame) -> dict[str, Any]:
    """Return the fields of `Columns` for the other columns that `table_of` writes, where a frame has them."""
    fields: dict[str, Any] = {}
    for field, name in (("names", "name"), ("notes", "note")):
        texts = _column(frame, [name])
        if texts is not None:
            filled = texts.astype(object).where(texts.notna(), "")
            fields[field] = {row: str(text) for row, text in enumerate(filled) if text != ""}
    speeds = _column(frame, ["speedkn"])
    if speeds is not None:
        fields["speed_kn"] = checked(speeds, "speed_kn", 0)
    stays = _column(frame, ["stay"])
    if stays is not None and stays.dtype.kind == "m":
        fields["stay_s"] = stays.dt.total_seconds().fillna(0).to_numpy()
    sailings = _column(frame, ["sailing"])
    if sailings is not None:
        meanings = {text: is_great_circle(text) for text in sailings.dropna().unique()}
        fields["great_circle"] = [meanings.get(text, False) for text in sailings]
    return fields


def _warn_of_several_ships(frame: Frame) -> None:
    for name in frame.columns:
        if _plain(name) in _SHIP_NAMES and frame[name].nunique() > 1:
            warn(f"the column {quote(name)} names several ships, which are joined; Route.tracks_from_frame parts them")
            return


def from_frame(frame: Frame, names: ColumnNames, is_track: bool | None) -> tuple[Columns, bool]:
    """Return a frame's waypoints, and whether they are a track. A track is sorted by time."""
    fields = _positions_and_times(frame, names) | _other_fields(frame)
    _warn_of_several_ships(frame)
    columns = Columns.checked(**fields)
    if is_track is None:
        is_track = columns.has("time_s") and not columns.names
    if is_track and (np.diff(columns.time_s) < 0).any():
        warn("the rows are not in the order of their times, and are sorted")
        columns = columns.take(np.argsort(columns.time_s, kind="stable"))
    return columns, is_track


def by_key(frame: Frame, by: Hashable, names: ColumnNames) -> Iterator[tuple[Hashable, Columns]]:
    """Yield each value of the column `by`, with its rows in the order of their times."""
    arrays = _positions_and_times(frame, names)
    key_column = _column(frame, [], by)
    if key_column is None:
        raise InputError(f"name the column that tells the ships apart; the frame has {_listed(frame)}")
    # Rows without a key get the number −1, and so sort first.
    numbers, keys = key_column.factorize()
    keyless = np.count_nonzero(numbers < 0)
    if keyless:
        warn(f"rows without a {quote(by)} are left out: {keyless:,} of {len(frame):,}")
    time_s = arrays.get("time_s", np.zeros(len(frame)))
    order = np.lexsort((time_s, numbers))[keyless:]
    groups = np.split(order, np.flatnonzero(np.diff(numbers[order])) + 1)
    for key, rows in zip(keys.tolist(), groups, strict=False):
        yield key, Columns.checked(**{name: values[rows] for name, values in arrays.items()})


def _points_of(shape: Mapping[str, Any]) -> list[Sequence[float]]:
    """Return the points of a GeoJSON geometry as one line, each with its longitude first."""
    coordinates = shape.get("coordinates") or ()
    if shape["type"] == "Point":
        parts = [[coordinates]]
    elif shape["type"] in ("MultiLineString", "Polygon"):
        parts = list(coordinates)
    else:
        parts = [list(coordinates)]
    if shape["type"] == "Polygon" and len(parts) > 1:
        warn("the polygon's holes are left out")
        parts = parts[:1]
    points = [point for part in parts for point in part]
    if any(len(point) < 2 for point in points):
        raise InputError("a point of the geometry lacks a coordinate")
    if len(parts) > 1:
        warn(f"the {len(parts)} lines are joined end to end")
    return points


def from_geometry(geometry: object, times: Times | None) -> Line:
    """Return the line in a geometry or a feature. `times` take the place of a feature's own."""
    shape: Any = getattr(geometry, "__geo_interface__", geometry)
    name = ""
    if isinstance(shape, Mapping) and len(shape.get("features", ())) == 1:
        shape = shape["features"][0]
    if isinstance(shape, Mapping) and shape.get("type") == "Feature":
        properties = shape.get("properties") or {}
        name = str(properties.get("name") or "")
        if times is None:
            times = properties.get("coordTimes", properties.get("times"))
        shape = shape.get("geometry")
    kind = shape.get("type") if isinstance(shape, Mapping) else None
    if kind not in _GEOMETRIES:
        raise InputError(f"{quote(kind or geometry)} is not one line, polygon or set of points; give one at a time")

    points = _points_of(shape)
    lon = checked([point[0] for point in points], "lon", -360, 360)
    lat = [point[1] for point in points]
    heights = [point[2] if len(point) > 2 else np.nan for point in points]
    time_s = np.full(len(points), np.nan)
    if times is not None:
        time_s = _seconds(times)
    if time_s.shape != (len(points),):
        raise InputError(f"there are {len(points)} points and {time_s.size} times; give one for each")
    return Line(Columns.checked(lat, lon, time_s=time_s, height_m=heights), name, times is not None)
