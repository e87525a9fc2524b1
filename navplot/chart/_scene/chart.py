"""A finished chart, and saving it."""

import io
import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from navplot._core.arrays import single
from navplot._core.messages import quote
from navplot._core.writing import replacing
from navplot.errors import InputError
from navplot.projections import Area, Projection

# Whatever the user's own settings, the page keeps its size and text stays text.
_SETTINGS: Any = {
    "savefig.bbox": "standard",
    "svg.fonttype": "none",
    "svg.hashsalt": "navplot",
    "pdf.fonttype": 42,
    "text.hinting": "no_hinting",
    "agg.path.chunksize": 20_000,
}
# Without dates, the same chart is the same file.
METADATA: dict[str, Any] = {"png": {}, "svg": {"Date": None}, "pdf": {"CreationDate": None}}
_WIDEST_INLINE = 1800
_MOST_PIXELS = 150_000_000


def picture_format(path: str | os.PathLike[str], choices: tuple[str, ...] = tuple(METADATA)) -> str:
    """The format that the name ends in, which must be one of the choices."""
    suffix = Path(path).suffix[1:].lower()
    if suffix not in choices:
        endings = " or ".join(f".{choice}" for choice in choices)
        raise InputError(f"the name {quote(os.fspath(path))} does not suit this picture; end it in {endings}")
    return suffix


@contextmanager
def saving() -> Iterator[None]:
    with matplotlib.rc_context(_SETTINGS):
        yield


@dataclass(frozen=True)
class Chart:
    """The data coordinates of `axes` are those of `projection.forward`.

    The scale is 1 : `scale` at `scale_lat` when the figure is printed at its own size.
    """

    figure: Figure
    axes: Axes
    projection: Projection
    area: Area
    scale: float
    scale_lat: float

    def save(self, path: str | os.PathLike[str], *, dpi: float = 150) -> None:
        """As PNG, SVG or PDF, by the suffix. A file is replaced only once the new one is complete."""
        format, dpi = picture_format(path), single(dpi, "dpi", 20, 2400)
        if format == "png" and self.figure.get_size_inches().prod() * dpi**2 > _MOST_PIXELS:
            raise InputError(f"at {dpi:g} dpi the picture has over {_MOST_PIXELS:,} pixels; take fewer, or write PDF")
        with replacing(path) as stream, saving():
            self.figure.savefig(stream, format=format, dpi=dpi, facecolor="white", metadata=METADATA[format])

    def _repr_png_(self) -> bytes:
        """How a notebook shows it."""
        dpi = min(110, _WIDEST_INLINE / self.figure.get_size_inches().max())
        with io.BytesIO() as stream, saving():
            self.figure.savefig(stream, format="png", dpi=dpi, facecolor="white")
            return stream.getvalue()
