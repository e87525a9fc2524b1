"""Finding the charts in what a user gives: cells, folders, ZIP archives and OpenStreetMap's files."""

import io
import os
import weakref
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, ExitStack, nullcontext
from functools import partial
from typing import IO, cast
from zipfile import ZipFile

from navplot._core.diagnostics import warn
from navplot._core.input_file import InputFile, input_file_at
from navplot._core.messages import counted
from navplot.errors import InputError
from navplot.formats._charts import iso8211
from navplot.formats._charts.cells import base_name, cell_chart, cell_name_of, number_of
from navplot.formats._charts.headers import Bounds, catalogue_of
from navplot.formats._charts.osm import NoSeamarksError, is_osm, osm_chart, reader_for
from navplot.formats._io.decoding import is_binary
from navplot.formats._io.source import Source, head, name_of, open_archive, opened, unpacked_as_read
from navplot.waters import SeaChart

_CATALOGUE = "CATALOG.031"
# Among many files, only those that are so named are looked into.
_OSM_SUFFIXES = (".osm", ".osm.gz", ".pbf", ".geojson")
_ARCHIVE_SUFFIX = ".zip"
# A folder may hold archives, and an archive those of single cells.
_DEEPEST_ARCHIVE = 2
# Enough of a file's start to tell text from anything else.
_TELLING_BYTES = 4096
_WHAT_IS_READ = "give an S-57 cell (.000), a folder or a ZIP of them, or OpenStreetMap's .osm, .pbf or GeoJSON"
_OTHER_CHARTS = {
    (".oesu", ".oesenc", ".oernc"): "it is an encrypted chart of o-charts, which only OpenCPN can open",
    (".kap", ".bsb", ".mbtiles", ".tif", ".tiff"): "it is a raster chart, which is only a picture",
    (".bz2",): "it is packed with bzip2, so unpack it first",
}


class _Archive:
    """A ZIP archive that stays open for as long as any of its files may yet be read."""

    def __init__(self, file: InputFile) -> None:
        self._name = file.name
        until_forgotten = ExitStack()
        weakref.finalize(self, until_forgotten.close)
        # `opened` words any error, and puts the file's name before it. Its own stream would close too soon.
        with opened(file, limited=False):
            archive = open_archive(until_forgotten.enter_context(file.open()), limited=False)
            if archive is None:
                raise InputError("it is not a ZIP archive; download it again")
        self._archive = archive

    def _open(self, member: str) -> AbstractContextManager[IO[bytes]]:
        return unpacked_as_read(self._archive, member)

    def files(self) -> Iterator[InputFile]:
        for member in self._archive.namelist():
            if not member.endswith("/"):
                yield InputFile(f"{self._name}/{member}", partial(self._open, member))


def _listed(sources: Source | Iterable[Source]) -> list[Source]:
    """Return one source or several as a list. A text, a stream and an `InputFile` can be iterated, but are each one."""
    is_one = (
        isinstance(sources, str | bytes | InputFile) or hasattr(sources, "read") or not isinstance(sources, Iterable)
    )
    return cast(list[Source], [sources] if is_one else list(cast(Iterable[Source], sources)))


def _as_input_file(source: Source) -> InputFile:
    """Return any source as a file that can be opened more than once."""
    if isinstance(source, str | os.PathLike) and source != "-":
        source = input_file_at(os.fspath(source))
    if isinstance(source, InputFile) and (source.can_rewind or source.is_folder):
        return source
    with opened(source) as stream:
        data = stream.read()
    return InputFile(name_of(source), lambda: nullcontext(io.BytesIO(data)), can_rewind=True)


