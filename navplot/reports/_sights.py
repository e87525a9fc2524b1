"""A round of sights: the fix, each sight's line, and the sight form."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from navplot import rhumb
from navplot._core.angles import wrap_course
from navplot.notation import format_arc, format_course, format_distance, format_latitude, format_position
from navplot.reports._report import Report
from navplot.reports._text import Zone, aligned, iso, labelled, to_the_second

if TYPE_CHECKING:
    from navplot.sky import Reduction, SkyFix

_SIGHTS_ACROSS = 4


def _toward(miles: float | None) -> str:
    return "" if miles is None else f"{abs(miles):.1f} {'away' if miles < 0 else 'toward':6}"


def _name(sight: "Reduction") -> str:
    return sight.body + {"lower": " LL", "upper": " UL"}.get(sight.limb or "", "")


def _row(sight: "Reduction", timezone: Zone) -> dict[str, Any]:
    steps = {
        name if name in ("ha", "ho") else f"{name}_min": size for name, size in sight.corrections._asdict().items()
    }
    own = {name: value for name, value in vars(sight).items() if name != "corrections"}
    return own | steps | {"time": iso(sight.time, timezone), "lha": float(wrap_course(sight.gha + sight.lon))}


def _form(sight: "Reduction") -> dict[str, str]:
    steps = sight.corrections
    return {
        "UT": to_the_second(sight.time, None)[:-1],
        "Hs": format_arc(sight.hs),
        "Index correction": f"{steps.instrument:+z.1f}′",
        "Dip": f"{steps.dip:+z.1f}′",
        "Ha, halved" if abs(steps.ha - sight.hs) > 3 else "Ha": format_arc(steps.ha),
        "Refraction": f"{steps.refraction:+z.1f}′",
        "Semidiameter": f"{steps.semidiameter:+.1f}′" * bool(steps.semidiameter),
        "Parallax": f"{steps.parallax:+.1f}′" * (steps.parallax >= 0.05),
        "Ho": format_arc(sight.ho),
        "GHA": format_arc(sight.gha, width=3),
        "DR longitude": format_position(sight.lat, sight.lon).split()[1],
        "LHA": format_arc((sight.gha + sight.lon) % 360, width=3),
        "Declination": format_latitude(sight.dec),
        "DR latitude": format_latitude(sight.lat),
        "Hc": format_arc(sight.hc),
        "Zn": format_course(sight.zn),
        "Intercept": _toward(sight.intercept_nm).strip(),
    }


def _forms(found: "SkyFix") -> Iterator[str]:
    for first in range(0, len(found.sights), _SIGHTS_ACROSS):
        sights = found.sights[first : first + _SIGHTS_ACROSS]
        columns = [_form(sight).values() for sight in sights]
        rows = (row for row in zip(_form(sights[0]), *columns, strict=True) if any(row[1:]))
        yield from ("", *aligned(("", *map(_name, sights)), rows, ("",)))


def _answer(found: "SkyFix", timezone: Zone) -> Iterator[tuple[str, str]]:
    first = found.sights[0]
    if found.lat is None:
        ways = " and ".join(format_course(way) for way in sorted((first.zn + turn) % 360 for turn in (90, 270)))
        yield "Line of position", f"runs {ways}, {_toward(first.intercept_nm).strip()} from the DR"
    elif found.lon is None:
        yield "Latitude", format_latitude(found.lat)
    else:
        yield "Fix", format_position(found.lat, found.lon)
    yield "Time", to_the_second(found.time, timezone)
    yield "DR", format_position(*found.dr)
    if found.ellipse and found.lat is not None:
        line, (major, minor, bearing) = rhumb.between(*found.dr, found.lat, found.lon, earth=found.earth), found.ellipse
        yield "From the DR", f"{format_course(line.course)}, {format_distance(line.distance_nm)}"
        yield "95 % ellipse", f"±{major:.1f} NM along {format_course(bearing, decimals=0)}, ±{minor:.1f} NM across"
        yield "Best cut", f"{found.cut:.0f}°"
    for name, place in (("With every sight", found.with_all), ("Other crossing", found.other)):
        yield name, format_position(*place) if place else ""


def sights_report(found: "SkyFix", *, timezone: Zone = None, explain: bool = False) -> Report:
    """The fix, latitude or line, and a row for each sight. `explain` adds the sight forms to the text."""
    rows = [_row(sight, timezone) for sight in found.sights]
    result = {name: getattr(found, name) for name in ("kind", "lat", "lon", "earth", "cut")}
    result |= {"time": iso(found.time, timezone), "ellipse": found.ellipse and found.ellipse._asdict()}
    for name in ("dr", "other", "with_all"):
        result[name] = (place := getattr(found, name)) and {"lat": place[0], "lon": place[1]}
    result |= {"sights": rows} | ({"working": "\n".join(_forms(found)).strip("\n")} if explain else {})
    table = [
        (
            str(number),
            _name(sight),
            to_the_second(sight.time, timezone)[11:19],
            format_arc(sight.ho),
            format_arc(sight.hc),
            format_course(sight.zn),
            _toward(sight.intercept_nm),
            "" if sight.residual_nm is None else f"{sight.residual_nm:+z.1f}",
            "left out" * sight.suspect,
        )
        for number, sight in enumerate(found.sights, 1)
    ]
    header = ("No", "Body", "Time", "Ho", "Hc", "Zn", "Intercept NM", "Residual", "")
    lines = [*labelled(_answer(found, timezone)), "", *aligned(header, table, ("Body", ""))]
    lines += ["", f"Earth {found.earth}."]
    fix = {"fix_lat": found.lat, "fix_lon": found.lon, "fix_time": result["time"]}
    return Report(
        lambda: result, lambda: (row | fix for row in rows), lambda: [*lines, *(_forms(found) if explain else ())]
    )
