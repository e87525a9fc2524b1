"""The area and perimeter of a polygon."""

from navplot.notation import format_distance
from navplot.reports._report import Report, report_of
from navplot.reports._text import labelled
from navplot.rhumb import Polygon

# An area up to this, such as an anchorage, would lose its figures in two decimals.
_SMALL_NM2 = 10
_SMALL_DECIMALS = 5


def polygon_report(polygon: Polygon) -> Report:
    """Return the report of a `polygon` that `rhumb.polygon` measured."""
    decimals = 2 if polygon.area_nm2 > _SMALL_NM2 else _SMALL_DECIMALS
    pairs = [
        ("Area", f"{polygon.area_nm2:.{decimals}f} square NM, {polygon.area_km2:.{decimals}f} km²"),
        ("Perimeter", format_distance(polygon.perimeter_nm)),
    ]
    record = {name: value for name, value in vars(polygon).items() if not name.startswith("_")}
    return report_of(record, [record], [*labelled(pairs), "", f"Earth {polygon.earth}."])
