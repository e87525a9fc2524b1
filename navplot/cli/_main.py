"""Running a command line, and turning whatever happens into a message and an exit status."""

import atexit
import gc
import os
import re
import sys
import warnings
from collections.abc import Sequence

import typer

from navplot import app
from navplot.cli import _console, _files, _parser
from navplot.errors import NavplotError, NoAnswerError

_NO_ANSWER = 1
_BAD_INPUT = 2
# As a shell reports a program that Ctrl-C ended: 128 and the number of the signal.
_INTERRUPTED = 130
# A shell that wants a line completed sets this variable.
_COMPLETING = "_NAVPLOT_COMPLETE"


def _answer(name: str, words: Sequence[str]) -> int:
    """Run one command on the words that follow its name, show its answer, and return its exit status."""
    use_case = app.use_case(name)
    typed = _parser.parse(use_case, words)
    values = _files.with_files(typed)
    _files.refuse_overwriting(use_case, values)
    request = use_case.request(values, live_output=_files.live_output, progress=_console.progress_bar)
    answer = use_case.run(request, given=list(typed), listener=_console.show_unless_it_comes_last)

    for file in answer.files:
        _files.store(file)
    if answer.report is not None:
        _console.show_report(answer.report, answer.format)
    for note in answer.notes:
        if _console.comes_last(note):
            _console.show(note)
    return answer.status


def _dispatch(words: Sequence[str]) -> int:
    """Run the command that the first word names; or else let typer show the help, complete the line, or refuse it."""
    instruction = os.environ.get(_COMPLETING)
    if instruction:
        return _parser.complete(_COMPLETING, instruction)
    if words[0] == "--" and len(words) > 1 and words[1] in app.COMMANDS:
        words = words[1:]
    if words[0] in app.COMMANDS:
        return _answer(words[0], words[1:])
    return _parser.run_without_a_command(words)


def _with_errors_told(words: Sequence[str]) -> int:
    """Return the exit status of a line, after telling of any error in the line or the question."""
    try:
        status = _dispatch(words)
    except typer.Exit as done:
        status = done.exit_code
    except NavplotError as error:
        _console.complain(str(error))
        if isinstance(error, NoAnswerError):
            return _NO_ANSWER
        return _BAD_INPUT
    except typer.TyperException as error:
        command = f"navplot {words[0]}" if words[0] in app.COMMANDS else "navplot"
        message = error.format_message() if hasattr(error, "format_message") else str(error)
        lacks_a_value = re.fullmatch(r"Option '(.+)' requires an argument\.", message)
        if lacks_a_value:
            _console.complain(f"{lacks_a_value[1]} requires an argument")
            return _BAD_INPUT
        _console.complain(f"{message.rstrip('.')}. See {command} --help")
        return _BAD_INPUT
    sys.stdout.flush()
    return status


def _with_faults_told(words: Sequence[str]) -> int:
    """Return a line's exit status, after telling of any fault of the machine or of navplot in one message."""
    try:
        return _with_errors_told(words)
    except BrokenPipeError:
        # The reader, such as `head`, has all that it wants. Python's last flush must not fail on the same pipe.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except (KeyboardInterrupt, typer.Abort):
        return _INTERRUPTED
    except OSError as error:
        _console.complain(error.strerror or str(error))
    except MemoryError as error:
        _console.complain(str(error) or "out of memory; split the input")
    except Exception as error:
        if os.environ.get("NAVPLOT_TRACEBACK"):
            raise
        _console.complain(f"a fault in navplot itself ({error!r}); please report it. NAVPLOT_TRACEBACK=1 shows more")
    return _BAD_INPUT


class _WithoutFrames:
    """An importer that hides the libraries of data frames. No command needs them, but pyogrio would load them."""

    def find_spec(self, name: str, *_: object) -> None:
        if name in ("pandas", "geopandas", "pyarrow"):
            raise ModuleNotFoundError(name=name)


def _words_of_this_process() -> list[str]:
    sys.meta_path.insert(0, _WithoutFrames())
    # What the libraries make as they load is never garbage, and searching it takes a tenth of a command's time.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    if sys.platform == "win32":  # Its shells leave *.gpx to the program.
        return _files.expanded(sys.argv[1:])
    return sys.argv[1:]


def main(arguments: Sequence[str] | None = None) -> int:
    """Run navplot with these `arguments`, by default the process's own, and return the exit status."""
    if arguments is None:
        arguments = _words_of_this_process()
    _console.tolerate_any_encoding()
    # navplot's own warnings come as notes. This is for those of the libraries that it uses.
    with warnings.catch_warnings():
        warnings.showwarning = _console.warning_printer()
        return _with_faults_told(list(arguments) or ["--help"])
