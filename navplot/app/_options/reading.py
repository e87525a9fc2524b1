"""What a user can say about how files are to be read, and reading the routes of several."""

from dataclasses import replace
from pathlib import PurePath
from typing import Annotated

from navplot._core.diagnostics import no_effect
from navplot._core.input_file import InputFile
from navplot.app._declaring import FilesOrTexts, Option, Text, options, switch
from navplot.app._late import formats, voyage
from navplot.app._options.positions import files_and_route
from navplot.app._options.times import Clocks

ANGLES = Option(
    "degrees|minutes",
    "Whether a table's 20.57 is decimal, or 20°57′.",
    if_unused="no table was read with positions like 20.57",
)


def route_choice_has_no_file() -> None:
    """Report that --route has no effect on positions that were typed."""
    no_effect("--route", because="it chooses among the routes of a file")


@options
class TableReading:
    """How to read a table."""

    encoding: Annotated[
        Text,
        Option(
            "NAME",
            "The file's code page, if it is not Unicode or Windows-1252.",
            if_unused="no text was read that does not state its own",
        ),
    ] = None
    decimal: Annotated[
        Text,
        Option(
            "point|comma",
            "The file's decimal mark, where 1,253 is ambiguous.",
            if_unused="no table was read whose numbers have that mark",
        ),
    ] = None
    columns: Annotated[
        Text, Option("NAMES", "The table's columns in order, like name,lon,lat.", if_unused="no table was read")
    ] = None

    def read_options(self) -> "formats.ReadOptions":
        """Return these options as the library's readers take them."""
        return formats.ReadOptions(encoding=self.encoding, decimal=self.decimal, columns=self.columns)


@options
class Reading(Clocks, TableReading):
    """How to read a table that may have times, and the clocks of the whole request."""

    def read_options(self) -> "formats.ReadOptions":
        return replace(super().read_options(), date_order=self.date_order, timezone=self.timezone)


@options
class RouteReading(Reading):
    """How to read a file of routes or tracks."""

    angles: Annotated[Text, ANGLES] = None
    raw: Annotated[
        bool,
        switch("Keep a track as it was recorded: unsorted, and with its spikes.", if_unused="no track needed repair"),
    ] = False

    def read_options(self) -> "formats.ReadOptions":
        return replace(super().read_options(), angles=self.angles, raw=self.raw)

    def one_route(self, file: InputFile, choice: Text) -> "voyage.Route":
        """Return the route of a file that is chosen by its name or number, or else the first."""
        with file.progress("Reading") as on_progress:
            return formats.read_route(file, self.read_options(), route=choice, on_progress=on_progress)

    def _routes_of(self, file: InputFile, choice: Text) -> "tuple[voyage.Route, ...]":
        if choice:
            return (self.one_route(file, choice),)
        with file.progress("Reading") as on_progress:
            return formats.read_routes(file, self.read_options(), on_progress=on_progress)

    def all_routes(self, arguments: FilesOrTexts, choice: Text = None) -> "list[voyage.Route]":
        """Return every route of every file, or the chosen one of each; and last the route through the positions."""
        files, typed_route = files_and_route(arguments)
        if not files:
            route_choice_has_no_file()
        routes = []
        for file in files:
            for route in self._routes_of(file, choice):
                if not route.name and len(files) > 1:  # In a legend, a file's name is better than none.
                    route = route.with_name(PurePath(file.name).stem)
                routes.append(route)
        if typed_route:
            routes.append(typed_route)
        return routes
