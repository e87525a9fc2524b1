"""Put small faults into a copy of the source, one at a time, and list those that the tests do not notice."""

import argparse
import random
import tempfile
from collections.abc import Sequence
from pathlib import Path

from tools.mutate.mutants import Mutant, mutants_in
from tools.mutate.run import Run

_ROOT = Path(__file__).parents[2]
_PATTERNS = ("sky/*.py", "voyage/**/*.py", "reports/*.py", "chart/**/*.py")


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="python -m tools.mutate", description=__doc__)
    parser.add_argument("count", nargs="?", type=int, default=100, help="how many faults to draw for each pattern")
    parser.add_argument("seed", nargs="?", type=int, default=1882, help="decides which faults are drawn")
    parser.add_argument("patterns", nargs="*", default=_PATTERNS, help='files within navplot/, like "sky/*.py"')
    parser.add_argument("--tests", nargs="+", default=["tests"], help="the files or folders of tests that may be used")
    parser.add_argument(
        "--seconds", type=float, default=30, help="a fault has survived if so many seconds of its tests pass"
    )
    return parser


def _score(mutants: Sequence[Mutant], survivors: set[Mutant]) -> str:
    if not mutants:
        return "there were none"
    died = sum(mutant not in survivors for mutant in mutants)
    return f"{died} of {len(mutants)} died ({died / len(mutants):.0%})"


def main() -> None:
    """Print each survivor, and for each pattern how many of its mutants died."""
    parser = _parser()
    asked = parser.parse_args()
    populations = {pattern: list(mutants_in(_ROOT, pattern)) for pattern in asked.patterns}
    for pattern, population in populations.items():
        if not population:
            parser.error(f"there is nothing to change in navplot/{pattern}")

    with tempfile.TemporaryDirectory() as folder:
        run = Run(_ROOT, Path(folder).resolve(), asked.tests, asked.seconds)
        for pattern, population in populations.items():
            count = min(asked.count, len(population))
            sample = sorted(random.Random(asked.seed).sample(population, count))
            survivors = set()
            for survivor in run.survivors(sample):
                print(run.described(survivor), flush=True)
                survivors.add(survivor)
            of_logic = [mutant for mutant in sample if not mutant.changes_a_number]
            print(f"{pattern}, {count} of {len(population)} mutants with seed {asked.seed}:")
            print(f"  of all, {_score(sample, survivors)}")
            print(f"  of those that change more than a number, {_score(of_logic, survivors)}", flush=True)


if __name__ == "__main__":
    main()