class _Finder:
    """Sorts files into charts. A file among many that cannot be used is named in a warning, and a lone one refused."""

    def __init__(self) -> None:
        self._files_of_cell: dict[str, list[InputFile]] = defaultdict(list)
        self._catalogued: dict[str, dict[int, Bounds | None]] = defaultdict(dict)
        self._asked_for_by_name: set[str] = set()
        self._osm_charts: dict[object, SeaChart] = {}
        self._refusals: list[InputError] = []
        self._files_taken = 0

    def _take_cell_file(self, file: InputFile) -> str:
        """Put a cell or an update with the others of its name, and return that."""
        name = cell_name_of(file)
        self._files_of_cell[name].append(file)
        self._files_taken += 1
        return name

    def _take_catalogue(self, file: InputFile) -> None:
        """Note the files that a catalogue lists. It only saves time, so one that cannot be read is done without."""
        try:
            with opened(file) as stream:
                listed = catalogue_of(stream.read())
        except InputError:
            return
        for name, bounds in listed.items():
            number = number_of(name)
            if number is not None:
                self._catalogued[name.rpartition(".")[0]][number] = bounds

    def _take_osm(self, file: InputFile) -> None:
        with opened(file) as stream:
            read = reader_for(stream)
            if read is None:
                raise NoSeamarksError(f"it is not a chart; {_WHAT_IS_READ}")
            identity = (file.name, head(stream))  # A file that is given twice counts once.
            self._osm_charts[identity] = osm_chart(base_name(file), stream, read)
        self._files_taken += 1

    def _take_many(self, files: Iterable[InputFile], depth: int) -> None:
        """Take the charts among the files of a folder or an archive."""
        for file in files:
            name = base_name(file)
            try:
                if name.startswith("._"):  # What macOS adds beside each file.
                    continue
                if name.upper() == _CATALOGUE:
                    self._take_catalogue(file)
                elif number_of(name) is not None:
                    self._take_cell_file(file)
                elif name.lower().endswith(_OSM_SUFFIXES):
                    self._take_osm(file)
                elif name.lower().endswith(_ARCHIVE_SUFFIX) and depth < _DEEPEST_ARCHIVE:
                    self._take_many(_Archive(_as_input_file(file)).files(), depth + 1)
            except NoSeamarksError:
                continue
            except InputError as error:
                self._refusals.append(error)

    def _take_collection(self, whole: InputFile, files: Iterable[InputFile], depth: int) -> None:
        before = self._files_taken + len(self._refusals)
        self._take_many(files, depth)
        if self._files_taken + len(self._refusals) == before:
            raise InputError(f"{name_of(whole)}: it holds no chart; {_WHAT_IS_READ}")

    def take(self, file: InputFile) -> None:
        """Take what a user has named."""
        if file.is_folder or base_name(file).upper() == _CATALOGUE:
            self._take_collection(file, file.companions(), depth=0)
            return
        with opened(file, limited=False) as stream:
            start = head(stream)
            for suffixes, cause in _OTHER_CHARTS.items():
                if file.name.lower().endswith(suffixes):
                    raise InputError(f"{cause}; {_WHAT_IS_READ}")
        if start.startswith(b"PK") and number_of(file.name) is None:
            self._take_collection(file, _Archive(file).files(), depth=1)
        elif iso8211.is_iso8211(start) or number_of(file.name) is not None:
            self._asked_for_by_name.add(self._take_cell_file(file))
            for other in file.companions():
                if number_of(other.name) is not None:
                    self._take_cell_file(other)
        else:
            self._take_osm(file)

    def charts(self) -> tuple[SeaChart, ...]:
        """Return the charts of all that was taken."""
        charts = []
        for name, files in sorted(self._files_of_cell.items()):
            try:
                charts.append(cell_chart(name, files, self._catalogued.get(name, {})))
            except InputError as error:
                if name in self._asked_for_by_name:
                    raise
                self._refusals.append(error)
        charts += self._osm_charts.values()
        if self._refusals and not charts:
            raise self._refusals[0]
        if self._refusals:
            warn(f"{counted('a chart', len(self._refusals))} cannot be used: {self._refusals[0]}")
        return tuple(charts)


def read_charts(sources: Source | Iterable[Source]) -> tuple[SeaChart, ...]:
    """Return the charts in one or several `sources`: S-57 cells, folders or ZIP archives of them, and OpenStreetMap.

    A cell's updates are found beside it. Only its header is read here, and the rest when a route or a picture touches
    it, so the files must stay where they are. A cell that is encrypted, damaged or of S-101 raises an `InputError`, or
    gives a warning if it is one of many in a folder. Cells and .pbf files need the extra `charts`.

    >>> osm = b'<osm><node id="1" lat="54.5" lon="10.3"><tag k="seamark:type" v="wreck"/></node></osm>'
    >>> read_charts(osm)[0].format
    'osm'
    """
    finder = _Finder()
    for source in _listed(sources):
        finder.take(_as_input_file(source))
    return finder.charts()


def _is_a_cell(name: str, start: bytes) -> bool:
    """Return whether a file is a cell, even an encrypted one, or an update. A logger's text may be named like one."""
    return iso8211.is_iso8211(start) or (number_of(name) == 0 and is_binary(start))


def _has_a_cell(archive: ZipFile) -> bool:
    for name in archive.namelist():
        if number_of(name) == 0:
            with unpacked_as_read(archive, name) as member:
                if _is_a_cell(name, member.read(_TELLING_BYTES)):
                    return True
    return False


def holds_charts(file: InputFile) -> bool:
    """Return whether a file is meant as charts and cannot be a route, by its name and its start."""
    if not file.can_rewind:
        return file.is_folder
    with opened(file, limited=False) as stream:
        start = head(stream)
        archive = open_archive(stream, limited=False) if start.startswith(b"PK") else None
        if archive:
            return _has_a_cell(archive)
    return _is_a_cell(file.name, start) or is_osm(start)


def seamarks_in(file: InputFile) -> tuple[SeaChart, ...]:
    """Return the chart that a file of routes makes too, if its start has OpenStreetMap's seamarks."""
    if not file.can_rewind:
        return ()
    with opened(file) as stream:
        if b"seamark" not in head(stream):
            return ()
    try:
        return read_charts(file)
    except NoSeamarksError:
        return ()
