"""A fix by bearings and ranges, or a distance off, with the mark abeam."""

from navplot.notation import format_course, format_distance, format_position
from navplot.reports._fix_working import fix_working
from navplot.reports._report import Record, Report, report_of
from navplot.reports._text import ROUNDS_TO_NOTHING, aligned, labelled
from navplot.voyage import Fix, MarkFix


def _abeam_text(result: MarkFix) -> str:
    """Return how the mark is passed, like `2.00 NM to port, in 3.46 NM (20.8 min)`; "" if that is not known."""
    abeam = result.abeam
    if abeam is None:
        return ""
    run = f"{abs(abeam.run_nm):.2f} NM"
    if result.time_to_abeam_h:
        run += f" ({60 * abs(result.time_to_abeam_h):.1f} min)"
    if abs(abeam.run_nm) < ROUNDS_TO_NOTHING:
        when = "now"
    elif abeam.run_nm > 0:
        when = f"in {run}"
    else:
        when = f"{run} ago"
    side = "as it lies dead ahead" if abeam.side == "ahead" else f"to {abeam.side}"
    return f"{abeam.distance_nm:.2f} NM {side}, {when}"


def _title(result: MarkFix, number: int) -> str:
    if len(result.fixes) > 1:
        return f"Fix {number} of {len(result.fixes)}"
    if result.bearings and result.bearings[0].run_nm:
        return "Running fix"
    return "Fix"


def _position_lines(fix: Fix, title: str) -> list[str]:
    pairs = [
        (title, format_position(fix.lat, fix.lon, decimals=2)),
        ("Error", "" if fix.error_nm is None else format_distance(fix.error_nm)),
        ("Angle of cut", f"{fix.angle:.1f}°"),
    ]
    return labelled(pairs)


def _marks_table(fix: Fix, result: MarkFix) -> list[str]:
    """Return a row for each bearing and then each range. Two lines always meet, so only more have residuals."""
    observed = [(line.lat, line.lon, format_course(line.bearing)) for line in result.bearings]
    observed += [(circle.lat, circle.lon, "") for circle in result.ranges]
    rows = []
    for (lat, lon, bearing), range_nm, residual_nm in zip(observed, fix.ranges_nm, fix.residuals_nm, strict=True):
        off_line = "" if fix.error_nm is None else f"{residual_nm:.2f}"
        rows.append((format_position(lat, lon), bearing, f"{range_nm:.2f}", off_line))
    return list(aligned(("Mark", "Bearing", "Range NM", "Off line NM"), rows, left=("Mark",)))


def _charted_lines(result: MarkFix) -> list[str]:
    lines = []
    for number, fix in enumerate(result.fixes, 1):
        lines += [*_position_lines(fix, _title(result, number)), "", *_marks_table(fix, result), ""]
    if result.abeam:
        lines += [f"Abeam  {_abeam_text(result)}", ""]
    return [*lines, f"Earth {result.fixes[0].earth}."]


def _distance_off_lines(result: MarkFix) -> list[str]:
    pairs = [("Distance off", f"{result.distance_off_nm:.2f} NM"), ("Abeam", _abeam_text(result))]
    if len(result.bearings) > 1:
        pairs.insert(0, ("Off at the first bearing", f"{result.fixes[0].ranges_nm[0]:.2f} NM"))
    return labelled(pairs)


def _position_record(fix: Fix) -> Record:
    return {"lat": fix.lat, "lon": fix.lon, "error_nm": fix.error_nm, "angle": fix.angle}


def fix_report(result: MarkFix | Fix, *, explain: bool = False) -> Report:
    """Return the report of a `result` of `voyage.fix_by_marks`. `explain` adds the working.

    A bare `Fix` does not know its marks, so its report has only the position.
    """
    if isinstance(result, Fix):
        lines = [*_position_lines(result, "Fix"), "", f"Earth {result.earth}."]
        return report_of(dict(vars(result)), [_position_record(result)], lines)

    record: Record = dict(vars(result.fixes[0]))
    abeam: Record = {}
    if result.abeam:
        abeam = {**vars(result.abeam), "time_h": result.time_to_abeam_h}
        record["abeam"] = abeam
    if result.charted:
        if result.ranges:
            record["solutions"] = [vars(fix) for fix in result.fixes]
        rows = [_position_record(fix) for fix in result.fixes]
        lines = _charted_lines(result)
    else:
        record.update(lat=None, lon=None, distance_off_nm=result.distance_off_nm)
        rows = [{"distance_off_nm": result.distance_off_nm, **{f"abeam_{key}": value for key, value in abeam.items()}}]
        lines = _distance_off_lines(result)
    if explain:
        record["working"] = "\n".join(fix_working(result))
        lines += ["", *record["working"].splitlines()]
    return report_of(record, rows, lines)
