"""python -m tools.data [shoreline] [depths] [places] [graph] [magnetic]; by default all, in order."""

import sys
from importlib import import_module

PARTS = ("shoreline", "depths", "places", "graph", "magnetic")

if unknown := set(sys.argv[1:]) - set(PARTS):
    sys.exit(f"no such part: {', '.join(unknown)}; choose from {', '.join(PARTS)}")
for name in sys.argv[1:] or PARTS:
    import_module(f"tools.data.{name}").build()
