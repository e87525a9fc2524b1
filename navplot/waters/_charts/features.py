"""The things that a chart shows. S-57 cells and OpenStreetMap's seamarks are both read into these."""

from collections.abc import Sequence
from enum import StrEnum
from typing import NamedTuple

import numpy as np
import shapely


class Kind(StrEnum):
    """What a feature is, as far as the check, the router and the picture tell things apart."""

    # These three are the *skin* of an official chart: they cover all of it, and do not overlap.
    LAND = "land"
    WATER = "water"
    DREDGED = "dredged"

    # A single sounding that is shoaler than the water round it is said to be.
    SHOAL_SOUNDING = "shoal sounding"
    ROCK = "rock"
    REEF = "reef"
    WRECK = "wreck"
    OBSTRUCTION = "obstruction"
    # A pier, a pile or the like, which stands out of the water.
    STRUCTURE = "structure"
    BEACON = "beacon"
    BUOY = "buoy"
    LIGHT = "light"

    # A bridge, a cable or a pipe. A long bridge is cut into its span, the parts beside that, and the rest.
    OVERHEAD = "overhead"
    BESIDE_THE_SPAN = "beside the span"
    OUTSIDE_THE_SPAN = "outside the span"

    LANE = "lane"
    SEPARATION_ZONE = "separation zone"
    # A fairway, or a line that is recommended.
    CHANNEL = "channel"

    # Areas that a vessel may not enter, that she should not, and that her officer should know of.
    PROHIBITED = "prohibited"
    RESTRICTED = "restricted"
    ICE = "ice"
    NOTICE = "notice"
    # The same, for what is not drawn, such as the quality of a survey.
    UNSEEN_NOTICE = "unseen notice"

    # The rest is only drawn.
    SOUNDINGS = "soundings"
    CONTOUR = "contour"
    TOWN = "town"
    INLAND_WATER = "inland water"
    LANDMARK = "landmark"
    ANCHORAGE = "anchorage"
    CABLE = "cable"
    SCHEME_LIMIT = "scheme limit"
    WATER_NAME = "water name"
    LAND_NAME = "land name"


DEPTH_AREAS = frozenset({Kind.WATER, Kind.DREDGED})
SKIN = DEPTH_AREAS | {Kind.LAND}
# Things on the bottom, which a vessel passes over if they are known to lie deep enough.
SUNKEN = frozenset({Kind.SHOAL_SOUNDING, Kind.ROCK, Kind.REEF, Kind.WRECK, Kind.OBSTRUCTION})
OVERHEADS = frozenset({Kind.OVERHEAD, Kind.BESIDE_THE_SPAN, Kind.OUTSIDE_THE_SPAN})
TRAFFIC = frozenset({Kind.LANE, Kind.SEPARATION_ZONE})
NOTICES = frozenset({Kind.NOTICE, Kind.UNSEEN_NOTICE})
SCENERY = frozenset(
    {Kind.SOUNDINGS, Kind.CONTOUR, Kind.TOWN, Kind.INLAND_WATER, Kind.LANDMARK, Kind.ANCHORAGE, Kind.CABLE}
    | {Kind.SCHEME_LIMIT, Kind.WATER_NAME, Kind.LAND_NAME}
)
# All that may decide where a route goes.
STEERING = frozenset(Kind) - SCENERY - NOTICES - {Kind.LIGHT}


class Look(NamedTuple):
    """How a mark or a danger is told from others of its kind.

    `form` is a buoy's shape, like "can"; a danger's level, "dry", "drying", "awash" or "sunk"; or "bridge" or "opening
    bridge". `colours` run from the top down. A light has a `character` like "Fl(2) R 6s 4M", and may show only in a
    `sector` between two true bearings from seaward.
    """

    form: str = ""
    colours: tuple[str, ...] = ()
    topmark: str = ""
    character: str = ""
    sector: tuple[float, float] | None = None


class Feature(NamedTuple):
    """One thing on a chart. Its `shape` has the longitude for x, and its `label` says what it is, like "Wreck"."""

    kind: Kind
    shape: shapely.Geometry
    label: str
    name: str = ""
    # The least water over it, below chart datum; negative if it dries, and None if that is not known.
    depth_m: float | None = None
    # The height under a bridge or a cable, and the width that this holds for.
    clearance_m: float | None = None
    span_m: float | None = None
    # The true course of a lane's traffic. A separation zone has that of the lane beside it.
    direction: float | None = None
    # A point or a line stands for something that may lie this far from it.
    reach_m: float = 0.0
    look: Look = Look()
    # The name of its chart.
    source: str = ""

    @property
    def has_a_depth(self) -> bool:
        """Whether it lies under water, so that it has a depth, even if that is not known."""
        return self.kind in DEPTH_AREAS or (self.kind in SUNKEN and self.look.form != "dry")


def shapes_of(features: Sequence[Feature]) -> np.ndarray:
    """Return the shapes of some features, as an array that shapely can work on."""
    shapes = np.empty(len(features), object)
    shapes[:] = [feature.shape for feature in features]
    return shapes
