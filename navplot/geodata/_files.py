"""Where the data files are."""

from collections.abc import Iterator
from pathlib import Path

DATA = Path(__file__).parent / "data"


def table_rows(name: str) -> Iterator[list[str]]:
    """Yield the cells of each row of a compiled table. Its comments are passed over."""
    for line in (DATA / name).read_text("utf-8").splitlines():
        if line and not line.startswith("#"):
            yield [cell.strip() for cell in line.split("|")]
