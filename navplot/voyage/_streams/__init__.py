"""Tidal streams, and the one heading that crosses them."""
