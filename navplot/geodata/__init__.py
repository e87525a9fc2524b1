"""What navplot knows of the Earth's surface: places by name, the shoreline, and depths."""

from navplot.geodata._depths import (
    CELLS_PER_DEGREE as CELLS_PER_DEGREE,
    DEPTH_BANDS_M as DEPTH_BANDS_M,
    depth_band as depth_band,
)
from navplot.geodata._files import table_rows as table_rows
from navplot.geodata._land import (
    shore_distance_nm as shore_distance_nm,
    shore_level as shore_level,
)
from navplot.geodata._nearby import PlaceDistance, by_distance
from navplot.geodata._places import (
    Place,
    UnknownPlaceError as UnknownPlaceError,
    find,
    folded as folded,
    near,
    place_or_position as place_or_position,
    places_within as places_within,
    search,
)
from navplot.geodata._shoreline import (
    GENERALISATION_NM as GENERALISATION_NM,
    coast_of as coast_of,
    shore_edges as shore_edges,
    shoreline_index as shoreline_index,
    shoreline_rings as shoreline_rings,
)
from navplot.geodata._waterways import (
    listed_points as listed_points,
    on_a_waterway as on_a_waterway,
    waterways as waterways,
)
from navplot.geodata._zones import zone_at, zone_for as zone_for

__all__ = ["Place", "PlaceDistance", "by_distance", "find", "near", "search", "zone_at"]
