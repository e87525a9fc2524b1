"""Which tests run each line of the source, and how long they take."""

import ast
import re
import subprocess
import sys
from collections import Counter
from collections.abc import Iterable, Sequence
from pathlib import Path

import coverage

from tools.mutate.mutants import Mutant

# The manual's examples do not count as tests.
PYTEST_OPTIONS = ("-p", "no:cacheprovider", "--ignore=tests/test_docs.py")
# pytest prints a test's time as "0.25s call     tests/test_lines.py::test_name[case]".
_DURATION = re.compile(r"^([\d.]+)s (?:setup|call) +(\S+)", re.MULTILINE)


def _function_of(test: str) -> str:
    """Return a test's name without its parameters, and without the phase that coverage appends."""
    return re.split(r"[\[|]", test)[0]


def _lines_to_look_at(mutant: Mutant, source: str) -> Iterable[int]:
    """Return the lines whose tests may notice a mutant: those of its statement, or all if that runs on import."""
    statements = [node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.stmt)]
    functions = [node for node in statements if isinstance(node, ast.FunctionDef)]
    if not any(function.body[0].lineno <= mutant.line <= function.end_lineno for function in functions):
        return range(1, source.count("\n") + 1)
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
        self._contexts = {Path(name).relative_to(copy): data.contexts_by_lineno(name) for name in data.measured_files()}

    def of(self, mutant: Mutant, source: str) -> set[str]:
        """Return the test functions that may notice a mutant of that source."""
        by_line = self._contexts.get(mutant.path, {})
        contexts = {context for line in _lines_to_look_at(mutant, source) for context in by_line.get(line, ())}
        # What runs outside any test has an empty context.
        return {_function_of(context) for context in contexts if context}
