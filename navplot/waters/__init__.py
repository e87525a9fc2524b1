"""One model of the sea: the dangers, passages and schemes that navplot has, and a user's own areas and charts."""

from navplot.waters._areas import (
    OWN_KIND as OWN_KIND,
    SeaArea,
)
from navplot.waters._charts.chart import Content as Content, SeaChart, listed_charts as listed_charts
from navplot.waters._charts.features import (
    DEPTH_AREAS as DEPTH_AREAS,
    NOTICES as NOTICES,
    OVERHEADS as OVERHEADS,
    SKIN as SKIN,
    STEERING as STEERING,
    SUNKEN as SUNKEN,
    TRAFFIC as TRAFFIC,
    Feature as Feature,
    Kind as Kind,
    Look as Look,
    shapes_of as shapes_of,
)
from navplot.waters._charts.mosaic import (
    Mosaic as Mosaic,
    Part as Part,
    boxes_of as boxes_of,
    charts_near as charts_near,
)
from navplot.waters._charts.needs import ASSUMED_DRAUGHT_M as ASSUMED_DRAUGHT_M, Needs as Needs, needs_of as needs_of
from navplot.waters._charts.plane import Plane as Plane
from navplot.waters._charts.spans import RADAR_BEACON as RADAR_BEACON, with_spans as with_spans
from navplot.waters._charts.traffic import (
    AGAINST_DEGREES as AGAINST_DEGREES,
    angle_to_traffic as angle_to_traffic,
    crosses_squarely as crosses_squarely,
    follows as follows,
    with_directed_zones as with_directed_zones,
)
from navplot.waters._model import CAUTION as CAUTION, Waters as Waters
from navplot.waters._passages import (
    Passage as Passage,
    Vessel as Vessel,
    Waterway as Waterway,
    gates_crossed as gates_crossed,
    named_passages as named_passages,
    on_a_waterway as on_a_waterway,
    passages as passages,
    passages_and_areas as passages_and_areas,
    passages_on as passages_on,
    waterways as waterways,
)
from navplot.waters._schemes import (
    Scheme as Scheme,
    schemes as schemes,
)
from navplot.waters._shapes import (
    made_valid as made_valid,
    on_the_map as on_the_map,
    parts_of as parts_of,
    united as united,
    widened as widened,
)
from navplot.waters._stored import (
    COMPILED as COMPILED,
    FROM_DEPTHS as FROM_DEPTHS,
    FROM_OLD_SHORELINE as FROM_OLD_SHORELINE,
    FROM_SHORELINE as FROM_SHORELINE,
)

__all__ = ["SeaArea", "SeaChart"]
