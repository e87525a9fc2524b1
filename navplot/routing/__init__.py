"""Finding a way by sea: a search of a graph of the world's waters, whose path is then stood off and pulled taut."""

from collections.abc import Mapping
from types import MappingProxyType

from navplot.routing._passages import passages
from navplot.routing._route import SeaRoute, sea_route

# From the key of each canal and strait to its name.
PASSAGES: Mapping[str, str] = MappingProxyType({key: passage.name for key, passage in passages().items()})

__all__ = ["PASSAGES", "SeaRoute", "sea_route"]
