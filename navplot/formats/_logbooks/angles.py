"""Latitudes and longitudes, which are told by their whole column and not cell by cell."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from navplot import notation
from navplot._core.diagnostics import Diagnostics, record_use, spelled
from navplot._core.messages import quote
from navplot.errors import InputError
from navplot.formats._logbooks import words
from navplot.formats._logbooks.dates import NeedsOptionError
from navplot.formats._logbooks.layout import Field, Layout
from navplot.logbooks import Interpretation

_MARKS = r"d|deg\w*|m|min\w*|sec\w*|obs\w*|by|about"
_LETTERS = {"lat": "NS", "lon": "EWO", "variation": "EWO"}
# By chance, so many decimals would all lie below .60 less than once in a hundred times.
_ENOUGH_TO_TELL = 10


@dataclass
class Written:
    """An angle's figures and its letter. Either may be lacking."""

    numbers: list[str]
    letter: str = ""
    negative: bool = False

    @property
    def fraction(self) -> str:
        """What follows the point, if the angle is one number."""
        return self.numbers[0].partition(".")[2] if len(self.numbers) == 1 else ""

    def size(self, dotted: bool) -> float:
        """With `dotted`, 11.43 is 11°43′."""
        numbers = self.numbers[0].split(".") if dotted and len(self.numbers) == 1 else self.numbers
        numbers = (
            [numbers[0], f"{numbers[1][:2]}.{numbers[1][2:]}"]
            if numbers is not self.numbers and self.fraction
            else numbers
        )
        if any(float(number) > 60 for number in numbers[1:]) or any(float(n) % 1 for n in numbers[:-1]):
            raise InputError("it has more than 60 minutes")
        return sum(float(number) / 60**place for place, number in enumerate(numbers))


def _plain_spelling(text: str) -> str:
    """Return an old or a spreadsheet's spelling of an angle in the form that the scanner takes."""
    plain = notation.without_fractions(notation.tidy(text, "angle"))
    if re.fullmatch(r"(?i)-?[0-9.]+e[-+][0-9]{1,2}", plain):
        plain = f"{notation.parse_number(plain):.10f}".rstrip("0").rstrip(".")
    # A spreadsheet may show a negative number as (12.5) or 12.5-.
    plain = re.sub(r"^\(([0-9]+[.,][0-9]+)\)$|^([0-9]+[.,][0-9]+)-$", r"-\1\2", plain)
    # The prime meridian, as in "W of Paris", is read elsewhere.
    plain = re.sub(r"(?i) (of|from) .*", "", plain)
    # 30'.5 is 30.5', 12,5 is 12.5, and 12.30.15 has three parts.
    plain = re.sub(r"(?<=[0-9])([°'])\.([0-9])", r".\2\1", plain)
    plain = re.sub(r"(?<=[0-9]),(?=[0-9])", ".", plain)
    plain = re.sub(r"\b([0-9]+)\.([0-9]+)\.([0-9]+)", r"\1 \2 \3", plain)
    # Any other point only ends an abbreviation.
    plain = re.sub(r"(?<![0-9])\.|\.(?![0-9])", " ", plain)
    return re.sub(r"(?<=[a-z])(?=[A-Z])", " ", plain).lower()


def written_in(text: str, role: str) -> Written:
    """Return the angle in a cell of that `role`, like "lat". It raises `InputError` for words that are no
    hemisphere.
    """
    if not text:
        return Written([])
    angle = notation.scan_angle(_plain_spelling(text))
    said = [word for word in words.words_of(" ".join(angle.words)).split() if not re.fullmatch(_MARKS, word)]
    letters = {words.hemisphere_of(word) or "?" for word in said}
    numbers = list(angle.parts)
    if len(letters) > 1 or not letters <= set(_LETTERS[role]) or len(numbers) > 3:
        raise InputError("it is not an angle")
    if len(numbers) == 1:
        packed = re.fullmatch(r"([0-9]{2,3})([0-5][0-9](?:\.[0-9]+)?)", numbers[0])
        if packed:
            numbers = list(packed.groups())
    return Written(numbers, "".join(letters), angle.sign == "-")


def letter_in(heading: str, role: str) -> str:
    """The hemisphere that a heading names, unless it names both."""
    letters = {words.hemisphere_of(word) or "?" for word in words.words_of(heading).split()} & set(_LETTERS[role])
    return letters.pop() if len(letters) == 1 else ""


