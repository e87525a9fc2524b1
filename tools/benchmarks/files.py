"""Reading and writing a million timed positions beside GPSBabel, and a million questions beside RhumbSolve."""

import shutil
import tempfile
from functools import partial
from pathlib import Path

import numpy as np

from tools.benchmarks.measuring import children_time, faster, process, random_legs, seconds, show
from tools.benchmarks.processes import NAVPLOT, compile_navplot, peak_mb

COUNT = 1_000_000


def tracks(folder):
    """A fix a second at about six knots. GPSBabel writes the GPX and the NMEA, so that they suit it."""
    wander = np.random.default_rng(COUNT).normal(0, 3e-6, (COUNT, 2)).cumsum(axis=0)
    places = np.linspace((48, -8), (35, -40), COUNT) + wander
    times = np.datetime_as_string(np.datetime64("2026-06-01T00:00:00") + np.arange(COUNT).astype("m8[s]"))
    with open(table := folder / "track.csv", "w") as file:
        file.write("lat,lon,date,time,fix\n")
        file.writelines(
            f"{lat:.6f},{lon:.6f},{time[:10]},{time[11:]},3d\n"
            for (lat, lon), time in zip(places.tolist(), times, strict=True)
        )
    for kind in ("gpx", "nmea"):
        process("gpsbabel", "-t", "-i", "unicsv,utc=0", "-f", table, "-o", kind, "-F", folder / f"track.{kind}")


def compared(folder, work, ours, theirs, least, **how):
    times = seconds(partial(process, *NAVPLOT, *ours), partial(process, *theirs, **how), repeat=3, clock=children_time)
    faster(f"{work}, as fast as {theirs[0]}", *times, least)
    show(f"{work}, memory", peak_mb(folder, *NAVPLOT, *ours), "MB", most=300)


def beside_gpsbabel(folder):
    tracks(folder)
    for suffix, kind, least in (("csv", "unicsv", 2), ("gpx", "gpx", 1), ("nmea", "nmea", 1)):
        path = folder / f"track.{suffix}"
        compared(folder, f"plan {path.name}", ("plan", path), ("gpsbabel", "-t", "-i", kind, "-f", path), least)
    source, target = folder / "track.gpx", folder / "out.gpx"
    theirs = ("gpsbabel", "-t", "-i", "gpx", "-f", source, "-o", "gpx", "-F", target)
    compared(folder, "plan track.gpx -o out.gpx", ("plan", source, "-o", target), theirs, 0.7)


def beside_rhumbsolve(folder):
    legs, table, plain = np.column_stack(random_legs(COUNT)), folder / "questions.csv", folder / "questions.txt"
    np.savetxt(table, legs, "%.6f", ",", header="start_lat,start_lon,end_lat,end_lon", comments="")
    np.savetxt(plain, legs, "%.6f")
    compared(folder, "solve --input", ("solve", "--input", table), ("RhumbSolve", "-i"), 4, stdin=plain)


def run():
    compile_navplot()
    for peer, package, measure in (
        ("gpsbabel", "gpsbabel", beside_gpsbabel),
        ("RhumbSolve", "geographiclib-tools", beside_rhumbsolve),
    ):
        if not shutil.which(peer):
            print(f"  {peer} is not installed; Debian has it in {package}")
            continue
        with tempfile.TemporaryDirectory() as name:
            measure(Path(name))
