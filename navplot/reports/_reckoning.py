"""A dead reckoning as text, JSON and CSV."""

import datetime
from collections.abc import Iterator
from dataclasses import dataclass

from navplot import notation, rhumb
from navplot.notation import Zone
from navplot.reports._report import Record, Report
from navplot.reports._text import aligned_by_heading, iso, knots, labelled, tenths
from navplot.voyage import ReckonedLeg, ReckonedPosition, Reckoning

_HEADER = ("Time", "DR", "Estimated", "Fix", "Then course", "Speed", "NM")


@dataclass(frozen=True)
class _ReckoningForms:
    """Makes each form of a reckoning's report when it is asked for, since it may have a million positions."""

    reckoning: Reckoning
    timezone: Zone
    # How far the exact method's end is from this one's, if that is known.
    error_nm: float | None

    def _position_record(self, position: ReckonedPosition) -> Record:
        return {**vars(position), "time": iso(position.time, self.timezone)}

    def _leg_record(self, leg: ReckonedLeg) -> Record:
        record = {name: value for name, value in vars(leg).items() if name not in ("start", "end")}
        record.update(start_lat=leg.start.lat, start_lon=leg.start.lon, end_lat=leg.end.lat, end_lon=leg.end.lon)
        record["time"] = iso(leg.end.time, self.timezone)
        record.update(dr_lat=leg.end.dr_lat, dr_lon=leg.end.dr_lon, ep_lat=leg.end.ep_lat, ep_lon=leg.end.ep_lon)
        return record

    def rows(self) -> Iterator[Record]:
        return map(self._position_record, self.reckoning.positions)

    def result(self) -> Record:
        result = dict(vars(self.reckoning))
        result["positions"] = self.rows()
        result["legs"] = map(self._leg_record, self.reckoning.legs)
        if self.error_nm is not None:
            result["error_nm"] = self.error_nm
        return result

    def _time_text(self, position: ReckonedPosition) -> str:
        """Return a position's time, or else the time since the start, or "" if the log has neither."""
        if position.time is not None:
            return notation.format_time(position.time, timezone=self.timezone)
        if position.elapsed_h is not None:
            return notation.format_duration(datetime.timedelta(hours=position.elapsed_h))
        return ""

    def _cells(self) -> Iterator[dict[str, str]]:
        """Yield a row for each position, with the run that sets out from there."""
        positions = self.reckoning.positions
        leg_from = {leg.start_index: leg for leg in self.reckoning.legs}
        has_estimates = any((place.dr_lat, place.dr_lon) != (place.ep_lat, place.ep_lon) for place in positions)
        for index, position in enumerate(positions):
            leg = leg_from.get(index)
            if index == 0 and leg is None:  # The fix that follows at once shows the start as its DR.
                continue
            cells = {
                "Time": self._time_text(position),
                "DR": notation.format_position(position.dr_lat, position.dr_lon),
            }
            if has_estimates:
                cells["Estimated"] = notation.format_position(position.ep_lat, position.ep_lon)
            if position.kind == "fix":
                cells["Fix"] = notation.format_position(position.lat, position.lon)
            if leg:
                cells["Then course"] = notation.format_course(leg.course)
                cells["Speed"] = knots(leg.speed_kn)
                cells["NM"] = tenths(leg.distance_nm)
            yield cells

    def _current_line(self, fix: ReckonedPosition) -> str:
        line = "Current found by the fix"
        if self._time_text(fix):
            line += f" at {self._time_text(fix)}"
        line += f": set {notation.format_course(fix.set)}, {notation.format_distance(fix.drift_nm or 0)}"
        if fix.drift_kn is not None:
            line += f", drift {knots(fix.drift_kn)}"
        return line

    def lines(self) -> Iterator[str]:
        reckoning = self.reckoning
        yield f"Dead reckoning. Earth {reckoning.earth}, method {reckoning.method}."
        yield ""
        yield from aligned_by_heading(_HEADER, self._cells(), left=("DR", "Estimated", "Fix"))
        yield ""
        for position in reckoning.positions:
            if position.kind == "fix":
                yield self._current_line(position)
        course = notation.format_course(reckoning.course_made_good)
        pairs = [
            ("Position", notation.format_position(reckoning.end_lat, reckoning.end_lon)),
            ("Made good", f"{course}, {notation.format_distance(reckoning.distance_made_good_nm)}"),
        ]
        if self.error_nm is not None:
            pairs.append(("Exact", f"{self.error_nm:.2f} NM from this position"))
        yield from labelled(pairs)


def reckoning_report(reckoning: Reckoning, *, timezone: Zone = None, exact: Reckoning | None = None) -> Report:
    """Return each position of a `reckoning` with the run that follows it, the currents found, and what was made good.

    Times are in that `timezone`. `exact` is the same log worked by the exact method, to show a textbook's error.
    """
    error_nm = None
    if exact:
        ends = (reckoning.end_lat, reckoning.end_lon, exact.end_lat, exact.end_lon)
        error_nm = rhumb.between(*ends, earth=exact.earth).distance_nm
    forms = _ReckoningForms(reckoning, timezone, error_nm)
    return Report(forms.result, forms.rows, forms.lines)
