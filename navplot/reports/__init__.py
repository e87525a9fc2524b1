"""Every result as text, rows and JSON, just as the command line prints it."""

from typing import TYPE_CHECKING

from navplot._core.lazy import lazy_names
from navplot.reports._report import Report, chosen_format as chosen_format, report_of as report_of

if TYPE_CHECKING:
    from navplot.reports._almanac import almanac_page, almanac_report
    from navplot.reports._chart import chart_report, globe_report
    from navplot.reports._charts import charts_report
    from navplot.reports._checks import check_report
    from navplot.reports._compass import compass_report
    from navplot.reports._contents import contents_report
    from navplot.reports._day import day_report
    from navplot.reports._distances import distances_report
    from navplot.reports._fix import fix_report
    from navplot.reports._great_circle import great_circle_report
    from navplot.reports._lines import leg_points_report, line_crossing_report, track_offset_report
    from navplot.reports._logbook import logbook_report
    from navplot.reports._lookout import encounter_report, sighting_report
    from navplot.reports._places import places_report
    from navplot.reports._plan import plan_report
    from navplot.reports._polygon import polygon_report
    from navplot.reports._printed import write_plan
    from navplot.reports._projections import net_report, projection_report, projections_report, ranking_report
    from navplot.reports._reckoning import reckoning_report
    from navplot.reports._sights import sights_report
    from navplot.reports._solve import plane_report, solve_report
    from navplot.reports._steering import crossing_report, triangle_report
    from navplot.reports._tables import table_report
    from navplot.reports._timing import timing_report
    from navplot.reports._traverse import traverse_report
else:
    # Each report needs the libraries of its own subject, so none is loaded until it is asked for.
    __getattr__, __dir__ = lazy_names(
        __name__,
        {
            "_almanac": ["almanac_page", "almanac_report"],
            "_chart": ["chart_report", "globe_report"],
            "_checks": ["check_report"],
            "_compass": ["compass_report"],
            "_charts": ["charts_report"],
            "_contents": ["contents_report"],
            "_day": ["day_report"],
            "_distances": ["distances_report"],
            "_fix": ["fix_report"],
            "_great_circle": ["great_circle_report"],
            "_lines": ["leg_points_report", "line_crossing_report", "track_offset_report"],
            "_logbook": ["logbook_report"],
            "_lookout": ["encounter_report", "sighting_report"],
            "_places": ["places_report"],
            "_plan": ["plan_report"],
            "_polygon": ["polygon_report"],
            "_printed": ["write_plan"],
            "_projections": ["net_report", "projection_report", "projections_report", "ranking_report"],
            "_reckoning": ["reckoning_report"],
            "_sights": ["sights_report"],
            "_solve": ["plane_report", "solve_report"],
            "_steering": ["crossing_report", "triangle_report"],
            "_tables": ["table_report"],
            "_timing": ["timing_report"],
            "_traverse": ["traverse_report"],
        },
    )

__all__ = [
    "Report",
    "almanac_page",
    "almanac_report",
    "chart_report",
    "charts_report",
    "check_report",
    "compass_report",
    "contents_report",
    "crossing_report",
    "day_report",
    "distances_report",
    "encounter_report",
    "fix_report",
    "globe_report",
    "great_circle_report",
    "leg_points_report",
    "line_crossing_report",
    "logbook_report",
    "net_report",
    "places_report",
    "plan_report",
    "plane_report",
    "polygon_report",
    "projection_report",
    "projections_report",
    "ranking_report",
    "reckoning_report",
    "sighting_report",
    "sights_report",
    "solve_report",
    "table_report",
    "timing_report",
    "track_offset_report",
    "traverse_report",
    "triangle_report",
    "write_plan",
]
