"""A finished chart, and saving it."""

import io
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from navplot._core.arrays import single
from navplot._core.messages import choose, quote
from navplot._core.writing import Target, file_name_of, writing_to
from navplot.errors import InputError
from navplot.projections import Area, Projection

# These override the user's own settings while a figure is saved.
_SETTINGS: Any = {
    # The page keeps its size, and so the chart its scale.
    "savefig.bbox": "standard",
    "savefig.transparent": False,
    # Text stays text, in embedded fonts. The fourteen of every PDF reader lack the ′ of a minute.
    "svg.fonttype": "none",
    "pdf.fonttype": 42,
    "pdf.use14corefonts": False,
    # Text is as wide as it was measured.
    "text.hinting": "no_hinting",
    # The same chart is the same file.
    "svg.hashsalt": "navplot",
    # A track of a million points overflows the rasteriser unless it is drawn in pieces.
    "agg.path.chunksize": 20_000,
}
# matplotlib has one set of settings for all threads, so only one at a time may change them and put them back.
_SETTINGS_LOCK = threading.RLock()
# Without dates, the same chart is the same file.
METADATA: dict[str, Any] = {"png": {}, "svg": {"Date": None}, "pdf": {"CreationDate": None}}
# In a notebook, a chart is sharp on a usual screen, but no wider than a large one.
_INLINE_DPI = 110
_WIDEST_INLINE_PIXELS = 1800
# Such a picture takes 600 MB while it is drawn.
_MOST_PIXELS = 150_000_000


def picture_format(target: Target, choices: tuple[str, ...] = tuple(METADATA)) -> str:
    """Return the format that a file's name ends in, which must be one of the choices.

    A stream that has no name gets the first of them.
    """
    name = file_name_of(target)
    if name is None:
        return choices[0]
    suffix = Path(name).suffix[1:].lower()
    if suffix not in choices:
        endings = " or ".join(f".{choice}" for choice in choices)
        raise InputError(f"the name {quote(name)} does not suit this picture; end it in {endings}")
    return suffix


@contextmanager
def saving() -> Iterator[None]:
    """Hold matplotlib's settings at navplot's own for as long as the block lasts."""
    with _SETTINGS_LOCK, matplotlib.rc_context(_SETTINGS):
        yield


@dataclass(frozen=True)
class Chart:
    """A matplotlib `figure` that shows an `area`. The data coordinates of its `axes` are those of the `projection`.

    The scale is 1 : `scale` at `scale_lat` when the figure is printed at its own size.
    """

    figure: Figure
    axes: Axes
    projection: Projection
    area: Area
    scale: float
    scale_lat: float

    def save(self, path: Target, *, dpi: float = 150, format: str | None = None) -> None:
        """Write the chart to a `path` or a binary stream. A file is replaced only once the new one is complete.

        The `format` is "png", "svg" or "pdf": by default that of the suffix, and PNG for a stream without a name.
        A PNG has `dpi` dots to the inch.
        """
        if format is None:
            format = picture_format(path)
        else:
            format = choose(format, METADATA, "picture format")
        dpi = single(dpi, "dpi", 20, 2400)
        if format == "png" and self.figure.get_size_inches().prod() * dpi**2 > _MOST_PIXELS:
            raise InputError(f"at {dpi:g} dpi the picture has over {_MOST_PIXELS:,} pixels; take fewer, or write PDF")
        with writing_to(path) as stream:
            # matplotlib's PDF writer fails obscurely if its stream does, so the stream gets the picture whole.
            picture = io.BytesIO()
            with saving():
                self.figure.savefig(picture, format=format, dpi=dpi, facecolor="white", metadata=METADATA[format])
            stream.write(picture.getbuffer())

    def _repr_png_(self) -> bytes:
        """Return the picture that a notebook shows."""
        dpi = min(_INLINE_DPI, _WIDEST_INLINE_PIXELS / self.figure.get_size_inches().max())
        with io.BytesIO() as stream, saving():
            self.figure.savefig(stream, format="png", dpi=dpi, facecolor="white")
            return stream.getvalue()


def save_pages(pages: Iterable[Figure], target: Target, title: str | None = None) -> None:
    """Write figures as the pages of one PDF, to a path or a binary stream."""
    from matplotlib.backends.backend_pdf import PdfPages  # Late, since it is slow to load and no PNG needs it.

    metadata = dict(METADATA["pdf"])
    if title is not None:
        metadata["Title"] = title
    with writing_to(target) as stream:
        whole = io.BytesIO()  # As in `Chart.save`.
        with saving(), PdfPages(whole, metadata=metadata) as document:
            for page in pages:
                document.savefig(page, facecolor="white")
        stream.write(whole.getbuffer())
