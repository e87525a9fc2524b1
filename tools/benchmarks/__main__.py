import os
import platform
import sys

import numpy as np

from tools.benchmarks import accuracy, arrays, charts, files, logbooks, logs, processes, routes, sky

PARTS = {
    "accuracy": accuracy,
    "arrays": arrays,
    "processes": processes,
    "files": files,
    "routes": routes,
    "charts": charts,
    "sky": sky,
    "logs": logs,
    "logbooks": logbooks,
}

if unknown := set(sys.argv[1:]) - PARTS.keys():
    sys.exit(f"no such part: {', '.join(unknown)}; choose from {', '.join(PARTS)}")
print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}, numpy {np.__version__}")
for name in sys.argv[1:] or PARTS:
    print(f"\n{name}")
    PARTS[name].run()
