"""Small S-57 cells of our own making, written byte by byte as part 3 of the standard lays them out.

Places are given in metres east and north of an origin in the open Atlantic, far from all that navplot knows.
"""

import csv
import struct
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pyogrio
import shapely

from navplot import formats
from navplot.voyage import Route

ORIGIN = (45.0, -30.0)
# The lengths of a degree of longitude and of latitude at 45°, on WGS84.
METRES_PER_DEGREE = np.array([78846.8, 111131.8])
SEA = shapely.box(0, 0, 10_000, 8000)
UNIT = b"\x1f"
END = b"\x1e"
FIELDS = {
    "0001": ("0500", "", "(b12)"),
    "DSID": (
        "1600",
        "RCNM!RCID!EXPP!INTU!DSNM!EDTN!UPDN!UADT!ISDT!STED!PRSP!PSDN!PRED!PROF!AGEN!COMT",
        "(b11,b14,2b11,3A,2A(8),R(4),b11,2A,b11,b12,A)",
    ),
    "DSSI": ("1600", "DSTR!AALL!NALL!NOMR!NOCR!NOGR!NOLR!NOIN!NOCN!NOED!NOFA", "(3b11,8b14)"),
    "DSPM": (
        "1600",
        "RCNM!RCID!HDAT!VDAT!SDAT!CSCL!DUNI!HUNI!PUNI!COUN!COMF!SOMF!COMT",
        "(b11,b14,3b11,b14,4b11,2b14,A)",
    ),
    "VRID": ("1600", "RCNM!RCID!RVER!RUIN", "(b11,b14,b12,b11)"),
    "VRPT": ("2600", "*NAME!ORNT!USAG!TOPI!MASK", "(B(40),4b11)"),
    "SG2D": ("2500", "*YCOO!XCOO", "(2b24)"),
    "SG3D": ("2500", "*YCOO!XCOO!VE3D", "(3b24)"),
    "FRID": ("1600", "RCNM!RCID!PRIM!GRUP!OBJL!RVER!RUIN", "(b11,b14,2b11,2b12,b11)"),
    "FOID": ("1600", "AGEN!FIDN!FIDS", "(b12,b14,b12)"),
    "ATTF": ("2600", "*ATTL!ATVL", "(b12,A)"),
    "FSPT": ("2600", "*NAME!ORNT!USAG!MASK", "(B(40),3b11)"),
}
FEATURE, POINT, NODE, EDGE = 100, 110, 120, 130
SKIN = ("DEPARE", "DRGARE", "UNSARE", "LNDARE", "depare")


class Thing(NamedTuple):
    """An object of a class, like "WRECKS" or a bare code, with its shape in metres."""

    kind: str | int
    shape: shapely.Geometry
    attributes: dict


def thing(kind, shape, **attributes):
    """A pair is a point, four numbers are a box, and a list is a line."""
    if isinstance(shape, tuple):
        shape = shapely.Point(shape) if len(shape) == 2 else shapely.box(*shape)
    elif isinstance(shape, list):
        shape = shapely.LineString(shape)
    return Thing(kind, shape, attributes)


def water(shape, depth):
    return thing("DEPARE", shape, DRVAL1=depth)


def land(shape, **attributes):
    return thing("LNDARE", shape, **attributes)


def at(x, y, origin=ORIGIN):
    """The latitude and the longitude of a place in metres."""
    lon, lat = np.array([x, y]) / METRES_PER_DEGREE + origin[::-1]
    return float(lat), float((lon + 180) % 360 - 180)


def typed(*places):
    return " ".join("{:.7f},{:.7f}".format(*at(*place)) for place in places)


def metres_of(lat, lon):
    """Rows of (x, y) for some positions."""
    return (np.column_stack([lon, lat]) - ORIGIN[::-1]) * METRES_PER_DEGREE


def route_through(*places, **limits):
    return Route([at(*place) for place in places]).with_limits(**limits)


def line_of(route):
    return shapely.LineString(metres_of(route.lat, route.lon))


@cache
def codes(table):
    with open(Path(pyogrio.get_gdal_data_path()) / table, encoding="latin-1") as file:
        return {row[2]: int(row[0]) for row in csv.reader(file) if row[0].isdigit()}


def record(fields, leader=" D     {:05}   5504"):
    directory = body = b""
    for tag, data in fields:
        directory += f"{tag}{len(data) + 1:05}{len(body):05}".encode()
        body += data + END
    base = 24 + len(directory) + 1
    return f"{base + len(body):05}{leader.format(base)}".encode() + directory + END + body


def first_record(fields):
    described = [
        (tag, f"{controls};&   {tag}\x1f{names}\x1f{layout}".encode())
        for tag, (controls, names, layout) in fields.items()
    ]
    return record([("0000", b"0000;&   \x1f"), *described], "3LE1 09{:05} ! 5504")


