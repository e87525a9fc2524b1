"""Redraw the gallery: python charts/redraw.py [FOLDER]"""

import contextlib
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path

from matplotlib.figure import Figure
from PIL import Image

from navplot import chart, formats, projections, rhumb
from navplot.cli import main

HERE = Path(__file__).resolve().parent
COMMANDS = {
    "rotterdam-to-singapore.png": "route Rotterdam Singapore --plot",
    "kiel-to-copenhagen.png": "route Kiel Copenhagen --plot",
    "north-atlantic.png": "plot voyages/north-atlantic.csv --compare --area 36N,80W,70N,0E --prime-meridian paris"
    " --earth sphere --title 'The North Atlantic, after Möllinger' -o",
    "coastal-passage.png": "plot voyages/dublin-to-stornoway.csv --leg-table -o",
    "pacific-composite.png": "plot voyages/pacific.csv --great-circle --limit-lat 45N --tolerance 4 --leg-table"
    " --speed 16 --depart 2027-03-01T00:00 -o",
    "dead-reckoning.png": "dr voyages/days-run.csv --plot",
    "invented-log.png": "logbook voyages/invented-log.csv --mend --plot",
    "magnetic-chart.png": "plot --isogonics --date 1700 -o",
    "tutorial.png": "route 'Falmouth, United Kingdom' 'A Coruna' --speed 6 --depart 2027-06-01T08:00 --plot",
    "current-triangle.png": "steer --track 095 --speed 12 --set 170 --drift 2.5 --plot",
    "tidal-crossing.png": "steer --from '50 35N 1 40W' --to '49 45N 1 37W' --speed 5 --depart 0600"
    " --streams voyages/invented-streams.csv --plot",
    "fix.png": "fix --mark '50 10.8N 4 15.9W' --bearing 320 --mark '50 13.3N 3 38.5W' --bearing 065"
    " --mark '50 19.0N 4 13.3W' --bearing 347 --plot",
    "sights.png": "sights voyages/invented-sights.csv --from '40 10N 50 15W' --course 090 --speed 5.5"
    " --eye 2.5m --plot",
    "polar-voyage.png": "plot voyages/polar.csv --projection stereographic -o",
    "plotting-sheet.pdf": "sheet --area 48N,8W,50N,4W --scale 1000000 --paper A3 --date 2027-06-01 -o",
    "globe-gores.pdf": "globe gores voyages/pacific.csv --diameter 80 -o",
}
# These write a PDF, of whose first page the manual shows a picture.
PAGES = {
    "plan": "plan voyages/dublin-to-stornoway.csv",
    "sheet": "sheet --area 49N,7W,51N,3W --scale 1000000 --paper A3",
    "globe": "globe segner 50N,6W 40N,60W --diameter 8cm",
}
# One leg, posed in each of the six ways.
PROBLEMS = (
    {"course": 60, "distance_nm": 1400},
    {"course": 60, "dlat": 35 / 3},
    {"distance_nm": 1400, "dlat": 35 / 3},
    {"dlat": 35 / 3, "dlon": 31.5},
    {"course": 60, "dlon": 31.5},
    {"distance_nm": 1400, "dlon": 31.5},
)


def panels(count: int, across: int, width: float, height: float) -> list:
    down = -(-count // across)
    figure = Figure(figsize=(across * width, down * height))
    return [
        figure.add_axes((at % across / across, 1 - (at // across + 1) / down, 1 / across, 1 / down))
        for at in range(count)
    ]


def constructions(path: Path) -> None:
    answers = [rhumb.solve(44, -50, **given, earth="sphere") for given in PROBLEMS]
    axes = iter(panels(sum(len(answer.solutions) for answer in answers), 2, 7.4, 6.0))
    drawn = [chart.construction(answer, ax=[next(axes) for _ in answer.solutions]) for answer in answers]
    drawn[0].save(path, dpi=110)


def contact_sheet(path: Path) -> None:
    route = formats.read_route(HERE / "voyages" / "north-atlantic.csv")
    for name, axes in zip(projections.NETS, panels(len(projections.NETS), 3, 6.0, 4.2), strict=True):
        options = {"title": name, "title_block": False, "tissot": True, "land_check": False}
        drawn = chart.plot(
            route.with_sailing("great-circle"), ax=axes, projection=name, area=(10, -100, 75, 20), **options
        )
    drawn.save(path, dpi=110)


def shrink(path: Path) -> None:
    """A chart has few colours, so a palette makes the file a third of the size."""
    with Image.open(path) as picture:
        small = picture.convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE, kmeans=1, dither=Image.Dither.NONE)
    small.save(path, optimize=True)


def redraw(folder: Path) -> None:
    with contextlib.chdir(HERE):
        for name, command in COMMANDS.items():
            if main([*shlex.split(command), str(folder / name)]):
                raise SystemExit(f"{name} could not be drawn")
    constructions(folder / "six-constructions.png")
    contact_sheet(folder / "projections.png")
    for name in (*COMMANDS, "six-constructions.png", "projections.png"):
        if name.endswith(".png"):
            shrink(folder / name)


def first_pages(folder: Path) -> None:
    folder.mkdir(exist_ok=True)
    with contextlib.chdir(HERE), tempfile.TemporaryDirectory() as scratch:
        for name, command in PAGES.items():
            if main([*shlex.split(command), "-o", pdf := f"{scratch}/{name}.pdf"]):
                raise SystemExit(f"{name} could not be drawn")
            subprocess.run(["pdftoppm", "-png", "-singlefile", "-scale-to", "1200", pdf, folder / name], check=True)
            shrink(folder / f"{name}.png")


if __name__ == "__main__":
    redraw(target := Path(sys.argv[1]).resolve() if len(sys.argv) > 1 else HERE)
    first_pages(target / "pages")
