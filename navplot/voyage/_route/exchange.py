"""Routes to and from pandas' frames and other libraries' geometries."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from navplot._core.arrays import Floats, checked, latitudes
from navplot._core.diagnostics import warn
from navplot._core.frames import optional
from navplot._core.instants import to_seconds
from navplot._core.messages import choose, quote
from navplot.errors import InputError
from navplot.notation import parse_time
from navplot.voyage._route.columns import Columns

_Made = tuple[Columns, str, str, bool]
_USUAL = {
    "lat": "lat latitude",
    "lon": "lon longitude lng long",
    "time": "time timestamp datetime basedatetime timeutc eta date",
}
_SHIPS = ("mmsi", "imo", "ship", "vessel", "shipid", "vesselid", "trackid")
_SAILINGS = ("rhumb", "great-circle")


def table_of(columns: Columns) -> dict[str, Any]:
    def texts(given: Mapping[int, str]) -> Any:
        column = np.full(columns.lat.shape, "", object)
        column[list(given)] = list(given.values())
        return column

    time_s = columns.time_s if columns.dated else np.full(columns.lat.shape, np.nan)
    return {
        "name": texts(columns.names),
        "lat": columns.lat,
        "lon": columns.lon,
        "sailing": np.array(_SAILINGS, object)[columns.great_circle.astype(int)],
        "speed_kn": columns.speed_kn,
        "time": np.round(time_s * 1e6).astype("M8[us]"),
        "stay": np.round(columns.stay_s * 1e6).astype("m8[us]"),
        "note": texts(columns.notes),
    }


def _plain(name: Any) -> str:
    return "".join(filter(str.isalnum, str(name).lower()))


def _column(frame: Any, role: str, named: Any) -> Any:
    """None if there is none of the usual names."""
    if named is None:
        by_name = {_plain(name): name for name in [*frame.index.names, *frame.columns]}
        named = next((by_name[name] for name in _USUAL.get(role, role).split() if name in by_name), None)
    if named is None or named in frame.columns:
        return None if named is None else frame[named]
    if named in frame.index.names:
        return frame.index.get_level_values(named).to_series(index=frame.index)
    raise InputError(f"the frame has no column {quote(named)}; it has {', '.join(map(str, frame.columns))}")


def _seconds(times: Any) -> Floats:
    """From datetimes, numpy's, pandas' or ISO text."""
    if getattr(getattr(times, "dtype", None), "tz", None):
        times = optional("pandas").DatetimeIndex(times).tz_convert(None)
    values = np.asarray(times)
    if values.dtype.kind == "M":
        return np.where(np.isnat(values), np.nan, values.astype("M8[us]").astype(np.int64) / 1e6)
    if values.dtype.kind in "fiu":
        raise InputError("the times are plain numbers, of no known unit; convert them, as with pandas.to_datetime")
    return np.array(
        [
            to_seconds(parse_time(time) if isinstance(time, str) else time if time == time else None)
            for time in values.tolist()
        ]
    )


def _arrays(frame: Any, lat: Any, lon: Any, time: Any) -> dict[str, Floats]:
    if not hasattr(frame, "iloc") or not hasattr(frame, "columns"):
        raise InputError(f"{quote(frame)} is not a pandas DataFrame; for arrays use Route.from_arrays")
    lats, lons, times = _column(frame, "lat", lat), _column(frame, "lon", lon), _column(frame, "time", time)
    if lats is None and lons is None and hasattr(frame, "to_crs"):
        points = (frame.to_crs(4326) if frame.crs else frame).geometry
        lats, lons = points.y, points.x
    if lats is None or lons is None:
        raise InputError(f"name the columns with lat= and lon=; the frame has {', '.join(map(str, frame.columns))}")
    times = frame.index if times is None and frame.index.dtype.kind == "M" else times
    found = {"lat": latitudes(lats), "lon": checked(lons, "lon", -360, 360)}
    if (lacking := np.isnan(found["lat"] + found["lon"])).any():
        raise InputError(
            f"the row {quote(frame.index[lacking.argmax()])} has no position; drop such rows, as with dropna"
        )
    return found | ({} if times is None else {"time_s": _seconds(times)})


def from_frame(frame: Any, lat: Any, lon: Any, time: Any, name: str, is_track: bool | None) -> _Made:
    found: dict[str, Any] = _arrays(frame, lat, lon, time)
    for key, role in (("names", "name"), ("notes", "note")):
        if (texts := _column(frame, role, None)) is not None:
            found[key] = {
                at: str(text) for at, text in enumerate(texts.astype(object).where(texts.notna(), "")) if text != ""
            }
    if (speeds := _column(frame, "speedkn", None)) is not None:
        found["speed_kn"] = checked(speeds, "speed_kn", 0)
    if (stays := _column(frame, "stay", None)) is not None and stays.dtype.kind == "m":
        found["stay_s"] = stays.dt.total_seconds().fillna(0).to_numpy()
    if (sailings := _column(frame, "sailing", None)) is not None:
        kinds = {text: choose(text, _SAILINGS, "sailing") != "rhumb" for text in sailings.dropna().unique()}
        found["great_circle"] = [kinds.get(text, False) for text in sailings]
    if ships := next((key for key in frame.columns if _plain(key) in _SHIPS and frame[key].nunique() > 1), None):
        warn(f"the column {quote(ships)} names several ships, which are joined; Route.tracks_from_frame parts them")
    columns = Columns.checked(**found)
    is_track = columns.has("time_s") and not columns.names if is_track is None else is_track
    if is_track and (np.diff(columns.time_s) < 0).any():
        warn("the rows are not in the order of their times, and are sorted")
        columns = columns.take(np.argsort(columns.time_s, kind="stable"))
    return columns, name, "", is_track


def by_key(frame: Any, by: Any, lat: Any, lon: Any, time: Any) -> Iterator[tuple[Any, Columns]]:
    arrays = _arrays(frame, lat, lon, time)
    numbers, keys = _column(frame, "", by).factorize()
    if keyless := np.count_nonzero(numbers < 0):
        warn(f"rows without a {quote(by)} are left out: {keyless:,} of {len(frame):,}")
    order = np.lexsort((arrays.get("time_s", np.zeros(len(frame))), numbers))[keyless:]
    for key, rows in zip(keys.tolist(), np.split(order, np.flatnonzero(np.diff(numbers[order])) + 1), strict=False):
        yield key, Columns.checked(**{name: values[rows] for name, values in arrays.items()})


def from_geometry(geometry: Any, times: Any, name: str, is_track: bool | None) -> _Made:
    shape = getattr(geometry, "__geo_interface__", geometry)
    if isinstance(shape, Mapping) and len(shape.get("features", ())) == 1:
        shape = shape["features"][0]
    if isinstance(shape, Mapping) and shape.get("type") == "Feature":
        said, shape = shape.get("properties") or {}, shape.get("geometry")
        name, times = (
            name or str(said.get("name") or ""),
            said.get("coordTimes", said.get("times")) if times is None else times,
        )
    kind = shape.get("type") if isinstance(shape, Mapping) else None
    if kind not in ("Point", "MultiPoint", "LineString", "LinearRing", "MultiLineString", "Polygon"):
        raise InputError(f"{quote(kind or geometry)} is not one line, polygon or set of points; give one at a time")
    points = shape.get("coordinates") or ()
    parts = [[points]] if kind == "Point" else list(points) if kind in ("MultiLineString", "Polygon") else [points]
    if kind == "Polygon" and len(parts) > 1:
        warn("the polygon's holes are left out")
        parts = parts[:1]
    points = [point for part in parts for point in part]
    if any(len(point) < 2 for point in points):
        raise InputError("a point of the geometry lacks a coordinate")
    if len(parts) > 1:
        warn(f"the {len(parts)} lines are joined end to end")
    lon, lat = checked([point[0] for point in points], "lon", -360, 360), [point[1] for point in points]
    time_s = np.full(len(points), np.nan) if times is None else _seconds(times)
    if time_s.shape != (len(points),):
        raise InputError(f"there are {len(points)} points and {time_s.size} times; give one for each")
    heights = [point[2] if len(point) > 2 else np.nan for point in points]
    columns = Columns.checked(lat, lon, time_s=time_s, height_m=heights)
    return columns, name, "", times is not None if is_track is None else is_track
