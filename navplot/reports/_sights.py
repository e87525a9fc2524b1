"""A round of sights: the fix, each sight's line, and the sight form."""

from collections.abc import Sequence

from navplot import rhumb
from navplot._core.angles import wrap_course
from navplot.notation import (
    Zone,
    format_arc,
    format_course,
    format_distance,
    format_latitude,
    format_longitude,
    format_position,
)
from navplot.reports._report import Record, Report, report_of
from navplot.reports._text import aligned, iso, labelled, to_the_second
from navplot.sky import Reduction, SkyFix

_HEADER = ("No", "Body", "Time", "Ho", "Hc", "Zn", "Intercept NM", "Residual", "")
_LIMB_MARKS = {"lower": " LL", "upper": " UL"}
# So many forms side by side fit a terminal of 100 columns.
_FORMS_ACROSS = 4
# Index correction and dip never come to so many degrees, so a greater change is an artificial horizon's halving.
_HALVED_BEYOND = 3
# A correction below this many minutes is shown as 0.0′.
_LEAST_MINUTES = 0.05


def _intercept_text(toward_nm: float) -> str:
    direction = "away" if toward_nm < 0 else "toward"
    return f"{abs(toward_nm):.1f} {direction}"


def _body_text(sight: Reduction) -> str:
    return sight.body + _LIMB_MARKS.get(sight.limb or "", "")


def _sight_record(sight: Reduction, timezone: Zone) -> Record:
    record = {name: value for name, value in vars(sight).items() if name != "corrections"}
    for name, size in sight.corrections._asdict().items():
        is_an_altitude = name in ("ha", "ho")  # Those are degrees, and the corrections between them minutes.
        record[name if is_an_altitude else f"{name}_min"] = size
    record["time"] = iso(sight.time, timezone)
    record["lha"] = float(wrap_course(sight.gha + sight.lon))
    return record


def _sight_cells(number: int, sight: Reduction, timezone: Zone) -> tuple[str, ...]:
    """Return a sight's row: its number, body, time, Ho, Hc, Zn, intercept and residual, and whether it is left out."""
    _date, _, clock = to_the_second(sight.time, timezone).partition(" ")
    return (
        str(number),
        _body_text(sight),
        clock[: len("hh:mm:ss")],
        format_arc(sight.ho),
        format_arc(sight.hc),
        format_course(sight.zn),
        # Padded, so that the numbers stand under one another.
        _intercept_text(sight.intercept_nm).replace("away", "away  "),
        "" if sight.residual_nm is None else f"{sight.residual_nm:+z.1f}",
        "left out" if sight.suspect else "",
    )


def _form(sight: Reduction) -> dict[str, str]:
    """Return each step of a sight's reduction, by its name on a sight form."""
    steps = sight.corrections
    apparent = "Ha, halved" if abs(steps.ha - sight.hs) > _HALVED_BEYOND else "Ha"
    return {
        "UT": to_the_second(sight.time, None).removesuffix("Z"),
        "Hs": format_arc(sight.hs),
        "Index correction": f"{steps.instrument:+z.1f}′",
        "Dip": f"{steps.dip:+z.1f}′",
        apparent: format_arc(steps.ha),
        "Refraction": f"{steps.refraction:+z.1f}′",
        "Semidiameter": f"{steps.semidiameter:+.1f}′" if steps.semidiameter else "",
        "Parallax": f"{steps.parallax:+.1f}′" if steps.parallax >= _LEAST_MINUTES else "",
        "Ho": format_arc(sight.ho),
        "GHA": format_arc(sight.gha, width=3),
        "DR longitude": format_longitude(sight.lon),
        "LHA": format_arc((sight.gha + sight.lon) % 360, width=3),
        "Declination": format_latitude(sight.dec),
        "DR latitude": format_latitude(sight.lat),
        "Hc": format_arc(sight.hc),
        "Zn": format_course(sight.zn),
        "Intercept": _intercept_text(sight.intercept_nm),
    }


