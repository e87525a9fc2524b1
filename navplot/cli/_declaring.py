"""How a command declares its options, and what can be read from that.

A command is a function whose parameters are annotated for typer. A parameter may also be a dataclass with such
fields: a group of options that go together.
"""

import dataclasses
import inspect
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple, get_args

import typer
from typer.models import ArgumentInfo

Command = Callable[..., int | None]
Text = str | None
Texts = list[str] | None


def option(names: str, metavar: str, help: str) -> Any:
    return typer.Option(*names.split(), metavar=metavar, help=help)


def flag(name: str, help: str) -> Any:
    return typer.Option(name, help=help)


def argument(metavar: str, help: str) -> Any:
    return typer.Argument(metavar=metavar, help=help)


class Declared(NamedTuple):
    """An option, whose `names` end in the long one; or an argument, which has none."""

    parameter: inspect.Parameter
    names: tuple[str, ...]
    kind: Any

    @property
    def takes_many(self) -> bool:
        return self.kind in (Texts, list[str])


def _groups(command: Command) -> dict[str, Any]:
    return {name: kind for name, kind in command.__annotations__.items() if dataclasses.is_dataclass(kind)}


def declared(command: Command) -> Iterator[Declared]:
    groups = _groups(command)
    for parameter in inspect.signature(command).parameters.values():
        if parameter.name in groups:
            yield from declared(groups[parameter.name])
            continue
        kind, info = get_args(parameter.annotation)
        # In an annotation, typer keeps an option's first name in the place of its default.
        names = () if isinstance(info, ArgumentInfo) else (info.default, *(info.param_decls or ()))
        yield Declared(parameter.replace(kind=parameter.KEYWORD_ONLY), names, kind)


def _grouped(command: Command, values: dict[str, Any]) -> dict[str, Any]:
    """The arguments of a command or a group, taken from the values of all the options."""
    groups, names = _groups(command), inspect.signature(command).parameters
    found = {name: values[name] for name in names if name in values and name not in groups}
    return found | {name: group(**_grouped(group, values)) for name, group in groups.items()}


def flattened(command: Command) -> Command:
    """The command as typer wants it: with a parameter for each option."""

    def call(**values: Any) -> int | None:
        return command(**_grouped(command, values))

    parameters = [found.parameter for found in declared(command)]
    call.__doc__, call.__annotations__ = command.__doc__, {found.name: found.annotation for found in parameters}
    call.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    return call
