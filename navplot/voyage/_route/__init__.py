"""A route, its legs as lines, and where they cross land."""
