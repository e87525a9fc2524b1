"""The one check of what every reader found. It repairs what is certain, and warns of all that it doubts."""

import re

import numpy as np

from navplot import rhumb
from navplot._core.arrays import Bools, Floats, Ints
from navplot._core.diagnostics import Diagnostics, record_use, spelled
from navplot._core.instants import DAY_S
from navplot._core.messages import quote
from navplot.formats._routes.builder import RouteBuilder
from navplot.formats._routes.marks import are_scattered
from navplot.formats._routes.spikes import Track, jumps, mixes_vessels, spikes, strays

DATUM = re.compile(
    r"(?i)\b(?:WGS|ED|NAD|OSGB|AGD|GDA|NZGD|SAD|PSAD|ETRS|ITRF|RT|SK|PZ|NTF)[-_ ]?(?:19|20)?[0-9]{2}\b"
    r"|\b(?:Tokyo|Potsdam|European|Bessel|Hong Kong|Indian) datum\b|\b(?:Pulkovo 1942|European 19[57][09]|DHDN)\b"
)
# These lie within a metre or two of WGS84.
_AS_WGS84 = re.compile(r"(?i)\s*(?:W(?:GS)?[-_ ]?(?:19)?84|NAD[-_ ]?83|ETRS|ITRF|GDA|NZGD[-_ ]?2000|PZ|P90|$)")
# Recorders begin a new segment whenever the signal is lost for a while, which is no news below this length.
_GAP_NM = 20
# A gap is also so many times as long as the track's usual step, and its silence so many times the usual one.
_STEPS_IN_A_GAP = 3
_SILENCES_IN_A_GAP = 20
# More than this is not run between two ticks of any clock.
_INSTANT_NM = 0.5


# The parts of a planned route should meet within this.
_ROUTE_GAP_NM = 0.05
# Sorting by time may lengthen a track by this factor, which jitter explains.
_SORTING_ALLOWANCE = 1.02
# About so many positions of a long track are looked at for signs of minutes.
_POSITIONS_SAMPLED = 20_000
# So many different degrees must have been passed through; fewer, if they have hemispheres and whole hundredths.
_DEGREES_NEEDED = 10
_DEGREES_NEEDED_IF_LETTERED = 5
# With more than one run of spikes to so many positions, it is the track that is in doubt and not the spikes.
_POSITIONS_TO_A_SPIKE = 8


def _raw_keeps_it() -> str:
    """Return the remedy for a user who does not want a track repaired."""
    return f"{spelled('raw')} keeps the track as it was recorded"


def check_datum(name: str, diagnostics: Diagnostics) -> None:
    """Warn unless a datum is as good as WGS84."""
    if not _AS_WGS84.match(name):
        diagnostics.warn(
            f"the positions are on the datum {quote(name.strip())}, and are used as if on WGS84, "
            "so they may be some hundred metres out; export them on WGS84"
        )


