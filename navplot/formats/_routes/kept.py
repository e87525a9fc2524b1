"""What a file holds that navplot does not understand, kept to be written back into the same format."""

import zlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

from navplot.voyage import Route, columns_of

# So many texts are compressed together, and so many packs are held unpacked.
_PACK = 2048
_MOST_UNPACKED = 64


class Texts:
    """A list of texts without NUL, packed as it grows, since a track may have one for each of a million points."""

    def __init__(self) -> None:
        self._packs: list[bytes] = []
        self._loose: list[str] = []
        self._unpacked: dict[int, list[str]] = {}

    def __len__(self) -> int:
        return len(self._packs) * _PACK + len(self._loose)

    def extend(self, texts: Iterable[str]) -> int:
        """Add some texts, and return the index of the first."""
        first = len(self)
        self._loose += texts
        while len(self._loose) >= _PACK:
            self._packs.append(zlib.compress("\0".join(self._loose[:_PACK]).encode("utf-8", "surrogatepass"), 1))
            del self._loose[:_PACK]
        return first

    def __getitem__(self, index: int) -> str:
        """Return the text at an index. A point that has none has the index −1, which gives an empty one."""
        if index < 0:
            return ""
        pack, within_pack = divmod(index, _PACK)
        if pack == len(self._packs):
            return self._loose[within_pack]
        if pack not in self._unpacked:
            if len(self._unpacked) > _MOST_UNPACKED:
                self._unpacked.clear()
            self._unpacked[pack] = zlib.decompress(self._packs[pack]).decode("utf-8", "surrogatepass").split("\0")
        return self._unpacked[pack][within_pack]


@dataclass(eq=False)
class Kept:
    """What was not understood of a file's `document`, of one `route` in it, and of that route's `points`.

    Only the writers of its `family` of formats know what those hold. `carried` names what those writers put back, and
    `lost` what no writer does; both are ordered sets, for the warning of a loss.
    """

    family: str
    document: Any = None
    route: Any = None
    points: Texts = field(default_factory=Texts)
    # What the top of the file declares: XML's prefixes, or JSON's other members.
    top: dict[str, Any] = field(default_factory=dict)
    carried: dict[str, None] = field(default_factory=dict)
    lost: dict[str, None] = field(default_factory=dict)

    def carry(self, names: Iterable[str]) -> None:
        """Note the names of things that only a writer of the same family puts back."""
        self.carried.update(dict.fromkeys(names))

    def lose(self, names: Iterable[str]) -> None:
        """Note the names of things that no writer puts back."""
        self.lost.update(dict.fromkeys(names))


def kept_for(route: Route, family: str) -> tuple[Kept, Sequence[int]]:
    """Return what a writer of this family is to put back, and each waypoint's index into its `points`."""
    columns = columns_of(route)
    if columns.kept and columns.kept.family == family:
        return columns.kept, columns.origin
    return Kept(family), [-1] * len(route)
