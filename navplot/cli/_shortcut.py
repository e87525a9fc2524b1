"""Reading a plain command line without building typer's parser.

typer loads pydantic to build one, which doubles the time of a command as short as `solve`. This reads
the same declarations, and leaves every doubt, error and request for help to typer.
"""

from collections.abc import Callable, Sequence
from typing import Any, get_args

from typer.models import OptionInfo


def plain_options(command: Callable[..., Any], arguments: Sequence[str]) -> dict[str, str | bool] | None:
    """The command's keyword arguments, if the line holds nothing but its flags and its options of text."""
    declared: dict[Any, tuple[str, bool]] = {}
    for parameter, annotation in command.__annotations__.items():
        kind, info = (*get_args(annotation), None, None)[:2]
        if isinstance(info, OptionInfo) and kind in (bool, str, str | None):
            # In an annotation, typer keeps an option's first name in the place of its default.
            declared |= dict.fromkeys((info.default, *(info.param_decls or ())), (parameter, kind is bool))
    values: dict[str, str | bool] = {}
    words = iter(arguments)
    for word in words:
        if word not in declared:
            return None
        parameter, is_flag = declared[word]
        value = True if is_flag else next(words, None)
        if value is None:
            return None
        values[parameter] = value
    return values
