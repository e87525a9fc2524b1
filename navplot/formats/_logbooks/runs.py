"""Courses, distances, variation and leeway, and what a log leaves unsaid about them."""

import math
import re
import statistics
from collections.abc import Callable, Sequence
from dataclasses import replace

from navplot import compass, notation
from navplot._core.diagnostics import Diagnostics, on_trial, record_use, spelled
from navplot._core.messages import quote
from navplot.errors import InputError
from navplot.formats._logbooks import angles, words
from navplot.formats._logbooks.dates import NeedsOptionError
from navplot.formats._logbooks.layout import Layout
from navplot.logbooks import Entry, Interpretation, Run, compare_runs

_UNITS = {"nautical miles": 1.0, "leagues": 3.0, "Spanish leagues": 60 / 17.5, "German miles": 4.0}
_UNIT_WORDS = {
    "Spanish leagues": "leguas|spanish leagues?",
    "German miles": "mijlen|meilen|(german|dutch) miles?",
    "leagues": "leagues?|lieues",
    "nautical miles": "nm|miles|milles|millas|seemeilen|zeemijlen",
    "km": "km",
}
_USUAL_UNITS = {"dutch": "German miles", "german": "German miles", "french": "leagues", "spanish": "Spanish leagues"}
_STILL = r"calms?|becalmed|lying|lay|laying|hove|anchor\w*|moored|stil\w*|calme"


def _with_fractions(text: str) -> str:
    """Where a transcriber could not type ¼, ½ and ¾, and wrote 250, 500 and 750."""
    fractions = {"250": "¼", "25": "¼", "500": "½", "5": "½", "50": "½", "750": "¾", "75": "¾"}
    pattern = r"(?<=[A-Za-z]) ?(?:0?\.(25|50?|75)0?|(250|500|750)) ?(?=[A-Za-z])"
    return re.sub(pattern, lambda match: fractions[match[1] or match[2]], text)


def _spelled(text: str) -> str:
    return re.sub(r"(?i)(?<=[a-z]{4})erly$", "", _with_fractions(text.strip()))


def language_of(layout: Layout, stated: str | None, told: list[Interpretation]) -> str | None:
    """The language in which most points can be read. The headings decide between equals."""
    hinted = words.language_of(words.words_of(layout.headings))
    courses, winds = ([_spelled(layout.text(role, cells)) for _, cells in layout.rows] for role in ("course", "wind"))
    read = {
        text: meanings
        for text in {*courses, *winds}
        if len(text) < 40
        and (meanings := {name: at for name in notation.LANGUAGES if (at := notation.point_in(text, name)) is not None})
    }
    counts = {name: sum(name in read.get(text, ()) for text in courses + winds) for name in notation.LANGUAGES}
    likely = [name for name, count in counts.items() if count == max(counts.values())]
    if stated:
        if read:
            record_use("language")
    elif hinted in likely:
        likely = [str(hinted)]
    elif counts["english"] >= 0.9 * max(counts.values()):
        likely = ["english"]
    for text in courses if not stated else ():
        if len(senses := {read.get(text, {}).get(name) for name in likely} - {None}) > 1:
            both = " or ".join(f"{course:03g}°" for course in sorted(filter(None, senses)))
            raise NeedsOptionError(
                f"the course {quote(text)} may be {both}; give {spelled('language')} {' or '.join(likely)}"
            )
    if read or stated:
        told.append(Interpretation("Language", (stated or " or ".join(likely)).title().replace("Or", "or"), not stated))
    return stated or likely[0]


def unit_named(text: str) -> float:
    """NM, from a name like `league` or `german`, or a length like `3.2`."""
    for spelling in (f"1 {text}", f"1 {text} mile", f"1 {text} league") if not text[:1].isdigit() else (text,):
        try:
            if size := notation.parse_distance(spelling):
                return size
        except InputError:
            continue
    raise InputError(
        f"{quote(text)} is not a known unit; give nm, league, spanish-league, german-mile, km, or a length"
    )


