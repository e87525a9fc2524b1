"""An S-57 cell and its updates, as one chart."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from pathlib import PurePath

import shapely

from navplot._core.diagnostics import warn
from navplot._core.input_file import InputFile
from navplot._core.messages import first_few, located, plural
from navplot._core.text import printable
from navplot.errors import InputError
from navplot.formats._charts import gdal, s57_objects
from navplot.formats._charts.headers import (
    DAMAGED,
    HEADER_BYTES,
    Bounds,
    Header,
    Issue,
    checked_bounds,
    header_of,
    issue_of_update,
)
from navplot.formats._charts.s57_attributes import ATTRIBUTES, Attributes
from navplot.formats._charts.s57_content import content_of, cut_at_180, features_of
from navplot.formats._io.source import name_of, opened, start_of
from navplot.waters import Content, Feature, SeaChart

_NUMBERED = re.compile(r"\.([0-9]{3})$")
_OPTIONS = {"UPDATES": "APPLY", "LIST_AS_STRING": "ON", "SPLIT_MULTIPOINT": "OFF", "RECODE_BY_DSSI": "ON"}
# GDAL gives what it has of a shape whose parts it cannot all find, and complains in these words.
_LOST_A_PART = re.compile("corrupt|assembly has failed")
# An update of this edition withdraws its cell.
_CANCELLING_EDITION = 0
_MOST_UPDATES_NAMED = 4


def base_name(file: InputFile) -> str:
    """Return a file's name without its folders, whichever way their slashes lean."""
    return printable(PurePath(file.name.replace("\\", "/")).name)


def number_of(name: str) -> int | None:
    """Return the number in which a file's name ends: 0 for a cell, and more for an update. Any other has None."""
    numbered = _NUMBERED.search(name)
    return int(numbered[1]) if numbered else None


def _bytes_of(file: InputFile) -> bytes:
    with opened(file) as stream:
        return stream.read()


def _rows_of(dataset: gdal.Dataset, classes: Collection[str]) -> list[gdal.Row]:
    """Return the rows of some classes, each with the name of its own as CLASS.

    GDAL takes in the whole cell for each question, so the standard layers are asked for in one. An inland chart's own
    are each asked for alone: a union of layers whose attributes differ only in case has no rows, and gives no error.
    """
    layers = [layer for layer in dataset.layers() if layer.upper() in (*classes, s57_objects.UNKNOWN_CLASS)]
    queries = {layer: f"SELECT '{layer.upper()}' AS CLASS, * FROM \"{layer}\"" for layer in layers}
    standard = " UNION ALL ".join(query for layer, query in queries.items() if layer.isupper())
    others = [query for layer, query in queries.items() if not layer.isupper()]
    return [row for sql in filter(None, [standard, *others]) for row in dataset.rows(sql=sql, columns=ATTRIBUTES)]


@dataclass(frozen=True)
class _Cell:
    """A cell's `file`, and the `updates` that follow it without a gap, of which the last is the `latest` issue."""

    name: str
    file: InputFile
    header: Header
    updates: Sequence[InputFile]
    latest: Issue

    def _objects(self, classes: Collection[str]) -> list[tuple[shapely.Geometry, Attributes]]:
        """Return the objects of some classes, with the updates applied."""
        files = {f"CELL.{number:03}": _bytes_of(file) for number, file in enumerate([self.file, *self.updates])}
        with located(name_of(self.file)), gdal.dataset_of(files, DAMAGED, **_OPTIONS) as dataset:
            checked_bounds(files["CELL.000"], self.header)
            rows = _rows_of(dataset, classes)
            if self.updates:
                self._refuse_unless_updated(dataset)
        objects = [(shape, Attributes(values)) for shape, values in rows]
        objects = [(shape, attributes) for shape, attributes in objects if attributes.object_class in classes]
        whole = [(shape, attributes) for shape, attributes in objects if shape is not None and not shape.is_empty]
        lost = max(len(objects) - len(whole), sum(bool(_LOST_A_PART.search(text)) for text in dataset.complaints))
        if lost:
            count = plural(lost, "object")
            warn(f"the chart {self.name} has {count} whose position cannot be read, so it may hide a danger")
        return whole

    def _refuse_unless_updated(self, dataset: gdal.Dataset) -> None:
        ((_, values),) = dataset.rows(layer="DSID", columns=["DSID_UPDN"])
        applied = int(values.get("DSID_UPDN", 0))
        if applied != self.latest.update:
            raise InputError(f"update {applied + 1} does not fit the cell; download the cell and its updates again")

    def content(self) -> Content:
        objects = self._objects(s57_objects.CHECKED_CLASSES)
        with located(name_of(self.file)):
            return content_of(objects, self.name, self.header.scale)

    def scenery(self) -> list[Feature]:
        objects = self._objects(s57_objects.SCENERY)
        return cut_at_180(features_of(objects, s57_objects.SCENERY, self.name, self.header.scale))


