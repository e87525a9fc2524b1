"""Bearings and ranges of marks, as navplot fix takes them."""

import datetime
import itertools
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Any

from navplot import lookout, notation
from navplot._core.ledger import heed, no_effect
from navplot.cli import _options as shared
from navplot.cli._arguments import position_of, true_bearing, true_course
from navplot.cli._declaring import Text, Texts, option
from navplot.cli._groups import CompassErrors, Geography, with_gyro
from navplot.cli._options import read, read_all
from navplot.cli._results import draw
from navplot.errors import InputError
from navplot.reports import Report, aligned, fix_working, labelled

if TYPE_CHECKING:
    from navplot.voyage import Bearing, Fix, Range

Place = tuple[float, float]
_HOUR = datetime.timedelta(hours=1)


def _paired(marks: Sequence[Place], texts: Texts, what: str) -> list[tuple[Place, str]]:
    if texts and len(marks) not in (1, len(texts)):
        raise InputError(
            f"there are {len(marks)} marks and {len(texts)} {what}s; give two or more, each with its mark, "
            f"and - for a mark that has no {what}"
        )
    return [(place, text) for place, text in zip(itertools.cycle(marks), texts or ()) if text.strip() != "-"]


def _fix_lines(found: "Fix", taken: Sequence["Bearing"], rings: Sequence["Range"], title: str) -> list[str]:
    error = "" if found.error_nm is None else notation.format_distance(found.error_nm)
    seen = [(one.lat, one.lon, notation.format_course(one.bearing)) for one in taken]
    seen += [(ring.lat, ring.lon, "") for ring in rings]
    rows = [
        (notation.format_position(lat, lon), bearing, f"{range_nm:.2f}", f"{off:.2f}" * bool(error))
        for (lat, lon, bearing), range_nm, off in zip(seen, found.ranges_nm, found.residuals_nm, strict=True)
    ]
    place = notation.format_position(found.lat, found.lon, decimals=2)
    pairs = [(title, place), ("Error", error), ("Angle of cut", f"{found.angle:.1f}°")]
    return [*labelled(pairs), "", *aligned(("Mark", "Bearing", "Range NM", "Off line NM"), rows, ("Mark",))]


