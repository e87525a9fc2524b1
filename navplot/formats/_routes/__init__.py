"""One file for each format of routes and tracks, and what they share."""