def sign_of(letter: str, language: str | None) -> int:
    if letter == "O":
        if language in (None, "english"):
            raise NeedsOptionError(
                f"“O” is east in Dutch and German, and west in French and Spanish; give {spelled('language')}"
            )
        record_use("language")
        return 1 if language in ("dutch", "german") else -1
    return -1 if letter in ("S", "W") else 1


def _column(field: Field, layout: Layout, diagnostics: Diagnostics, remarks: Sequence[dict[str, str]]) -> list[Written]:
    texts = [field.text(cells) for _, cells in layout.rows]
    # Among signed longitudes near it, -99 is a longitude.
    passes_99 = any(re.fullmatch(r"-(9[678]|10[012])([.,][0-9]+)?", text) for text in texts)
    column, above = [], [""] * len(field.columns)
    for (line, cells), said in zip(layout.rows, remarks, strict=True):
        parts = [
            old if words.DITTO.fullmatch(cells[at]) else cells[at] for at, old in zip(field.columns, above, strict=True)
        ]
        if len(parts) > 1 and not parts[0] and parts[1][:1].isdigit():
            parts[0] = above[0]
        lacking = [words.is_missing(part) and not (passes_99 and part.startswith("-99")) for part in parts]
        above = [old if lacks else part for part, old, lacks in zip(parts, above, lacking, strict=True)]
        text = " ".join(part for part, lacks in zip(parts, lacking, strict=True) if not lacks)
        try:
            found = written_in(text, field.role)
            if found.numbers and (lacking[0] or (len(parts) > 1 and lacking[1] and parts[1].startswith("-9"))):
                raise InputError("a part is lacking")
        except InputError:
            found, said[field.heading or field.role] = Written([]), text
            if re.search("[0-9]", text):
                diagnostics.count("# position(s) cannot be read, and is|are kept as a remark", line, detail=quote(text))
        column.append(found)
    return column


def _is_dotted(
    cells: Sequence[Written], stated: str | None, diagnostics: Diagnostics, told: list[Interpretation]
) -> bool:
    fractions = [cell.fraction for cell in cells if cell.fraction.strip("0")]
    if not fractions:
        return False
    record_use("angles")
    pairs = [fraction for fraction in fractions if len(fraction) == 2]
    against = sum(fraction > "59" for fraction in pairs) + sum(len(fraction) > 2 for fraction in fractions)
    lettered = any(cell.letter for cell in cells if cell.fraction)
    dotted = bool(pairs) and against <= 0.05 * len(fractions) and (lettered or len(pairs) >= _ENOUGH_TO_TELL / 2)
    dotted = stated == "minutes" if stated else dotted
    example = next(cell.numbers[0] for cell in cells if cell.fraction == (pairs or fractions)[0])
    reading = f"{example} is {'degrees and minutes' if dotted else 'decimal degrees'}"
    told.append(Interpretation("Angles", reading, not stated))
    if not stated and pairs and not against and len(pairs) < _ENOUGH_TO_TELL:
        diagnostics.warn(
            f"there are too few positions to be sure that {reading}; {spelled('angles')} degrees or minutes settles it"
        )
    return dotted


def _restore_zeros(column: Sequence[Written], days: Sequence[float], numeric: bool) -> int:
    """12.5 is 12°05′ or 12°50′. A spreadsheet drops the zero behind; a typist drops either, so the neighbours tell."""
    short = [at for at, cell in enumerate(column) if len(cell.fraction) == 1 and cell.fraction != "0"]
    sure = [at for at, cell in enumerate(column) if cell.numbers and (at not in short or cell.fraction > "5")]
    keeps_last = any(len(cell.fraction) == 2 and cell.fraction.endswith("0") for cell in column)
    sizes = [_size(column[at], True) for at in sure]
    sure, sizes = [at for at, size in zip(sure, sizes, strict=True) if size == size], [s for s in sizes if s == s]
    for at in short:
        whole, digit = column[at].numbers[0].split(".")
        early, late = int(whole) + int(digit) / 60, int(whole) + int(digit) / 6
        behind = digit <= "5"
        if behind and not numeric and len(sure) > 1:
            pair = np.clip(np.searchsorted(sure, at), 1, len(sure) - 1) + np.array([-1, 0])
            (first, second), (start, end) = (days[sure[side]] for side in pair), (sizes[side] for side in pair)
            expected = start + (end - start) * ((days[at] - first) / (second - first) if second > first else 0.5)
            # Who writes 78.10 elsewhere does not drop a zero behind, so that needs the stronger case.
            behind = expected > early + (late - early) * (0.75 if keeps_last else 0.5)
        column[at].numbers = [whole, digit + "0" * behind]
    return len(short)


