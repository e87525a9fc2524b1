"""Möllinger's graphical solutions of the six problems (his figure 27).

P is the start and Q the end. The triangle PRQ lies on the chart: PR is the change of latitude on the
side scale BD, and RQ the change of longitude. The similar triangle Prq is laid off with the bottom scale
AB, a minute to the mile: Pq is the distance, and Pr the change of latitude.

            T          D
      R ────Q┄┄┄┄┄┄┄┄┄┄R′
      │    ╱┊          │
      r ──q ┊          │
      │ζ ╱  ┊          │
      P┄┄┄┄┄┊┄┄┄┄┄┄┄┄┄┄P′
    A───────S──────────B

Places on the chart are complex numbers, x + iy.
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
from navplot.chart._scene.view import as_points, joined
from navplot.errors import InputError, NoAnswerError
from navplot.notation import format_course, format_distance, format_dlat, format_dlon, format_position
from navplot.projections import frame_of, get_projection
from navplot.rhumb import GIVEN_IN_PROBLEM

_ON_CHART = palette.VOYAGES[1]
_LAID_OFF = palette.VOYAGES[0]
_TRIED = palette.VOYAGES[2]
# Dividers cannot tell two distances apart that differ by less than this share.
_DIVIDERS = 0.002
# A second trial makes up this share of the first one's error.
_CORRECTION = 0.6
# A first trial is of use only if it misses the height of Q by less than this share. Failing that, it is so far up.
_WORST_FIRST_TRIAL = 0.6
_SHORT_TRIAL = 0.8
# How each of the six problems is solved.
_STEPS = (
    "Lay off ζ and Pq. Count Pr along BD from P′ to R′, whose parallel meets the line in Q.",
    "Lay off ζ and Pr, and the parallel of r gives q. The parallel of R′ gives Q.",
    "Lay off Pr. An arc of radius Pq cuts its parallel in q, which gives ζ, and so Q.",
    "Join P and Q for ζ. Count P′R′ on BD and lay it off from AB as Pr, which gives q.",
    "Lay off ζ to meet the meridian ST in Q. Count P′R′ and lay it off as Pr, which gives q.",
    "An arc about P cuts the meridian ST in Q. Vary it until Pq comes out as the distance.",
)
# In points: the width and height of a panel; the radius of the arc of ζ, and the distance of its letter and its arm.
_PANEL = (560.0, 500.0)
_ANGLE_RADIUS = 20
_ANGLE_LETTER = 22
_ANGLE_ARM = 28
# The share of a panel's height that is left as air, above it and below.
_PANEL_AIR = 0.02
# An arc reaches so many points to each side of its crossing, but no more than so many radians.
_TRIAL_ARC = 22
_COMPASS_ARC = 60
_WIDEST_SWEEP = 0.5
_POINTS_ON_AN_ARC = 40
# The distances at which room is sought for a letter. ζ must stay in its angle.
_LETTER_GAPS = (4, 8, 13, 19, 27)
_ANGLE_LETTER_GAPS = (1, 4, 8)
_LETTER_SIZE = 10
_GUIDE_DASHES = (0, (5, 2.5))
# Within ten metres of the pole, a leg is on it.
_POLE = 90 - 1e-4


def _rows(*places: complex) -> Floats:
    return as_points(np.array(places))


def _arc(centre: complex, radius: float, start: float, stop: float) -> Floats:
    return _rows(*(centre + radius * np.exp(1j * np.linspace(start, stop, _POINTS_ON_AN_ARC))))


def _trials(leg: rhumb.Leg) -> list[rhumb.Leg]:
    """Return Möllinger's tries at problem 6, which end when the distance is as near as dividers can tell.

    He first takes the distance from the side scale abreast of P, and then lengthens or shortens it by what he finds.
    If that leads to another answer, or to none, the first try is somewhat short of this one.
    """
    origin, goal = rhumb.meridional_parts([leg.start_lat, leg.end_lat], earth=leg.earth)
    across = abs(leg.dlon) * 60
    rise = goal - origin
    if not across or not rise:
        return []

    def tried(height: float) -> rhumb.Leg:
        """Return the leg to the point of the meridian ST that is so many meridional parts above P."""
        lat = rhumb.latitude_from_meridional_parts(origin + height, earth=leg.earth)
        return rhumb.winding(leg.start_lat, leg.start_lon, lat, leg.dlon, earth=leg.earth, method=leg.method)

    opening = leg.distance_nm / math.cos(leg.start_lat * DEGREE)
    abreast = math.copysign(math.sqrt(max(opening**2 - across**2, 0)), rise)
    for first in (abreast, _SHORT_TRIAL * rise):
        second = first + _CORRECTION * (rise - first)
        first_nm = tried(first).distance_nm
        second_nm = tried(second).distance_nm
        if not first or first_nm == second_nm or abs(first - rise) >= _WORST_FIRST_TRIAL * abs(rise):
            continue
        # The third follows from the first two by proportion.
        third = second + (second - first) * (leg.distance_nm - second_nm) / (second_nm - first_nm)
        if abs(third - rise) < abs(second - rise):
            trials = [tried(first), tried(second), tried(third)]
            return [trial for trial in trials if abs(trial.distance_nm / leg.distance_nm - 1) > _DIVIDERS]
    return []


class _Figure:
    """The lines and letters of one construction. `places` has P, Q, R, q and r, and any trials Q1, Q2 and Q3."""

    def __init__(self, labels: Labels, problem: int, places: dict[str, complex], course: float) -> None:
        self._labels = labels
        self._problem = problem
        self._places = places
        self._point = labels.canvas.point
        self._start = places["P"]
        # The course as an angle anticlockwise from the east.
        self._way = math.pi / 2 - course * DEGREE
        left, bottom, right, top = labels.canvas.view.bounds
        self._letters = dict(places)
        self._letters["P′"] = complex(right, places["P"].imag)
        self._letters["R′"] = complex(right, places["R"].imag)
        if problem in (5, 6):
            self._letters["S"] = complex(places["Q"].real, bottom)
            self._letters["T"] = complex(places["Q"].real, top)
        self._letters["A"] = complex(left, bottom)
        self._letters["B"] = complex(right, bottom)
        self._letters["D"] = complex(right, top)
        half_way_from_north = (math.pi / 2 + self._way) / 2
        self._letters["ζ"] = self._start + _ANGLE_LETTER * self._point * np.exp(1j * half_way_from_north)

    def _through(self, *letters: str) -> Floats:
        return _rows(*(self._letters[letter] for letter in letters))

    def _length(self, first: str, second: str) -> float:
        return abs(self._letters[second] - self._letters[first])

    def _line(self, line: Floats, gid: str, colour: str, width: float, dashes: palette.Dashes = "solid") -> None:
        left, bottom, right, top = self._labels.canvas.view.bounds
        inside = (line >= [left, bottom]).all(axis=1) & (line <= [right, top]).all(axis=1)
        line = np.where(inside[:, None], line, np.nan)
        self._labels.canvas.line(line, gid, colour, width, palette.Z_LINES, dashes)
        self._labels.avoid_line(line)

    def _compass_arc(self, radius: float, angle: float, half_length: float) -> Floats:
        """Return an arc about P that reaches about `half_length` points to each side of an angle."""
        sweep = min(_WIDEST_SWEEP, half_length * self._point / radius)
        return _arc(self._start, radius, angle - sweep, angle + sweep)

    def _draw_guides_and_trials(self) -> None:
        """Draw the dashed parallels and meridian, and the line and arc of each trial."""
        guides = [self._through("P", "P′"), self._through("R", "R′")]
        if "S" in self._letters:
            guides.append(self._through("S", "T"))
        self._line(joined(guides), "guides", palette.FAINT_INK, width=0.6, dashes=_GUIDE_DASHES)
        for name, place in self._places.items():
            if name[1:].isdigit():
                self._line(self._through("P", name), "trial", _TRIED, width=0.6)
                arc = self._compass_arc(self._length("P", name), np.angle(place - self._start), _TRIAL_ARC)
                self._line(arc, "trial", _TRIED, width=0.6)

    def _draw_what_the_dividers_take(self) -> None:
        self._line(self._through("P′", "R′"), "scale-BD", _ON_CHART, width=3.0)
        distance_is_given = self._problem in (1, 3, 6)
        taken = self._length("P", "q" if distance_is_given else "r")
        if taken < self._length("A", "B"):
            self._line(_rows(self._letters["B"] - taken, self._letters["B"]), "scale-AB", _LAID_OFF, width=3.0)
        if self._problem in (3, 6):
            radius = self._length("P", "q" if self._problem == 3 else "Q")
            self._line(self._compass_arc(radius, self._way, _COMPASS_ARC), "compass-arc", palette.INK, width=0.8)

    def draw(self) -> None:
        """Draw the two triangles, the measures and the angle, and then the letters in what room is left."""
        self._draw_guides_and_trials()
        self._line(self._through(*"PRQP"), "triangle-PRQ", _ON_CHART, width=1.3)
        self._line(self._through(*"PrqP"), "triangle-Prq", _LAID_OFF, width=2.0)
        self._draw_what_the_dividers_take()
        angle = _arc(self._start, _ANGLE_RADIUS * self._point, math.pi / 2, self._way)
        arm_to_the_north = _rows(self._start, self._start + 1j * _ANGLE_ARM * self._point)
        for line in (angle, arm_to_the_north):
            self._line(line, "course-angle", palette.INK, width=0.5)
        marks = _rows(*self._places.values())
        self._labels.canvas.symbols(marks, "points", palette.INK, "o", size=4)
        self._labels.avoid_symbols(marks, size=4)
        for letter in self._letters:
            gaps = _ANGLE_LETTER_GAPS if letter == "ζ" else _LETTER_GAPS
            (place,) = self._through(letter)
            self._labels.near(
                place, letter, "letter", _LETTER_SIZE, gaps, leader=False, family=fonts.SERIF, style="italic"
            )


def _check_can_be_drawn(leg: rhumb.Leg) -> None:
    if max(abs(leg.start_lat), abs(leg.end_lat)) > _POLE:
        raise NoAnswerError("this leg touches the pole, which no Mercator chart shows, so it cannot be constructed")
    if not leg.distance_nm:
        raise NoAnswerError("this leg has no length, so there is no figure to construct")
    if abs(leg.dlon) > 680:  # With its margins the chart would be more than two turns wide.
        raise NoAnswerError("this leg goes round the Earth twice or more, so there is no figure to construct")


def _margins(title: str, problem: int, leg: rhumb.Leg, trials: list[rhumb.Leg]) -> Margins:
    """Return the title, the steps with their figures, and the notes."""
    northing_nm = abs(leg.distance_nm * math.cos(leg.course * DEGREE))
    keys = [
        Key(_STEPS[problem - 1], palette.INK, "none"),
        Key(f"On the chart: PR = P′R′ = {format_dlat(leg.dlat)} on BD, RQ = {format_dlon(leg.dlon)}", _ON_CHART),
        Key(f"From AB: Pq = {format_distance(leg.distance_nm)}, Pr = {northing_nm:.1f} NM", _LAID_OFF),
    ]
    if trials:
        tries = ", ".join(f"Q{number} gives {trial.distance_nm:.0f} NM" for number, trial in enumerate(trials, 1))
        keys.append(Key(f"Trials: {tries}", _TRIED))
    notes = [
        f"P {format_position(leg.start_lat, leg.start_lon)}",
        f"Q {format_position(leg.end_lat, leg.end_lon)}",
        f"ζ {format_course(leg.course)}",
        f"Earth: {leg.earth.name}",
        "After Möllinger, 1882",
    ]
    return Margins(title, notes=notes, keys=keys)


def _panel(axes: Axes, problem: int, leg: rhumb.Leg, title: str) -> Chart:
    """Draw the construction of one solution."""
    _check_can_be_drawn(leg)
    trials = _trials(leg) if problem == 6 else []
    south, *_, north = sorted((leg.start_lat, leg.end_lat, *(trial.end_lat for trial in trials)))
    west, east = sorted((leg.start_lon, leg.start_lon + leg.dlon))
    area = mercator_area((south, west, north, east), leg.earth, shapes=(0.62, 0.8), margin=0.2)
    mercator = get_projection("mercator", area, earth=leg.earth)

    def on_chart(lat: float, dlon_from_the_middle: float) -> complex:
        return complex(*frame_of(mercator).placed(np.float64(lat), dlon_from_the_middle))

    start = on_chart(leg.start_lat, -leg.dlon / 2)
    end = on_chart(leg.end_lat, leg.dlon / 2)
    minute = leg.earth.equatorial_radius_nm * DEGREE / 60
    laid_off = start + leg.distance_nm * minute * np.exp(1j * (90 - leg.course) * DEGREE)
    places = {
        "P": start,
        "Q": end,
        "R": complex(start.real, end.imag),
        "q": laid_off,
        "r": complex(start.real, laid_off.imag),
    }
    for number, trial in enumerate(trials, 1):
        places[f"Q{number}"] = on_chart(trial.end_lat, leg.dlon / 2)

    base = draw_base(mercator, area, _margins(title, problem, leg, trials), Printing(axes), coast=False)
    _Figure(base.labels, problem, places, leg.course).draw()
    base.label_graticule()
    return base.chart


def _new_panels(count: int) -> list[Axes]:
    """Return so many axes on a new figure, two to a row, with a little air between the rows."""
    across = min(count, 2)
    down = (count + 1) // 2
    figure = new_figure(across * _PANEL[0], down * _PANEL[1])
    panels = []
    for index in range(count):
        row, column = divmod(index, 2)
        bottom = 1 - (row + 1 - _PANEL_AIR) / down
        panels.append(figure.add_axes((column / across, bottom, 1 / across, (1 - 2 * _PANEL_AIR) / down)))
    return panels


def construction(answer: rhumb.Answer, *, ax: Axes | list[Axes] | None = None) -> Chart:
    """Return the construction of an `answer` from `rhumb.solve`, with a panel for each solution.

    `ax` is one axes for each solution. The chart that is returned describes the first panel.
    """
    if not isinstance(answer, rhumb.Answer):
        raise InputError("a construction is drawn from the answer of navplot.rhumb.solve")
    count = len(answer.solutions)
    if ax is None:
        ax = _new_panels(count)
    panels = [ax] if isinstance(ax, Axes) else list(ax)
    if len(panels) != count:
        raise InputError(f"the answer has {count} solutions, and needs as many axes, not {len(panels)}")
    charts = []
    for number, (axes, leg) in enumerate(zip(panels, answer.solutions, strict=True), 1):
        title = f"Problem {answer.problem}: {GIVEN_IN_PROBLEM[answer.problem]}"
        if count > 1:
            title += f" ({number} of {count})"
        charts.append(_panel(axes, answer.problem, leg, title))
    return charts[0]