@dataclass(eq=False, repr=False)
class Marks:
    mark: Annotated[Texts, option("--mark", "POS", "A known mark; one for each bearing, or one for all.")] = None
    bearing: Annotated[
        Texts, option("--bearing", "COURSE", "To the mark, in the order taken; 045R is from the bow.")
    ] = None
    range_: Annotated[Texts, option("--range", "DISTANCE", "To the mark; - for a mark that has none.")] = None
    run: Annotated[Texts, option("--run", "DISTANCE", "Made good between one bearing and the next.")] = None
    speed: Annotated[Text, option("--speed", "SPEED", "With --time, in place of --run; it times the run to abeam.")] = (
        None
    )
    time: Annotated[Texts, option("--time", "DURATION", "Between one bearing and the next.")] = None
    set_: shared.Set = None
    drift: shared.Drift = None
    variation: Annotated[Text, option("--variation", "ERROR", "Makes the bearings magnetic: like 4W, or auto.")] = None
    deviation: Annotated[Text, option("--deviation", "ERROR|FILE", "Makes them by compass: like 1.5E, or a card.")] = (
        None
    )
    gyro_error: shared.GyroError = None
    date: shared.Date = None

    def __post_init__(self) -> None:
        self._errors = CompassErrors(self.variation, self.deviation, self.date)

    @property
    def given(self) -> bool:
        return any(value for name, value in vars(self).items() if name not in ("date", "_errors"))

    @property
    def _all_relative(self) -> bool:
        """And nothing has a direction of its own, so that the course does not matter."""
        norths = {notation.parse_heading(text)[1] for text in self.bearing or () if text != "-"}
        return norths == {"relative"} and not (self.mark or self.set_)

    def _observed(self, course: Texts) -> tuple[list["Bearing"], list["Range"], float | None]:
        """And the ship's true heading. A mark without a position stands at 0°, 0°."""
        from navplot.voyage import Bearing, Range

        marks = read_all("--mark", position_of, self.mark)
        if not marks and self._errors.is_auto:
            raise InputError("--variation auto needs the position of the --mark")
        compass = with_gyro(self._errors.compass(), self.gyro_error)
        no_effect("--variation", "every bearing is marked as true")
        no_effect("--deviation", "no bearing is by compass")
        if len(course or ()) > 1:
            raise InputError("a running fix needs one --course, which holds from the first bearing to the last")
        places = marks or [(0.0, 0.0)]
        heading = read(
            "--course", lambda text: true_course(text, compass, "true", places[0]), course[0] if course else None
        )
        norths = read_all("--bearing", lambda text: text != "-" and notation.parse_heading(text)[1], self.bearing)
        if heading is None and self._all_relative:
            heading = 0.0
        heed(
            "--course",
            when=("relative" in norths and not self._all_relative)
            or not isinstance(compass.deviation if compass else 0.0, float),
        )
        heed("--deviation", when=course and notation.parse_heading(course[0])[1] == "compass")
        taken = [
            Bearing(*place, read("--bearing", lambda text, at=place: true_bearing(text, heading, compass, at), text))  # type: ignore[misc]
            for place, text in _paired(places, self.bearing, "bearing")
        ]
        rings = [
            Range(*place, read("--range", notation.parse_distance, text))
            for place, text in _paired(places, self.range_, "range")
        ]
        if len(taken) + len(rings) < 2:
            raise InputError(
                f"there are {len(marks)} marks and {len(taken)} bearings; give two or more, or a --range too"
            )
        return taken, rings, heading

    def _over_ground(self, heading: float) -> tuple[float, float | None]:
        """The track, and the speed made good."""
        from navplot import current

        speed_kn = read("--speed", notation.parse_speed, self.speed)
        if speed_kn is None or not (self.set_ or self.drift):
            no_effect("--set --drift", "a current needs the --speed")
            return heading, speed_kn
        stream = read("--set", notation.parse_course, self.set_), read("--drift", notation.parse_speed, self.drift)
        (way,) = current.solve(heading=heading, speed_kn=speed_kn, set=stream[0], drift_kn=stream[1])
        return way.track, way.speed_made_good_kn

    def _on_the_run(self, taken: Sequence["Bearing"], heading: float | None) -> Sequence["Bearing"]:
        from navplot import voyage

        if heading is None:
            raise InputError("a running fix needs one --course, which holds from the first bearing to the last")
        if self.run:
            no_effect("--speed --time", "--run gives the distance")
        heed("--course", when=not self._all_relative)
        return voyage.on_the_run(
            taken,
            heading,
            runs_nm=read_all("--run", notation.parse_distance, self.run),
            speed_kn=None if self.run else read("--speed", notation.parse_speed, self.speed),
            durations=[] if self.run else read_all("--time", notation.parse_duration, self.time),
            set=read("--set", notation.parse_course, self.set_),
            drift_kn=read("--drift", notation.parse_speed, self.drift),
        )

    def _abeam(self, bearing: float, range_nm: float, heading: float) -> tuple[dict[str, Any], str, list[str]]:
        """Its keys, its line and its working."""
        track, speed_kn = self._over_ground(heading)
        if not abs(crabbing := (track - heading + 180) % 360 - 180) < 90:
            return {}, "", []
        heed("--course", when=not self._all_relative)
        found = lookout.abeam(bearing, range_nm, heading, track=track)
        hours = found.run_nm / speed_kn if speed_kn else None
        heed("--speed")
        when = f"in {found.run_nm:.2f} NM" if found.run_nm > 0 else f"{-found.run_nm:.2f} NM ago"
        when = when.replace(" NM", f" NM ({60 * abs(hours):.1f} min)") if hours else when
        side = "as it lies dead ahead" if found.side == "ahead" else f"to {found.side}"
        line = f"{found.distance_nm:.2f} NM {side}, {'now' if abs(found.run_nm) < 0.005 else when}"
        bow = abs((bearing - heading + 180) % 360 - 180)
        working = [
            f"distance abeam = {range_nm:.2f} × sin {bow:.1f}° on the bow = {found.distance_nm:.2f} NM",
            f"run to abeam = {range_nm:.2f} × cos {bow:.1f}° = {found.run_nm:z.2f} NM",
        ]
        return {"abeam": vars(found) | {"time_h": hours}}, line, working * (not crabbing)

    def worked(
        self, course: Texts, near: Place | None, earth: str, explain: bool, plot: Text, geography: Geography
    ) -> Report:
        from navplot import voyage

        taken: Sequence[Bearing]
        taken, rings, heading = self._observed(course)
        no_effect("--course", "the answer does not depend on it")
        no_effect("--position", "it chooses between the two places where circles meet")
        if not self.mark:
            no_effect("--earth", "there is no position")
            earth = "sphere"
        if rings:
            if self.run or self.time:
                raise InputError("ranges are taken together, so there is no --run or --time between them")
            no_effect("--speed --set --drift", "it times the run to abeam, which needs one mark and a --course")
            fixes = voyage.fix_by_ranges(rings, taken, earth=earth)
            if near and len(fixes) > 1:
                heed("--position")
                fixes = voyage.fix_by_ranges(rings, taken, near=near, earth=earth)
        else:
            norths = [notation.parse_heading(text)[1] for text in self.bearing or () if text != "-"]
            by_bow = "relative" in norths or self.deviation
            if any((course and not by_bow, self.run, self.speed, self.time, self.set_, self.drift)):
                taken = self._on_the_run(taken, heading)
            fixes = (voyage.fix(taken, earth=earth),)
        found, lines = fixes[0], list[str]()
        result, abeam, working = dict(vars(found)), "", list(fix_working(found, taken, rings) if explain else ())
        if heading is not None and taken and len(set(self.mark or "-")) == 1:
            heed("--set --drift", when=self.speed)
            more, abeam, steps = self._abeam(taken[-1].bearing, found.ranges_nm[len(taken) - 1], heading)
            result, working = result | more, working + steps
        if self.mark:
            for number, one in enumerate(fixes, 1):
                title = (
                    f"Fix {number} of {len(fixes)}"
                    if len(fixes) > 1
                    else "Running fix"
                    if taken and taken[0].run_nm
                    else "Fix"
                )
                lines += [*_fix_lines(one, taken, rings, title), ""]
            lines += [f"Abeam  {abeam}", ""] * bool(abeam) + [f"Earth {found.earth}."]
            rows = [{key: vars(one)[key] for key in ("lat", "lon", "error_nm", "angle")} for one in fixes]
            result |= {"solutions": [vars(one) for one in fixes]} if rings else {}
            draw(plot, lambda chart: chart.fix(fixes, taken, rings, **geography.layers()))
        else:
            off = found.ranges_nm[: len(taken)]
            result |= {"lat": None, "lon": None, "distance_off_nm": off[-1]}
            first = f"{off[0]:.2f} NM" * (len(off) > 1)
            lines += labelled(
                [("Off at the first bearing", first), ("Distance off", f"{off[-1]:.2f} NM"), ("Abeam", abeam)]
            )
            rows = [
                {"distance_off_nm": off[-1]} | {f"abeam_{key}": value for key, value in result.get("abeam", {}).items()}
            ]
            draw(plot, lambda chart: chart.fix(fixes, taken, rings, charted=False))
        heed("--course", when=plot or explain)
        if explain:
            result["working"] = "\n".join(working)
            lines += ["", *result["working"].splitlines()]
        return Report(lambda: result, lambda: rows, lambda: lines)
