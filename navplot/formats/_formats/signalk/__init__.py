"""Signal K: the deltas in a log, and the routes that a server keeps as resources."""

from navplot.formats._formats.signalk.deltas import Listener, is_log
from navplot.formats._formats.signalk.resources import RESOURCE_FORMAT

__all__ = ["RESOURCE_FORMAT", "Listener", "is_log"]
