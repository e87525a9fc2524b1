"""RTZ, in which ECDIS exchange routes (IEC 61174)."""

from navplot.formats._formats.rtz.reader import read
from navplot.formats._formats.rtz.writer import write
from navplot.formats._routes.format import OF_AN_ECDIS, Format, Writer, of_text


def _writer(name: str, title: str, version: str, aliases: tuple[str, ...]) -> Writer:
    return Writer(
        name,
        title,
        family="rtz",
        features=OF_AN_ECDIS,
        write=lambda job: write(job.route, job.stream, job.file_stem, version),
        aliases=aliases,
        is_xml=True,
    )


FORMAT = Format(
    name="rtz",
    title="RTZ",
    listed_as="RTZ",
    xml_root="route",
    read=of_text(read),
    position_marks=(b"<position",),
    writers=(_writer("rtz", "RTZ", "1.2", ("rtz-1.2", "rtz1.2")), _writer("rtz-1.0", "RTZ 1.0", "1.0", ("rtz1.0",))),
)
