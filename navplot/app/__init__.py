"""The application: every use case, for any front end to call. It neither prints nor opens a path.

A front end looks up a `use_case`, shows or reads its `options`, makes a `request` of their values, and has it `run`.
The `Answer` holds the value, its report, the notes for the user, and any files as bytes.

Nothing here is promised to users. Programs should call the library.
"""

from typing import TYPE_CHECKING

from navplot._core.diagnostics import Kind as Kind, Note as Note
from navplot._core.input_file import InputFile as InputFile
from navplot.app._answer import Answer as Answer
from navplot.app._catalogue import COMMANDS as COMMANDS, TASKS as TASKS, UseCase as UseCase, use_case as use_case
from navplot.app._declaring import Declared as Declared, Takes as Takes
from navplot.app._options.positions import is_a_place as is_a_place

if TYPE_CHECKING:
    from navplot.app._output_file import OutputFile as OutputFile
