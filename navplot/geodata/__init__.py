"""What navplot knows of the Earth's surface."""

from navplot.geodata._shoreline import (
    GENERALISATION_NM as GENERALISATION_NM,
    classify_land as classify_land,
    coast_of as coast_of,
    shoreline_resolutions as shoreline_resolutions,
    shoreline_rings as shoreline_rings,
)
