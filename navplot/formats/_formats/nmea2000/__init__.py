"""NMEA 2000 in the text logs of its gateways: the own ship's positions, and the satellites' time."""

from navplot.formats._formats.nmea2000.dialects import is_log
from navplot.formats._formats.nmea2000.listener import Listener

__all__ = ["Listener", "is_log"]
