"""From a log to positions."""
