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
    "august augt augustus aout agosto",
    "september sepr septr septembre septiembre setiembre",
    "october octr oktober octobre octubre",
    "november novr novembre noviembre",
    "december decr dezember decembre diciembre",
)
# In the order in which they are tried, on words that are set apart by single spaces.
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
_HEMISPHERES = {
    "N": r"n|nb|north|nord|noord\w*|norte",
    "S": r"s|z|zb|south|sud|sur|zuid\w*",
    "E": r"e|ol|east|este|oost\w*|ost",
    "W": r"w|wl|west\w*|ouest|oeste",
    "O": "o",
}
DITTO = re.compile(r'(?i)do\.?|ditto|dito|idem|id\.?|"|〃|„|,,')


def words_of(text: str) -> str:
    """In lower case and without accents. `LatObs` and `lat_obs` are two words each."""
    text = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", unaccented(text)).replace("°", " deg ")
    return " ".join(re.findall(r"[a-z]+", re.sub(r"(?:^| )['′](?= |$)", " min ", text.casefold())))


def has(pattern: str, words: str) -> bool:
    return bool(re.search(rf"\b(?:{pattern})\b", words))


def _first(patterns: dict[str, str], words: str) -> str | None:
    return next((name for name, pattern in patterns.items() if has(pattern, words)), None)


def role_of(words: str) -> str | None:
    """What a heading is for: "" if it is known to be of no use, and None if it is not known."""
    if re.fullmatch(_ROLES["halves"], words):
        return "halves"
    if has(_ROLES["month"], words) and has(f"{_ROLES['year']}|{_ROLES['day']}", words):
        return "day" if has("of", words) else "date"
    role = _first(_ROLES, words)
    # A letter is a heading only by itself, and "Longitude at sea" is a longitude.
    if role in ("knots", "fathoms") and has("k|f", words) and len(words) > 1:
        return None
    return role_of(re.sub(r"\bsea\b", "", words)) or "" if role == "" and has("sea", words) else role


def kind_of(words: str) -> str | None:
    return _first(_KINDS, words)


def part_of(words: str) -> str | None:
    return _first(_PARTS, words)


def language_of(words: str) -> str | None:
    return _first(_LANGUAGES, words)


def hemisphere_of(word: str) -> str | None:
    """N, S, E or W; or O, which is east in Dutch and German, and west in French and Spanish."""
    return next((letter for letter, pattern in _HEMISPHERES.items() if re.fullmatch(pattern, word)), None)


def month_of(word: str) -> int | None:
    """From a name, or three or more of its first letters."""
    months = {at for at, names in enumerate(_MONTHS, 1) if any(name.startswith(word) for name in names.split())}
    return months.pop() if len(word) > 2 and len(months) == 1 else None


def is_missing(text: str) -> bool:
    """Blank, or one of the signs that transcribers put for nothing."""
    return bool(re.fullmatch(r"(?i)-9{2,}(?:\.[09]*)?|9{4,}|[-–—.?*\s]*|n/?a|nan|null|none|nil", text))
