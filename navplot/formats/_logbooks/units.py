"""The unit of a log's distances. "Miles" were of several lengths, so the positions have the last word."""

import math
import re
import statistics
from collections.abc import Sequence

from navplot import notation
from navplot._core.diagnostics import record_use, spelled
from navplot._core.messages import quote
from navplot.errors import InputError
from navplot.formats._logbooks import words
from navplot.formats._logbooks.conventions import Findings
from navplot.formats._logbooks.layout import Layout

_UNITS_NM = {"nautical miles": 1.0, "leagues": 3.0, "Spanish leagues": 60 / 17.5, "German miles": 4.0}
_UNIT_WORDS = {
    "Spanish leagues": "leguas|spanish leagues?",
    "German miles": "mijlen|meilen|(german|dutch) miles?",
    "leagues": "leagues?|lieues",
    "nautical miles": "nm|miles|milles|millas|seemeilen|zeemijlen",
    "km": "km",
}
_USUAL_UNITS = {"dutch": "German miles", "german": "German miles", "french": "leagues", "spanish": "Spanish leagues"}
# A unit's misfit is the logarithm of how many times too long or short it makes the runs. One that the log names gives
# way at about twice; one that is only usual gives way at an eighth, which tells the leagues apart; and another is taken
# only if it is within a third.
_MISFIT_OF_NAMED = 0.6
_MISFIT_OF_USUAL = 0.12
_MISFIT_OF_BETTER = 0.3
# It takes so many days to overrule what the log says.
_DAYS_TO_OVERRULE = 3


def unit_named(text: str) -> float:
    """Return the NM in a unit, from a name like `league` or `german`, or from a length like `3.2`."""
    spellings = [text] if text[:1].isdigit() else [f"1 {text}", f"1 {text} mile", f"1 {text} league"]
    for spelling in spellings:
        try:
            size_nm = notation.parse_distance(spelling)
        except InputError:
            continue
        if size_nm:
            return size_nm
    raise InputError(
        f"{quote(text)} is not a known unit; give nm, league, spanish-league, german-mile, km, or a length"
    )


def _named_by_the_log(layout: Layout) -> str | None:
    """Return the unit in the heading of the distances, or in a title's words like "in leagues"; or None."""
    headings = [words.words_of(field.heading) for field in layout.all("distance")]
    for text in (*headings, *re.findall(r"\bin \w+(?: \w+)?", words.words_of(layout.notes))):
        for unit, pattern in _UNIT_WORDS.items():
            if words.has(pattern, text):
                return unit
    return None


def _better_unit(unit: str, ratios: Sequence[float], *, is_named: bool) -> str | None:
    """Return another unit if the `ratios` of the ways made good to the runs speak for it, and otherwise None."""
    if not ratios or unit not in _UNITS_NM or (is_named and len(ratios) < _DAYS_TO_OVERRULE):
        return None
    misfits = {name: abs(math.log(statistics.median(ratios) / size_nm)) for name, size_nm in _UNITS_NM.items()}
    best = min(misfits, key=misfits.__getitem__)
    if misfits[unit] > (_MISFIT_OF_NAMED if is_named else _MISFIT_OF_USUAL) and misfits[best] < _MISFIT_OF_BETTER:
        return best
    return None


def unit_of(layout: Layout, stated: str | None, language: str, ratios: Sequence[float], findings: Findings) -> float:
    """Return the NM in the log's unit. `ratios` are those of each day's way in NM to its run in that unit."""
    if stated:
        record_use("unit")
        findings.tell("Unit", f"{stated}, of {unit_named(stated):.4g} NM")
        return unit_named(stated)
    named = _named_by_the_log(layout)
    unit = named or _USUAL_UNITS.get(language, "nautical miles")
    better = _better_unit(unit, ratios, is_named=bool(named))
    assumed = bool(better) or not named
    unit = better or unit
    size_nm = _UNITS_NM.get(unit) or unit_named(unit)
    if size_nm == 1:
        findings.tell("Unit", unit, assumed=assumed)
        return size_nm
    findings.tell("Unit", f"{unit}, of {size_nm:.4g} NM", assumed=assumed)
    if assumed:
        findings.diagnostics.warn(
            f"the distances are taken as {unit} of {size_nm:.4g} NM; {spelled('unit')} says otherwise"
        )
    return size_nm
