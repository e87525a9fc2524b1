"""The range at which a light is seen, and another ship's closest approach."""

import math

from navplot.lookout import Encounter, Sighting
from navplot.notation import format_course
from navplot.reports._report import Report, report_of
from navplot.reports._text import ROUNDS_TO_NOTHING, knots, labelled

_RANGE_NAMES = {
    "horizon_nm": "Your horizon",
    "object_horizon_nm": "The object's horizon",
    "geographic_range_nm": "Geographic range",
    "luminous_range_nm": "Luminous range",
    "range_nm": "First seen at",
}


def sighting_report(sighting: Sighting) -> Report:
    """Return the report of those ranges that a `sighting` has."""
    known = {name: range_nm for name, range_nm in vars(sighting).items() if range_nm is not None}
    pairs = [(_RANGE_NAMES[name], f"{range_nm:.1f} NM") for name, range_nm in known.items()]
    return report_of(known, [known], labelled(pairs))


def _motion_text(course: float, speed_kn: float) -> str:
    if math.isnan(course):
        return "stopped"
    return f"{format_course(course)}, {knots(speed_kn)}"


def _closest_text(encounter: Encounter) -> str:
    if math.isnan(encounter.cpa_bearing):
        return f"{encounter.cpa_nm:.2f} NM, a collision"
    return f"{encounter.cpa_nm:.2f} NM, bearing {format_course(encounter.cpa_bearing)}"


def _when_text(encounter: Encounter) -> str:
    if math.isnan(encounter.relative_course):
        return "she keeps her station"
    minutes = 60 * encounter.time_to_cpa_h
    if minutes >= 0:
        return f"in {minutes:.1f} min"
    return f"{-minutes:.1f} min ago; she is opening"


def _bow_crossing_text(ahead_nm: float | None) -> str:
    if ahead_nm is None or abs(ahead_nm) <= ROUNDS_TO_NOTHING:
        return ""
    return f"{abs(ahead_nm):.2f} NM {'ahead' if ahead_nm > 0 else 'astern'}"


def _opening_text(own_course: float, to_starboard: float | None, to_port: float | None) -> str:
    if to_starboard == own_course:
        return "hold on"
    choices = []
    if to_starboard is not None:
        choices.append(f"{format_course(to_starboard)} to starboard")
    if to_port is not None:
        choices.append(f"{format_course(to_port)} to port")
    return ", or ".join(choices)


def encounter_report(
    encounter: Encounter, *, pass_at_nm: float | None = None, at_range_nm: float | None = None
) -> Report:
    """Return the report of an `encounter`.

    `pass_at_nm` adds the courses that pass so far off, if we alter now, or when she has closed to `at_range_nm`.
    """
    record = dict(vars(encounter))
    pairs = [
        ("CPA", _closest_text(encounter)),
        ("When", _when_text(encounter)),
        ("She crosses", _bow_crossing_text(encounter.bow_crossing_nm)),
        ("Her way", _motion_text(encounter.target_course, encounter.target_speed_kn)),
        ("Relative way", _motion_text(encounter.relative_course, encounter.relative_speed_kn)),
    ]
    if pass_at_nm is not None:
        to_starboard, to_port = encounter.opening_courses(pass_at_nm, at_range_nm=at_range_nm)
        record.update(starboard_course=to_starboard, port_course=to_port)
        pairs.append((f"To pass at {pass_at_nm:g} NM", _opening_text(encounter.course, to_starboard, to_port)))
    return report_of(record, [record], labelled(pairs))
