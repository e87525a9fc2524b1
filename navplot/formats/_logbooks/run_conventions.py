"""What a log leaves unsaid of its runs: the side of the variation, the unit, and whether the courses are true."""

import math
import statistics
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from navplot import compass, notation
from navplot._core.diagnostics import on_trial, record_use, spelled
from navplot.formats._logbooks.conventions import Findings, Stated
from navplot.formats._logbooks.layout import Layout
from navplot.formats._logbooks.run_cells import Habits, WrittenRun
from navplot.formats._logbooks.units import unit_of
from navplot.logbooks import Entry, Run, compare_runs

# Without a variation in the log, it takes so many days to show that its courses are by compass. They must then miss by
# less than this share of what they do as true ones.
_DAYS_TO_SHOW_A_COMPASS = 4
_CLEARLY_BETTER = 0.5


class Draft(NamedTuple):
    """An `entry` that lacks its runs, and those `runs` as they are written."""

    entry: Entry
    runs: tuple[WrittenRun, ...]

    def with_variation(self, variation: float | None) -> "Draft":
        """Return the draft with one variation for all its runs."""
        return Draft(self.entry, tuple(run._replace(variation=variation) for run in self.runs))


def _entries(drafts: Sequence[Draft], unit_nm: float, *, magnetic: bool) -> list[Entry]:
    """Return the entries with their runs in NM."""

    def worked(run: WrittenRun) -> Run:
        distance_nm = run.distance if run.is_nm else run.distance * unit_nm
        return Run(run.course, distance_nm, magnetic, run.variation, run.leeway)

    return [replace(entry, runs=tuple(map(worked, runs))) for entry, runs in drafts]


def _variations(drafts: Sequence[Draft]) -> list[float]:
    return [run.variation for draft in drafts for run in draft.runs if run.variation is not None]


def _sides_by_the_model(drafts: Sequence[Draft]) -> Iterator[float] | None:
    """Return 1 for each entry at which the model's variation is east and −1 for west, or None if it cannot tell."""
    places = [(draft.entry.best("lat"), draft.entry.best("lon")) for draft in drafts]
    first_place = next((place for place in places if None not in place), None)
    if first_place is None or compass.outside_the_model(drafts[0].entry.time.date()):
        return None

    def sides() -> Iterator[float]:
        near = first_place
        for draft, place in zip(drafts, places, strict=True):
            if None not in place:
                near = place
            with on_trial():  # A model that only gives a side is not one to report.
                variation, _ = compass.field_at(*near, draft.entry.time.date())
            yield math.copysign(1, variation)

    return sides()


def _with_the_logs_variation(drafts: Sequence[Draft], habits: Habits, findings: Findings) -> list[Draft]:
    """Return the drafts with a variation for every run, if the log has any. The first one holds before it too."""
    variations = _variations(drafts)
    if not variations:
        return list(drafts)
    sides = None
    if not habits.variation_has_a_side:
        sides = _sides_by_the_model(drafts)
        findings.tell("Variation", "its side is the model's" if sides else "east", assumed=True)
    completed = []
    for (entry, runs), side in zip(drafts, sides or [1.0] * len(drafts), strict=True):
        sizes = [variations[0] if run.variation is None else run.variation for run in runs]
        signed = (run._replace(variation=size * side) for run, size in zip(runs, sizes, strict=True))
        completed.append(Draft(entry, tuple(signed)))
    return completed


def _north_in_the_log(layout: Layout, habits: Habits) -> str | None:
    """Return "true" or "magnetic" if the heading or the cells of the courses say which they are, and otherwise None."""
    if layout.heading_has("course", "true|made|good|corrected") or habits.norths == {"true"}:
        return "true"
    if layout.heading_has("course", r"mag\w*|compass|steered") or habits.norths:
        return "magnetic"
    return None


def _fit_better_by_compass(drafts: Sequence[Draft], unit_nm: float, layout: Layout) -> bool:
    """Return whether the courses are by compass, as far as the positions show. Those on a log board usually are."""
    has_variation = bool(_variations(drafts))
    if not has_variation and any(compass.outside_the_model(draft.entry.time.date()) for draft in drafts):
        return False

    def misses_nm(*, magnetic: bool) -> list[float]:
        with on_trial():  # A model that is only tried is not one to report.
            return [abs(way - run) for run, way in compare_runs(_entries(drafts, unit_nm, magnetic=magnetic))]

    is_likely = has_variation or layout.is_a_board
    as_true = misses_nm(magnetic=False)
    if len(as_true) < (1 if has_variation else _DAYS_TO_SHOW_A_COMPASS):
        return is_likely
    share = 1 if is_likely else _CLEARLY_BETTER
    return statistics.median(misses_nm(magnetic=True)) < share * statistics.median(as_true)


def _courses_are_magnetic(
    drafts: Sequence[Draft], unit_nm: float, layout: Layout, habits: Habits, stated: Stated, findings: Findings
) -> bool:
    """Return whether the courses are by compass, and tell so. A user who gives a variation means that they are."""
    record_use("courses")
    if len(habits.norths) > 1:
        findings.diagnostics.warn(
            f"some courses are marked true and some not, and all are read alike; {spelled('courses')} says how"
        )
    north = stated.courses or _north_in_the_log(layout, habits)
    if stated.variation is not None and not stated.courses:
        north = "magnetic"
    magnetic = north == "magnetic" if north else _fit_better_by_compass(drafts, unit_nm, layout)
    if not magnetic:
        reading = "true"
    elif stated.variation is not None and not math.isnan(stated.variation):
        reading = f"by compass, with {notation.format_variation(stated.variation)} of variation"
    else:
        reading = f"by compass, with {'the log’s' if _variations(drafts) else 'the model’s'} variation"
    findings.tell("Courses", reading, assumed=not north)
    return magnetic


def _unit_nm(drafts: Sequence[Draft], layout: Layout, language: str, stated: Stated, findings: Findings) -> float:
    if not any(run.distance and not run.is_nm for draft in drafts for run in draft.runs):
        return 1.0
    ratios = [abs(way / run) for run, way in compare_runs(_entries(drafts, 1.0, magnetic=False)) if way]
    return unit_of(layout, stated.unit, language, ratios, findings)


def entries_of(
    drafts: Sequence[Draft], layout: Layout, habits: Habits, language: str, stated: Stated, findings: Findings
) -> list[Entry]:
    """Return the entries with their runs: in NM, and with each course known to be true or magnetic."""
    if not any(draft.runs for draft in drafts):
        return [draft.entry for draft in drafts]
    drafts = _with_the_logs_variation(drafts, habits, findings)
    if stated.variation is not None:
        if stated.courses != "true":
            record_use("variation")
        variation = None if math.isnan(stated.variation) else stated.variation
        drafts = [draft.with_variation(variation) for draft in drafts]
    unit_nm = _unit_nm(drafts, layout, language, stated, findings)
    magnetic = bool(layout.get("course")) and _courses_are_magnetic(drafts, unit_nm, layout, habits, stated, findings)
    if layout.get("leeway"):
        measure = "points" if habits.leeway_is_in_points else "degrees"
        is_headed = layout.heading_has("leeway", r"points?|deg\w*")
        findings.tell("Leeway", f"in {measure}, away from the wind", assumed=not is_headed)
    return _entries(drafts, unit_nm, magnetic=magnetic)
