"""From a route to a passage plan: its shape, its timetable and its compass courses."""
