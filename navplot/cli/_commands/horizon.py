"""navplot horizon"""

from typing import Annotated

from navplot import lookout, notation
from navplot._core.ledger import no_effect
from navplot.cli import _options as shared
from navplot.cli._declaring import Text, option
from navplot.cli._options import read
from navplot.cli._results import report
from navplot.errors import InputError
from navplot.reports import labelled

_NAMES = {
    "horizon_nm": "Your horizon",
    "object_horizon_nm": "The object's horizon",
    "geographic_range_nm": "Geographic range",
    "luminous_range_nm": "Luminous range",
    "range_nm": "First seen at",
}


def horizon(
    eye: Annotated[Text, option("--eye", "HEIGHT", "The height of eye, like 2.5m or 8ft.")] = None,
    height: Annotated[Text, option("--height", "HEIGHT", "Of the light or the land, above the water.")] = None,
    nominal: Annotated[Text, option("--nominal-range", "DISTANCE", "The light's, as charted: like 18M.")] = None,
    visibility: Annotated[Text, option("--visibility", "DISTANCE", "By default the nominal 10 NM.")] = None,
    factor: Annotated[Text, option("--factor", "N", "NM for the root of a metre; by default Bowditch's 2.12.")] = None,
    format: shared.Format = "text",
) -> None:
    """Give the distance of the horizon, and the range of a light.

    \b
    Examples:
      navplot horizon --eye 8ft
      navplot horizon --eye 3m --height 41m --nominal-range 17M --visibility 5
    """
    rule = read("--factor", notation.parse_number, factor)
    rule, found = lookout.HORIZON_FACTOR if rule is None else rule, dict[str, float]()
    for key, name, text in (("horizon_nm", "--eye", eye), ("object_horizon_nm", "--height", height)):
        if text:
            found[key] = lookout.horizon_nm(read(name, notation.parse_height, text), factor=rule)
    if not found:
        no_effect("--factor", "no height is given")
    if eye and height:
        found["geographic_range_nm"] = sum(found.values())
    if nominal:
        seeing = read("--visibility", notation.parse_distance, visibility or "10")
        found["luminous_range_nm"] = lookout.luminous_range_nm(
            read("--nominal-range", notation.parse_distance, nominal), seeing
        )
        if eye and height:
            found["range_nm"] = min(found["luminous_range_nm"], found["geographic_range_nm"])
    else:
        no_effect("--visibility", "it goes with a light's --nominal-range")
    if not found:
        raise InputError("give --eye, --height or --nominal-range")
    report(format, found, [found], labelled((_NAMES[key], f"{miles:.1f} NM") for key, miles in found.items()))
