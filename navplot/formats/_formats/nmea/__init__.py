"""NMEA 0183: the sentences of a boat's instruments, with its routes and the ships that its AIS heard."""

from navplot.formats._formats.nmea.fixes import DAMAGED
from navplot.formats._formats.nmea.listener import Listener, is_log
from navplot.formats._formats.nmea.routes import write

__all__ = ["DAMAGED", "Listener", "is_log", "write"]
