"""What a navigator would draw for a tidal crossing, a round of sights or a fix by bearings."""

import datetime
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from navplot import rhumb
from navplot.chart._layers.sketch import HALF_CIRCLE, Pen, SketchLayer, Stroke
from navplot.chart._scene import palette
from navplot.current import Triangle
from navplot.earth import Earth, get_earth
from navplot.geodata import zone_for
from navplot.notation import format_course, format_distance, format_position, in_zone
from navplot.voyage import Bearing, Fix, Range, TidalCrossing

if TYPE_CHECKING:
    from navplot.sky import SkyFix

_RED, _BLUE, _GREEN = palette.VOYAGES[:3]
_DOTTED = (0, (1, 1.6))
# One arrow for the way through the water, two for that over the ground, and three for the stream.
WATER = Pen("water-track", "Through the water", arrows=1)
GROUND = Pen("ground-track", "Over the ground", _RED, 1.4, arrows=2)
STREAM = Pen("stream", "Stream", _BLUE, 0.9, arrows=3)
FIX = Pen("fix", "Fix", marker="o", size=11)
LINE = Pen("position-line", "Line of position", _BLUE, 1.1, arrows=1, ends=True)
ADVANCED = Pen("advanced-line", "Carried to the time of the fix", _RED, 1.1, arrows=2, ends=True)
_RHUMB = Pen("rhumb-line", "Rhumb line", palette.FAINT_INK, 0.7, palette.COMPARED)
_END, _HOUR = Pen("ends", "", marker="o"), Pen("hours", "", _RED, marker="o", size=3.5)
_DR = Pen("dr", "DR", marker=HALF_CIRCLE, size=10)
_RUN = Pen("dr-track", "", width=0.9, arrows=1)
_INTERCEPT = Pen("intercept", "Intercept", palette.FAINT_INK, 0.7, palette.COMPARED)
_SUSPECT = Pen("suspect-line", "Left out", palette.DANGER, 0.9, _DOTTED)
_ELLIPSE = Pen("ellipse", "95 % ellipse", _GREEN, 0.9)
_BEARING = Pen("bearing", "Bearing", _BLUE, 1.1, arrows=1, tip=True)
_ARC = Pen("range", "Range", _GREEN, 1.1, arrows=1, ends=True)
_MARK = Pen("mark", "Mark", marker="^")
Zone = str | datetime.tzinfo | None


def _clock(moment: datetime.datetime | datetime.time, zone: Zone) -> str:
    if isinstance(moment, datetime.time):
        moment, zone = datetime.datetime.combine(datetime.date(2000, 1, 1), moment), None
    return f"{in_zone(moment, zone, datetime.timedelta(seconds=30)):%H%M}"


def laid_off(lat: float, lon: float, course: Any, distance_nm: Any, earth: Earth) -> tuple[Any, Any]:
    """(lat, lon) at those courses and distances. A negative distance is the other way."""
    found = rhumb.destination(lat, lon, np.add(course, 180 * np.less(distance_nm, 0)), np.abs(distance_nm), earth=earth)
    return np.where(found.solved, found.end_lat, lat), np.where(found.solved, found.end_lon, lon)


def crossing_sketch(found: TidalCrossing, timezone: Zone) -> SketchLayer:
    """The streams end to end from the start, and from there the one heading to the destination."""
    lat, lon, zone = found.lat, found.lon, zone_for(timezone, found.lat[0], found.lon[0])
    strokes = [Stroke(_RHUMB, lat[[0, -1]], lon[[0, -1]]), Stroke(GROUND, lat, lon)]
    here = lat[0], lon[0]
    for set_, miles in found.tides:
        lats, lons = laid_off(*here, set_, [0, miles], found.earth)
        strokes.append(Stroke(STREAM, lats, lons))
        here = lats[1], lons[1]
    words = f"Steer {format_course(found.heading)}", format_distance(found.water_distance_nm)
    strokes.append(Stroke(WATER, [here[0], lat[-1]], [here[1], lon[-1]], *words))
    clocks = [_clock(time, zone) for time in found.times]
    for at, clock in enumerate(clocks):
        if at != len(lat) - 2 or clock != clocks[-1]:  # An arrival on the hour is marked once.
            strokes.append(Stroke(_HOUR if 0 < at < len(lat) - 1 else _END, lat[[at]], lon[[at]], clock))
    day = found.departure.date() if isinstance(found.departure, datetime.datetime) else None
    return SketchLayer(f"Course to steer: {format_course(found.heading)}", strokes, day)


def triangle_sketch(triangles: Sequence[Triangle]) -> SketchLayer:
    """The stream first, and from its end the way through the water."""
    strokes, sphere = [Stroke(_END, [0.0], [0.0])], get_earth("sphere")

    def side(pen: Pen, start: Any, course: float, speed_kn: float) -> Any:
        if not speed_kn:
            return start
        lats, lons = laid_off(start[0], start[1], course, [0, speed_kn], sphere)
        strokes.append(Stroke(pen, lats, lons, format_course(course), f"{speed_kn:.1f} kn"))
        return lats[1], lons[1]

    carried = side(STREAM, (0, 0), triangles[0].set, triangles[0].drift_kn)
    for found in triangles:
        side(WATER, carried, found.heading + found.leeway, found.speed_kn)
        side(GROUND, (0, 0), found.track, found.speed_made_good_kn)
    remarks = [f"Heading {format_course(found.heading)}, for the leeway" for found in triangles if found.leeway]
    return SketchLayer("The current triangle", strokes, None, remarks)


