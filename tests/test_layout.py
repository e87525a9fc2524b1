"""Imports run one way, and heavy libraries load only where they are used."""

import ast
import subprocess
import sys
from pathlib import Path

PACKAGE = Path(__file__).parents[1] / "navplot"
# From the bottom up. A part may import from its own layer and those below.
LAYERS = [
    {"errors", "_limits", "_numeric", "earth", "notation"},
    {
        "__init__",
        "_meridian",
        "_geodesic",
        "rhumb",
        "great_circle",
        "lines",
        "current",
        "compass",
        "tables",
        "projections",
    },
    {"crosscheck", "_shoreline", "voyage"},
    {"_output", "chart", "formats"},
    {"cli", "__main__"},
]
LAYER_OF = {part: number for number, parts in enumerate(LAYERS) for part in parts}


def imports(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}".split(".") for alias in node.names)


def test_imports_run_one_way():
    for path in PACKAGE.rglob("*.py"):
        part = path.relative_to(PACKAGE).parts[0].removesuffix(".py")
        for top, *rest in imports(path):
            if top == "navplot" and rest:
                assert LAYER_OF[rest[0]] <= LAYER_OF[part], (path, rest)
            assert top != "matplotlib" or (part == "chart" and "pyplot" not in rest), path
            assert top not in ("typer", "rich") or part == "cli", path


def test_solve_loads_no_heavy_library():
    program = (
        "import sys, navplot.cli; navplot.cli.main(['solve', '--from', '1,2', '--to', '3,4']); print(*sys.modules)"
    )
    loaded = set(subprocess.run([sys.executable, "-c", program], capture_output=True, check=True).stdout.split())
    assert b"numpy" in loaded
    assert not loaded & {b"matplotlib", b"pyproj", b"shapely", b"lxml", b"openpyxl", b"pygeomag", b"rich", b"pydantic"}
