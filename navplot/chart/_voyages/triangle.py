"""The current triangle for one hour: the stream first, and from its end the way through the water."""

from collections.abc import Sequence

from navplot.chart._voyages.chartwork import END, GROUND, STREAM, WATER, laid_off
from navplot.chart._voyages.sketch import Pen, SketchLayer, Stroke
from navplot.current import Triangle
from navplot.earth import get_earth
from navplot.notation import format_course

# The triangle has no position, so it is laid off from here on the sphere, where the chart is a plane.
_ORIGIN = (0.0, 0.0)


def triangle_layer(triangles: Sequence[Triangle]) -> SketchLayer:
    """Return the sketch of one or more triangles, which have the same stream."""
    strokes = [Stroke(END, [_ORIGIN[0]], [_ORIGIN[1]])]

    def add_side(pen: Pen, start: tuple[float, float], course: float, speed_kn: float) -> tuple[float, float]:
        """Add a side unless it has no length, and return its end."""
        if not speed_kn:
            return start
        lats, lons = laid_off(*start, course, [0, speed_kn], get_earth("sphere"))
        strokes.append(Stroke(pen, lats, lons, format_course(course), f"{speed_kn:.1f} kn"))
        return lats[1], lons[1]

    end_of_stream = add_side(STREAM, _ORIGIN, triangles[0].set, triangles[0].drift_kn)
    remarks = []
    for triangle in triangles:
        add_side(WATER, end_of_stream, triangle.heading + triangle.leeway, triangle.speed_kn)
        add_side(GROUND, _ORIGIN, triangle.track, triangle.speed_made_good_kn)
        if triangle.leeway:
            remarks.append(f"Heading {format_course(triangle.heading)}, for the leeway")
    return SketchLayer("The current triangle", strokes, remarks=remarks)
