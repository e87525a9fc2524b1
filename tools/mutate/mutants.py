"""The faults that can be put into a file. A file with one of them is a mutant."""

import difflib
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from cosmic_ray import plugins
from cosmic_ray.ast import ast_nodes, get_ast_from_path
from cosmic_ray.mutating import mutate_code

# Of Cosmic Ray's operators, the slips that a person makes. Most others, such as + to <<, only crash.
_OPERATORS = (
    r"core/(AddNot|NumberReplacer|Replace(And|Or|True|False|Break|Continue)With.*|ZeroIterationForLoop"
    r"|ReplaceUnaryOperator_Delete_(Not|USub|Invert)"
    r"|ReplaceBinaryOperator_(Add_Sub|Sub_Add|Mul_Div|Div_Mul|Mod_Add|BitAnd_BitOr|Pow_Mul)"
    r"|ReplaceComparisonOperator_(Eq_NotEq|NotEq_Eq|Is_IsNot|IsNot_Is|Lt_Gt|Gt_Lt|LtE_Lt|GtE_Gt))"
)


class Mutant(NamedTuple):
    """One fault: the `occurrence`, counted from 0, of what Cosmic Ray's `operator` can change in a file.

    The `path` starts at the project's root, and the `line` is counted from 1.
    """

    path: Path
    line: int
    operator: str
    occurrence: int

    @property
    def changes_a_number(self) -> bool:
        """Whether it adds 1 to a number or takes 1 away. In a size, a count or a tolerance that is seldom a fault."""
        return self.operator == "core/NumberReplacer"

    def applied_to(self, source: str) -> str:
        """Return the file's source with this fault in it."""
        return mutate_code(source, plugins.get_operator(self.operator)(), self.occurrence)

    def described(self, source: str) -> str:
        """Return the fault's place, and the lines that it changes."""
        lines = difflib.unified_diff(source.splitlines(), self.applied_to(source).splitlines(), n=0)
        changed = [line for line in lines if not line.startswith(("---", "+++", "@@"))]
        return "\n".join([f"{self.path}:{self.line}", *changed])


def mutants_in(root: Path, pattern: str) -> Iterator[Mutant]:
    """Yield every mutant of the files within navplot/ that match a pattern, always in the same order."""
    names = sorted(name for name in plugins.operator_names() if re.fullmatch(_OPERATORS, name))
    for path in sorted((root / "navplot").glob(pattern)):
        nodes = list(ast_nodes(get_ast_from_path(path)))
        for name in names:
            operator = plugins.get_operator(name)()
            starts = (start for node in nodes for start, _ in operator.mutation_positions(node))
            for occurrence, (line, _) in enumerate(starts):
                yield Mutant(path.relative_to(root), line, name, occurrence)
