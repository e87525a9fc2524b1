"""Checking the arcs of a route's turns, which cut inside its corners."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from navplot import waters
from navplot.earth import Earth
from navplot.voyage._hazards.hazard import IN_THE_TURN, Hazard
from navplot.voyage._hazards.meetings import features_of, meetings_by_leg
from navplot.voyage._hazards.pieces import Pieces
from navplot.voyage._hazards.swaths import PIECE_NM, Swaths
from navplot.voyage._planning.turns import arcs_by_waypoint
from navplot.voyage._route.geometry import measure
from navplot.voyage._route.route import Route, columns_of


def _along_an_arc(
    arc: Route, earth: Earth, charts: tuple[waters.SeaChart, ...], needs: waters.Needs
) -> Iterator[Hazard]:
    """Yield the hazards of an arc, whose many short legs are taken as one."""
    swaths = Swaths(arc, Pieces(arc, earth, PIECE_NM), charts)
    swaths.leg[:] = 0
    for _, met in meetings_by_leg(swaths, features_of(waters.Mosaic(charts, swaths.window)), [needs]):
        yield from met.hazards()


def hazards_in_turns(
    route: Route,
    earth: Earth,
    charts: tuple[waters.SeaChart, ...],
    needs: Sequence[waters.Needs],
    on_the_legs: Sequence[Hazard],
) -> Iterator[Hazard]:
    """Yield what each turn meets that is worse than the hazards `on_the_legs` before and after it.

    A turn belongs to the leg that arrives there, and has its limits and its `needs`.
    """
    columns = columns_of(route)
    for waypoint, (lat, lon) in arcs_by_waypoint(route, measure(route, earth), earth).items():
        leg = waypoint - 1
        arc = Route.from_arrays(lat, lon).with_limits(
            xtd_port_nm=np.nan_to_num(columns.xtd_port_nm[waypoint]),
            xtd_starboard_nm=np.nan_to_num(columns.xtd_starboard_nm[waypoint]),
        )
        known = [hazard for hazard in on_the_legs if hazard.leg in (leg, leg + 1)]
        for hazard in _along_an_arc(arc, earth, charts, needs[leg]):
            alike = (one for one in known if one.name.partition(",")[0] == hazard.name.partition(",")[0])
            if not any((one.depth_m or 0) <= (hazard.depth_m or 0) for one in alike):
                yield replace(hazard, leg=leg, name=hazard.name + IN_THE_TURN)
