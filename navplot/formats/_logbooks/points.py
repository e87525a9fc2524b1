"""The points of the compass in a log, and the language that they are in."""

import re

from navplot import notation
from navplot._core.diagnostics import record_use, spelled
from navplot._core.messages import quote
from navplot.formats._logbooks import words
from navplot.formats._logbooks.conventions import Findings, NeedsOptionError
from navplot.formats._logbooks.layout import Layout

# A transcriber who could not type ¼, ½ and ¾ wrote them as thousandths or as decimals.
_FRACTIONS = {"250": "¼", "25": "¼", "500": "½", "5": "½", "50": "½", "750": "¾", "75": "¾"}
_FRACTION_IN_A_POINT = re.compile(r"(?<=[A-Za-z]) ?(?:0?\.(25|50?|75)0?|(250|500|750)) ?(?=[A-Za-z])")
_LONGEST_POINT = 40
# English is taken if it reads this share of what the best language does, since a few slips fit others by chance.
_NEARLY_ALL = 0.9


def plain_point(text: str) -> str:
    """Return a course or a wind as `parse_heading` takes it: "S W 500 W" as "S W½W", and "Northerly" as North."""
    with_fractions = _FRACTION_IN_A_POINT.sub(lambda match: _FRACTIONS[match[1] or match[2]], text.strip())
    return re.sub(r"(?i)(?<=[a-z]{4})erly$", "", with_fractions)


def _meanings(text: str) -> dict[str, float]:
    """Return the course that a text is in each language in which it is a point."""
    if len(text) >= _LONGEST_POINT:
        return {}
    courses = {language: notation.point_in(text, language) for language in notation.LANGUAGES}
    return {language: course for language, course in courses.items() if course is not None}


def _likely_languages(layout: Layout, readings: list[dict[str, float]]) -> list[str]:
    """Return the languages in which the most points can be read. The headings decide between equals."""
    counts = {language: sum(language in meanings for meanings in readings) for language in notation.LANGUAGES}
    best = [language for language, count in counts.items() if count == max(counts.values())]
    of_headings = words.language_of(words.words_of(layout.headings))
    if of_headings and of_headings in best:
        return [of_headings]
    if counts["english"] >= _NEARLY_ALL * max(counts.values()):
        return ["english"]
    return best


def _refuse_two_meanings(course: str, meanings: dict[str, float], likely: list[str]) -> None:
    senses = sorted({meanings[language] for language in likely if language in meanings})
    if len(senses) > 1:
        both = " or ".join(f"{sense:03g}°" for sense in senses)
        raise NeedsOptionError(
            f"the course {quote(course)} may be {both}; give {spelled('language')} {' or '.join(likely)}"
        )


def language_of(layout: Layout, stated: str | None, findings: Findings) -> str:
    """Return the language of a log's courses and winds: that which is `stated`, or else the likeliest."""
    courses = list(map(plain_point, layout.texts("course")))
    winds = list(map(plain_point, layout.texts("wind")))
    meanings = {text: _meanings(text) for text in {*courses, *winds}}
    has_points = any(meanings.values())
    if stated:
        if has_points:
            record_use("language")
        findings.tell("Language", stated.title())
        return stated
    likely = _likely_languages(layout, [meanings[text] for text in courses + winds])
    for course in courses:
        _refuse_two_meanings(course, meanings[course], likely)
    if has_points:
        findings.tell("Language", " or ".join(map(str.title, likely)), assumed=True)
    return likely[0]
