"""Official charts: the speed of the check and of a route, and a route's length beside the shortest on a grid.

NAVPLOT_SAMPLES names a folder whose `enc` has NOAA's cells US5MD1MC and US4MD81M, of Annapolis and the Chesapeake.
"""

import itertools
import math
import os
import shutil
import sys
import tempfile
import warnings
from functools import partial
from pathlib import Path

import numpy as np
import pyogrio.raw
import pyproj
import shapely
from scipy.sparse import coo_array
from scipy.sparse.csgraph import dijkstra

from navplot import NoAnswerError, formats, routing, voyage
from tools.benchmarks.measuring import process, seconds, show, slower
from tools.benchmarks.processes import NAVPLOT, compile_navplot, peak_mb

SEED = 57
HARBOUR = "US5MD1MC.000"
COAST = "US4MD81M.000"
PLAN = [(38.978, -76.476), (38.979, -76.47), (38.938, -76.433), (38.929, -76.44)]
VESSEL = ("--draught", "2", "--air-draught", "15")
# From Annapolis, on the harbour's cell, to places on the other.
ROUTES = {"7 NM": "38.88,-76.4", "25 NM": "38.79,-76.21"}
READ_ALL_LAYERS = (
    "import sys, pyogrio.raw; [pyogrio.raw.read(sys.argv[1], name) for name, _ in pyogrio.list_layers(sys.argv[1])]"
)
FOLDER_CELLS = 1000
# The grid's step. A move may go up to so many steps either way, which gives 32 directions and errs by under 1.3 %.
GRID_M = 12
LONGEST_MOVE = 3
ROUTES_MEASURED = 60
DEPTHS_NEEDED_M = (1.8, 3.3, 5.0)
# The layers that the grid keeps out of, apart from shoal water. It is nearer to them than navplot would go.
IN_THE_WAY = ("WRECKS", "UWTROC", "OBSTRN", "SLCONS", "PILPNT", "BRIDGE")


def read_all_layers(path):
    for name, _ in pyogrio.list_layers(path):
        pyogrio.raw.read(path, name)


def speed_of_the_check(cell):
    def check():
        voyage.check_route(voyage.Route(PLAN), charts=formats.read_charts(cell), draught_m=3)

    slower("a plan's check, the time of reading the layers", *seconds(check, partial(read_all_layers, cell)), 2)
    positions = [f"{lat},{lon}" for lat, lon in PLAN]
    plan = partial(process, *NAVPLOT, "plan", *positions, *VESSEL, "--chart", cell)
    slower(
        "the same, each in a new process",
        *seconds(plan, partial(process, sys.executable, "-c", READ_ALL_LAYERS, cell)),
        2,
    )


def speed_of_routes(cells, folder):
    ocean = partial(process, *NAVPLOT, "route", "Rotterdam", "Singapore")
    for length, end in ROUTES.items():
        command = (
            *NAVPLOT,
            "route",
            "38.978,-76.476",
            end,
            *VESSEL,
            "--chart",
            cells / HARBOUR,
            "--chart",
            cells / COAST,
        )
        slower(
            f"{length} on two cells, the time of an ocean route",
            *seconds(partial(process, *command), ocean, repeat=9),
            2,
        )
        show("its memory", peak_mb(folder, *command), "MB", most=1000)


def speed_in_a_large_folder(cells, folder):
    """Time a plan on one cell among a thousand of other waters, with no catalogue to say where they lie."""
    others = [path for path in sorted(cells.glob("*.000")) if "MD" not in path.name]
    for number, other in zip(range(FOLDER_CELLS), itertools.cycle(others)):
        (folder / f"CELL{number:04}.000").symlink_to(other)
    shutil.copy(cells / HARBOUR, folder)
    positions = [f"{lat},{lon}" for lat, lon in PLAN]
    (time_s,) = seconds(partial(process, *NAVPLOT, "plan", *positions, *VESSEL, "--chart", folder), repeat=3)
    show(f"a plan with a folder of {FOLDER_CELLS} cells", time_s, "s")


