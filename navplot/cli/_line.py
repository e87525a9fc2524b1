"""A command line, word by word: what was typed, what was repeated, and what came to nothing."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from navplot._core.ledger import account
from navplot._core.messages import quote, warn
from navplot.cli._declaring import Command, Declared, Text, Texts, declared
from navplot.errors import InputError


class Line:
    """The words after the command's name. What is not understood here is left for typer to refuse."""

    def __init__(self, command: Command, words: Sequence[str]) -> None:
        self._declared = list(declared(command))
        self._by_name = {name: found for found in self._declared for name in found.names}
        self._typed: dict[str, list[str]] = {}
        self._options: list[str] = []
        self._arguments: list[str] = []
        self._understood = True
        rest = iter(words)
        for word in rest:
            if word == "--":
                self._arguments += rest
            elif re.match(r"-(?!\.?[0-9]|$)", word):  # Not -33.9,151.2, nor the dash of standard input.
                self._take(word, rest)
            else:
                self._arguments.append(word)

    def _take(self, word: str, rest: Iterator[str]) -> None:
        self._options.append(word)
        name, joined, value = word.partition("=") if word.startswith("--") else (word[:2], word[2:], word[2:])
        found = self._by_name.get(name)
        if found is None or (found.kind is bool and joined):
            self._understood = False
            return
        if found.kind is not bool and not joined:
            if (following := next(rest, None)) is None:
                raise InputError(f"{name} requires an argument")
            self._options.append(value := following)
        self._typed.setdefault(found.names[-1], []).append(value)

    def for_typer(self) -> list[str]:
        """With the arguments set apart, so that none is taken for an option."""
        places = [found for found in self._declared if not found.names]
        if self._understood and len(self._arguments) > len(places) and not any(found.takes_many for found in places):
            raise InputError(
                f"{quote(' '.join(self._arguments[len(places) :]))} belongs to no option; "
                "put a position with spaces in quotation marks"
            )
        return [*self._options, "--", *self._arguments]

    def plain_values(self) -> dict[str, Any] | None:
        """The command's keyword arguments, if the line is complete and holds nothing but flags and texts."""
        given, left = [(self._by_name[name], values) for name, values in self._typed.items()], self._arguments
        for found in self._declared:
            if left and not found.names:
                given.append((found, left if found.takes_many else left[:1]))
                left = left[len(given[-1][1]) :]
        if not self._understood or left or any(found.kind not in (bool, str, Text, Texts) for found, _ in given):
            return None
        values = {
            found.parameter.name: found.kind is bool or (texts if found.takes_many else texts[-1])
            for found, texts in given
        }
        needed = {found.parameter.name for found in self._declared if found.parameter.default is found.parameter.empty}
        return values if needed <= values.keys() else None

    @contextmanager
    def accounted(self) -> Iterator[None]:
        """Once the command has run, warn of each option that was repeated or had no effect."""
        with account() as ledger:
            for name, values in self._typed.items():
                _warn_of_repeats(self._by_name[name], values)
            yield
        unused: dict[str, list[str]] = {}
        for name, values in self._typed.items():
            is_empty = self._by_name[name].kind is not bool and not values[-1] and name != "--title"
            if why := "nothing is given for it" if is_empty else ledger.why_unused(name):
                unused.setdefault(why, []).append(name)
        for why, names in unused.items():
            warn(f"{' and '.join(names)} {'have' if len(names) > 1 else 'has'} no effect: {why}")


def _warn_of_repeats(found: Declared, values: list[str]) -> None:
    name = found.names[-1]
    if len(values) > 1 and not found.takes_many:
        used = "once is enough" if found.kind is bool else f"only the last, {quote(values[-1])}, is used"
        warn(f"{name} is given {len(values)} times; {used}")
