"""The options that say what a vessel is, and which ways by sea she may take."""

from dataclasses import replace
from typing import Annotated, TypedDict

from navplot import notation
from navplot._core.diagnostics import no_effect
from navplot._core.input_file import InputFile
from navplot.app._declaring import Files, FilesOrTexts, Option, Text, Texts, options
from navplot.app._late import formats, waters
from navplot.app._options.common import read


class Restrictions(TypedDict):
    """The arguments that `voyage.hazards`, `routing.sea_route` and `routing.distances` share."""

    avoid: "list[str | waters.SeaArea]"
    draught_m: float | None
    air_draught_m: float | None


class OnCharts(TypedDict):
    """The arguments that all the functions share that take charts."""

    charts: "tuple[waters.SeaChart, ...]"
    clearance_m: float | None


Draught = Annotated[
    Text, Option("DEPTH", "Like 1.8 or 6ft. It tells which waters, canals and straits she fits.", other_flag="--draft")
]
AirDraught = Annotated[Text, Option("HEIGHT", "Her height above the water.", other_flag="--air-draft")]


def metres(flag: str, text: Text) -> float | None:
    """Return a depth or a height that may be given with a unit, or None if it is not given."""
    return read(flag, notation.parse_height, text or None)


@options
class Charts:
    """The user's sea charts, and the water that is wanted under the keel on them."""

    chart: Annotated[
        Files, Option("PATH", "An S-57 cell, a folder or a ZIP of them, or OpenStreetMap's seamarks.")
    ] = ()
    clearance: Annotated[
        Text, Option("DEPTH", "Under the keel, on a chart; by default a tenth of the draught, and at least 0.3 m.")
    ] = None

    def with_those_among(self, arguments: FilesOrTexts) -> "tuple[Charts, FilesOrTexts]":
        """Return these options with any charts among a command's arguments, and the other arguments.

        A shell leaves them there when it expands `--chart *.000`.
        """
        if not any(self.chart):
            return self, arguments
        more = [given for given in arguments if isinstance(given, InputFile) and formats.holds_charts(given)]
        return replace(self, chart=[*self.chart, *more]), [given for given in arguments if given not in more]

    def on_charts(self) -> OnCharts:
        """Return these options as the library takes them. The charts' headers are read."""
        clearance_m = metres("--clearance", self.clearance)
        files = list(filter(None, self.chart))
        if not files:
            no_effect("--clearance", because="only a --chart has depths")
            return OnCharts(charts=(), clearance_m=None)
        return OnCharts(charts=formats.read_charts(files), clearance_m=clearance_m)


@options
class Vessel:
    """The vessel's size, and what she is to keep out of."""

    draught: Draught = None
    air_draught: AirDraught = None
    avoid: Annotated[
        FilesOrTexts, Option("NAME|FILE", "A canal or a strait, like suez; or a file of areas: GeoJSON, KML or GPX.")
    ] = ()

    def restrictions(self) -> Restrictions:
        """Return these options as the library takes them. Any files are read."""
        avoid: list[str | waters.SeaArea] = []
        for given in self.avoid:
            if isinstance(given, InputFile):
                avoid += formats.read_areas(given)
            elif given:
                avoid.append(given)
        return Restrictions(
            avoid=avoid,
            draught_m=metres("--draught", self.draught),
            air_draught_m=metres("--air-draught", self.air_draught),
        )


@options
class Way:
    """What else steers the search for a way by sea."""

    through: Annotated[Texts, Option("NAME", "A canal or a strait that must be used; or arctic, for the ice.")] = ()
    offing: Annotated[
        Text, Option("DISTANCE", "How far to keep from land and dangers; by default 3 NM, or less on a chart.")
    ] = None

    def passages(self) -> list[str]:
        """Return the names of the passages to go through."""
        return list(filter(None, self.through))

    def offing_nm(self) -> float | None:
        return read("--offing", notation.parse_distance, self.offing or None)
