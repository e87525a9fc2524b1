"""Angles like 11.43, which in an old log are more often degrees and minutes than decimals."""

import bisect
import math
import re
from collections.abc import Sequence

from navplot._core.diagnostics import record_use, spelled
from navplot.formats._logbooks.angle_cells import Written
from navplot.formats._logbooks.conventions import Findings

# By chance, so many decimals would all lie below .60 less than once in a hundred times. Half as many are a fair hint.
_ENOUGH_TO_TELL = 10
# So many of the fractions may be slips that cannot be minutes.
_SHARE_OF_SLIPS = 0.05
# 12.5 is taken for 12°50′ if the neighbours point beyond this share of the way from 12°05′ to there. Who writes 78.10
# elsewhere does not drop a zero behind, so then it needs the stronger case.
_HALF_WAY = 0.5
_MOST_OF_THE_WAY = 0.75


def _are_dotted(cells: Sequence[Written], stated: str | None, findings: Findings) -> bool:
    """Return whether the figures after the point are minutes: as is `stated`, or else as they look."""
    fractions = [cell.fraction for cell in cells if cell.fraction.strip("0")]
    if not fractions:
        return False
    record_use("angles")
    pairs = [fraction for fraction in fractions if len(fraction) == 2]
    against = sum(len(fraction) > 2 for fraction in fractions) + sum(fraction > "59" for fraction in pairs)
    if stated:
        dotted = stated == "minutes"
    else:
        are_lettered = any(cell.letter for cell in cells if cell.fraction)
        are_enough = bool(pairs) and (are_lettered or len(pairs) >= _ENOUGH_TO_TELL / 2)
        dotted = are_enough and against <= _SHARE_OF_SLIPS * len(fractions)

    example = next(cell.numbers[0] for cell in cells if cell.fraction == (pairs or fractions)[0])
    reading = f"{example} is {'degrees and minutes' if dotted else 'decimal degrees'}"
    findings.tell("Angles", reading, assumed=not stated)
    if not stated and not against and 0 < len(pairs) < _ENOUGH_TO_TELL:
        findings.diagnostics.warn(
            f"there are too few positions to be sure that {reading}; {spelled('angles')} degrees or minutes settles it"
        )
    return dotted


def _expected(index: int, sure: Sequence[int], sizes: Sequence[float], days: Sequence[float]) -> float:
    """Return the size at an index that lies in line with the two nearest which are `sure`."""
    after = min(max(bisect.bisect(sure, index), 1), len(sure) - 1)
    first, second = sure[after - 1 : after + 1]
    share = 0.5
    if days[second] > days[first]:
        share = (days[index] - days[first]) / (days[second] - days[first])
    return sizes[first] + (sizes[second] - sizes[first]) * share


def _restore_zeros(column: Sequence[Written], days: Sequence[float], *, typed: bool) -> int:
    """Make each 12.5 in a column 12°05′ or 12°50′, and return how many there were.

    A spreadsheet drops the zero behind. A typist drops either, so if the column was `typed` the neighbours tell.
    """
    short = [index for index, cell in enumerate(column) if len(cell.fraction) == 1 and cell.fraction != "0"]
    unclear = {index for index in short if column[index].fraction <= "5"}
    sizes = [cell.size(dotted=True) for cell in column]
    sure = [index for index, size in enumerate(sizes) if index not in unclear and not math.isnan(size)]
    keeps_zeros = any(len(cell.fraction) == 2 and cell.fraction.endswith("0") for cell in column)
    for index in short:
        whole, digit = column[index].numbers[0].split(".")
        zero_was_behind = index in unclear
        if zero_was_behind and typed and len(sure) > 1:
            lesser = int(whole) + int(digit) / 60
            greater = int(whole) + int(digit) / 6
            share = (_expected(index, sure, sizes, days) - lesser) / (greater - lesser)
            zero_was_behind = share > (_MOST_OF_THE_WAY if keeps_zeros else _HALF_WAY)
        column[index].numbers = [whole, f"{digit}0" if zero_was_behind else digit]
    return len(short)


def settle_points(
    columns: Sequence[Sequence[Written]], days: Sequence[float], stated: str | None, findings: Findings
) -> bool:
    """Return whether 11.43 is 11°43′ in these columns, and if so restore their dropped zeros.

    `days` are the rows' times, and `stated` is the user's "degrees" or "minutes".
    """
    cells = [cell for column in columns for cell in column]
    if not _are_dotted(cells, stated, findings):
        return False
    # A spreadsheet's number has no letter and no zero behind, and cannot have lost the zero of 12.07.
    typed = any(cell.letter or re.fullmatch("[0-9]0|[6-9]", cell.fraction) for cell in cells if cell.fraction)
    restored = sum(_restore_zeros(column, days, typed=typed) for column in columns)
    if restored:
        how = "told from the neighbouring days" if typed else "put back behind, where a spreadsheet drops it"
        findings.tell("Dropped zeros", f"{restored}, {how}", assumed=True)
    return True
