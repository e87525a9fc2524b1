"""The words of an old log, in English, Dutch, German, French and Spanish."""

import re

from navplot.notation import unaccented

_MONTHS = (
    "january janry jany januari januar janvier enero jaenner",
    "february febry feby februari februar fevrier febrero",
    "march mch maart marz maerz mrt mars marzo",
    "april apl avril abril",
    "may mei mai mayo maij",
    "june juni junij juin junio",
    "july juli julij juillet julio",
    "august auguft augt augustus aout agosto",
    "september sepr septr septembre septiembre setiembre",
    "october octr oktober octobre octubre",
    "november novr novembre noviembre",
    "december decr dezember decembre diciembre",
)
# The headings of each role, in the order in which they are tried. The role "" is that of columns known to be of no use.
_ROLES = {
    "": r"d ?lat|d ?long?|diff\w*|dep|departure|current|drift|set|swell|clouds?|temp\w*|therm\w*|baro?\w*|force|type"
    r"|movements|wind speed|sea|dip|bearings?|off|to go|total|miles from",
    "lat": r"lat|latt?it\w*|latd?e?|breedte|\w*breite|breete",
    "lon": r"lon|long|longit\w*|longd?e?|lng|lengte|lae?nge",
    "meridian": r"meridia\w+|meridien|nullmeridian|nulmeridiaan|zero meridian",
    "variation": r"var|varn|varia\w+|needle|miswijzing|missweisung|declinaison",
    "leeway": r"lee ?way|lee|abdrift|wraak|derive|abatimiento",
    "wind": r"winds?|winden|vents?|vientos?",
    "course": r"courses?|cours|crse|co|heading|koers\w*|kurse?|routes?|cap|rumbos?",
    "knots": r"k|kn|kts|knots?|speed|knopen|knoten|noeuds|nudos",
    "fathoms": r"f|fm|fms|fath\w*|vadem\w*|faden|brasses|brazas",
    "halves": r"h ?k|half knots?",
    "distance": r"dist|distance|distanz|distancia|run|miles|leagues|mijlen|meilen|milles|lieues|leguas|millas|verheid"
    r"|afstand|chemin|nm",
    "ship": r"ship|vessel|schip|schiff|navire|buque|barco",
    "date": r"dates?|datum|fecha",
    "year": r"years?|yr|yyyy|jaar|jahr|annee|an|ano|anno",
    "month": r"months?|mo|mon|mm|maand|monat|mois|mes",
    "day": r"days?|dy|dd|dag|tag|jours?|dias?",
    "time": r"time|hours?|h|hr|hrs|uur|stunde|zeit|heures?|horas?",
}
# How a position was found, which part of an angle a column holds, and the headings that betray a language.
_KINDS = {
    "chronometer": r"chr\w*|cron\w+|time ?keepers?|t ?k|watch|montres?|horloges?|tijdmeter|reloj\w*",
    "lunars": r"lun\w*|moon|distances|maan\w*|mond\w*",
    "account": r"acct?|acco\w*|d ?r|dead|reck\w*|estim\w*|est|gegiss?te?|gissing|besteck",
    "observed": r"obs\w*|bevonden|beob\w*|fix",
}
_PARTS = {"degrees": r"deg\w*|d|grad\w*|gr", "minutes": r"min\w*|m", "seconds": r"sec\w*|sek\w*"}
_LANGUAGES = {
    "dutch": r"breedte|lengte|koers\w*|mijlen|miswijzing|maand|jaar|dag|verheid|gegiste|bevonden",
    "german": r"\w*breite|lae?nge|kurse?|meilen|missweisung|monat|jahr|tag|distanz",
    "french": r"lieues|montres?|mois|annee|jours?|vents?|estimee|observee|chemin|derive",
    "spanish": r"rumbos?|leguas|latitud|longitud|fecha|vientos?|distancia|millas|dia",
}
# Old print has a long s, which is often transcribed as f.
_HEMISPHERES = {
    "N": r"n|nb|north|nord|noord\w*|norte",
    "S": r"s|z|zb|south|sud|sur|zuid\w*",
    "E": r"e|ol|ea[sf]t|este|oost\w*|ost",
    "W": r"w|wl|weft|west\w*|ouest|oeste",
    "O": "o",
}
# The letters that an angle of each role may have. O is east or west, by the language.
LETTERS = {"lat": "NS", "lon": "EWO", "variation": "EWO"}
_DITTO = re.compile(r'(?i)do\.?|ditto|dito|idem|id\.?|"|〃|„|,,')
_MISSING = re.compile(r"(?i)-9{2,}(?:\.[09]*)?|9{4,}|[-–—.?*\s]*|n/?a|nan|null|none|nil")
_SHORTEST_MONTH = len("jan")


