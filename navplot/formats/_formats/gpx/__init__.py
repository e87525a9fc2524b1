"""GPX, which nearly every plotter and phone reads."""

from navplot.formats._formats.gpx.reader import read
from navplot.formats._formats.gpx.writer import write
from navplot.formats._routes.format import OF_A_MAP, Format, Writer, of_text

FORMAT = Format(
    name="gpx",
    title="GPX",
    listed_as="GPX",
    xml_root="gpx",
    read=of_text(read),
    position_marks=(b"<trkpt", b"<rtept", b"<wpt"),
    writers=(Writer("gpx", "GPX", "gpx", OF_A_MAP, lambda job: write(job.route, job.stream), is_xml=True),),
)