class Writer:
    """Gathers the records of one file. Their numbers start at `first`, so that an update's differ from its cell's."""

    def __init__(self, origin, first):
        self.origin = origin
        self.last = first
        self.records = {kind: [] for kind in (POINT, NODE, EDGE, FEATURE)}

    def positions(self, places):
        degrees = np.rint((places[:, :2] / METRES_PER_DEGREE + self.origin[::-1]) * 1e7)
        return np.column_stack([degrees[:, ::-1], np.rint(places[:, 2:] * 10)]).astype("<i4").tobytes()

    def vector(self, kind, *fields):
        self.last += 1
        name = struct.pack("<BI", kind, self.last)
        self.records[kind].append([("VRID", name + b"\1\0\1"), *fields])
        return name

    def edge(self, line):
        places = shapely.get_coordinates(line)
        start = self.vector(NODE, ("SG2D", self.positions(places[:1])))
        end = start if line.is_closed else self.vector(NODE, ("SG2D", self.positions(places[-1:])))
        between = [("SG2D", self.positions(places[1:-1]))] if len(places) > 2 else []
        fields = [("VRPT", start + b"\xff\xff\1\xff" + end + b"\xff\xff\2\xff"), *between]
        # NOAA puts the positions last, and GDAL puts them first.
        return self.vector(EDGE, *(fields if self.last % 2 else fields[::-1]))

    def pointers(self, shape):
        if shapely.get_dimensions(shape) == 0:
            places = shapely.get_coordinates(shape, include_z=shape.has_z)
            return self.vector(POINT, ("SG3D" if shape.has_z else "SG2D", self.positions(places))) + b"\xff\xff\xff"
        if shapely.get_dimensions(shape) == 1:
            return self.edge(shape) + b"\1\xff\2"
        rings = shapely.get_rings(shapely.orient_polygons(shape, exterior_cw=True))
        return b"".join(self.edge(ring) + bytes([1, 2 if number else 1, 2]) for number, ring in enumerate(rings))

    def add(self, one):
        code = codes("s57objectclasses.csv").get(one.kind, one.kind)
        values = b"".join(
            struct.pack("<H", codes("s57attributes.csv")[name]) + str(value).encode("latin-1") + UNIT
            for name, value in one.attributes.items()
        )
        for shape in [one.shape] if one.shape.has_z else shapely.get_parts(one.shape):
            pointers = self.pointers(shape)
            self.last += 1
            name = struct.pack("<BIBBHHB", FEATURE, self.last, shapely.get_dimensions(shape) + 1, 2, code, 1, 1)
            fields = [("FRID", name), ("FOID", struct.pack("<HIH", 1, self.last, 1))]
            self.records[FEATURE].append([*fields, *([("ATTF", values)] if values else []), ("FSPT", pointers)])

    def file(self, name, edition, update, date, parameters=()):
        texts = UNIT.join(str(text).encode() for text in (f"{name}.{update:03}", edition, update, f"{date}{date}03.1"))
        identification = b"\x0a\1\0\0\0\1\5" + texts + b"\1\x1f2.0\x1f\1\1\0\x1f"
        features, *vectors = (len(self.records[kind]) for kind in (FEATURE, POINT, NODE, EDGE))
        counts = struct.pack("<3B8I", 2, 1, 1, 0, 0, features, 0, *vectors, 0)
        records = [[("DSID", identification), ("DSSI", counts)], *parameters]
        records += [fields for kind in self.records.values() for fields in kind]
        numbered = (record([("0001", struct.pack("<H", number)), *fields]) for number, fields in enumerate(records, 1))
        return first_record(FIELDS) + b"".join(numbered)


def cell(*things, cover=SEA, depth=20, name="XX5TEST1", scale=12_000, edition=1, update=0, date=20260101, **options):
    """The bytes of a cell. What the `things` leave of its `cover` is water of that `depth`, unless that is None."""
    writer = Writer(options.get("origin", ORIGIN), 0)
    bare = cover.difference(shapely.union_all([one.shape for one in things if one.kind in SKIN and one.shape.area]))
    rest = [water(bare, depth)] if depth is not None and not bare.is_empty else []
    for one in (thing("M_COVR", cover, CATCOV=1), *rest, *things):
        writer.add(one)
    datum = options.get("datum", 2)
    parameters = struct.pack("<BI3BI4B2I", 20, 1, datum, 16, 12, scale, options.get("unit", 1), 1, 1, 1, 10**7, 10)
    return writer.file(name, edition, update, date, [[("DSPM", parameters + UNIT)]])


def update(number, *things, name="XX5TEST1", edition=1):
    """The bytes of an update that adds some things. It is dated the day of its number in February."""
    writer = Writer(ORIGIN, 10_000 * number)
    for one in things:
        writer.add(one)
    return writer.file(name, edition, number, 20260200 + number)


