"""Trying many mutants, one on each processor, with the likeliest tests first."""

import os
import queue
import shutil
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from tools.mutate.covering import CoveringTests
from tools.mutate.mutants import Mutant
from tools.mutate.trial import killer


class Run:
    """Copies of the project at `root`, in a `folder`, and what is known of the `tests` that may be used.

    A mutant is given as many of its tests as fit in `budget_s`.
    """

    def __init__(self, root: Path, folder: Path, tests: Sequence[str], budget_s: float) -> None:
        self._copies = [folder / str(number) for number in range(os.cpu_count() or 1)]
        self._free: queue.Queue[Path] = queue.Queue()
        for copy in self._copies:
            shutil.copytree(root, copy, ignore=shutil.ignore_patterns(".*", "__pycache__"))
            self._free.put(copy)
        self._sources = {path.relative_to(root): path.read_text("utf-8") for path in root.glob("navplot/**/*.py")}
        self._covering = CoveringTests(self._copies[0], tests)
        self._budget_s = budget_s
        self._kills_by_file: defaultdict[Path, Counter[str]] = defaultdict(Counter)

    def described(self, mutant: Mutant) -> str:
        """Return a mutant's place, and the lines that it changes."""
        return mutant.described(self._sources[mutant.path])

    def _tests_for(self, mutant: Mutant) -> list[str]:
        """Return the tests to try: those that have killed in this file, then its package's own, then the quickest."""
        package = mutant.path.parts[1].removesuffix(".py").strip("_")
        kills = self._kills_by_file[mutant.path]
        seconds = self._covering.seconds

        def promise(test: str) -> tuple[int, bool, float, str]:
            is_own = package in test.partition("::")[0]
            return -kills[test], not is_own, seconds[test], test

        chosen = []
        left_s = self._budget_s
        for test in sorted(self._covering.of(mutant, self._sources[mutant.path]), key=promise):
            if seconds[test] <= left_s:
                chosen.append(test)
                left_s -= seconds[test]

        # Each file's tests run together, in the turn of its most promising one.
        by_file = defaultdict(list)
        for test in chosen:
            by_file[test.partition("::")[0]].append(test)
        return [test for tests in by_file.values() for test in tests]

    def _dies(self, mutant: Mutant) -> bool:
        tests = self._tests_for(mutant)
        if not tests:
            return False
        usual_s = sum(self._covering.seconds[test] for test in tests)
        copy = self._free.get()
        try:
            name = killer(copy, mutant, tests, usual_s)
        finally:
            self._free.put(copy)
        self._kills_by_file[mutant.path][name] += 1
        return bool(name)

    def survivors(self, mutants: Sequence[Mutant]) -> Iterator[Mutant]:
        """Yield the mutants that no test notices, in order, as they are found."""
        with ThreadPoolExecutor(len(self._copies)) as pool:
            for mutant, died in zip(mutants, pool.map(self._dies, mutants), strict=True):
                if not died:
                    yield mutant
