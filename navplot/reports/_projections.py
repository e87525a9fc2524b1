"""Map projections: the list of them, their ranking for an area, positions on one, and how to draw its net."""

import math
from collections.abc import Sequence

import numpy as np

from navplot._core.arrays import Floats
from navplot.earth import METRES_PER_NM
from navplot.notation import format_latitude, format_longitude, format_position
from navplot.projections import NETS, Area, NetLine, Projection, Rating, net_lines
from navplot.reports._report import Record, Report, report_of
from navplot.reports._text import aligned, aligned_by_heading, labelled

# For each number of a projected position, its heading and its decimals in text.
_POINT_COLUMNS = {
    "x_nm": ("x NM", 3),
    "y_nm": ("y NM", 3),
    "scale_meridian": ("Meridian", 6),
    "scale_parallel": ("Parallel", 6),
    "scale_area": ("Area", 6),
    "angular_distortion": ("Angle °", 3),
}


def _described(name: str) -> Record:
    net = NETS[name]
    return {"name": name, "keeps": net.keeps, "ellipsoidal": net.ellipsoidal, "source": net.source}


def projections_report() -> Report:
    """Return the list of navplot's own projections, with what each keeps and where it comes from."""
    header = ("Name", "Keeps", "Earth", "Source")
    rows = [(name, net.keeps, "any" if net.ellipsoidal else "sphere only", net.source) for name, net in NETS.items()]
    foot = "The stereographic takes an ellipsoid in its polar aspect. Any PROJ string or EPSG code works too."
    records = [_described(name) for name in NETS]
    return report_of({"projections": records}, records, [*aligned(header, rows, left=header), "", foot])


def _rating_cells(rating: Rating) -> dict[str, str]:
    """Return a projection's row of the ranking: its errors, or the reason why it has none."""
    if rating.reason:
        return {"Name": rating.name, "": rating.reason}
    return {
        "Name": rating.name,
        "Distance": f"{100 * rating.distance_error:.3f} %",
        "Mean": f"{100 * rating.mean_distance_error:.3f} %",
        "Area": f"{100 * rating.area_error:.3f} %",
        "Angle": f"{rating.angle_error:.3f}°",
        "Earth": rating.earth.name,
    }


def ranking_report(ratings: Sequence[Rating], area: Area, *, by: str = "distance") -> Report:
    """Return the report of the `ratings` that `projections.rank` gave for an `area`, `by` that measure."""
    records = [{**_described(rating.name), **vars(rating)} for rating in ratings]
    header = ("Name", "Distance", "Mean", "Area", "Angle", "Earth", "")
    table = aligned_by_heading(header, map(_rating_cells, ratings), left=("Name", "Earth", ""))
    title = f"The worst errors over {area}, least in {by} first."
    return report_of({"area": vars(area), "by": by, "projections": records}, records, [title, "", *table])


def _point_cells(point: Record) -> list[str]:
    cells = [format_position(point["lat"], point["lon"])]
    for name, (_, decimals) in _POINT_COLUMNS.items():
        cells.append("—" if math.isnan(point[name]) else f"{point[name]:z.{decimals}f}")
    return cells


def projection_report(
    projection: Projection, lat: Floats, lon: Floats, *, map_points: tuple[Floats, Floats] | None = None
) -> Report:
    """Return the map coordinates and the distortion of the positions `lat`, `lon` on a `projection`.

    If the positions were found from `map_points`, those (x, y) are shown as they were given.
    """
    lat, lon = np.atleast_1d(lat, lon)
    x, y = projection.forward(lat, lon) if map_points is None else np.atleast_1d(*map_points)
    columns = {"lat": lat, "lon": lon, "x_nm": x, "y_nm": y, **vars(projection.distortion(lat, lon))}
    points = [dict(zip(columns, values, strict=True)) for values in zip(*columns.values(), strict=True)]

    parameters = [
        (name, value if isinstance(value, str) else f"{value:.9g}") for name, value in projection.parameters.items()
    ]
    header = ["Position", *(heading for heading, _ in _POINT_COLUMNS.values())]
    lines = [
        f"Projection {projection.name}. Earth {projection.earth}.",
        "",
        *labelled(parameters),
        "",
        *aligned(header, map(_point_cells, points), left=("Position",)),
    ]
    result = {
        "projection": projection.name,
        "earth": projection.earth,
        "parameters": projection.parameters,
        "points": points,
    }
    return report_of(result, points, lines)


def _net_record(line: NetLine, unit: str, per_nm: float) -> Record:
    """Return a meridian or a parallel for JSON and CSV, in a `unit` of which `per_nm` make a mile."""
    centre_x = centre_y = radius = None
    if line.centre is not None:
        centre_x = line.centre[0] * per_nm
        centre_y = line.centre[1] * per_nm
    if line.radius_nm is not None:
        radius = line.radius_nm * per_nm
    return {
        "kind": line.kind,
        "degrees": line.degrees,
        "shape": line.shape,
        f"centre_x_{unit}": centre_x,
        f"centre_y_{unit}": centre_y,
        f"radius_{unit}": radius,
        f"points_{unit}": [(x * per_nm, y * per_nm) for x, y in line.points],
    }


def _net_cells(line: NetLine, per_nm: float) -> dict[str, str]:
    """Return the row of a meridian or a parallel, in a unit of which `per_nm` make a mile."""

    def point_text(point: tuple[float, float]) -> str:
        return f"{point[0] * per_nm:z.2f}, {point[1] * per_nm:z.2f}"

    # A ruler or a pair of compasses needs only the ends. A curve is drawn by hand through all its points.
    if line.shape == "curve":
        through = line.points
    elif line.shape == "point":
        through = line.points[:1]
    else:
        through = (line.points[0], line.points[-1])
    cells = {
        "Line": format_latitude(line.degrees) if line.kind == "parallel" else format_longitude(line.degrees),
        "Shape": line.shape,
        "Through": "; ".join(map(point_text, through)),
    }
    if line.centre and line.radius_nm:
        cells["Centre"] = point_text(line.centre)
        cells["Radius"] = f"{line.radius_nm * per_nm:.2f}"
    return cells


def net_report(projection: Projection, step: float, *, scale: float | None = None) -> Report:
    """Return the centres, radii and points by which to draw the net of a `projection`, at every `step` degrees.

    They are in NM, or with a `scale` of 1 : N in millimetres on the paper.
    """
    if scale:
        unit = "mm"
        per_nm = METRES_PER_NM * 1000 / scale
    else:
        unit = "NM"
        per_nm = 1.0
    lines = net_lines(projection, step)
    records = [_net_record(line, unit.lower(), per_nm) for line in lines]
    title = f"Projection {projection.name}. Earth {projection.earth}. x is east and y north, in {unit}."
    table = aligned_by_heading(
        ("Line", "Shape", "Centre", "Radius", "Through"),
        (_net_cells(line, per_nm) for line in lines),
        left=("Line", "Shape", "Through"),
    )
    result = {"projection": projection.name, "earth": projection.earth, "lines": records}
    return report_of(result, records, [title, "", *table])