class RunReader:
    """It is shown the rows in turn, since a course, a wind or a variation stands until another is written.

    Distances stay in the log's unit, and courses stay true, until `settled` has seen them all.
    """

    def __init__(self, layout: Layout, language: str | None, fathoms: int | None, diagnostics: Diagnostics) -> None:
        self._layout, self._language, self._diagnostics = layout, language, diagnostics
        self._standing: dict[str, str] = {}
        self._marked: dict[str, set[str]] = {"course": set(), "distance": set()}
        self._unsigned = self._line = 0
        self.is_board = bool(layout.get("knots")) and bool(layout.get("time")) and not layout.get("distance")
        column = {
            role: [layout.text(role, cells) for _, cells in layout.rows] for role in ("fathoms", "leeway", "course")
        }
        self.fathoms = fathoms or (10 if {"8", "9"} & set(column["fathoms"]) else 8)
        by_points = not any(text[:1].isdigit() for text in column["course"])
        small = not any(re.match(r"[0-9]{2}|[7-9]", text) for text in column["leeway"])
        self.leeway_in_points = self._says("leeway", "points?|pts?") or (
            by_points and small and not self._says("leeway", r"deg\w*")
        )

    def _says(self, role: str, pattern: str) -> bool:
        found = self._layout.get(role)
        return bool(found and words.has(pattern, words.words_of(found.heading)))

    def _read(
        self, role: str, cells: Sequence[str], parse: Callable[[str], float], stands: bool, said: dict[str, str]
    ) -> float | None:
        own = self._layout.text(role, cells)
        text = self._standing.get(role, "") if words.DITTO.fullmatch(own) or (stands and not own) else own
        try:
            value = parse(text) if text else None
        except NeedsOptionError:
            raise
        except InputError:
            value = None
            if own:
                said[role] = own
                if role != "wind" and not words.has(_STILL, words.words_of(own)):
                    self._diagnostics.count(
                        f"# cell(s) of {role} cannot be read, and is|are kept as a remark",
                        self._line,
                        detail=quote(own),
                    )
            if role == "variation":
                return None
        self._standing[role] = text
        return value

    def _course(self, text: str) -> float:
        course, north = notation.parse_heading(_spelled(text), language=self._language)
        self._marked["course"] |= {north} if north else set()
        return course

    def _wind(self, text: str) -> float:
        return notation.parse_heading(_spelled(text), language=self._language)[0]

    def _distance(self, text: str) -> float:
        if re.fullmatch(r"(?i)[^a-z]*(m|mls?|miles?)?\.?", text):
            return notation.parse_number(re.sub(r"(?i) ?[a-z].*", "", text) or text)
        self._marked["distance"].add(text)
        return -notation.parse_distance(text)  # The sign marks a distance that needs no unit.

    def _variation(self, text: str) -> float:
        field = self._layout.get("variation")
        points = re.search(r"(?i)p(oin)?ts?\b\.?", text)
        cell = angles.written_in(re.sub(r"(?i)p(oin)?ts?\b\.?|erly\b|ly\b", "", text), "variation")
        if not cell.numbers or field is None:
            raise InputError("it has no number")
        size = cell.size(False) * (notation.POINT if points or self._says("variation", "points?|pts?") else 1)
        letter = cell.letter or self._standing.get("side") or angles.letter_in(field.heading, "variation")
        self._standing["side"] = letter
        self._unsigned += not (letter or cell.negative) * 1
        if size > 180:
            raise InputError("it is too large")
        if cell.negative:
            self._standing["signed"] = "yes"
            return -size
        return size * angles.sign_of(letter, self._language)

    def _leeway(self, text: str) -> float:
        """Its size alone, unless it has a side."""
        plain = re.sub(r"^([0-9.,/ ¼½¾]*[0-9¼½¾])(?= ?[SP]?$)", r"\1 points ", text) if self.leeway_in_points else text
        leeway, sided = notation.sided_leeway(plain.strip())
        self._standing["sided"] = "yes" * sided
        return leeway

    def run_of(self, line: int, cells: Sequence[str], hours: float, said: dict[str, str]) -> Run | None:
        """`hours` have passed since the row before. What cannot be read goes into `said`."""
        self._line = line
        course = self._read("course", cells, self._course, self.is_board, said)
        wind = self._read("wind", cells, self._wind, self.is_board, said)
        variation = self._read("variation", cells, self._variation, True, said)
        leeway = (
            self._read("leeway", cells, self._leeway, self.is_board and not self._layout.text("course", cells), said)
            or 0.0
        )
        miles = self._read("distance", cells, self._distance, False, said)
        if self.is_board:
            shares = (("knots", 1), ("halves", 0.5), ("fathoms", 1 / self.fathoms))
            rates = [(self._read(role, cells, notation.parse_number, False, said), share) for role, share in shares]
            if any(rate is not None for rate, _ in rates):
                miles = -hours * sum((rate or 0) * share for rate, share in rates)
        if miles is None:
            self._diagnostics.count(
                "# course(s) has|have no distance, and is|are not worked",
                line,
                course is not None and not self.is_board,
            )
            return None
        self._diagnostics.count(
            "# distance(s) has|have no course, and is|are not worked",
            line,
            course is None and bool(miles) and bool(self._layout.get("course")),
        )
        if leeway and course is not None and not self._standing["sided"]:
            side = 0.0 if wind is None else round(math.sin(math.radians(course - wind)), 6)
            self._diagnostics.count("# leeway(s) is|are not allowed for, since no wind tells the side", line, not side)
            leeway *= (side > 0) - (side < 0)
        return Run(course, miles, False, variation, leeway)

    def _with_variation(self, entries: list[Entry], told: list[Interpretation]) -> list[Entry]:
        """The first variation holds before it too. Where the log gives no side, the model has it."""
        values = [run.variation for entry in entries for run in entry.runs if run.variation is not None]
        places = [(entry.best("lat"), entry.best("lon")) for entry in entries]
        near = next((place for place in places if None not in place), None)
        unsigned = values and self._unsigned and not self._standing.get("side") and not self._standing.get("signed")
        by_model = unsigned and near and not compass.outside_the_model(entries[0].time.date())
        if unsigned:
            told.append(Interpretation("Variation", "its side is the model's" if by_model else "east", True))
        found = []
        for entry, place in zip(entries, places, strict=True):
            near = place if None not in place else near
            with on_trial():
                side = math.copysign(1, compass.field_at(*near, entry.time.date())[0]) if by_model and near else 1
            sizes = (values[0] if run.variation is None else run.variation for run in entry.runs if values)
            runs = tuple(run._replace(variation=size * side) for run, size in zip(entry.runs, sizes, strict=False))
            found.append(replace(entry, runs=runs or entry.runs))
        return found

    def _unit(self, entries: list[Entry], stated: str | None, told: list[Interpretation]) -> float:
        field = self._layout.get("distance")
        if not field or not any(run.distance_nm > 0 for entry in entries for run in entry.runs):
            return 1.0
        if stated:
            record_use("unit")
            told.append(Interpretation("Unit", f"{stated}, of {unit_named(stated):.4g} NM"))
            return unit_named(stated)
        texts = words.words_of(field.heading), *re.findall(r"\bin \w+(?: \w+)?", words.words_of(self._layout.notes))
        named = next(
            (unit for text in texts for unit, pattern in _UNIT_WORDS.items() if words.has(pattern, text)), None
        )
        unit = named or _USUAL_UNITS.get(self._language or "", "nautical miles")
        ratios = [abs(way / run) for run, way in compare_runs(_converted(entries, 1.0, False)) if way]
        # "Miles" were of several lengths, so the positions have the last word.
        if ratios and unit in _UNITS and (len(ratios) > 2 or not named):
            misfit = {name: abs(math.log(statistics.median(ratios) / size)) for name, size in _UNITS.items()}
            if misfit[unit] > (0.6 if named else 0.12) and min(misfit.values()) < 0.3:
                unit, named = min(misfit, key=misfit.__getitem__), None
        size = _UNITS.get(unit) or unit_named(unit)
        told.append(Interpretation("Unit", unit + f", of {size:.4g} NM" * (size != 1), not named))
        if size != 1 and not named:
            self._diagnostics.warn(
                f"the distances are taken as {unit} of {size:.4g} NM; {spelled('unit')} says otherwise"
            )
        return size

    def _magnetic(self, entries: list[Entry], unit: float, stated: str | None, told: list[Interpretation]) -> bool:
        varied = any(run.variation is not None for entry in entries for run in entry.runs)
        marks = self._marked["course"]
        if len(marks) > 1:
            self._diagnostics.warn(
                f"some courses are marked true and some not, and all are read alike; {spelled('courses')} says how"
            )
        said = "true" if self._says("course", "true|made|good|corrected") or marks == {"true"} else None
        said = stated or said or ("magnetic" if self._says("course", r"mag\w*|compass|steered") or marks else None)
        magnetic = said == "magnetic" if said else varied or self.is_board
        modelled = not any(compass.outside_the_model(entry.time.date()) for entry in entries)
        if not said and (varied or modelled):
            with on_trial():  # A model that is only tried is not one to report.
                misses = [
                    [abs(way - run) for run, way in compare_runs(_converted(entries, unit, by))] for by in (False, True)
                ]
            if len(misses[0]) >= (1 if varied else 4):
                as_true, as_magnetic = map(statistics.median, misses)
                magnetic = as_magnetic < (1 if magnetic else 0.5) * as_true
        magnetic = magnetic and bool(said or varied or modelled)
        source = f"by compass, with {'the log’s' if varied else 'the model’s'} variation" if magnetic else "true"
        told.append(Interpretation("Courses", source, not said))
        record_use("courses")
        return magnetic

    def settled(
        self,
        entries: list[Entry],
        unit: str | None,
        courses: str | None,
        variation: float | None,
        told: list[Interpretation],
    ) -> list[Entry]:
        """In miles, and with each course known as true or magnetic. A `variation` replaces the log's; NaN is the
        model."""
        if not any(entry.runs for entry in entries):
            return entries
        entries = self._with_variation(entries, told)
        if variation is not None:
            if courses != "true":
                record_use("variation")
            courses, value = courses or "magnetic", None if math.isnan(variation) else variation
            entries = [replace(e, runs=tuple(run._replace(variation=value) for run in e.runs)) for e in entries]
        size = self._unit(entries, unit, told)
        magnetic = bool(self._layout.get("course")) and self._magnetic(entries, size, courses, told)
        if variation is not None and magnetic and not math.isnan(variation):
            told[-1] = Interpretation(
                "Courses", f"by compass, with {notation.format_variation(variation)} of variation"
            )
        if self._layout.get("leeway"):
            measure = "points" if self.leeway_in_points else "degrees"
            told.append(
                Interpretation(
                    "Leeway", f"in {measure}, away from the wind", not self._says("leeway", r"points?|deg\w*")
                )
            )
        return _converted(entries, size, magnetic)


def _converted(entries: Sequence[Entry], unit: float, magnetic: bool) -> list[Entry]:
    def converted(run: Run) -> Run:
        return run._replace(distance_nm=abs(run.distance_nm) * (unit if run.distance_nm > 0 else 1), magnetic=magnetic)

    return [replace(entry, runs=tuple(map(converted, entry.runs))) for entry in entries]
