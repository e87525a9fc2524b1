import io
import json
import os
import shlex
import sys
import warnings
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pytest
from hypothesis import HealthCheck, settings

from navplot.cli import main

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


class Run(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out, parse_constant=lambda name: pytest.fail(f"{name} is not JSON"))


@pytest.fixture
def navplot(capsys, monkeypatch, tmp_path):
    """Runs a command line in an empty folder, and checks its exit status."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("NAVPLOT_TRACEBACK", "1")

    def run(line, status=0, stdin=b""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin)))
        result = Run(main(shlex.split(line)), *capsys.readouterr())
        assert result.status == status, result.err
        return result

    return run


@pytest.fixture(params=["scalar", "array"])
def shaped(request):
    """Runs a case once with floats and once with arrays."""
    return float if request.param == "scalar" else lambda value: np.full((2, 3), float(value))


@pytest.fixture(scope="session")
def samples():
    folder = os.environ.get("NAVPLOT_SAMPLES")
    if not folder:
        pytest.skip("NAVPLOT_SAMPLES does not name the folder of real files")
    return Path(folder).resolve()


@pytest.fixture
def warned():
    """Calls a function, and returns its result with the text of each warning that it gave."""

    def call(function, *arguments, **options):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            result = function(*arguments, **options)
        return result, [str(warning.message) for warning in caught]

    return call
