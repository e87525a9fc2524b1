"""The questions of `solve` that are not among the six problems: plane, parallel and great-circle sailing."""

from typing import Annotated

from navplot import notation, reports, rhumb
from navplot._core.diagnostics import no_effect
from navplot.app._answer import Answer
from navplot.app._declaring import Option, Text, Texts, options, switch
from navplot.app._late import chart, great_circle, voyage
from navplot.app._options.common import read, read_all
from navplot.app._options.positions import Position
from navplot.app._steps.files import picture
from navplot.errors import InputError

# What is known of a leg, by the names of the arguments of `rhumb.solve`.
Givens = dict[str, float]


def plane_answer(lat: float | None, given: Givens, explain: bool) -> Answer:
    """Return the answer by plane sailing, to a question with no position, or with a latitude alone."""
    given = dict(given)
    if "end_lat" in given and lat is not None and "dlat" not in given:
        given["dlat"] = given.pop("end_lat") - lat
    if not given or given.keys() & {"end_lat", "end_lon"}:
        raise InputError("give the start with --from, or a table with --input")
    legs = rhumb.plane_sailing(lat=lat, **given)
    return Answer(legs, reports.plane_report(legs, explain=explain))


def _circle(start: Position | None, given: Givens, earth: str) -> "great_circle.GreatCircle":
    if start and given.keys() == {"course", "distance_nm"}:
        return great_circle.by_course_and_distance(*start, given["course"], given["distance_nm"], earth=earth)
    if start and given.keys() == {"end_lat", "end_lon"}:
        return great_circle.single_circle(*start, given["end_lat"], given["end_lon"], earth)
    raise InputError("a great circle needs --from, with --to or with --course and --distance")


def _drawn(circle: "great_circle.GreatCircle", limit_lat: float | None) -> "chart.Chart":
    ends = [(circle.start_lat, circle.start_lon), (circle.end_lat, circle.end_lon)]
    route = voyage.Route(ends).with_sailing("great-circle")
    if limit_lat is not None:
        route = voyage.limit_latitude(route, limit_lat, earth=circle.earth)
    return chart.plot(route, compare=limit_lat is None, earth=circle.earth)


@options
class GreatCircleOptions:
    """The options of which any makes the question one of great-circle sailing."""

    great_circle: Annotated[bool, switch("The shortest way, with its vertex.")] = False
    meridian: Annotated[Texts, Option("LON", "Where the great circle cuts this; repeat it.")] = ()
    every_lon: Annotated[Text, Option("DEGREES", "And where it cuts each multiple of this.")] = None
    limit_lat: Annotated[Text, Option("LAT", "Composite sailing: keep within this latitude.")] = None

    @property
    def any_given(self) -> bool:
        return any((self.great_circle, self.meridian, self.every_lon, self.limit_lat))


def _meridians(asked: GreatCircleOptions, circle: "great_circle.GreatCircle") -> list[float]:
    meridians = read_all("--meridian", notation.parse_longitude, asked.meridian)
    step = read("--every-lon", notation.parse_angle, asked.every_lon)
    if step is None:
        return meridians
    multiples = great_circle.meridians_crossed(circle, step)
    if not multiples:
        no_effect("--every-lon", because="the leg crosses no such meridian")
    return list(dict.fromkeys(meridians + multiples))


def great_circle_answer(
    asked: GreatCircleOptions, start: Position | None, given: Givens, *, earth: str, explain: bool, plot: Text
) -> Answer:
    """Return the great circle, or the composite track, from a start."""
    circle = _circle(start, given, earth)
    lats = (circle.start_lat, circle.end_lat)
    limit_lat = read("--limit-lat", lambda text: notation.parse_latitude_near(text, lats), asked.limit_lat)
    meridians = _meridians(asked, circle)
    report = reports.great_circle_report(circle, meridians=meridians, limit_lat=limit_lat, explain=explain)
    return Answer(circle, report, picture(plot, lambda: _drawn(circle, limit_lat)))
