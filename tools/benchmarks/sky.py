"""The almanac beside JPL's DE421 through Skyfield, and the time of a fix and of a plan to print."""

import datetime
import tempfile
import warnings
from functools import partial
from pathlib import Path

import numpy as np

from navplot import sky
from tools.benchmarks.measuring import process, seconds, show, slower
from tools.benchmarks.processes import NAVPLOT, VOYAGE, compile_navplot

KERNELS = {"Sun": 10, "Moon": 301, "Venus": 299, "Mars": 4, "Jupiter": 5, "Saturn": 6}


def almanac():
    from skyfield.api import Loader
    from skyfield_data import get_skyfield_data_path

    with warnings.catch_warnings(action="ignore"):
        load = Loader(get_skyfield_data_path())
    planets, days = load("de421.bsp"), np.random.default_rng(1).uniform(0, 150 * 365, 500)
    times = load.timescale(builtin=True).ut1(1900, 1, 1 + days)
    moments = np.datetime64("1900-01-01") + (days * 86400e6).astype("m8[us]")
    for name, code in KERNELS.items():
        ra, dec, _ = planets["earth"].at(times).observe(planets[code]).apparent().radec("date")
        ours = sky.almanac(name, moments)
        east = (ours.gha - 15 * (times.gast - ra.hours) + 180) % 360 - 180
        error = np.hypot(east * np.cos(dec.radians), ours.dec - dec.degrees)
        show(f"{name}, 1900 to 2049, the worst", 60 * error.max(), "′")


def commands(folder):
    moment, rows = datetime.datetime(2026, 6, 1, 23, 30), ["time,body,hs"]
    for star in sky.STARS:
        if 15 < (altitude := sky.almanac(star, moment).seen_from(40, -50)[0]) < 75:
            rows.append(f"{moment},{star},{altitude:.4f}")
    (folder / "sights.csv").write_text("\n".join(rows[:11]))
    fix = partial(
        process, *NAVPLOT, "sights", folder / "sights.csv", "--from", "40.2,-50", "--eye", "0", "--speed", "0"
    )
    slower("a fix from ten sights, the time of a plan", *seconds(fix, partial(process, *NAVPLOT, "plan", VOYAGE)), 1)
    places = np.linspace((48, -8), (35, -60), 500) + np.random.default_rng(1).normal(0, 0.01, (500, 2))
    np.savetxt(folder / "long.csv", places, "%.5f", ",", header="lat,lon", comments="")
    named = [f"W{at},{row}" for at, row in enumerate((folder / "long.csv").read_text().split())]
    (folder / "long.csv").write_text("\n".join(["name,lat,lon", *named[1:]]))
    timed = ("--speed", "12", "--depart", "2026-06-01T08:00")
    printed = partial(process, *NAVPLOT, "plan", folder / "long.csv", *timed, "-o", folder / "plan.pdf")
    drawn = partial(process, *NAVPLOT, "plot", folder / "long.csv", "-o", folder / "chart.pdf")
    slower("a plan of 500 waypoints as PDF, the time of its chart", *seconds(printed, drawn, repeat=2), 10)


def run():
    almanac()
    compile_navplot()
    with tempfile.TemporaryDirectory() as name:
        commands(Path(name))
