"""Routes between ports, beside searoute and the distances of NGA Pub. 151.

NAVPLOT_PORT_DISTANCES names their table: from_lat, from_lon, to_lat, to_lon and published_nm, with tabs between.
"""

import csv
import os
import tempfile
import warnings
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import numpy as np

from navplot import NoAnswerError, geodata, get_earth, routing, voyage
from tools.benchmarks.measuring import process, seconds, show, slower
from tools.benchmarks.processes import NAVPLOT, compile_navplot, peak_mb


def overland_nm(route, at_sea):
    """On GSHHG's resolution h, at every tenth of a mile."""
    legs = voyage.measure(route, earth := get_earth("wgs84"))
    leg, fraction = voyage.divide(legs.distance_nm / 0.1)
    ashore = geodata.shore_level(*voyage.positions_on(route, legs, leg, fraction, earth), "h") % 2
    return (np.bincount(leg, ashore) / np.bincount(leg) * legs.distance_nm)[at_sea].sum()


def ends_of(row):
    return [(float(row[f"{end}_lat"]), float(row[f"{end}_lon"])) for end in ("from", "to")]


def ours(row):
    warnings.simplefilter("ignore")
    try:
        found = routing.sea_route(ends_of(row))
    except NoAnswerError:
        return np.inf, 0, np.inf
    turns = sum(not point.name.startswith("GC") for point in found.route)
    return voyage.plan(found.route).distance_nm, overland_nm(found.route, np.array(found.kinds) == "sea"), turns


def theirs(row):
    import searoute

    warnings.simplefilter("ignore")
    line = searoute.searoute(*(end[::-1] for end in ends_of(row)), units="naut")
    return line["properties"]["length"], 0, len(line["geometry"]["coordinates"])


def distances(path):
    rows = list(csv.DictReader(Path(path).read_text("utf-8").splitlines(), delimiter="\t"))
    published = np.array([float(row["published_nm"]) for row in rows])
    for name, measure, wanted in (("searoute", theirs, (None,) * 3), ("navplot", ours, (1, 5, 15))):
        with ProcessPoolExecutor() as pool:
            distance_nm, land_nm, turns = np.transpose(list(pool.map(measure, rows)))
        error = 100 * abs(distance_nm / published - 1)
        show(f"{name}, {len(rows)} routes, median error", np.median(error), "%", most=wanted[0])
        show(f"{name}, 90th percentile", np.percentile(error, 90), "%", most=wanted[1])
        show(f"{name}, median waypoints before cutting", np.median(turns), "", most=wanted[2])
    show(
        "navplot, routes with over 0.5 NM of sea legs on land",
        (land_nm > 0.5).sum(),
        "",
        detail=f"at most {land_nm.max():.2f} NM",
    )


def run():
    compile_navplot()
    if path := os.environ.get("NAVPLOT_PORT_DISTANCES"):
        distances(path)
    else:
        print("  NAVPLOT_PORT_DISTANCES does not name the table of published distances")
    with tempfile.TemporaryDirectory() as name:
        folder, route = Path(name), (*NAVPLOT, "route", "Rotterdam", "Singapore")
        demo = partial(process, *NAVPLOT, "demo", "-o", folder / "demo.png")
        slower("Rotterdam to Singapore, the time of demo", *seconds(partial(process, *route), demo, repeat=3), 2)
        show("Rotterdam to Singapore, memory", peak_mb(folder, *route), "MB", most=500)
        plots = (
            partial(process, *NAVPLOT, "plot", "--area", area, "-o", folder / "chart.png")
            for area in ("50 40N,1 40W,50 55N,1W", "20N,80W,65N,10E")
        )
        slower("a chart of the Solent, the time of the Atlantic's", *seconds(*plots, repeat=3), 1)
