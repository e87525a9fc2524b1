"""The attributes of an S-57 object, by their six-letter names in appendix A of the standard."""

import re
from collections.abc import Mapping
from typing import Any

from navplot._core.text import printable

# All that navplot reads. CLASS is the name of the object's layer.
ATTRIBUTES = (
    *("CLASS", "OBJL", "OBJNAM", "INFORM", "TXTDSC", "CATCOV", "CATZOC"),
    *("DRVAL1", "VALSOU", "VALDCO", "WATLEV"),
    *("VERCLR", "VERCCL", "VERCOP", "VERCSA", "HORCLR", "CATBRG", "catbrg"),
    *("CATOBS", "CATWRK", "CATSLC", "CATMOR", "CATPRA", "CATLMK", "CONVIS"),
    *("ORIENT", "RESTRN", "restrn", "CATREA", "CATMPA"),
    *("BOYSHP", "COLOUR", "TOPSHP", "CATCAM", "CATLAM"),
    *("LITCHR", "SIGGRP", "SIGPER", "HEIGHT", "VALNMR", "SECTR1", "SECTR2", "CATLIT"),
)
# Classes of inland charts that GDAL has no name for, by their codes. It gives their shapes but no attributes, so that
# their depths and clearances are unknown.
_INLAND_CLASSES = {
    17020: "HULKES",
    17021: "PONTON",
    17024: "PIPOHD",
    17025: "FLODOC",
    17028: "BCNLAT",
    17029: "BOYLAT",
    17031: "GATCON",
    17032: "SLCONS",
    17033: "UWTROC",
    17034: "CONVYR",
}
# A longer note would not fit a row of a table.
_LONGEST_NOTE = 70


class Attributes:
    """The values of one object. Inland charts spell some names in lower case, which makes no difference here."""

    def __init__(self, values: Mapping[str, Any]) -> None:
        self._values = {name.upper(): value for name, value in values.items()}
        self.object_class: str = _INLAND_CLASSES.get(self.code("OBJL") or 0, self._values["CLASS"])

    def number(self, *names: str) -> float | None:
        """Return the first of these attributes that is given."""
        return next((float(self._values[name]) for name in names if name in self._values), None)

    def codes(self, name: str) -> list[int]:
        """Return the codes of an attribute that may have several."""
        value = self._values.get(name, "")
        if isinstance(value, str):
            return list(map(int, re.findall("[0-9]+", value)))
        return [int(value)]

    def code(self, name: str) -> int | None:
        """Return an attribute's first code."""
        return next(iter(self.codes(name)), None)

    def text(self, name: str) -> str:
        if name not in self._values:
            return ""
        return " ".join(printable(str(self._values[name])).split())

    @property
    def name(self) -> str:
        return self.text("OBJNAM")

    @property
    def note(self) -> str:
        """The first clause of its note, which mostly names a regulation or a danger; or else the note's file."""
        if self.text("TXTDSC") and not self.text("INFORM"):
            return f"see the note {self.text('TXTDSC')}"
        clause, *_ = re.split(r"(?<=[a-z]{3})\. |: ", self.text("INFORM"))
        if len(clause) > _LONGEST_NOTE:
            return clause[:_LONGEST_NOTE].rpartition(" ")[0] + "…"
        return clause.removesuffix(".")
