"""Möllinger's graphical solutions of the six problems (his figure 27).

P is the start and Q the end. The triangle PRQ lies on the chart: PR is the change of latitude on the
side scale BD, and RQ the change of longitude. The similar triangle Prq is laid off with the bottom scale
AB, a minute to the mile: Pq is the distance, and Pr the change of latitude.
"""

import math

import numpy as np
from matplotlib.axes import Axes

from navplot import rhumb
from navplot._core.angles import DEGREE
from navplot._core.arrays import Floats
from navplot.chart._figures.base import Printing, draw_base
from navplot.chart._scene import fonts, palette
from navplot.chart._scene.chart import Chart
from navplot.chart._scene.labels import Labels
from navplot.chart._scene.layout import new_figure
from navplot.chart._scene.margins import Key, Margins
from navplot.chart._scene.tracing import mercator_area
from navplot.chart._scene.view import joined
from navplot.errors import InputError, NoAnswerError
from navplot.notation import format_course, format_distance, format_dlat, format_dlon, format_position
from navplot.projections import frame_of, get_projection
from navplot.rhumb import GIVEN_IN_PROBLEM

_ON_CHART, _LAID_OFF = palette.VOYAGES[1], palette.VOYAGES[0]
_TRIED = palette.VOYAGES[2]
_STEPS = (
    "Lay off ζ and Pq. Count Pr along BD from P′ to R′, whose parallel meets the line in Q.",
    "Lay off ζ and Pr, and the parallel of r gives q. The parallel of R′ gives Q.",
    "Lay off Pr. An arc of radius Pq cuts its parallel in q, which gives ζ, and so Q.",
    "Join P and Q for ζ. Count P′R′ on BD and lay it off from AB as Pr, which gives q.",
    "Lay off ζ to meet the meridian ST in Q. Count P′R′ and lay it off as Pr, which gives q.",
    "An arc about P cuts the meridian ST in Q. Vary it until Pq comes out as the distance.",
)
_PANEL = (560.0, 500.0)


def _rows(*places: complex) -> Floats:
    return np.array([[place.real, place.imag] for place in places])


def _arc(centre: complex, radius: float, start: float, stop: float) -> Floats:
    return _rows(*(centre + radius * np.exp(1j * np.linspace(start, stop, 40))))


def _trials(leg: rhumb.Leg) -> list[rhumb.Leg]:
    """Möllinger's tries at problem 6, which end when the distance is as near as dividers can tell.

    He first takes the distance from the side scale abreast of P, and then lengthens or shortens it by what he finds.
    If that leads to another answer, or to none, the first try is somewhat short of this one.
    """
    origin, goal = rhumb.meridional_parts([leg.start_lat, leg.end_lat], earth=leg.earth)
    across, rise = abs(leg.dlon) * 60, goal - origin
    if not across or not rise:
        return []

    def tried(height: float) -> rhumb.Leg:
        lat = rhumb.latitude_from_meridional_parts(origin + height, earth=leg.earth)
        return rhumb.winding(leg.start_lat, leg.start_lon, lat, leg.dlon, earth=leg.earth, method=leg.method)

    opening = leg.distance_nm / math.cos(leg.start_lat * DEGREE)
    for first in (math.copysign(math.sqrt(max(opening**2 - across**2, 0)), rise), 0.8 * rise):
        heights = [first, first + 0.6 * (rise - first)]
        found = [tried(height) for height in heights]
        before, last = (one.distance_nm for one in found)
        if first and before != last and abs(first - rise) < 0.6 * abs(rise):
            heights.append(heights[1] + (heights[1] - first) * (leg.distance_nm - last) / (last - before))
            if abs(heights[2] - rise) < abs(heights[1] - rise):
                return [
                    one for one in (*found, tried(heights[2])) if abs(one.distance_nm / leg.distance_nm - 1) > 0.002
                ]
    return []


def _draw_figure(labels: Labels, problem: int, places: dict[str, complex], course: float) -> None:
    canvas, point = labels.canvas, labels.canvas.point
    left, bottom, right, top = canvas.view.bounds
    start, corner, end, small_corner, small_end = (places[name] for name in "PRQrq")
    way, letters = math.pi / 2 - course * DEGREE, dict(places)

    def draw(line: Floats, gid: str, colour: str, width: float, dashes: object = "solid") -> None:
        inside = (line >= [left, bottom]).all(axis=1) & (line <= [right, top]).all(axis=1)
        line = np.where(inside[:, None], line, np.nan)
        canvas.line(line, gid, colour, width, palette.Z_LINES, dashes)
        labels.avoid_line(line)

    guides = [_rows(place, complex(right, place.imag)) for place in (start, corner)]
    letters |= {"P′": complex(right, start.imag), "R′": complex(right, corner.imag)}
    if problem in (5, 6):
        letters |= {"S": complex(end.real, bottom), "T": complex(end.real, top)}
        guides.append(_rows(letters["S"], letters["T"]))
    draw(joined(guides), "guides", palette.FAINT_INK, 0.6, (0, (5, 2.5)))
    for trial in (place for name, place in places.items() if name[1:].isdigit()):
        draw(_rows(start, trial), "trial", _TRIED, 0.6)
        angle, sweep = np.angle(trial - start), min(0.5, 22 * point / abs(trial - start))
        draw(_arc(start, abs(trial - start), angle - sweep, angle + sweep), "trial", _TRIED, 0.6)
    draw(_rows(start, corner, end, start), "triangle-PRQ", _ON_CHART, 1.3)
    draw(_rows(start, small_corner, small_end, start), "triangle-Prq", _LAID_OFF, 2.0)
    # What the dividers take from each scale.
    draw(_rows(letters["P′"], letters["R′"]), "scale-BD", _ON_CHART, 3.0)
    length = abs(small_end - start)
    taken = length if problem in (1, 3, 6) else abs(small_corner - start)
    if taken < right - left:
        draw(_rows(complex(right - taken, bottom), complex(right, bottom)), "scale-AB", _LAID_OFF, 3.0)
    if problem in (3, 6):
        radius = length if problem == 3 else abs(end - start)
        sweep = min(0.5, 60 * point / radius)
        draw(_arc(start, radius, way - sweep, way + sweep), "compass-arc", palette.INK, 0.8)
    draw(_arc(start, 20 * point, math.pi / 2, way), "course-angle", palette.INK, 0.5)
    draw(_rows(start, start + 28j * point), "course-angle", palette.INK, 0.5)
    marks = _rows(*places.values())
    canvas.symbols(marks, "points", palette.INK, "o", 4)
    labels.avoid_symbols(marks, 4)

    letters |= {"A": complex(left, bottom), "B": complex(right, bottom), "D": complex(right, top)}
    letters["ζ"] = start + 22 * point * np.exp(1j * (math.pi / 2 + way) / 2)
    for letter, place in letters.items():
        gaps = (1, 4, 8) if letter == "ζ" else (4, 8, 13, 19, 27)
        labels.near(_rows(place)[0], letter, "letter", 10, gaps, leader=False, family=fonts.SERIF, style="italic")


