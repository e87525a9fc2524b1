"""Which tests run each line of the source, and how long they take."""

import ast
import re
import subprocess
import sys
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

import coverage

from tools.mutate.mutants import Mutant

# The manual's examples do not count as tests.
PYTEST_OPTIONS = ("-p", "no:cacheprovider", "--ignore=tests/test_docs.py")
# pytest prints a test's time as "0.25s call     tests/test_lines.py::test_name[case]".
_DURATION = re.compile(r"^([\d.]+)s (?:setup|call) +(\S+)", re.MULTILINE)
# What runs outside any test is recorded under this name.
_ON_IMPORT = ""


def _function_of(test: str) -> str:
    """Return a test's name without its parameters, and without the phase that coverage appends."""
    return re.split(r"[\[|]", test)[0]


def _lines_of_statement(mutant: Mutant, source: str) -> range | None:
    """Return the lines from the start of a mutant's statement to the mutant; or None if it is outside any function."""
    statements = [node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.stmt)]
    functions = [node for node in statements if isinstance(node, ast.FunctionDef)]
    if not any(function.body[0].lineno <= mutant.line <= function.end_lineno for function in functions):
        return None
    first_line = max(node.lineno for node in statements if node.lineno <= mutant.line <= node.end_lineno)
    return range(first_line, mutant.line + 1)


class CoveringTests:
    """What one run of some `tests` in a `copy` of the project showed. They must all pass."""

    def __init__(self, copy: Path, tests: Sequence[str]) -> None:
        measuring = ("--cov=navplot", "--cov-context=test", "--cov-report=", "--durations=0", "--durations-min=0")
        command = [sys.executable, "-m", "pytest", *PYTEST_OPTIONS, "-n", "auto", *measuring, *tests]
        run = subprocess.run(command, cwd=copy, capture_output=True, text=True)
        if run.returncode:
            sys.exit(f"The tests fail without any fault:\n{run.stdout}{run.stderr}")

        self.seconds: Counter[str] = Counter()
        for seconds, test in _DURATION.findall(run.stdout):
            self.seconds[_function_of(test)] += float(seconds)

        data = coverage.CoverageData(str(copy / ".coverage"))
        data.read()
        self._tests_by_line: dict[Path, dict[int, set[str]]] = {}
        for name in data.measured_files():
            contexts = data.contexts_by_lineno(name).items()
            by_line = {line: set(map(_function_of, tests)) for line, tests in contexts}
            self._tests_by_line[Path(name).relative_to(copy)] = by_line
        self._of_declarations = set(self.seconds).difference(
            *(tests for by_line in self._tests_by_line.values() for tests in by_line.values())
        )

    def of(self, mutant: Mutant, source: str) -> set[str]:
        """Return the test functions that may notice a mutant of that source.

        They are those that run its statement. If that runs on import, they are those that run any line of its file,
        and those that run no line at all and only look at what is declared.
        """
        by_line = self._tests_by_line.get(mutant.path, {})
        lines = _lines_of_statement(mutant, source) or ()
        tests = {test for line in lines for test in by_line.get(line, ())}
        if not lines or _ON_IMPORT in tests:
            tests = self._of_declarations.union(*by_line.values())
        return tests - {_ON_IMPORT}
