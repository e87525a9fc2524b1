"""The index of the two finest shorelines, which would take a second to work out at each start."""

import numpy as np

from navplot.geodata import shoreline_index
from tools.data.sources import DATA, written


def build() -> None:
    for resolution in "hf":
        np.savez_compressed(DATA / (name := f"shoreline-{resolution}.npz"), **shoreline_index(resolution))
        written(name)