def words_of(text: str) -> str:
    """Return a text's words in lower case, without accents and with spaces. `LatObs` and `lat_obs` are two each."""
    text = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", unaccented(text)).replace("°", " deg ")
    text = re.sub(r"(?:^| )['′](?= |$)", " min ", text.casefold())
    return " ".join(re.findall(r"[a-z]+", text))


def has(pattern: str, words: str) -> bool:
    """Return whether some `words_of` a text hold whole words that match a pattern."""
    return bool(re.search(rf"\b(?:{pattern})\b", words))


def _first(patterns: dict[str, str], words: str) -> str | None:
    """Return the name of the first pattern that the words have, or None."""
    return next((name for name, pattern in patterns.items() if has(pattern, words)), None)


def role_of(words: str) -> str | None:
    """Return what a heading is for: "" if it is known to be of no use, and None if it is not known."""
    if re.fullmatch(_ROLES["halves"], words):
        return "halves"
    if has(_ROLES["month"], words) and has(f"{_ROLES['year']}|{_ROLES['day']}", words):
        return "day" if has("of", words) else "date"  # "Day of the month", or "Month and day".
    role = _first(_ROLES, words)
    if role in ("knots", "fathoms") and has("k|f", words) and len(words) > 1:  # A letter is a heading only by itself.
        return None
    if role == "ship" and has(f"{_ROLES['time']}|{_ROLES['date']}", words):  # "Ship's time".
        return role_of(re.sub(rf"\b(?:{_ROLES['ship']})\b", "", words))
    if role == "" and has("sea", words):  # "Longitude at sea".
        return role_of(re.sub(r"\bsea\b", "", words)) or ""
    return role


def kind_of(words: str) -> str | None:
    """Return how a heading says that a position was found, such as "chronometer"; or None."""
    return _first(_KINDS, words)


def part_of(words: str) -> str | None:
    """Return "degrees", "minutes" or "seconds" if a heading names one, and otherwise None."""
    return _first(_PARTS, words)


def language_of(words: str) -> str | None:
    """Return the language of some headings, or None if they are English or do not tell."""
    return _first(_LANGUAGES, words)


def is_universal(heading: str) -> bool:
    """Return whether the heading of a date or a time says that it is Greenwich's."""
    return has("ut|utc|gmt|g m t|greenwich", words_of(heading))


def hemisphere_of(word: str) -> str | None:
    """Return the letter of the hemisphere that a word names, which is one of the `LETTERS`; or None."""
    return next((letter for letter, pattern in _HEMISPHERES.items() if re.fullmatch(pattern, word)), None)


def hemisphere_in(text: str, role: str) -> str:
    """Return the letter of the one hemisphere of that role which a text names; or nothing, if it names none or both."""
    letters = {hemisphere_of(word) or "" for word in words_of(text).split()} & set(LETTERS[role])
    return letters.pop() if len(letters) == 1 else ""


def month_of(word: str) -> int | None:
    """Return the number of the month that a word names, or that it begins with three letters or more; or None."""
    months = {month for month, names in enumerate(_MONTHS, 1) if any(name.startswith(word) for name in names.split())}
    if len(word) >= _SHORTEST_MONTH and len(months) == 1:
        return months.pop()
    return None


def month_in(text: str) -> int | None:
    """Return the number of the first month that a text names, or None."""
    return next(filter(None, map(month_of, words_of(text).split())), None)


def is_ditto(text: str) -> bool:
    """Return whether a cell says that it has the same as the one above."""
    return bool(_DITTO.fullmatch(text))


def is_missing(text: str) -> bool:
    """Return whether a cell is blank, or has one of the signs that transcribers put for nothing."""
    return bool(_MISSING.fullmatch(text))
