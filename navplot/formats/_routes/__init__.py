"""What the formats of routes and tracks share: their entry, a route as it is gathered, and the checks of it."""
