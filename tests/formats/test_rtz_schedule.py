"""An RTZ schedule whose calculated times began from another departure than the manual one."""

from datetime import UTC, datetime

import pytest

from navplot import NavplotWarning, formats

ROUTE = """<route xmlns="http://www.cirm.org/RTZ/1/1" version="1.1"><routeInfo routeName="Shifted"/>
<waypoints><waypoint id="1"><position lat="40" lon="-40"/></waypoint>
<waypoint id="2"><position lat="41" lon="-40"/></waypoint></waypoints>
<schedules><schedule id="1"><manual><scheduleElement waypointId="1" etd="2026-06-01T{hour:02}:00:00Z"/></manual>
<calculated><scheduleElement waypointId="1" etd="2026-06-01T08:00:00Z"/>
<scheduleElement waypointId="2" eta="2026-06-01T18:00:00Z"/></calculated></schedule></schedules></route>"""


@pytest.mark.parametrize("hour", [5, 11])
def test_calculated_times_move_with_the_manual_departure(hour):
    with pytest.warns(NavplotWarning, match="disagree"):
        route = formats.read_route(ROUTE.format(hour=hour).encode())
    assert [point.time for point in route] == [datetime(2026, 6, 1, hour + run, tzinfo=UTC) for run in (0, 10)]
