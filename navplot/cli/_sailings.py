"""The questions of navplot solve that are not among the six: plane, parallel and great-circle sailing."""

import math
from dataclasses import dataclass
from typing import Annotated, Any

from navplot import notation, rhumb
from navplot._core.angles import short_way, sin_cos, wrap_longitude
from navplot._core.ledger import no_effect
from navplot._core.messages import warn
from navplot.cli._declaring import Text, Texts, flag, option
from navplot.cli._options import read, read_all
from navplot.cli._results import draw
from navplot.earth import get_earth
from navplot.errors import InputError, NoAnswerError
from navplot.reports import Report, labelled

_MOST_MERIDIANS = 10_000


def differences(dlat: float, dlon: float | None, departure_nm: float) -> list[tuple[str, str]]:
    """d.lat and d.long in degrees and in minutes, and the departure."""

    def both(text: str, angle: float) -> str:
        return f"{text} = {abs(angle) * 60:.1f}′{text[-1]}" if 1 <= abs(angle) < math.inf else text

    side = "EW"[departure_nm < 0] if departure_nm else ""
    return [
        ("d.lat", both(notation.format_dlat(dlat), dlat)),
        ("d.long", "" if dlon is None else both(notation.format_dlon(dlon), dlon)),
        ("Departure", f"{notation.format_distance(abs(departure_nm))} {side}"),
    ]


def departure_of(text: Text, given: dict[str, Any]) -> float | None:
    """Without E or W it goes the way of the course, or of the change of longitude."""
    if (found := read("--departure", notation.parse_departure, text)) is None:
        return None
    miles, sided = found
    way = sin_cos(given["course"])[0] if "course" in given else given.get("dlon")
    if not sided and way is None and miles:
        warn(f"--departure {text} has no E or W, and is read as east")
    return miles if sided or way is None else math.copysign(miles, way)


def plane_answer(lat: float | None, given: dict[str, Any], explain: bool) -> tuple[Report, float]:
    """And the distance of its first solution."""
    no_effect("--earth --method --check --plot", "without a position it is plane sailing, with a mile to the minute")
    if "end_lat" in given and lat is not None and "dlat" not in given:
        given["dlat"] = given.pop("end_lat") - lat
    if given.keys() & {"end_lat", "end_lon"} or not given:
        raise InputError("give the start with --from, or a table with --input")
    legs, solutions = rhumb.plane_sailing(lat=lat, **given), []
    sailing = "plane" if legs[0].dlon is None else "mid-latitude" if legs[0].dlat else "parallel"
    lines = [f"{sailing.capitalize()} sailing, with a mile to the minute."]
    for number, leg in enumerate(legs, 1):
        lines += ["", f"Answer {number} of {len(legs)}"] if len(legs) > 1 else [""]
        parallel = "" if leg.mid_lat is None else notation.format_latitude(leg.mid_lat) + " or S" * (lat is None)
        pairs = [
            ("Course", notation.format_course(leg.course)),
            ("Distance", notation.format_distance(leg.distance_nm)),
        ]
        pairs += [
            *differences(leg.dlat, leg.dlon, leg.departure_nm),
            ("Mid-latitude" if leg.dlat else "Latitude", parallel),
        ]
        lines += [*labelled(pairs), *["", *rhumb.explain_plane(leg).splitlines()] * explain]
        solutions.append({name: value for name, value in vars(leg).items() if name != "given"})
    worked = [
        row | ({"working": rhumb.explain_plane(leg)} if explain else {})
        for row, leg in zip(solutions, legs, strict=True)
    ]
    result = {"earth": get_earth("sphere"), "method": sailing, "solutions": worked}
    return Report(lambda: result, lambda: solutions, lambda: lines), legs[0].distance_nm


@dataclass(eq=False, repr=False)
class Circling:
    great_circle: Annotated[bool, flag("--great-circle", "The shortest way, with its vertex.")] = False
    meridian: Annotated[Texts, option("--meridian", "LON", "Where the great circle cuts this; repeat it.")] = None
    every_lon: Annotated[Text, option("--every-lon", "DEGREES", "And where it cuts each multiple of this.")] = None
    limit_lat: Annotated[Text, option("--limit-lat", "LAT", "Composite sailing: keep within this latitude.")] = None

    def _meridians(self, start_lon: float, end_lon: float) -> list[float]:
        lons = read_all("--meridian", notation.parse_longitude, self.meridian)
        if (step := read("--every-lon", notation.parse_angle, self.every_lon)) is None:
            return lons
        west, east = sorted((start_lon, start_lon + float(short_way(start_lon, end_lon))))
        if step <= 0 or (east - west) / step > _MOST_MERIDIANS:
            raise InputError(f"--every-lon must be more than 0, and give at most {_MOST_MERIDIANS:,} meridians")
        multiples = range(math.floor(west / step) + 1, math.ceil(east / step))
        if not multiples:
            no_effect("--every-lon", "the leg crosses no such meridian")
        return list(dict.fromkeys(lons + [float(wrap_longitude(step * count)) for count in multiples]))

    def answer(
        self, start: tuple[float, float] | None, given: dict[str, Any], earth: str, explain: bool, plot: Text
    ) -> tuple[Report, float]:
        """And its distance."""
        from navplot import great_circle
        from navplot._core import geodesics
        from navplot.reports import great_circle_report

        no_effect("--check --method", "a great circle comes from pyproj itself")
        if start and given.keys() == {"course", "distance_nm"}:
            end = geodesics.direct(*start, given["course"], given["distance_nm"], get_earth(earth))[:2]
        elif start and given.keys() == {"end_lat", "end_lon"}:
            end = given["end_lat"], given["end_lon"]
        else:
            raise InputError("a great circle needs --from, with --to or with --course and --distance")
        circle = great_circle.single_circle(*start, *end, earth)
        if circle.distance_nm < given.get("distance_nm", 0) - 1e-6:
            raise NoAnswerError(
                f"that is past the antipode; it ends at {notation.format_position(*end)}, which is nearer another way"
            )
        limit = read("--limit-lat", lambda text: notation.parse_latitude_near(text, (start[0], end[0])), self.limit_lat)
        found = great_circle_report(
            circle, meridians=self._meridians(start[1], end[1]), limit_lat=limit, explain=explain
        )
        if plot:
            from navplot import voyage

            route = voyage.Route([start, end]).with_sailing("great-circle")
            route = route if limit is None else voyage.limit_latitude(route, limit, earth=earth)
            draw(plot, lambda chart: chart.plot(route, compare=limit is None, earth=earth))
        return found, found.as_dict()["distance_nm"]
