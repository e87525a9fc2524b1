"""From bearings to a position."""