def _updates_of(
    name: str, issue: Issue, files: Sequence[InputFile], catalogued: Collection[int]
) -> tuple[list[InputFile], Issue, list[str]]:
    """Return the updates that can be applied to an issue, in order, the issue that they make, and what is amiss."""
    usable: dict[int, tuple[InputFile, Issue]] = {}
    damaged = set()
    faults = []
    for file in files:
        try:
            update = issue_of_update(_bytes_of(file))
        except InputError:
            update = None
        if update is None:
            damaged.add(number_of(file.name) or 0)
        elif update.edition == _CANCELLING_EDITION:
            raise InputError(f"{name_of(file)}: this update cancels the cell; download the cells that replace it")
        elif update.edition == issue.edition:
            usable[update.update] = file, update
        elif update.edition > issue.edition:
            faults = [f"{base_name(file)} is for the newer edition {update.edition}"]

    applied = []
    while issue.update + 1 in usable:
        file, issue = usable[issue.update + 1]
        applied.append(file)
    later = sorted(number for number in {*usable, *damaged, *catalogued} if number > issue.update)
    if later:
        lacking = issue.update + 1
        fault = f"the update {name}.{lacking:03} is {'damaged' if lacking in damaged else 'missing'}"
        stopped = [f".{number:03}" for number in later if number > lacking]
        if stopped:
            fault += f", so {first_few(stopped, _MOST_UPDATES_NAMED)} cannot be applied"
        faults.append(fault)
    return applied, issue, faults


def cell_name_of(file: InputFile) -> str:
    """Return the name of the cell that a file belongs to. One that is bytes, or is renamed, tells it itself."""
    if number_of(file.name) is not None:
        return base_name(file).rpartition(".")[0].upper()
    start = start_of(file, HEADER_BYTES)
    with located(name_of(file)):
        return header_of(start).name


def _newest(bases: Sequence[InputFile]) -> tuple[InputFile, Header]:
    """Return the newest of the copies of one cell, with its header."""
    copies = []
    for file in bases:
        start = start_of(file, HEADER_BYTES)
        with located(name_of(file)):
            copies.append((file, header_of(start)))
    return max(copies, key=lambda copy: (copy[1].issue.edition, copy[1].issue.update))


def cell_chart(name: str, files: Sequence[InputFile], catalogued: Mapping[int, Bounds | None]) -> SeaChart:
    """Return the chart of the files of one cell. `catalogued` has those that a catalogue lists, by their numbers."""
    updates = [file for file in files if number_of(file.name)]
    bases = [file for file in files if not number_of(file.name)]
    if not bases:
        raise InputError(f"{name_of(files[0])}: it is an update, and its cell {name}.000 is missing")
    file, header = _newest(bases)
    applied, latest, faults = _updates_of(name, header.issue, updates, catalogued)
    bounds = catalogued.get(0)
    if bounds is None:
        data = _bytes_of(file)
        with located(name_of(file)):
            bounds = checked_bounds(data, header)
    cell = _Cell(name, file, header, applied, latest)
    return SeaChart(
        name,
        "s57",
        bounds=bounds,
        scale=header.scale,
        edition=latest.edition,
        update=latest.update,
        date=latest.date or header.issue.date,
        faults=tuple(faults),
        read_content=cell.content,
        read_scenery=cell.scenery,
    )