def _panel(axes: Axes, problem: int, leg: rhumb.Leg, title: str) -> Chart:
    if max(abs(leg.start_lat), abs(leg.end_lat)) > 90 - 1e-4:
        raise NoAnswerError("this leg touches the pole, which no Mercator chart shows, so it cannot be constructed")
    if not leg.distance_nm or abs(leg.dlon) > 680:
        cause = "goes round the Earth twice or more" if leg.distance_nm else "has no length"
        raise NoAnswerError(f"this leg {cause}, so there is no figure to construct")
    trials = _trials(leg) if problem == 6 else []
    south, *_, north = sorted((leg.start_lat, leg.end_lat, *(trial.end_lat for trial in trials)))
    west, east = sorted((0, leg.dlon))
    area = mercator_area((south, leg.start_lon + west, north, leg.start_lon + east), leg.earth, (0.62, 0.8), 0.2)
    mercator = get_projection("mercator", area, earth=leg.earth)
    start = complex(*frame_of(mercator).placed(np.float64(leg.start_lat), -leg.dlon / 2))
    end = complex(*frame_of(mercator).placed(np.float64(leg.end_lat), leg.dlon / 2))
    minute = leg.earth.equatorial_radius_nm * DEGREE / 60
    small_end = start + leg.distance_nm * minute * np.exp(1j * (90 - leg.course) * DEGREE)
    places = {"P": start, "Q": end, "R": complex(start.real, end.imag), "q": small_end}
    places["r"] = complex(start.real, small_end.imag)

    for number, trial in enumerate(trials, 1):
        places[f"Q{number}"] = complex(*frame_of(mercator).placed(np.float64(trial.end_lat), leg.dlon / 2))

    northing_nm = abs(small_end.imag - start.imag) / minute
    keys = [
        Key(_STEPS[problem - 1], palette.INK, "none"),
        Key(f"On the chart: PR = P′R′ = {format_dlat(leg.dlat)} on BD, RQ = {format_dlon(leg.dlon)}", _ON_CHART),
        Key(f"From AB: Pq = {format_distance(leg.distance_nm)}, Pr = {northing_nm:.1f} NM", _LAID_OFF),
    ]
    if trials:
        tries = ", ".join(f"Q{number} gives {trial.distance_nm:.0f} NM" for number, trial in enumerate(trials, 1))
        keys.append(Key(f"Trials: {tries}", _TRIED))
    ends = f"P {format_position(leg.start_lat, leg.start_lon)}", f"Q {format_position(leg.end_lat, leg.end_lon)}"
    notes = [*ends, f"ζ {format_course(leg.course)}", f"Earth: {leg.earth.name}", "After Möllinger, 1882"]
    base = draw_base(mercator, area, Margins(title, False, notes, keys), Printing(axes), coast=False)
    _draw_figure(base.labels, problem, places, leg.course)
    base.label_graticule()
    return base.chart


def construction(answer: rhumb.Answer, *, ax: Axes | list[Axes] | None = None) -> Chart:
    """The construction of an answer from `rhumb.solve`, with a panel for each solution.

    `ax` is one axes for each solution. The chart that is returned describes the first panel.
    """
    if not isinstance(answer, rhumb.Answer):
        raise InputError("a construction is drawn from the answer of navplot.rhumb.solve")
    count = len(answer.solutions)
    if ax is None:
        across, down = min(count, 2), (count + 1) // 2
        figure = new_figure(across * _PANEL[0], down * _PANEL[1])
        ax = [
            figure.add_axes((at % 2 / across, 1 - (at // 2 + 0.98) / down, 1 / across, 0.96 / down))
            for at in range(count)
        ]
    panels = [ax] if isinstance(ax, Axes) else list(ax)
    if len(panels) != count:
        raise InputError(f"the answer has {count} solutions, and needs as many axes, not {len(panels)}")
    title = f"Problem {answer.problem}: {GIVEN_IN_PROBLEM[answer.problem]}"
    titles = [f"{title} ({number} of {count})" if count > 1 else title for number in range(1, count + 1)]
    charts = [_panel(*panel) for panel in zip(panels, [answer.problem] * count, answer.solutions, titles, strict=True)]
    return charts[0]
