"""Whole commands, from the start of the process to its end."""

import compileall
import sys
import tempfile
from functools import partial
from pathlib import Path

import numpy as np
from PIL import Image

import navplot
from tools.benchmarks.measuring import process, seconds, show, slower

VOYAGE = Path(__file__).parents[2] / "charts" / "voyages" / "north-atlantic.csv"
NAVPLOT = (sys.executable, "-m", "navplot")
# A child starts with its parent's peak memory, so a small go-between starts the one that is measured.
GO_BETWEEN = "import resource, subprocess, sys; subprocess.run(sys.argv[2:], check=True); " + (
    "open(sys.argv[1], 'w').write(str(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss))"
)


def peak_mb(folder, *command):
    process(sys.executable, "-c", GO_BETWEEN, folder / "peak", *command)
    return int((folder / "peak").read_text()) * (1 if sys.platform == "darwin" else 1024) / 1e6


def chart(folder):
    options = ("--compare", "--area", "36N,80W,70N,0E", "--prime-meridian", "paris", "-o", folder / "chart.png")
    plot = partial(process, *NAVPLOT, "plot", VOYAGE, *options)
    plot()
    with Image.open(folder / "chart.png") as picture:
        inches = tuple(side / 150 for side in picture.size)
    empty = f"from matplotlib.figure import Figure; f = Figure({inches}); f.add_subplot(); "
    empty += f"f.savefig({str(folder / 'empty.png')!r}, dpi=150)"
    slower(
        "the North Atlantic chart, the time of empty axes",
        *seconds(plot, partial(process, sys.executable, "-c", empty)),
        2.5,
    )


def track(folder, count):
    wander = np.random.default_rng(count).normal(0, 8 / count**0.5, (count, 2)).cumsum(axis=0) / 8
    places = np.linspace((48, -8), (35, -60), count) + wander
    times = np.datetime_as_string(
        np.datetime64("2026-06-01T00:00:00") + np.arange(count) * np.timedelta64(10**7 // count, "s")
    )
    with open(path := folder / f"{count}.gpx", "w") as file:
        file.write('<gpx version="1.1"><trk><trkseg>\n')
        for (lat, lon), time in zip(places.tolist(), times, strict=True):
            file.write(f'<trkpt lat="{lat:.6f}" lon="{lon:.6f}"><time>{time}Z</time></trkpt>\n')
        file.write("</trkseg></trk></gpx>\n")
    return (*NAVPLOT, "plot", path, "-o", folder / "track.png")


def compile_navplot():
    """As an installed package is, and as numpy and typer are."""
    compileall.compile_dir(Path(navplot.__file__).parent, quiet=1)


def run():
    compile_navplot()
    solve = partial(process, *NAVPLOT, "solve", "--from", "49 50N 5 12W", "--to", "40 27N 73 48W")
    imports = partial(process, sys.executable, "-c", "import numpy, typer")
    slower("solve, the time of importing numpy and typer", *seconds(solve, imports, repeat=20), 1.5)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        chart(folder)
        long, short = track(folder, 1_000_000), track(folder, 100_000)
        slower(
            "a track of 1 million points, the time of 100,000",
            *seconds(partial(process, *long), partial(process, *short), repeat=2),
            12,
        )
        show("a track of 1 million points, memory", peak_mb(folder, *long), "MB", most=1000)
