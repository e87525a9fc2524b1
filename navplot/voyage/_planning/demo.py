"""The built-in voyage."""

from datetime import UTC, datetime

from navplot.voyage._planning.shaping import steerable
from navplot.voyage._route.columns import GREAT_CIRCLE
from navplot.voyage._route.route import Route, Waypoint


def demo_route() -> Route:
    """Return a route of rhumb legs from the Lizard to New York at 14 knots, south of the Grand Banks' ice."""
    waypoints = [
        Waypoint(49 + 50 / 60, -5.2, "Lizard", time=datetime(2027, 6, 1, 8, tzinfo=UTC)),
        Waypoint(49.75, -6.5, "Bishop Rock", speed_kn=14),
        Waypoint(42.5, -50.0, "Tail of the Banks", sailing=GREAT_CIRCLE, speed_kn=14),
        Waypoint(40.5, -69.25, "Nantucket Shoals", speed_kn=14),
        Waypoint(40.45, -73.8, "Ambrose", speed_kn=14),
    ]
    return steerable(Route(waypoints, name="The Lizard to New York"), tolerance_nm=2)
