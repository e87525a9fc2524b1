"""The rhumb line beside the great circle, as the report of a plan with one leg shows them."""

from navplot.notation import format_course, format_distance, format_position
from navplot.reports._report import Record
from navplot.reports._text import aligned
from navplot.voyage import Comparison


def comparison_record(comparison: Comparison) -> Record:
    """Return the comparison for JSON."""
    circle = comparison.great_circle
    return {
        "rhumb": {"distance_nm": comparison.rhumb.distance_nm, "course": comparison.rhumb.course},
        "great_circle": {
            "distance_nm": circle.distance_nm,
            "initial_course": circle.initial_course,
            "final_course": circle.final_course,
        },
        "saving_nm": comparison.saving_nm,
        "vertex": comparison.vertex and vars(comparison.vertex),
    }


def comparison_lines(comparison: Comparison) -> list[str]:
    """Return the two sailings side by side, and a sentence on the saving and the vertex."""
    line = comparison.rhumb
    circle = comparison.great_circle
    rows = [
        ("Distance", format_distance(line.distance_nm), format_distance(circle.distance_nm)),
        ("Initial course", format_course(line.course), format_course(circle.initial_course)),
        ("Final course", format_course(line.course), format_course(circle.final_course)),
    ]
    sentence = f"The great circle saves {comparison.saving_nm:.1f} NM."
    vertex = comparison.vertex
    if vertex is not None:
        sentence += f" Its vertex is at {format_position(vertex.lat, vertex.lon)}"
        sentence += "." if vertex.on_leg else ", beyond the leg."
    return [*aligned(("", "Rhumb line", "Great circle"), rows, left=("",)), sentence]