def catalogue(entries):
    """The bytes of a CATALOG.031, from each file's path to its south, west, north and east, or to None."""
    names = "RCNM!RCID!FILE!LFIL!VOLM!IMPL!SLAT!WLON!NLAT!ELON!CRCS!COMT"
    data = first_record({"0001": ("0100", "", "(I(5))"), "CATD": ("1600", names, "(A(2),I(10),3A,A(3),4R,2A)")})
    for number, (path, bounds) in enumerate(entries.items(), 1):
        limits = "\x1f".join(map(str, bounds or [""] * 4))
        entry = f"CD{number:010}{path}\x1f\x1fV01X01\x1fBIN{limits}\x1f00000000\x1f\x1f"
        data += record([("0001", f"{number:05}".encode()), ("CATD", entry.encode())])
    return data


def charts_of(*things, **options):
    return formats.read_charts(cell(*things, **options))


# A scheme across the whole sea, whose southern lane runs east.
SCHEME = (
    thing("TSSLPT", (0, 2000, 10_000, 3500), ORIENT=90),
    thing("TSEZNE", (0, 3500, 10_000, 4500)),
    thing("TSSLPT", (0, 4500, 10_000, 6000), ORIENT=270),
)
# A river, with a bar at its mouth through which a channel is dredged, and a long bridge over it.
RIVER = (
    land((0, 5000, 4000, 8000), OBJNAM="West Head"),
    land((5000, 5000, 10_000, 8000)),
    land((4000, 7800, 5000, 8000)),
    water((0, 4500, 4000, 5000), -0.5),
    water((5000, 4500, 10_000, 5000), -0.5),
    water((0, 4000, 4400, 4500), 1.8),
    water((4600, 4000, 10_000, 4500), 1.8),
    thing("DRGARE", (4400, 4000, 4600, 4500), DRVAL1=4, OBJNAM="Bar Channel"),
    water((4000, 4500, 4600, 7800), 5.4),
    water((4600, 4500, 4800, 7800), 9.1),
    water((4800, 4500, 5000, 7800), 5.4),
    thing("BRIDGE", [(3900, 6000), (5100, 6000)], CATBRG=1, VERCLR=20, HORCLR=60, OBJNAM="High Bridge"),
)
# The same, with one of all that is drawn.
HAVEN = (
    *RIVER,
    thing("BUAARE", (5200, 5400, 7500, 7000), OBJNAM="Testhaven"),
    thing("LAKARE", (1000, 6000, 1800, 6800)),
    thing("LNDRGN", (3900, 5100), OBJNAM="Ferry Point"),
    thing("LNDMRK", (8200, 6000), CATLMK=17, CONVIS=1),
    thing("SEAARE", (0, 2600, 4000, 4000), OBJNAM="Outer Road"),
    thing("DEPCNT", [(0, 4500), (4000, 4500)], VALDCO=0),
    thing("CBLOHD", [(3900, 7200), (5100, 7200)], VERCLR=30, VERCSA=27),
    thing("CBLSUB", [(9000, 2600), (9500, 4500)]),
    thing("SLCONS", [(2000, 5000), (2000, 4200)], CATSLC=4),
    thing("PILPNT", (2600, 4300)),
    thing("BOYLAT", (4380, 3900), BOYSHP=2, COLOUR=3, OBJNAM="Bar Buoy 2"),
    thing("BOYLAT", (4900, 3900), BOYSHP=1, COLOUR=4, OBJNAM="Bar Lighted Buoy 1"),
    thing("LIGHTS", (4900, 3900), LITCHR=2, SIGGRP="(3)", COLOUR=4, SIGPER=10, VALNMR=4),
    thing("BOYCAR", (7000, 3000), BOYSHP=4, COLOUR="6,2", CATCAM=3),
    thing("BCNLAT", (1200, 4100), COLOUR=3, OBJNAM="Beacon 4"),
    thing("DAYMAR", (1200, 4100), TOPSHP=19, COLOUR=3),
    thing("LIGHTS", (3000, 5400), LITCHR=8, COLOUR=1, SIGPER=8, HEIGHT=31, VALNMR=15, SECTR1=300, SECTR2=20),
    thing("WRECKS", (2500, 3200), CATWRK=2, WATLEV=3),
    thing("WRECKS", (6000, 3200), VALSOU=6.4, WATLEV=3),
    thing("WRECKS", (8800, 4250), CATWRK=5, WATLEV=2),
    thing("UWTROC", (7000, 3500), WATLEV=4),
    thing("UWTROC", (7500, 3600), WATLEV=5),
    thing("OBSTRN", (8000, 3000), WATLEV=3),
    thing("OBSTRN", (300, 3000, 900, 3600), CATOBS=6, WATLEV=3),
    thing("RESARE", (8300, 2700, 8900, 3700), RESTRN=7),
    thing("ACHARE", (3000, 2700, 3800, 3500)),
    thing("TSSLPT", (0, 200, 10_000, 1000), ORIENT=90),
    thing("TSEZNE", (0, 1000, 10_000, 1400)),
    thing("TSSLPT", (0, 1400, 10_000, 2200), ORIENT=270),
    thing("SOUNDG", shapely.MultiPoint([(x, y, 20 + x / 1000) for x in range(100, 9999, 90) for y in (2400, 3800)])),
    thing("SOUNDG", shapely.MultiPoint([(6500, 4250, 2.4), (6500, 4750, -0.3)])),
)
