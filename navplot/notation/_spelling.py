"""Modern notation of angles: its many spellings brought to one plain form, and the shape that this form must have."""

import re

from navplot._core.diagnostics import warn
from navplot._core.messages import quote
from navplot.notation._points import POINT
from navplot.notation._scanner import NUMBER, SCIENTIFIC_NUMBER, WrittenAngle, scan_angle
from navplot.notation._text import tidy, without_fractions

# The patterns stay strings, compiled on first use, to keep them out of every command's start-up time.
_SHAPE = rf"""(?x)
    (?:[NSEW][ ]?)? [-+]?
    (?:
        {SCIENTIFIC_NUMBER}
      | {NUMBER}                                                       # degrees
        (?:
            (?:[ ]?°[ ]?|[-: ]) {NUMBER}                               # minutes
            (?: (?:[ ]?'[ ]?|[-: ]) {NUMBER} (?:[ ]?")? | [ ]?' )?     # seconds
          | [ ]?°
        )?
      | {NUMBER} [ ]?'                                                 # minutes alone
    )
    (?:[-, ]?[ ]?[NSEW])?"""
# Each pattern is replaced, in this order.
_SPELLINGS = (
    # NORTH becomes N.
    (r"(?<![A-Z])(?:(N)ORTH|(S)OUTH|(E)AST|(W)EST)(?![A-Z])", r"\1\2\3\4"),
    # 50 DEG becomes 50°.
    (r"(?<=[0-9]) ?(?:DEGREES?|DEGS?|D)(?![A-DF-MO-RT-VX-Z])", "°"),
    # 50°30M15S: after M for minutes an S means seconds, unless `unit_or_south` has set it apart.
    (r"(°\s?[0-9]+) ?M(?:IN)? ?([0-9.,]+)S(?!EC)", "\\1'\\2\""),
    # 30 MIN becomes 30', and 15 SEC becomes 15".
    (r"(?<=[0-9]) ?(?:MINUTES?|MINS?)|(?<=[0-9])M(?=[ ,]?[NSEW]|[ ,0-9])", "'"),
    (r"(?<=[0-9]) ?(?:SECONDS?|SECS?)", '"'),
    # The labels of LAT 34° 21' S., LONG 18° 29' E. are dropped: with hemispheres, without, and then the full stops.
    (r"(?<![A-Z])LAT(?:ITUDE)?[.:=]? ?(?=[^,;]*[NS])|(?<![A-Z])LON(?:G|GITUDE)?[.:=]? ?(?=[^,;]*[EW])", ""),
    (r"^LAT(?:ITUDE)?[.:=]? ?(.*?)(?:[,;]? ?LON(?:G|GITUDE)?[.:=]? ?(.*))?$", r"\1, \2"),
    (r", $|(?<=[NSEW])\.(?![0-9])", ""),
    # 2 POINTS becomes 2@, for `points_in_degrees`.
    (r"(?<=[0-9]) ?(?:POINTS?|PTS?)\.?", "@"),
    # American books label a latitude L, and a longitude λ or Lo.
    (r"^L\.? ?(?=[0-9])|Λ ?|(?<=[NS,] )LO\.? ?(?=[0-9])", ""),
    # Admiralty style puts the mark before the decimals: 30'.5
    (r"(?<=[0-9])°\.([0-9])'", r".\1°"),
    (r"(?<=[0-9])(['\"°])[.·]([0-9]+)", r".\2\1"),
)
# A text that has none of this needs none of the spellings, and most texts have none.
_SIGN_OF_A_SPELLING = r"[A-DF-MO-RT-VX-ZΛ]|['\"°NSEW][.·]"
_DOTTED = r"(?<![0-9.])([0-9]{1,3})\.([0-5][0-9])\.([0-5][0-9])(?![0-9.])"


def _without_dotted_angles(text: str) -> str:
    """Return a text with 50.30.15 as 50°30'15". It warns where the last part might be decimals of a minute."""
    if any(seconds != "00" for _, _, seconds in re.findall(_DOTTED, text)):
        warn(f"{quote(text)} is read as degrees, minutes and seconds; decimals of a minute go like 50 30.5")
    return re.sub(_DOTTED, "\\1°\\2'\\3\"", text)


def normalise(text: str, what: str) -> str:
    """Return a text in upper case, with marks and letters in place of words. `what` says what it is, like "course"."""
    text = tidy(text, what).upper()
    # In a position a stroke parts the two angles, so that 1/2 is no fraction there.
    if not text.isascii() or what != "position":
        text = without_fractions(text)
    if re.search(_SIGN_OF_A_SPELLING, text):
        for pattern, replacement in _SPELLINGS:
            text = re.sub(pattern, replacement, text)
    if text.count(".") > 1:
        text = _without_dotted_angles(text)
    return text


def points_in_degrees(plain: str) -> str:
    """Return a text with the points of the compass that `normalise` has marked, like 2@, turned into degrees."""
    if "@" not in plain:
        return plain
    return re.sub(r"([0-9.]*[0-9])@", lambda match: f"{float(match[1]) * POINT:.12g}", plain)


def well_formed_angle(plain: str) -> WrittenAngle | None:
    """Return a normalised text as an angle, or None if it has not the shape of one."""
    if not re.fullmatch(_SHAPE, plain):
        return None
    angle = scan_angle(plain)
    has_two_hemispheres = len(angle.words) > 1
    has_decimals_before_the_last_part = any("." in part for part in angle.parts[:-1])
    if has_two_hemispheres or has_decimals_before_the_last_part:
        return None
    return angle
