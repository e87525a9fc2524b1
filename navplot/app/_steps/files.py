"""Making the files of an answer."""

from collections.abc import Callable
from typing import IO

from navplot._core.diagnostics import for_a_file
from navplot.app._late import chart, output_file


def made(name: str, write: Callable[[IO[bytes]], object], *, is_in_report: bool = False) -> "output_file.OutputFile":
    """Return the file of that name, with what `write` puts into the stream that it is given."""
    file = output_file.OutputFile(name, is_in_report=is_in_report)
    with for_a_file(), file.filling() as stream:
        write(stream)
    return file


def picture(name: str | None, draw: "Callable[[], chart.Chart]") -> "tuple[output_file.OutputFile, ...]":
    """Return the picture that --plot asks for, as the only file of a tuple. Without a name nothing is drawn."""
    if not name:
        return ()
    chart.picture_format(name)  # Refuses a wrong suffix before the slow drawing.
    return (made(name, lambda stream: draw().save(stream)),)
