"""The one check of what every reader found. It repairs what is certain, and warns of all that it doubts."""

import re
from typing import Any

import numpy as np

from navplot import rhumb
from navplot._core.angles import short_way
from navplot._core.arrays import Floats
from navplot._core.diagnostics import Diagnostics, record_use, spelled
from navplot._core.messages import quote
from navplot.formats._routes.builder import RouteBuilder
from navplot.formats._routes.spikes import Track, jumps, mixes_vessels, spikes, strays

DATUM = re.compile(
    r"(?i)\b(?:WGS|ED|NAD|OSGB|AGD|GDA|NZGD|SAD|PSAD|ETRS|ITRF|RT|SK|PZ|NTF)[-_ ]?(?:19|20)?[0-9]{2}\b"
    r"|\b(?:Tokyo|Potsdam|European|Bessel|Hong Kong|Indian) datum\b|\b(?:Pulkovo 1942|European 19[57][09]|DHDN)\b"
)
# These lie within a metre or two of WGS84.
_AS_WGS84 = re.compile(r"(?i)\s*(?:W(?:GS)?[-_ ]?(?:19)?84|NAD[-_ ]?83|ETRS|ITRF|GDA|NZGD[-_ ]?2000|PZ|P90|$)")
_DAY_S = 86400
# Recorders begin a new segment whenever the signal is lost for a while, which is no news below this length.
_GAP_NM = 20
_LONGEST_VOYAGE_NM = 60_000
# More than this is not run between two ticks of any clock.
_INSTANT_NM = 0.5


def _raw_keeps_it() -> str:
    """Return the remedy for a user who does not want a track repaired."""
    return f"{spelled('raw')} keeps the track as it was recorded"


def check_datum(name: str, diagnostics: Diagnostics) -> None:
    if not _AS_WGS84.match(name):
        diagnostics.warn(
            f"the positions are on the datum {quote(name.strip())}, and are used as if on WGS84, "
            "so they may be some hundred metres out; export them on WGS84"
        )