class Grid:
    """The safe water of a cell as points on a grid. It shares no code with navplot, and only GDAL's reading."""

    def __init__(self, cell, needed_m):
        self._cell = cell
        self.projection = pyproj.Proj(proj="tmerc", lat_0=PLAN[0][0], lon_0=PLAN[0][1], ellps="WGS84")
        deep = [
            shape for layer in ("DEPARE", "DRGARE") for shape, depth in self._read(layer, "DRVAL1") if depth >= needed_m
        ]
        dangers = [
            shape for layer in IN_THE_WAY for shape, depth in self._read(layer, "VALSOU") if not depth >= needed_m
        ]
        water = shapely.union_all(deep).difference(shapely.union_all(shapely.buffer(dangers, GRID_M / 2)))
        shapely.prepare(water)
        left, bottom, right, top = water.bounds
        self.x, self.y = np.meshgrid(np.arange(left, right, GRID_M), np.arange(bottom, top, GRID_M))
        self.is_safe = shapely.contains_xy(water, self.x, self.y)
        self.graph = self._graph()

    def _read(self, layer, column):
        _, _, blobs, table = pyogrio.raw.read(self._cell, layer, columns=[column])
        shapes = shapely.transform(shapely.from_wkb(blobs), self.projection, interleaved=False)
        return zip(shapely.make_valid(shapes), table[0] if table else itertools.repeat(math.nan), strict=False)

    def _graph(self):
        """Return the graph of the moves that pass over safe points only."""
        number = np.arange(self.is_safe.size).reshape(self.is_safe.shape)
        padded = np.pad(self.is_safe, LONGEST_MOVE)
        rows, columns = self.is_safe.shape
        starts, ends, lengths = [], [], []
        for up, across in itertools.product(range(LONGEST_MOVE + 1), range(-LONGEST_MOVE, LONGEST_MOVE + 1)):
            if math.gcd(up, across) != 1 or (up, across) == (0, -1):
                continue
            is_open = self.is_safe.copy()
            for share in np.linspace(0, 1, 2 * LONGEST_MOVE + 1):
                row, column = LONGEST_MOVE + round(share * up), LONGEST_MOVE + round(share * across)
                is_open &= padded[row : row + rows, column : column + columns]
            starts.append(number[is_open])
            ends.append(number[is_open] + up * columns + across)
            lengths.append(np.full(is_open.sum(), GRID_M * math.hypot(up, across)))
        edges = (np.concatenate(starts), np.concatenate(ends))
        return coo_array((np.concatenate(lengths), edges), shape=(number.size,) * 2).tocsr()

    def position(self, point):
        lon, lat = self.projection(self.x.flat[point], self.y.flat[point], inverse=True)
        return lat, lon


def lengths_of_routes(cell):
    """Compare routes between random safe places that are not in sight of one another with the shortest on the grid."""
    random = np.random.default_rng(SEED)
    charts = formats.read_charts(cell)
    ratios = []
    refused = unsafe = 0
    for needed_m in DEPTHS_NEEDED_M:
        grid = Grid(cell, needed_m)
        vessel = {"draught_m": needed_m, "clearance_m": 0, "air_draught_m": 15}
        wanted = len(ratios) + ROUTES_MEASURED // len(DEPTHS_NEEDED_M)
        while len(ratios) < wanted:
            start = random.choice(np.flatnonzero(grid.is_safe))
            shortest_m = dijkstra(grid.graph, directed=False, indices=start)
            straight_m = np.hypot(grid.x - grid.x.flat[start], grid.y - grid.y.flat[start]).ravel()
            out_of_sight = np.flatnonzero(np.isfinite(shortest_m) & (shortest_m > 1.05 * straight_m))
            if not out_of_sight.size:
                continue
            end = random.choice(out_of_sight)
            try:
                route = routing.sea_route([grid.position(start), grid.position(end)], charts=charts, **vessel).route
            except NoAnswerError:
                refused += 1
                continue
            unsafe += any(hazard.kind != "area" for hazard in voyage.hazards(route, charts=charts, **vessel))
            ratios.append(voyage.plan(route).distance_nm * 1852 / shortest_m[end])
    show(f"{len(ratios)} routes, longer than the grid's, the median", 100 * (np.median(ratios) - 1), "%")
    show("the worst", 100 * (max(ratios) - 1), "%", most=15)
    show("those that fail their own check", unsafe, "", detail=f"{refused} more were refused")


def run():
    cells = Path(os.environ.get("NAVPLOT_SAMPLES", "")) / "enc"
    if not (cells / HARBOUR).exists():
        print(f"  skipped: NAVPLOT_SAMPLES names no folder that has enc/{HARBOUR}")
        return
    compile_navplot()
    with warnings.catch_warnings(action="ignore"), tempfile.TemporaryDirectory() as name:
        speed_of_the_check(cells / HARBOUR)
        speed_of_routes(cells, Path(name))
        speed_in_a_large_folder(cells.resolve(), Path(name))
        lengths_of_routes(cells / HARBOUR)
