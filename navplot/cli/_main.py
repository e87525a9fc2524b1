"""Finding the command, and turning whatever happens into a message and an exit status."""

import atexit
import gc
import os
import sys
import warnings
from collections.abc import Sequence
from importlib import import_module
from typing import Annotated, Any

import typer
from typer.core import TyperArgument, TyperCommand, TyperGroup

import navplot
from navplot.cli import _console
from navplot.cli._declaring import Command, flattened
from navplot.cli._line import Line
from navplot.errors import NavplotError, NavplotWarning, NoAnswerError

_TASKS = {
    "Plan a passage": ("route", "plan", "steer", "places", "info"),
    "Find where you are": ("dr", "fix", "sights", "almanac", "compass", "horizon", "cpa"),
    "Work a problem": ("solve", "table", "area", "logbook"),
    "Draw": ("plot", "sheet", "globe", "project", "projections"),
    "Try navplot": ("demo", "check"),
}
COMMANDS = tuple(name for names in _TASKS.values() for name in names)
# A shell that wants a line completed sets this.
_COMPLETING = "_NAVPLOT_COMPLETE"


def _show_version(asked: bool) -> None:
    if asked:
        print(f"navplot {navplot.__version__}")
        raise typer.Exit


def _navplot(
    version: Annotated[bool, typer.Option("--version", callback=_show_version, help="Show the version.")] = False,
) -> None:
    """Navigation on the Mercator chart: rhumb lines, dead reckoning, passage plans and charts.

    \b
    Examples:
      navplot demo
      navplot route Rotterdam Singapore --speed 14 --plot voyage.pdf
      navplot solve --from "49 50N 5 12W" --to "40 27N 73 48W"
      navplot plan route.gpx --speed 6 -o route.rtz
      navplot plot route.gpx -o chart.pdf
    """


def _command(name: str) -> Command:
    return getattr(import_module(f"navplot.cli._commands.{name}"), name)


class _PlainHelp(TyperCommand):
    def format_options(self, ctx: Any, formatter: Any) -> None:
        """As typer's own, but without the Python type of each argument."""
        parameters = self.get_params(ctx)
        arguments = [(found.metavar, found.help) for found in parameters if isinstance(found, TyperArgument)]
        options = [found.get_help_record(ctx) for found in parameters if not isinstance(found, TyperArgument)]
        for title, records in (("Arguments", arguments), ("Options", options)):
            if records:
                with formatter.section(title):
                    formatter.write_dl(records)


class _ByTask(TyperGroup):
    def format_commands(self, ctx: Any, formatter: Any) -> None:
        for task, names in _TASKS.items():
            with formatter.section(task):
                formatter.write_dl([(f"{name:11}", str(_command(name).__doc__).split("\n")[0]) for name in names])


def _application(arguments: Sequence[str]) -> typer.Typer:
    app = typer.Typer(
        cls=_ByTask,
        add_completion=arguments[0] not in COMMANDS,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
    )
    app.callback()(_navplot)
    # Loading only the command that is asked for keeps the start quick.
    for name in [arguments[0]] if arguments[0] in COMMANDS else COMMANDS:
        app.command(name, cls=_PlainHelp)(flattened(_command(name)))
    return app


def _through_typer(arguments: list[str]) -> int | None:
    # Not through typer's own main, which has other ideas about exit statuses.
    group = typer.main.get_command(_application(arguments))
    with group.make_context("navplot", list(arguments)) as context:
        return group.invoke(context)


def _complete(instruction: str) -> int:
    from typer.completion import shell_complete

    return shell_complete(typer.main.get_command(_application([""])), {}, "navplot", _COMPLETING, instruction)


def _invoke(arguments: list[str]) -> int | None:
    if instruction := os.environ.get(_COMPLETING):
        return _complete(instruction)
    name, *words = arguments[1:] if arguments[0] == "--" and len(arguments) > 1 else arguments
    if name not in COMMANDS:
        return _through_typer(arguments)
    line = Line(command := _command(name), words)
    with line.accounted():
        # typer loads pydantic to build its parser, which would double the time of a short command.
        if (values := line.plain_values()) is not None:
            return flattened(command)(**values)
        return _through_typer([name, *line.for_typer()])


def _run(arguments: list[str]) -> int:
    try:
        status = _invoke(arguments)
    except typer.Exit as done:
        status = done.exit_code
    except NavplotError as error:
        _console.complain(str(error))
        return 1 if isinstance(error, NoAnswerError) else 2
    except typer.TyperException as error:
        command = f"navplot {arguments[0]}" if arguments[0] in COMMANDS else "navplot"
        message = getattr(error, "format_message", error.__str__)()
        _console.complain(f"{message.rstrip('.')}. See {command} --help")
        return 2
    sys.stdout.flush()
    return status or 0


def _collect_seldom() -> None:
    """What the libraries make as they load is never garbage, and searching it takes a tenth of a command's time."""
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)


def main(arguments: Sequence[str] | None = None) -> int:
    """Run navplot with these arguments, by default the process's, and return the exit status."""
    if arguments is None:
        _collect_seldom()
    given = list(sys.argv[1:] if arguments is None else arguments) or ["--help"]
    _console.tolerate_any_encoding()
    with warnings.catch_warnings():
        warnings.simplefilter("always", NavplotWarning)
        warnings.showwarning = _console.warning_printer()
        try:
            return _run(given)
        except BrokenPipeError:  # The reader, such as `head`, has all it wants.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            return 0
        except (KeyboardInterrupt, typer.Abort):
            return 130
        except (OSError, MemoryError) as error:
            _console.complain(getattr(error, "strerror", None) or str(error) or "out of memory; split the input")
        except Exception as error:
            if os.environ.get("NAVPLOT_TRACEBACK"):
                raise
            _console.complain(
                f"a fault in navplot itself ({error!r}); please report it. NAVPLOT_TRACEBACK=1 shows more"
            )
    return 2