def sights_sketch(found: "SkyFix", timezone: Zone) -> SketchLayer:
    zone, earth, strokes = zone_for(timezone, *found.dr), found.earth, []
    here = found.dr if found.lat is None else (found.lat, found.dr[1] if found.lon is None else found.lon)
    off_nm = rhumb.between(*found.dr, *here, earth=earth).distance_nm
    runs = [rhumb.between(sight.lat, sight.lon, *found.dr, earth=earth).distance_nm for sight in found.sights]
    half_nm = max(
        5,
        off_nm * (1.05 if off_nm < 60 else 0.5),
        0.3 * max(runs),
        1.5 * min(found.ellipse.major_nm if found.ellipse else 0, 60),
    )
    in_turn = sorted([*((sight.time, sight.lat, sight.lon) for sight in found.sights), (found.time, *found.dr)])
    strokes.append(Stroke(_RUN, *np.transpose([place[1:] for place in in_turn])))
    for at, (sight, run_nm) in enumerate(zip(found.sights, runs, strict=True)):
        name, far = f"{sight.body} {_clock(sight.time, zone)}", abs(sight.residual_nm or 0) > 3 * half_nm
        # After a short run the two lines would be drawn as one.
        apart = run_nm > 0.5 * half_nm
        start = (sight.lat, sight.lon) if apart else found.dr
        if apart:
            strokes.append(Stroke(_DR, [sight.lat], [sight.lon], f"DR {_clock(sight.time, zone)}"))
        if off_nm < 60 and not far:
            strokes.append(Stroke(_INTERCEPT, *laid_off(*start, sight.zn, [0, sight.intercept_nm], earth)))
        if apart and not sight.suspect:
            strokes.append(Stroke(LINE, *found.line_of_position(at, half_nm, advanced=False), name))
        pen = _SUSPECT if sight.suspect else ADVANCED if run_nm > 0.05 else LINE
        name += f"–{_clock(found.time, zone)}" * apart
        strokes.append(Stroke(pen, *found.line_of_position(at, half_nm, advanced=True), name, loose=far))
    strokes.append(Stroke(_DR, [found.dr[0]], [found.dr[1]], f"DR {_clock(found.time, zone)}"))
    remarks = []
    if found.ellipse:
        turn = np.linspace(0, 2 * np.pi, 73)
        rim = min(found.ellipse.major_nm, 600) * np.cos(turn) + 1j * found.ellipse.minor_nm * np.sin(turn)
        bearings = found.ellipse.bearing + np.angle(rim, deg=True)
        strokes.append(Stroke(_ELLIPSE, *laid_off(*here, bearings, abs(rim), earth), loose=True))
        strokes.append(Stroke(FIX, [here[0]], [here[1]], f"Fix {_clock(found.time, zone)}"))
        remarks.append(f"Fix {format_position(*here)}")
    return SketchLayer(f"Sights of {in_zone(found.time, zone):%Y-%m-%d}", strokes, found.time.date(), remarks)


def fix_sketch(
    fixes: Sequence[Fix], bearings: Sequence[Bearing], ranges: Sequence[Range], charted: bool
) -> SketchLayer:
    """Each line from its mark, the earlier ones carried along the run, and an arc for each range."""
    found, strokes, earth = fixes[0], [], fixes[0].earth
    for seen, range_nm in zip(bearings, found.ranges_nm, strict=False):
        words = format_course(seen.bearing), f"{range_nm:.2f} NM" * (not charted and not ranges)
        strokes.append(
            Stroke(_BEARING, *laid_off(seen.lat, seen.lon, seen.bearing, [0, -1.25 * range_nm], earth), *words)
        )
        if seen.run_nm:
            lats, lons = laid_off(found.lat, found.lon, seen.run_course, [-seen.run_nm, 0], earth)
            run = format_course(seen.run_course), format_distance(seen.run_nm)
            strokes.append(
                Stroke(_RUN._replace(name="The run"), lats, lons, *(run if seen is bearings[0] else ("", "")))
            )
            moved = laid_off(seen.lat, seen.lon, seen.run_course, seen.run_nm, earth)
            strokes.append(Stroke(ADVANCED, *laid_off(*moved, seen.bearing, [-0.7 * range_nm, -1.3 * range_nm], earth)))
    for ring in ranges:
        for one in fixes:
            ways = rhumb.between(ring.lat, ring.lon, one.lat, one.lon, earth=earth).course + np.linspace(-25, 25, 26)
            strokes.append(
                Stroke(
                    _ARC,
                    *laid_off(ring.lat, ring.lon, ways, ring.distance_nm, earth),
                    format_distance(ring.distance_nm),
                )
            )
    marks = dict.fromkeys([(seen.lat, seen.lon) for seen in bearings] + [(ring.lat, ring.lon) for ring in ranges])
    strokes += [Stroke(_MARK, [lat], [lon]) for lat, lon in marks]
    strokes += [Stroke(FIX, [one.lat], [one.lon], format_position(one.lat, one.lon) * charted) for one in fixes]
    title = "Running fix" if bearings and bearings[0].run_nm else "Fix"
    return SketchLayer(title if charted else "Distance off", strokes)
