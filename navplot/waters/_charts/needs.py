"""What a vessel needs of the water, and which of a chart's features deny it."""

from dataclasses import dataclass

from navplot._core.arrays import single
from navplot.waters._charts.features import DEPTH_AREAS, OVERHEADS, SUNKEN, Feature, Kind
from navplot.waters._passages import Vessel

# Where no draught is given, that of a cruising yacht is taken.
ASSUMED_DRAUGHT_M = 2.0
# Where no air draught is given, only what is too low for a motor cruiser counts as a danger.
_ASSUMED_AIR_DRAUGHT_M = 3.0
# The water under the keel is by default this share of the draught, and at least so much.
_CLEARANCE_SHARE = 0.1
_LEAST_CLEARANCE_M = 0.3
# Sums are rounded to a millimetre, so that 3.3 m and 0.3 m find 3.6 m enough.
_DECIMALS = 3
_ALWAYS_IN_THE_WAY = frozenset({Kind.LAND, Kind.STRUCTURE, Kind.BEACON, Kind.OUTSIDE_THE_SPAN, Kind.PROHIBITED})


@dataclass(frozen=True)
class Needs:
    """The `depth_m` below chart datum and the `height_m` under a bridge that a vessel must have."""

    depth_m: float
    height_m: float

    def is_denied_by(self, feature: Feature) -> bool:
        """Return whether a feature is a danger to her. An unknown depth or clearance is one."""
        if feature.kind in DEPTH_AREAS or feature.kind in SUNKEN:
            return feature.depth_m is None or feature.depth_m < self.depth_m
        if feature.kind in (Kind.OVERHEAD, Kind.BESIDE_THE_SPAN):
            return feature.clearance_m is None or feature.clearance_m < self.height_m
        return feature.kind in _ALWAYS_IN_THE_WAY

    def name_of(self, feature: Feature) -> str:
        """Return what a feature is called in a list of hazards, with anything that is not known of it."""
        name = feature.label
        if feature.name and feature.kind is not Kind.LAND:
            name += f" ({feature.name})"
        if feature.kind in OVERHEADS and feature.clearance_m is None:
            return f"{name}, clearance unknown"
        if feature.kind is Kind.OUTSIDE_THE_SPAN and (feature.clearance_m or 0) >= self.height_m:
            return f"{name}, outside the span that has its clearance"
        if feature.has_a_depth and feature.depth_m is None:
            return f"{name}, depth unknown"
        return name


def needs_of(vessel: Vessel, clearance_m: float | None, safety_depth_m: float | None = None) -> Needs:
    """Return what a vessel needs: her draught and the clearance under her keel, or a leg's safety depth if more.

    If her draught is not known, a safety depth stands alone.
    """
    draught_m = vessel.draught_m or ASSUMED_DRAUGHT_M
    if clearance_m is None:
        clearance_m = max(_CLEARANCE_SHARE * draught_m, _LEAST_CLEARANCE_M)
    depth_m = draught_m + single(clearance_m, "the clearance under the keel", 0)
    if safety_depth_m and (vessel.draught_m is None or safety_depth_m > depth_m):
        depth_m = safety_depth_m
    return Needs(round(depth_m, _DECIMALS), round(vessel.air_draught_m or _ASSUMED_AIR_DRAUGHT_M, _DECIMALS))
