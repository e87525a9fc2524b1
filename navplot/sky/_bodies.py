"""The bodies of the nautical almanac, by the names that navigators use."""

import difflib
import re

from navplot._core.messages import quote
from navplot.errors import InputError

PLANETS = ("Venus", "Mars", "Jupiter", "Saturn")
# The almanac's 57, in its order, and Polaris.
STARS = (
    "Alpheratz", "Ankaa", "Schedar", "Diphda", "Achernar", "Hamal", "Acamar", "Menkar", "Mirfak", "Aldebaran", "Rigel",
    "Capella", "Bellatrix", "Elnath", "Alnilam", "Betelgeuse", "Canopus", "Sirius", "Adhara", "Procyon", "Pollux",
    "Avior", "Suhail", "Miaplacidus", "Alphard", "Regulus", "Dubhe", "Denebola", "Gienah", "Acrux", "Gacrux", "Alioth",
    "Spica", "Alkaid", "Hadar", "Menkent", "Arcturus", "Rigil Kentaurus", "Zubenelgenubi", "Kochab", "Alphecca",
    "Antares", "Atria", "Sabik", "Shaula", "Rasalhague", "Eltanin", "Kaus Australis", "Vega", "Nunki", "Altair",
    "Peacock", "Deneb", "Enif", "Al Na'ir", "Fomalhaut", "Markab", "Polaris",
)  # fmt: skip
BODIES = ("Sun", "Moon", *PLANETS, "Aries", *STARS)
_OTHER_NAMES = {
    "Polaris": "polestar northstar alphaumi",
    "Rigil Kentaurus": "alphacentauri alphacen toliman rigelkent",
    "Hadar": "agena betacentauri",
    "Diphda": "denebkaitos",
    "Alkaid": "benetnasch alcaid",
    "Alpheratz": "sirrah",
    "Alphecca": "gemma",
    "Eltanin": "etamin",
    "Mirfak": "mirphak marfak",
    "Schedar": "shedar schedir",
    "Betelgeuse": "betelgeux",
    "Zubenelgenubi": "zubenubi",
    "Fomalhaut": "formalhaut",
    "Aries": "firstpointofaries",
    "Sun": "sol sonne soleil",
    "Moon": "luna mond lune",
}


def _key(name: str) -> str:
    """Return a name as it is compared: in lower case, and with only its letters and digits."""
    return re.sub(r"^the |[^a-z0-9]", "", name.strip().lower())


# Each body by the key of its name, by those of its other names, and by its number in the almanac.
_KNOWN = {_key(name): name for name in BODIES}
_KNOWN |= {key: name for name, keys in _OTHER_NAMES.items() for key in keys.split()}
_KNOWN |= {str(number): name for number, name in enumerate(STARS[:57], 1)}


def body_named(text: str) -> str:
    """Return the almanac's name for a body, from a name in any case, a short form like `Rigil Kent.`, or a number."""
    key = _key(str(text))
    if key in _KNOWN:
        return _KNOWN[key]
    candidates = []
    if len(key) >= 3:
        candidates = sorted({name for known, name in _KNOWN.items() if known.startswith(key)})
    if len(candidates) == 1:
        return candidates[0]
    if not candidates:
        misspelled = difflib.get_close_matches(key, _KNOWN, n=3, cutoff=0.7)
        candidates = list(dict.fromkeys(_KNOWN[known] for known in misspelled))
    hint = "it has the Sun, the Moon, four planets and 58 stars"
    if candidates:
        hint = f"did you mean {' or '.join(candidates)}?"
    raise InputError(f"{quote(text)} is not a body of the almanac; {hint}")