def check_decimals(lat: Floats, lon: Floats, lettered: bool, short_minutes: bool, diagnostics: Diagnostics) -> None:
    """True decimals would reach .60 two times in five, once the positions have passed through several degrees.

    With `short_minutes`, 9.7 may stand for 9°07′.
    """
    sizes = [abs(values[:: 1 + len(values) // 20_000]) for values in (lat, lon)]
    hundredths = np.round(np.concatenate(sizes) % 1 * 100, 6)
    if ((hundredths >= 60) & ((hundredths % 10 > 0) | (not short_minutes))).any():
        return
    degrees = sum(np.unique(np.floor(size[size % 1 > 0])).size for size in sizes)
    fractions = np.unique(hundredths)
    if degrees >= (5 if lettered and not (fractions % 1).any() else 10) and (fractions % 5 > 0).sum() > 2:
        diagnostics.warn(
            "no position has a fraction of .60 or more, so 20.57 may mean 20°57′, but it is read as decimal "
            f"degrees; give {spelled('angles')} minutes or {spelled('angles')} degrees"
        )


def _track(points: RouteBuilder) -> Track:
    return Track(points.column("lat"), points.column("lon"), points.column("time_s"))


def _count(points: RouteBuilder, reason: str, indices: Any, detail: str = "") -> None:
    if len(indices):
        line = int(np.nan_to_num(points.get("line", int(indices[0]))))
        place = "" if line else f"at position {indices[0] + 1}"
        points.diagnostics.count(reason, line, len(indices), detail=f"{place} {detail}".strip())


def _put_in_order(points: RouteBuilder, raw: bool) -> None:
    track = _track(points)
    timed = np.flatnonzero(~np.isnan(track.time_s))
    steps_s = np.diff(track.time_s[timed])
    late = timed[1:][steps_s < 0]
    if not late.size:
        return
    record_use("raw")
    if (steps_s <= 0).all() and not raw:
        points.diagnostics.warn("the track is stored newest first, so it was turned round")
        points.replace("starts_part", np.append(points.column("starts_part")[1:], np.nan))
        points.only(np.arange(len(points))[::-1])
        return
    # An untimed position stays behind the one that it followed.
    latest = timed[np.maximum(np.searchsorted(timed, np.arange(len(points)), "right") - 1, 0)]
    order = np.argsort(track.time_s[latest], kind="stable")
    # If the order of the times makes the track longer, it is the clock that is wrong.
    if raw or Track(*(column[order] for column in track)).steps().sum() > 1.02 * track.steps().sum():
        _count(points, "# time(s) runs|run backward, and the positions are left in the file's order", late)
    else:
        _count(points, f"# position(s) was|were out of order, and is|are sorted by time; {_raw_keeps_it()}", late)
        points.only(order)


def _drop_spikes(points: RouteBuilder, steps: Floats, raw: bool) -> bool:
    found = np.flatnonzero(wrong := spikes(_track(points), steps))
    if mixes_vessels(_track(points), steps) or (np.diff(found) > 1).sum() > max(1, len(points) / 8) or wrong.all():
        points.diagnostics.warn(
            "the track leaps to and fro, as if it mixed several vessels; a column MMSI would part them"
        )
        return False
    if not found.size:
        return False
    reason = "# position(s) lies|lie impossibly far off the track"
    record_use("raw")
    _count(points, f"{reason}, and is|are kept" if raw else f"{reason}, and is|are left out; {_raw_keeps_it()}", found)
    if not raw:
        parts = np.cumsum(points.marked("starts_part"))[~wrong]
        points.only(np.flatnonzero(~wrong))
        points.replace("starts_part", np.diff(parts, prepend=0) if parts[-1] else None)
    return not raw


def _length(points: RouteBuilder, leg: int) -> str:
    ends = (points.get(field, at) for at in (leg, leg + 1) for field in ("lat", "lon"))
    return f"({rhumb.between(*ends).distance_nm:,.1f} NM)"


def _mark_gaps(points: RouteBuilder, steps: Floats, is_track: bool) -> None:
    track = _track(points)
    parted = points.marked("starts_part")[1:]
    silence_s = np.diff(track.time_s)
    long_silence = (silence_s > _DAY_S) & (steps > 0.5)
    usual_nm = np.median(steps[~parted]) if parted.any() and not parted.all() else 0
    gap = parted & ((steps > (max(_GAP_NM, 3 * usual_nm) if is_track else 0.05)) | long_silence)
    if is_track and len(steps) > 2 and (lone := long_silence & ~gap).any():
        gap |= lone & (silence_s > 20 * np.nanmedian(silence_s)) & (steps > 3 * np.median(steps))
    jump = jumps(track, steps) if is_track else np.zeros_like(gap)
    for legs, what in (
        (np.flatnonzero(gap & ~jump), "# gap(s) between separate parts is|are bridged by a leg that no one sailed"),
        (np.flatnonzero(jump), "# leg(s) is|are faster than anything travels"),
    ):
        if legs.size:
            _count(
                points,
                f"{what}; the distance counts that, and the chart leaves it open",
                legs + 1,
                _length(points, legs[0]),
            )
    if (gap | jump).any():
        points.replace("gap", np.append(False, gap | jump))


def _is_scattered(points: RouteBuilder, steps: Floats) -> bool:
    """Whether the line through the marks is longer than any voyage, or doubles back at most of them."""
    if len(points) < 10 or np.median(steps) < 0.1:
        return False
    lat = points.column("lat")
    lon = points.column("lon")
    heading = np.degrees(np.arctan2(short_way(lon[:-1], lon[1:]) * np.cos(np.radians(lat[1:])), np.diff(lat)))
    doubles_back = (abs(short_way(heading[:-1], heading[1:])) > 120).mean() > 0.4
    # A race goes to and fro as well, but round the same few marks.
    return bool(steps.sum() > _LONGEST_VOYAGE_NM or (doubles_back and np.unique(lat + 1j * lon).size > 0.9 * len(lat)))


def make_plausible(points: RouteBuilder, *, raw: bool) -> None:
    """Its findings go into the builder's diagnostics."""
    points.is_track = is_track = points.looks_recorded()
    if len(points) < 2:
        return
    time_s = points.column("time_s")
    timed = bool(np.count_nonzero(~np.isnan(time_s)) > 1)
    if timed and (points.is_loose or is_track) and np.nanmin(time_s) == np.nanmax(time_s):
        track = _track(points)
        if track.steps().sum() > _INSTANT_NM:
            points.diagnostics.warn("every position has the same time, which is no schedule, so the times are not used")
            points.replace("time_s", None)
            timed = False
    if is_track and timed:
        _put_in_order(points, raw)
    steps = _track(points).steps()
    if is_track and _drop_spikes(points, steps, raw):
        steps = _track(points).steps()
    if is_track and not timed and len(points) > 4:
        _count(points, "# position(s) lies|lie far off the track; check it|them", strays(_track(points), steps))
    _mark_gaps(points, steps, is_track)
    if (
        points.is_loose
        and not (timed and (np.diff(points.column("time_s")) >= 0).all())
        and _is_scattered(points, steps)
    ):
        points.diagnostics.warn(
            f"these {len(points):,} positions look like loose marks, not a route; they are joined in the file's order"
        )
