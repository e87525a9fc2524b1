"""How many of the slips that `rework` flags are real, and how many of the real ones it flags.

The logs are invented. Their ships beat about in the South Pacific, meet gales and currents, lie to for weeks and miss
their observations, so that an honest day often looks odd. Then slips of the pen are planted in them.
"""

import datetime
import math
import random
import warnings
from dataclasses import replace

from navplot.logbooks import Entry, Logbook, Run, rework
from tools.benchmarks.measuring import show

LOGS = 200
DAYS = 90
SHARE_OF_SLIPS = 0.02


def honest_log(chance, *, with_runs):
    lat, lon = chance.uniform(-42, -32), chance.uniform(-140, -115)
    time = datetime.datetime(1820, chance.randint(1, 12), chance.randint(1, 28), 12)
    course, usual_nm = chance.uniform(0, 360), chance.uniform(40, 130)
    entries = []
    while len(entries) < DAYS:
        unwritten_days = chance.choice([3, 6, 12, 31]) if chance.random() < 0.04 else 0
        for _ in range(1 + unwritten_days):
            course += chance.gauss(0, 25) if chance.random() < 0.85 else chance.uniform(90, 270)
            if not (-50 < lat < -26 and -165 < lon < -90):
                course = math.degrees(math.atan2(-128 - lon, -38 - lat))
            miles = min(usual_nm * chance.lognormvariate(0, 0.45), 260)
            # The reckoning's own error is a few miles, and now and then a gale's thirty.
            error_nm = 5 if chance.random() < 0.95 else 15
            north = miles * math.cos(math.radians(course)) + chance.gauss(0, error_nm)
            east = miles * math.sin(math.radians(course)) + chance.gauss(0, error_nm)
            lat += north / 60
            lon += east / 60 / math.cos(math.radians(lat))
            time += datetime.timedelta(days=1)
        runs = (Run(round(course % 360), round(miles)),) if with_runs else ()
        lats = {"logged": round(lat * 60) / 60} if chance.random() < 0.95 else {}
        lons = {"logged": round(lon * 60) / 60} if chance.random() < 0.85 else {}
        entries.append(Entry(time, lats, lons, runs))
    return entries


def miswritten(chance, value):
    digits = list(f"{int(abs(value))}")
    slip = chance.choice(["hemisphere", "digit", "digit", "swap"])
    if slip == "hemisphere":
        return -value
    if slip == "swap":
        digits[-2:] = digits[:-3:-1]
    else:
        digits[-chance.randint(1, 2)] = str(chance.randint(0, 9))
    return math.copysign(int("".join(digits)) + abs(value) % 1, value)


def with_a_slip(chance, entry):
    """The entry with a slip in one of its cells. It may by chance be the same."""
    cell = chance.choice(["lat", "lat", "lon", "lon", "day", "month", "course"])
    if cell == "day":
        return replace(entry, time=entry.time + datetime.timedelta(days=chance.choice([-10, -1, 1, 10])))
    if cell == "month":
        return replace(entry, time=entry.time.replace(month=chance.randint(1, 12), day=min(entry.time.day, 28)))
    if cell == "course":
        return replace(entry, runs=tuple(run._replace(course=360 - run.course) for run in entry.runs))
    values = {kind: miswritten(chance, value) for kind, value in getattr(entry, cell).items()}
    return replace(entry, **{cell: {kind: value for kind, value in values.items() if cell == "lon" or abs(value) < 90}})


def verdicts(seeds):
    """For each day of each log: the honest entry, the written one, and the day as it is mended."""
    for seed in seeds:
        chance = random.Random(seed)
        honest = honest_log(chance, with_runs=seed % 2)
        written = [with_a_slip(chance, entry) if chance.random() < SHARE_OF_SLIPS else entry for entry in honest]
        with warnings.catch_warnings(action="ignore"):
            yield from zip(honest, written, rework(Logbook(tuple(written)), mend=True).days, strict=True)


def run():
    days = list(verdicts(range(1000, 1000 + LOGS)))
    real = sum(honest != written for honest, written, _ in days)
    flagged = sum(bool(day.slip) for _, _, day in days)
    rightly = sum(bool(day.slip) and honest != written for honest, written, day in days)
    show(f"flagged slips that are real, of {flagged}", 100 * rightly / flagged, "%", least=90)
    show(f"planted slips that are flagged, of {real}", 100 * rightly / real, "%")
