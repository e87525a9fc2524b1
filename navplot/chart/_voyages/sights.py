"""A round of sights: the DR, each intercept and line of position, and the fix with its ellipse."""

import numpy as np

from navplot import rhumb
from navplot.chart._scene import palette
from navplot.chart._voyages.chartwork import ADVANCED, BLUE, FIX, GREEN, RUN, clock_text, laid_off
from navplot.chart._voyages.layer import Setting
from navplot.chart._voyages.sketch import HALF_CIRCLE, Pen, SketchLayer, Stroke
from navplot.geodata import zone_for
from navplot.notation import Zone, format_position, in_zone
from navplot.sky import Ellipse, SkyFix

_LINE = Pen("position-line", "Line of position", BLUE, width=1.1, arrows=1, at_both_ends=True)
_DR = Pen("dr", "DR", marker=HALF_CIRCLE, size=10)
_INTERCEPT = Pen("intercept", "Intercept", palette.FAINT_INK, width=0.7, dashes=palette.COMPARED)
_SUSPECT = Pen("suspect-line", "Left out", palette.DANGER, width=0.9, dashes=palette.DOTTED)
_ELLIPSE = Pen("ellipse", "95 % ellipse", GREEN, width=0.9)

# A line reaches at least this far to either side, which suits a good fix near its DR.
_LEAST_HALF_LINE_NM = 5
# Beyond a degree from the DR, a straight intercept no longer leads to its curved line, so none is drawn.
_LONGEST_INTERCEPT_NM = 60
# Lines that cut very finely have an ellipse of any length. It sizes the chart up to the first, and is drawn to the
# second.
_ELLIPSE_FRAMED_NM = 60
_ELLIPSE_DRAWN_NM = 600
# A run shorter than this does not show, and its line is drawn as one that was not carried.
_LEAST_RUN_NM = 0.05
# A line reaches just past the DR, or half way to one that is too far off for intercepts. It also reaches this share of
# the longest run, and this many times the ellipse's longer axis, so that it is not lost beside either.
_PAST_THE_DR = 1.05
_TOWARD_A_FAR_DR = 0.5
_SHARE_OF_THE_RUN = 0.3
_PAST_THE_ELLIPSE = 1.5


def _best_position(fix: SkyFix) -> tuple[float, float]:
    """Return the fix. Where the sights give only a latitude or a line, the DR supplies the rest."""
    if fix.lat is None:
        return fix.dr
    if fix.lon is None:
        return fix.lat, fix.dr[1]
    return fix.lat, fix.lon


class _SightsSketch:
    """The strokes of a round of sights, with lines that are long enough to show how they cross."""

    def __init__(self, fix: SkyFix, zone: Zone) -> None:
        self._fix = fix
        self._zone = zone
        self._off_dr_nm = rhumb.between(*fix.dr, *_best_position(fix), earth=fix.earth).distance_nm
        self._runs_nm = [rhumb.between(one.lat, one.lon, *fix.dr, earth=fix.earth).distance_nm for one in fix.sights]
        self._half_line_nm = self._half_length_nm()

    def _half_length_nm(self) -> float:
        """Return how far a line of position reaches to each side of the ship."""
        shows_intercepts = self._off_dr_nm < _LONGEST_INTERCEPT_NM
        for_the_dr = self._off_dr_nm * (_PAST_THE_DR if shows_intercepts else _TOWARD_A_FAR_DR)
        for_the_run = _SHARE_OF_THE_RUN * max(self._runs_nm)
        for_the_ellipse = 0.0
        if self._fix.ellipse:
            for_the_ellipse = _PAST_THE_ELLIPSE * min(self._fix.ellipse.major_nm, _ELLIPSE_FRAMED_NM)
        return max(_LEAST_HALF_LINE_NM, for_the_dr, for_the_run, for_the_ellipse)

    def run(self) -> Stroke:
        """Return the DR track through each sight's position, in the order of their times."""
        fix = self._fix
        points = sorted([*((sight.time, sight.lat, sight.lon) for sight in fix.sights), (fix.time, *fix.dr)])
        return Stroke(RUN, [lat for _, lat, _ in points], [lon for _, _, lon in points])

    def of_sight(self, index: int) -> list[Stroke]:
        """Return one sight's intercept and line. After a long run, add its own DR and the line as it was taken."""
        fix = self._fix
        sight = fix.sights[index]
        run_nm = self._runs_nm[index]
        clock = clock_text(sight.time, self._zone)
        name = f"{sight.body} {clock}"
        # A blunder's line may run off the chart. After a short run, the two lines would be drawn as one.
        is_far_off = abs(sight.residual_nm or 0) > 3 * self._half_line_nm
        has_own_dr = run_nm > 0.5 * self._half_line_nm

        strokes = []
        dr = fix.dr
        if has_own_dr:
            dr = (sight.lat, sight.lon)
            strokes.append(Stroke(_DR, [sight.lat], [sight.lon], f"DR {clock}"))
        if self._off_dr_nm < _LONGEST_INTERCEPT_NM and not is_far_off:
            strokes.append(Stroke(_INTERCEPT, *laid_off(*dr, sight.zn, [0, sight.intercept_nm], fix.earth)))
        if has_own_dr and not sight.suspect:
            strokes.append(Stroke(_LINE, *fix.line_of_position(index, self._half_line_nm, advanced=False), name))
        if has_own_dr:
            name += f"–{clock_text(fix.time, self._zone)}"

        if sight.suspect:
            pen = _SUSPECT
        elif run_nm > _LEAST_RUN_NM:
            pen = ADVANCED
        else:
            pen = _LINE
        lats, lons = fix.line_of_position(index, self._half_line_nm, advanced=True)
        strokes.append(Stroke(pen, lats, lons, name, may_run_off=is_far_off))
        return strokes


def _ellipse_stroke(fix: SkyFix, ellipse: Ellipse) -> Stroke:
    turn = np.linspace(0, 2 * np.pi, 73)  # Every five degrees.
    # Along the major axis, and across it as the imaginary part.
    rim = min(ellipse.major_nm, _ELLIPSE_DRAWN_NM) * np.cos(turn) + 1j * ellipse.minor_nm * np.sin(turn)
    lats, lons = laid_off(*_best_position(fix), ellipse.bearing + np.angle(rim, deg=True), abs(rim), fix.earth)
    return Stroke(_ELLIPSE, lats, lons, may_run_off=True)


def sights_layer(fix: SkyFix, setting: Setting) -> SketchLayer:
    """Return the plot of a round of sights."""
    zone = zone_for(setting.timezone, *fix.dr)
    clock = clock_text(fix.time, zone)
    sketch = _SightsSketch(fix, zone)
    strokes = [sketch.run()]
    for index in range(len(fix.sights)):
        strokes += sketch.of_sight(index)
    strokes.append(Stroke(_DR, [fix.dr[0]], [fix.dr[1]], f"DR {clock}"))
    remarks = []
    if fix.ellipse:
        lat, lon = _best_position(fix)
        strokes += [_ellipse_stroke(fix, fix.ellipse), Stroke(FIX, [lat], [lon], f"Fix {clock}")]
        remarks.append(f"Fix {format_position(lat, lon)}")
    return SketchLayer(f"Sights of {in_zone(fix.time, zone):%Y-%m-%d}", strokes, fix.time.date(), remarks)