def check_decimals(lat: Floats, lon: Floats, lettered: bool, short_minutes: bool, diagnostics: Diagnostics) -> None:
    """Warn if positions that were read as decimal degrees look like degrees and minutes.

    True decimals would reach .60 two times in five, once the positions have passed through several degrees. Fewer
    degrees are enough if they are `lettered` with N or S. With `short_minutes`, 9.7 may stand for 9°07′.
    """
    sizes = [abs(values[:: 1 + len(values) // _POSITIONS_SAMPLED]) for values in (lat, lon)]
    hundredths = np.round(np.concatenate(sizes) % 1 * 100, decimals=6)
    cannot_be_minutes = hundredths >= 60
    if short_minutes:
        cannot_be_minutes &= hundredths % 10 > 0
    if cannot_be_minutes.any():
        return
    degrees = sum(np.unique(np.floor(size[size % 1 > 0])).size for size in sizes)
    fractions = np.unique(hundredths)
    needed_degrees = _DEGREES_NEEDED
    if lettered and not (fractions % 1).any():
        needed_degrees = _DEGREES_NEEDED_IF_LETTERED
    # Round fractions like .25 and .50 are no sign of minutes.
    if degrees >= needed_degrees and (fractions % 5 > 0).sum() > 2:
        diagnostics.warn(
            "no position has a fraction of .60 or more, so 20.57 may mean 20°57′, but it is read as decimal "
            f"degrees; give {spelled('angles')} minutes or {spelled('angles')} degrees"
        )


def _count(points: RouteBuilder, reason: str, indices: Ints, detail: str = "", *, quiet: bool = False) -> None:
    """Note a finding at some points, by the line or else the number of the first."""
    if len(indices):
        line = points.line_of(int(indices[0]))
        place = "" if line else f"at position {indices[0] + 1}"
        points.diagnostics.count(reason, line, len(indices), detail=f"{place} {detail}".strip(), quiet=quiet)


def _put_in_order(points: RouteBuilder, raw: bool) -> None:
    """Sort a track by its times, unless it is to stay `raw` or its clock is wrong."""
    track = points.track()
    timed = np.flatnonzero(~np.isnan(track.time_s))
    steps_s = np.diff(track.time_s[timed])
    late = timed[1:][steps_s < 0]
    if not late.size:
        return
    record_use("raw")
    if (steps_s <= 0).all() and not raw and not points.is_gathered:
        points.diagnostics.warn("the track is stored newest first, so it was turned round")
        points.replace("starts_part", np.append(points.column("starts_part")[1:], np.nan))
        points.only(np.arange(len(points))[::-1])
        return
    # An untimed position stays behind the one that it followed.
    latest = timed[np.maximum(np.searchsorted(timed, np.arange(len(points)), "right") - 1, 0)]
    order = np.argsort(track.time_s[latest], kind="stable")
    # If the order of the times makes the track longer, it is the clock that is wrong.
    if raw or Track(*(column[order] for column in track)).steps().sum() > _SORTING_ALLOWANCE * track.steps().sum():
        _count(points, "# time(s) runs|run backward, and the positions are left in the file's order", late)
    else:
        reason = f"# position(s) was|were out of order, and is|are sorted by time; {_raw_keeps_it()}"
        _count(points, reason, late, quiet=points.is_gathered)
        points.only(order)


def _drop_spikes(points: RouteBuilder, steps: Floats, raw: bool) -> bool:
    """Leave out the positions that are certainly wrong, unless the track is to stay `raw`. Return whether any went."""
    wrong = spikes(points.track(), steps)
    indices = np.flatnonzero(wrong)
    are_too_many = (np.diff(indices) > 1).sum() > max(1, len(points) / _POSITIONS_TO_A_SPIKE) or wrong.all()
    if mixes_vessels(points.track(), steps) or are_too_many:
        points.diagnostics.warn(
            "the track leaps to and fro, as if it mixed several vessels; a column MMSI would part them"
        )
        return False
    if not indices.size:
        return False
    record_use("raw")
    reason = "# position(s) lies|lie impossibly far off the track"
    if raw:
        _count(points, f"{reason}, and is|are kept", indices)
        return False
    _count(points, f"{reason}, and is|are left out; {_raw_keeps_it()}", indices)
    # A part that began at a spike now begins at the next sound position.
    parts = np.cumsum(points.marked("starts_part"))[~wrong]
    points.only(np.flatnonzero(~wrong))
    points.replace("starts_part", np.diff(parts, prepend=0) if parts[-1] else None)
    return True


def _count_open_legs(points: RouteBuilder, reason: str, is_open: Bools) -> None:
    """Note some legs that no one sailed, with the length of the first."""
    legs = np.flatnonzero(is_open)
    if legs.size:
        ends = (points.get(field, index) for index in (legs[0], legs[0] + 1) for field in ("lat", "lon"))
        length = f"({rhumb.between(*ends).distance_nm:,.1f} NM)"
        _count(points, f"{reason}; the distance counts that, and the chart leaves it open", legs + 1, length)


def _gaps(points: RouteBuilder, steps: Floats, is_track: bool) -> Bools:
    """Return which legs join parts that do not meet, or span an unusual silence of more than a day."""
    parted = points.marked("starts_part")[1:]
    silence_s = np.diff(points.column("time_s"))
    long_silence = (silence_s > DAY_S) & (steps > _INSTANT_NM)
    if not is_track:
        return parted & ((steps > _ROUTE_GAP_NM) | long_silence)
    least_nm = _GAP_NM
    if parted.any() and not parted.all():
        least_nm = max(least_nm, _STEPS_IN_A_GAP * np.median(steps[~parted]))
    gaps = parted & ((steps > least_nm) | long_silence)
    if len(steps) > 2 and long_silence.any():
        # A log with one position a day is often silent so long, and has no gap for that.
        is_unusual_silence = silence_s > _SILENCES_IN_A_GAP * np.nanmedian(silence_s)
        is_unusual_step = steps > _STEPS_IN_A_GAP * np.median(steps)
        gaps |= long_silence & is_unusual_silence & is_unusual_step
    return gaps


def _mark_gaps(points: RouteBuilder, steps: Floats, is_track: bool) -> None:
    """Mark and note the legs that no one sailed."""
    gaps = _gaps(points, steps, is_track)
    too_fast = jumps(points.track(), steps) if is_track else np.zeros_like(gaps)
    _count_open_legs(
        points, "# gap(s) between separate parts is|are bridged by a leg that no one sailed", gaps & ~too_fast
    )
    _count_open_legs(points, "# leg(s) is|are faster than anything travels", too_fast)
    if (gaps | too_fast).any():
        points.replace("gap", np.append(False, gaps | too_fast))


def _is_timed(points: RouteBuilder) -> bool:
    return bool(np.count_nonzero(~np.isnan(points.column("time_s"))) > 1)


def _drop_one_time_for_all(points: RouteBuilder) -> None:
    """Remove the times if positions that lie apart all have the same one, which is when the file was made."""
    time_s = points.column("time_s")
    if _is_timed(points) and np.nanmin(time_s) == np.nanmax(time_s) and points.track().steps().sum() > _INSTANT_NM:
        points.diagnostics.warn("every position has the same time, which is no schedule, so the times are not used")
        points.replace("time_s", None)


def make_plausible(points: RouteBuilder, *, raw: bool) -> None:
    """Check a route's points and repair them, unless they are to stay `raw`. The findings go into its diagnostics."""
    is_track = points.looks_recorded()
    points.is_track = is_track
    if len(points) < 2:
        return
    if is_track or points.is_loose:
        _drop_one_time_for_all(points)
    timed = _is_timed(points)
    if is_track and timed:
        _put_in_order(points, raw)

    steps = points.track().steps()
    if is_track and _drop_spikes(points, steps, raw):
        steps = points.track().steps()
    if is_track and not timed and len(points) > 4:
        _count(points, "# position(s) lies|lie far off the track; check it|them", strays(points.track(), steps))
    _mark_gaps(points, steps, is_track)

    if points.is_loose:
        times_give_an_order = timed and (np.diff(points.column("time_s")) >= 0).all()
        if not times_give_an_order and are_scattered(points.track(), steps):
            points.diagnostics.warn(
                f"these {len(points):,} positions look like loose marks, not a route; "
                "they are joined in the file's order"
            )