def _size(cell: Written, dotted: bool) -> float:
    try:
        return cell.size(dotted) if cell.numbers else math.nan
    except InputError:
        return math.nan


def _first_letter(columns: Sequence[Sequence[Written]], axis: str, diagnostics: Diagnostics) -> str:
    """For the rows before any has a letter, where the heading has none either."""
    cells = [cell for row in zip(*columns, strict=True) for cell in sorted(row, key=lambda cell: not cell.letter)]
    cells = [cell for cell in cells if cell.numbers or cell.letter]
    first = next((at for at, cell in enumerate(cells) if cell.letter), None)
    sizes, name = [_size(cell, False) for cell in cells], "latitudes" if axis == "lat" else "longitudes"
    if first == 0 or (first is None and (any(cell.negative for cell in cells) or np.nanmax([0, *sizes]) > 180)):
        return cells[0].letter
    letter = _LETTERS[axis][0] if first is None else cells[first].letter
    if first is not None and sizes[first] < 3 and sizes[first - 1] < sizes[0]:  # It is written because it changes.
        letter = {"N": "S", "S": "N", "E": "W", "W": "E"}.get(letter, letter)
    if cells and not (first is None and all(len(cell.numbers) == 1 for cell in cells)):
        diagnostics.warn(
            f"the first {name} have no hemisphere, and are read as {letter}; write it beside the first of them"
        )
    return letter


def positions_of(
    layout: Layout,
    days: Sequence[float],
    remarks: Sequence[dict[str, str]],
    language: str | None,
    angles: str | None,
    diagnostics: Diagnostics,
    told: list[Interpretation],
) -> list[dict[str, dict[str, float]]]:
    """For each row its latitudes and its longitudes, by kind. What is no angle goes into the row's `remarks`."""
    fields = layout.all("lat", "lon")
    columns = [_column(field, layout, diagnostics, remarks) for field in fields]
    cells = [cell for column in columns for cell in column]
    if dotted := _is_dotted(cells, angles, diagnostics, told):
        typed = any(cell.letter or re.fullmatch("[0-9]0|[6-9]", cell.fraction) for cell in cells if cell.fraction)
        if restored := sum(_restore_zeros(column, days, not typed) for column in columns):
            how = "told from the neighbouring days" if typed else "put back behind, where a spreadsheet drops it"
            told.append(Interpretation("Dropped zeros", f"{restored}, {how}", True))
    found: list[dict[str, dict[str, float]]] = [{"lat": {}, "lon": {}} for _ in layout.rows]
    for axis, limit in (("lat", 90), ("lon", 360)):
        own = [(field, column) for field, column in zip(fields, columns, strict=True) if field.role == axis]
        headed = next(filter(None, (letter_in(field.heading, axis) for field, _ in own)), "")
        letter = headed or (own and _first_letter([column for _, column in own], axis, diagnostics)) or ""
        signed = [any(cell.negative for cell in column) for _, column in own]
        all_minus = [all(cell.negative for cell in column if cell.numbers) for _, column in own]
        for at, (line, row) in enumerate(layout.rows):
            lettered = (column[at] for _, column in own if column[at].letter)
            letter = next((cell.letter for cell in sorted(lettered, key=lambda cell: not cell.numbers)), letter)
            for (field, column), has_signs, is_minus in zip(own, signed, all_minus, strict=True):
                if not (cell := column[at]).numbers:
                    continue
                sign = sign_of(cell.letter or (headed if has_signs else letter), language)
                clash = cell.negative and cell.letter and sign > 0
                if cell.negative:
                    sign = -1 if is_minus or cell.letter else -sign
                if (size := _size(cell, dotted)) <= limit and not clash:
                    found[at][axis][field.kind] = sign * size + 0.0
                else:
                    remarks[at][field.heading or axis] = field.text(row)
                    diagnostics.count(
                        "# position(s) cannot be read, and is|are kept as a remark", line, detail=quote(field.text(row))
                    )
    return found
