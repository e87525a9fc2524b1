"""Put small faults into a copy of the source, one at a time, and list those that the tests do not notice.

python -m tools.mutate [COUNT] [SEED] [PATTERN...]

A pattern, like "sky/*.py", chooses the files within navplot/.
"""

import ast
import difflib
import os
import queue
import random
import re
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

import coverage
from cosmic_ray import plugins
from cosmic_ray.ast import ast_nodes, get_ast_from_path
from cosmic_ray.mutating import mutate_code

ROOT = Path(__file__).parents[1]
TARGETS = ("voyage/**/*.py", "notation/*.py", "app/**/*.py", "current.py", "compass.py", "lines.py")
# The manual's examples do not count.
PYTEST = (sys.executable, "-m", "pytest", "-p", "no:cacheprovider", "--ignore=tests/test_docs.py")
# Of Cosmic Ray's operators, the slips that a person makes. Most others, such as + to <<, only crash.
OPERATORS = (
    r"core/(AddNot|NumberReplacer|Replace(And|Or|True|False|Break|Continue)With.*|ZeroIterationForLoop"
    r"|ReplaceUnaryOperator_Delete_(Not|USub|Invert)"
    r"|ReplaceBinaryOperator_(Add_Sub|Sub_Add|Mul_Div|Div_Mul|Mod_Add|BitAnd_BitOr|Pow_Mul)"
    r"|ReplaceComparisonOperator_(Eq_NotEq|NotEq_Eq|Is_IsNot|IsNot_Is|Lt_Gt|Gt_Lt|LtE_Lt|GtE_Gt))"
)


class Mutant(NamedTuple):
    path: Path
    line: int
    operator: str
    occurrence: int


def mutants(targets: Sequence[str]) -> Iterator[Mutant]:
    names = sorted(name for name in plugins.operator_names() if re.fullmatch(OPERATORS, name))
    for path in sorted(path for pattern in targets for path in (ROOT / "navplot").glob(pattern)):
        nodes = list(ast_nodes(get_ast_from_path(path)))
        for name in names:
            operator = plugins.get_operator(name)()
            starts = (start for node in nodes for start, _ in operator.mutation_positions(node))
            yield from (Mutant(path.relative_to(ROOT), line, name, at) for at, (line, _) in enumerate(starts))


def covering_tests(data: coverage.CoverageData, folder: Path, mutant: Mutant, source: str) -> list[str]:
    """The test functions that run the mutant's statement; for one that runs on import, any of its file."""
    by_line = data.contexts_by_lineno(str(folder / mutant.path))
    statements = [node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.stmt)]
    own = max(
        (node for node in statements if node.lineno <= mutant.line <= node.end_lineno),
        key=lambda node: node.lineno,
        default=None,
    )
    inside = any(
        isinstance(node, ast.FunctionDef) and node.body[0].lineno <= mutant.line <= node.end_lineno
        for node in statements
    )
    lines = range(own.lineno, mutant.line + 1) if own and inside else by_line
    tests = {re.split(r"[\[|]", context)[0] for line in lines for context in by_line.get(line, ()) if context}
    # The quickest way to a verdict: the package's own tests first, and the slow ones last.
    part = mutant.path.parts[1].removesuffix(".py")
    return sorted(
        tests, key=lambda test: (part not in test.partition("::")[0], "chart" in test or "changes_the" in test, test)
    )


def main(count: int = 240, seed: int = 1882, targets: Sequence[str] = TARGETS) -> None:
    everything = list(mutants(targets))
    sample = random.Random(seed).sample(everything, count)
    with tempfile.TemporaryDirectory() as name:
        copies = [Path(name).resolve() / str(number) for number in range(os.cpu_count() or 1)]
        free: queue.Queue[Path] = queue.Queue()
        for copy in copies:
            shutil.copytree(ROOT, copy, ignore=shutil.ignore_patterns(".*", "__pycache__"))
            free.put(copy)
        covered = ("-n", "auto", "--cov=navplot", "--cov-context=test", "--cov-report=")
        subprocess.run([*PYTEST, *covered], cwd=copies[0], check=True, stdout=subprocess.DEVNULL)
        (data := coverage.CoverageData(str(copies[0] / ".coverage"))).read()
        sources = {mutant.path: (copies[0] / mutant.path).read_text("utf-8") for mutant in sample}
        tests = {mutant: covering_tests(data, copies[0], mutant, sources[mutant.path]) for mutant in sample}

        def survives(mutant: Mutant) -> bool:
            copy, source = free.get(), sources[mutant.path]
            changed = mutate_code(source, plugins.get_operator(mutant.operator)(), mutant.occurrence)
            try:
                # Python tells a stale .pyc by size and second, which two mutants may share.
                shutil.rmtree((copy / mutant.path).parent / "__pycache__", ignore_errors=True)
                (copy / mutant.path).write_text(changed, "utf-8")
                command = [*PYTEST, "-x", "-p", "no:xdist", *tests[mutant]]
                alive = (
                    not tests[mutant]
                    or not subprocess.run(command, cwd=copy, capture_output=True, timeout=300).returncode
                )
            except subprocess.TimeoutExpired:
                alive = False
            finally:
                shutil.rmtree((copy / mutant.path).parent / "__pycache__", ignore_errors=True)
                (copy / mutant.path).write_text(source, "utf-8")
                free.put(copy)
            if alive:
                lines = difflib.ndiff(source.splitlines(), changed.splitlines())
                print(
                    f"{mutant.path}:{mutant.line}", *(line for line in lines if line[0] in "+-"), sep="\n", flush=True
                )
            return alive

        with ThreadPoolExecutor(len(copies)) as pool:
            dead = [mutant for mutant, alive in zip(sample, pool.map(survives, sample), strict=True) if not alive]
    dead_by_package = Counter(mutant.path.parts[1] for mutant in dead)
    for package, drawn in sorted(Counter(mutant.path.parts[1] for mutant in sample).items()):
        print(f"{package}: {dead_by_package[package]} of {drawn}")
    killed = len(dead)
    print(f"{killed} of {count} mutants died ({killed / count:.0%}), drawn from {len(everything)} with seed {seed}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:3]), targets=sys.argv[3:] or TARGETS)
