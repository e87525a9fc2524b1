"""A list of places."""

from collections.abc import Iterable

from navplot.geodata import Place, PlaceDistance
from navplot.notation import format_course, format_position
from navplot.reports._report import Record, Report, report_of
from navplot.reports._text import aligned_by_heading

_TEXT_COLUMNS = ("Name", "Country", "Kind", "Code", "Position")


def places_report(places: Iterable[Place | PlaceDistance]) -> Report:
    """Return a row for each of the `places`, with its distance and bearing if it comes from `geodata.by_distance`."""
    result: Record = {}
    records = []
    rows = []
    for entry in places:
        place = entry.place if isinstance(entry, PlaceDistance) else entry
        record = dict(vars(place))
        row = {
            "Name": place.name,
            "Country": ", ".join(filter(None, (place.region, place.country))),
            "Kind": place.kind,
            "Code": place.locode or "",
            "Position": format_position(place.lat, place.lon),
        }
        if isinstance(entry, PlaceDistance):
            result["earth"] = entry.earth
            record.update(distance_nm=entry.distance_nm, bearing=entry.bearing)
            row.update(NM=f"{entry.distance_nm:.1f}", Bearing=format_course(entry.bearing))
        records.append(record)
        rows.append(row)
    result["places"] = records
    return report_of(result, records, aligned_by_heading((*_TEXT_COLUMNS, "NM", "Bearing"), rows, left=_TEXT_COLUMNS))
