"""Signal K: the deltas in a log, and the routes that a server keeps as resources."""

from navplot.formats._formats.signalk.deltas import Listener, as_log, is_document, is_log
from navplot.formats._formats.signalk.resources import RESOURCE_FORMAT

__all__ = ["RESOURCE_FORMAT", "Listener", "as_log", "is_document", "is_log"]
