"""How a request declares its options, and reading those declarations back.

A request is a class of annotated fields. The type says what the option takes, and the annotation the rest:

    @options
    class Request:
        eye: Annotated[Text, Option("HEIGHT", "The height of eye.")] = None
        reading: Reading

That declares `--eye`, and every option of the group `Reading`. This is the only place where an option is declared:
the command line builds its parser from it, and a server can build its schema.
"""

import dataclasses
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager
from enum import Enum
from typing import NamedTuple, NewType, TextIO, TypeVar, dataclass_transform, get_args

from navplot._core.input_file import InputFile, ProgressListener
from navplot.notation import Zone

_Group = TypeVar("_Group")

# The types of fields. Text is kept as it was typed, since how it is read may depend on other options.
Text = str | None
Texts = Sequence[str]
File = InputFile | None
Files = Sequence[InputFile]
FileOrText = InputFile | str | None
FilesOrTexts = Sequence[InputFile | str]
# The name of a file to be made. The use case makes only its bytes, and the front end stores them.
OutputName = NewType("OutputName", str)
Output = OutputName | None
# No option, but something that a front end may offer: it opens the output of that name at once, for an answer
# that is written as it is worked out.
LiveOutput = Callable[[str], AbstractContextManager[TextIO]] | None
# Nor is this an option. It takes the name of a long task, and shows its progress for as long as the context lasts.
Progress = Callable[[str], AbstractContextManager[ProgressListener]] | None


class Takes(Enum):
    """What an option's value is."""

    NOTHING = "nothing"
    TEXT = "text"
    INTEGER = "integer"
    NUMBER = "number"
    FILE = "file"
    FILE_OR_TEXT = "file or text"
    OUTPUT_NAME = "output name"


_TAKES_BY_TYPE: dict[object, Takes] = {
    bool: Takes.NOTHING,
    str: Takes.TEXT,
    Text: Takes.TEXT,
    Texts: Takes.TEXT,
    Zone: Takes.TEXT,
    int: Takes.INTEGER,
    int | None: Takes.INTEGER,
    float: Takes.NUMBER,
    InputFile: Takes.FILE,
    File: Takes.FILE,
    Files: Takes.FILE,
    FileOrText: Takes.FILE_OR_TEXT,
    FilesOrTexts: Takes.FILE_OR_TEXT,
    OutputName: Takes.OUTPUT_NAME,
    Output: Takes.OUTPUT_NAME,
}


class Option(NamedTuple):
    """An option. Its flag is its field's name, so that `air_draught` is --air-draught, unless `flag` gives another."""

    # What the help shows in the place of the value, like "SPEED".
    placeholder: str
    help: str
    flag: str = ""
    short_flag: str = ""
    # For an option that matters only if some step of the work happens to need it: why it had no effect if none did.
    if_unused: str = ""
    # The least and the greatest value of an integer.
    bounds: tuple[int, int] | None = None
    # Whether an empty value means something, as an empty title does.
    may_be_empty: bool = False
    # Whether it is given by its place on the line, without a flag.
    is_argument: bool = False
    # Another spelling of the flag, like "--draft".
    other_flag: str = ""
    # Whether all the words up to the next flag are its values, as in `--to Lisbon Genoa`.
    takes_many: bool = False


def switch(help: str, *, if_unused: str = "") -> Option:
    """Return the declaration of an option that takes no value."""
    return Option("", help, if_unused=if_unused)


def argument(placeholder: str, help: str) -> Option:
    """Return the declaration of a value that is given without a flag."""
    return Option(placeholder, help, is_argument=True)


@dataclass_transform(frozen_default=True, kw_only_default=True)
def options(group: type[_Group]) -> type[_Group]:
    """Make a class a request, or a group of options. It gets no comparison and no repr, which would slow the start."""
    return dataclasses.dataclass(frozen=True, kw_only=True, eq=False, repr=False)(group)


class Declared(NamedTuple):
    """All that is known of one option of a request."""

    # The name of its field, which no other option of the request has.
    field: str
    option: Option
    takes: Takes
    # Whether it may be given many times, and keeps every value.
    is_repeatable: bool
    is_required: bool
    default: object

    @property
    def flag(self) -> str:
        """Its long flag, like "--air-draught"; "" for an argument."""
        if self.option.is_argument:
            return ""
        return self.option.flag or "--" + self.field.replace("_", "-")


def _fields(group: type) -> tuple[dataclasses.Field[object], ...]:
    return dataclasses.fields(group)


def _is_group(field: dataclasses.Field[object]) -> bool:
    return dataclasses.is_dataclass(field.type) and isinstance(field.type, type)


def declared_in(group: type) -> Iterator[Declared]:
    """Yield each option of a request in order, those of its groups included."""
    for field in _fields(group):
        if isinstance(field.type, type) and _is_group(field):
            yield from declared_in(field.type)
        elif field.type not in (LiveOutput, Progress):
            value_type, option = get_args(field.type)
            is_required = field.default is dataclasses.MISSING
            yield Declared(
                field=field.name,
                option=option,
                takes=_TAKES_BY_TYPE[value_type],
                is_repeatable=value_type in (Texts, Files, FilesOrTexts),
                is_required=is_required,
                default=None if is_required else field.default,
            )


def filled(
    group: type[_Group], values: Mapping[str, object], live_output: LiveOutput = None, progress: Progress = None
) -> _Group:
    """Return a request with these values, by their fields' names. What is not given keeps its default."""
    arguments: dict[str, object] = {}
    for field in _fields(group):
        if isinstance(field.type, type) and _is_group(field):
            arguments[field.name] = filled(field.type, values)
        elif field.type == LiveOutput:
            arguments[field.name] = live_output
        elif field.type == Progress:
            arguments[field.name] = progress
        elif field.name in values:
            arguments[field.name] = values[field.name]
    return group(**arguments)


def values_of(request: object) -> dict[str, object]:
    """Return the value of each option of a request, by its field's name."""
    values = {}
    for field in _fields(type(request)):
        if _is_group(field):
            values.update(values_of(getattr(request, field.name)))
        else:
            values[field.name] = getattr(request, field.name)
    return values
