"""A dead reckoning as text, JSON and CSV."""

import datetime
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from navplot import notation, rhumb
from navplot.reports._report import Report
from navplot.reports._text import aligned, knots, labelled

if TYPE_CHECKING:
    from navplot.voyage import ReckonedLeg, ReckonedPosition, Reckoning

_HEADER = ("Time", "DR", "Estimated", "Fix", "Then course", "Speed", "NM")


def _run(leg: "ReckonedLeg | None") -> tuple[str, str, str]:
    if leg is None:
        return "", "", ""
    return notation.format_course(leg.course), knots(leg.speed_kn), f"{leg.distance_nm:.1f}"


@dataclass(frozen=True)
class _ReckoningForms:
    reckoning: "Reckoning"
    timezone: str | datetime.tzinfo | None
    error_nm: float | None

    def _position(self, position: "ReckonedPosition") -> dict[str, Any]:
        return vars(position) | {"time": position.time and notation.iso_time(position.time, self.timezone)}

    def _leg(self, leg: "ReckonedLeg") -> dict[str, Any]:
        start, end = leg.start, self._position(leg.end)
        run = {key: value for key, value in vars(leg).items() if key not in ("start", "end")}
        ends = {"start_lat": start.lat, "start_lon": start.lon, "end_lat": end["lat"], "end_lon": end["lon"]}
        return run | ends | {key: end[key] for key in ("time", "dr_lat", "dr_lon", "ep_lat", "ep_lon")}

    def rows(self) -> Iterator[dict[str, Any]]:
        return map(self._position, self.reckoning.positions)

    def result(self) -> dict[str, Any]:
        result = vars(self.reckoning) | {"positions": self.rows(), "legs": map(self._leg, self.reckoning.legs)}
        return result if self.error_nm is None else result | {"error_nm": self.error_nm}

    def _when(self, position: "ReckonedPosition") -> str:
        if position.time is not None:
            return notation.format_time(position.time, timezone=self.timezone)
        if position.elapsed_h is not None:
            return notation.format_duration(datetime.timedelta(hours=position.elapsed_h))
        return ""

    def _table(self) -> Iterator[tuple[str, ...]]:
        """A row for each position, with the run that sets out from there."""
        positions = self.reckoning.positions
        leaving = {leg.start_index: leg for leg in self.reckoning.legs}
        apart = any((place.dr_lat, place.dr_lon) != (place.ep_lat, place.ep_lon) for place in positions)
        for index, place in enumerate(positions):
            if index == 0 and index not in leaving:  # The fix that follows at once shows the start as its DR.
                continue
            reckoned = notation.format_position(place.dr_lat, place.dr_lon)
            estimated = notation.format_position(place.ep_lat, place.ep_lon) if apart else ""
            fix = notation.format_position(place.lat, place.lon) if place.kind == "fix" else ""
            yield self._when(place), reckoned, estimated, fix, *_run(leaving.get(index))

    def _current(self, fix: "ReckonedPosition") -> str:
        when = f" at {time}" if (time := self._when(fix)) else ""
        found = [f"set {notation.format_course(fix.set)}", notation.format_distance(fix.drift_nm or 0)]
        found += [] if fix.drift_kn is None else [f"drift {knots(fix.drift_kn)}"]
        return f"Current found by the fix{when}: {', '.join(found)}"

    def lines(self) -> Iterator[str]:
        worked = self.reckoning
        yield from (f"Dead reckoning. Earth {worked.earth}, method {worked.method}.", "")
        yield from aligned(_HEADER, self._table(), ("DR", "Estimated", "Fix"))
        yield ""
        yield from (self._current(place) for place in worked.positions if place.kind == "fix")
        course, distance = notation.format_course(worked.course_made_good), worked.distance_made_good_nm
        yield from labelled(
            [
                ("Position", notation.format_position(worked.end_lat, worked.end_lon)),
                ("Made good", f"{course}, {notation.format_distance(distance)}"),
                ("Exact", "" if self.error_nm is None else f"{self.error_nm:.2f} NM from this position"),
            ]
        )


def reckoning_report(
    reckoning: "Reckoning", *, timezone: str | datetime.tzinfo | None = None, exact: "Reckoning | None" = None
) -> Report:
    """Each position with the run that follows it, the currents that the fixes show, and what was made good.

    `exact` is the same log worked by the exact method, to show the error of a textbook's.
    """
    error_nm = None
    if exact:
        ends = (reckoning.end_lat, reckoning.end_lon, exact.end_lat, exact.end_lon)
        error_nm = rhumb.between(*ends, earth=exact.earth).distance_nm
    forms = _ReckoningForms(reckoning, timezone, error_nm)
    return Report(forms.result, forms.rows, forms.lines)