def _forms_lines(sights: Sequence[Reduction]) -> list[str]:
    """Return the sight forms, a few side by side. A step that none of those needs is left out."""
    lines: list[str] = []
    for first in range(0, len(sights), _FORMS_ACROSS):
        group = sights[first : first + _FORMS_ACROSS]
        columns = [_form(sight).values() for sight in group]
        rows = [(step, *cells) for step, *cells in zip(_form(group[0]), *columns, strict=True) if any(cells)]
        if lines:
            lines.append("")
        lines += aligned(("", *map(_body_text, group)), rows, left=("",))
    return lines


def _outcome_pair(fix: SkyFix) -> tuple[str, str]:
    """Return what the sights give: a line, a latitude or a fix."""
    if fix.lat is None:
        sight = fix.sights[0]
        one_way, other_way = sorted(((sight.zn + 90) % 360, (sight.zn + 270) % 360))
        runs = f"runs {format_course(one_way)} and {format_course(other_way)}"
        return "Line of position", f"{runs}, {_intercept_text(sight.intercept_nm)} from the DR"
    if fix.lon is None:
        return "Latitude", format_latitude(fix.lat)
    return "Fix", format_position(fix.lat, fix.lon)


def _summary_pairs(fix: SkyFix, timezone: Zone) -> list[tuple[str, str]]:
    """Return the names and values that stand under the sights: the outcome, and how good it is."""
    pairs = [_outcome_pair(fix), ("Time", to_the_second(fix.time, timezone)), ("DR", format_position(*fix.dr))]
    if fix.ellipse and fix.lat is not None:
        line = rhumb.between(*fix.dr, fix.lat, fix.lon, earth=fix.earth)
        major_nm, minor_nm, bearing = fix.ellipse
        pairs += [
            ("From the DR", f"{format_course(line.course)}, {format_distance(line.distance_nm)}"),
            (
                "95 % ellipse",
                f"±{major_nm:.1f} NM along {format_course(bearing, decimals=0)}, ±{minor_nm:.1f} NM across",
            ),
            ("Best cut", f"{fix.cut:.0f}°"),
        ]
    if fix.with_all:
        pairs.append(("With every sight", format_position(*fix.with_all)))
    if fix.other:
        pairs.append(("Other crossing", format_position(*fix.other)))
    return pairs


def _position_record(position: tuple[float, float] | None) -> Record | None:
    if position is None:
        return None
    return {"lat": position[0], "lon": position[1]}


def sights_report(found: SkyFix, *, timezone: Zone = None, explain: bool = False) -> Report:
    """Return the fix, latitude or line that was `found`, and a row for each sight, with times in a `timezone`.

    `explain` adds the sight forms.
    """
    sights = [_sight_record(sight, timezone) for sight in found.sights]
    result = {
        "kind": found.kind,
        "lat": found.lat,
        "lon": found.lon,
        "earth": found.earth,
        "cut": found.cut,
        "time": iso(found.time, timezone),
        "ellipse": found.ellipse and found.ellipse._asdict(),
        "dr": _position_record(found.dr),
        "other": _position_record(found.other),
        "with_all": _position_record(found.with_all),
        "sights": sights,
    }
    rows = [{**sight, "fix_lat": found.lat, "fix_lon": found.lon, "fix_time": result["time"]} for sight in sights]
    table = [_sight_cells(number, sight, timezone) for number, sight in enumerate(found.sights, 1)]
    lines = [
        *labelled(_summary_pairs(found, timezone)),
        "",
        *aligned(_HEADER, table, left=("Body", "")),
        "",
        f"Earth {found.earth}.",
    ]
    if explain:
        forms = _forms_lines(found.sights)
        result["working"] = "\n".join(forms)
        lines += ["", *forms]
    return report_of(result, rows, lines)
