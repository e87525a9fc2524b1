"""Lists of waypoints or positions, in CSV, TSV, plain text or a workbook."""

from navplot.formats._formats.lists.reader import read
from navplot.formats._formats.lists.writer import worked_columns, write_csv, write_xlsx
from navplot.formats._routes.format import OF_AN_ECDIS, Format, WriteJob, Writer


def _write_text(job: WriteJob) -> None:
    write_csv(job.route, job.stream, worked_columns(job))


def _write_workbook(job: WriteJob) -> list[str]:
    return write_xlsx(job.route, job.stream, worked_columns(job))


TEXT_FORMAT = Format(
    name="csv",
    title="A list in text",
    listed_as="lists",
    read=read,
    position_marks=None,
    writers=(Writer("csv", "CSV", "table", OF_AN_ECDIS, _write_text),),
)
WORKBOOK_FORMAT = Format(
    name="xlsx",
    title="An xlsx workbook",
    archive_member="xl/workbook.xml",
    read=read,
    writers=(Writer("xlsx", "xlsx", "table", OF_AN_ECDIS, _write_workbook, is_xml=True),),
)
