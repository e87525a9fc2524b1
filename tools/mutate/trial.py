"""Running tests against one mutant, in a process that has the libraries loaded already."""

import itertools
import multiprocessing
import os
import sys
from collections.abc import Sequence
from multiprocessing.connection import Connection
from pathlib import Path

import pytest

from tools.mutate.covering import PYTEST_OPTIONS
from tools.mutate.mutants import Mutant

# To import these takes longer than most trials do, so each trial is forked from a process that has them.
_LIBRARIES = [
    "tools.mutate.trial", "numpy", "pandas", "hypothesis.strategies", "mpmath", "typer", "pyproj", "shapely",
    "openpyxl", "matplotlib.figure", "matplotlib.backends.backend_agg", "matplotlib.backends.backend_pdf", "pypdf",
]  # fmt: skip
_PROCESSES = multiprocessing.get_context("forkserver")
_PROCESSES.set_forkserver_preload(_LIBRARIES)
# Tests that take this many times as long as usual, and so many seconds more, are in an endless loop.
_SLOWER_AT_MOST = 3
_GRACE_S = 20


class _FirstFailure:
    """A plugin of pytest's that keeps the name of the first test, or file of tests, to fail."""

    def __init__(self) -> None:
        self.name = ""

    def pytest_runtest_logreport(self, report: pytest.TestReport | pytest.CollectReport) -> None:
        if report.failed and not self.name:
            self.name = report.nodeid.partition("[")[0] or "the import"

    pytest_collectreport = pytest_runtest_logreport


def _run_tests(copy: Path, tests: Sequence[str], verdict: Connection) -> None:
    """Run tests on the source in a copy of the project, and send the name of the first that fails, or ""."""
    os.chdir(copy)
    sys.path.insert(0, str(copy))
    os.environ["PYTHONPATH"] = str(copy)  # For the tests that start a process.
    os.environ["PYTEST_DISABLE_PLUGIN_AUTOLOAD"] = "1"
    silence = os.open(os.devnull, os.O_WRONLY)
    os.dup2(silence, sys.stdout.fileno())
    os.dup2(silence, sys.stderr.fileno())

    options = [*PYTEST_OPTIONS, "-x", "--tb=no", f"--basetemp={copy / 'temporary'}"]
    # A file at a time, so that those after the first failure are never collected.
    for _, of_one_file in itertools.groupby(tests, key=lambda test: test.partition("::")[0]):
        failure = _FirstFailure()
        if pytest.main([*options, *of_one_file], plugins=[failure]) != pytest.ExitCode.OK:
            verdict.send(failure.name or "the import")
            return
    verdict.send("")


def _write(path: Path, source: str) -> None:
    """Write a source file and drop its compiled form, which Python would take for fresh if size and second agree."""
    path.write_text(source, "utf-8")
    for compiled in path.parent.glob(f"__pycache__/{path.stem}.*"):
        compiled.unlink()


def killer(copy: Path, mutant: Mutant, tests: Sequence[str], usual_s: float) -> str:
    """Return what notices a mutant in a copy of the project: the first of some `tests` to fail, or "" if none does.

    Without the fault they take `usual_s` together. The copy is left as it was.
    """
    path = copy / mutant.path
    source = path.read_text("utf-8")
    _write(path, mutant.applied_to(source))
    receiver, sender = _PROCESSES.Pipe(duplex=False)
    process = _PROCESSES.Process(target=_run_tests, args=(copy, tests, sender))
    try:
        process.start()
        sender.close()
        if not receiver.poll(_SLOWER_AT_MOST * usual_s + _GRACE_S):
            return "an endless loop"
        return receiver.recv()
    except EOFError:
        return "a crash"
    finally:
        process.kill()
        process.join()
        _write(path, source)
