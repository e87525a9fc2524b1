import os
import subprocess
import time

import numpy as np


def random_legs(count):
    """lat, lon, end_lat, end_lon."""
    random = np.random.default_rng(count)
    return [random.uniform(-limit, limit, count) for limit in (85, 180, 85, 180)]


def children_time():
    """Processor time, of the user and the system, of the processes that have ended."""
    return sum(os.times()[2:4])


def seconds(*calls, repeat=5, clock=time.perf_counter):
    """The best time of each. They take turns, so that a busy moment hits them alike."""

    def once(call):
        start = clock()
        call()
        return clock() - start

    return np.min([[once(call) for call in calls] for _ in range(repeat)], axis=0)


def process(*command, stdin=os.devnull):
    with open(stdin, "rb") as source:
        subprocess.run(command, stdin=source, stdout=subprocess.DEVNULL, check=True)


def show(work, figure, unit, *, least=None, most=None, detail=""):
    target = f"at least {least:g}" if least else f"at most {most:g}" if most else ""
    verdict = "" if not target else "met" if (figure >= least if least else figure <= most) else "MISSED"
    print(f"  {work:52} {figure:10.2f} {unit:3} {target:13} {verdict:7} {detail}".rstrip(), flush=True)


def faster(work, ours, theirs, least):
    show(work, theirs / ours, "×", least=least, detail=f"{ours * 1000:.4g} ms against {theirs * 1000:.4g} ms")


def slower(work, ours, theirs, most):
    show(work, ours / theirs, "×", most=most, detail=f"{ours * 1000:.4g} ms against {theirs * 1000:.4g} ms")
