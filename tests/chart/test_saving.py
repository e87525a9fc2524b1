"""Charts and globes to streams, from any thread, whatever matplotlib's settings are."""

import io
from concurrent.futures import ThreadPoolExecutor

import matplotlib
import pytest
from pypdf import PdfReader

from navplot import chart, reports, voyage

ROUTE = voyage.Route([(40, -40), (40.3, -40.2)])


def saved(format, title=""):
    stream = io.BytesIO()
    chart.plot(ROUTE, title=title, coast=False).save(stream, format=format)
    return stream.getvalue()


def text_of(pdf):
    return "".join(page.extract_text() for page in PdfReader(io.BytesIO(pdf)).pages)


@pytest.mark.parametrize(("format", "start"), [(None, b"\x89PNG"), ("pdf", b"%PDF"), ("svg", b"<?xml")])
def test_a_chart_is_saved_to_a_stream(format, start):
    assert saved(format).startswith(start)


def test_threads_each_save_their_own_chart_and_leave_the_settings_alone():
    before = dict(matplotlib.rcParams)
    titles = [f"Boat{number}" for number in range(6)]
    with ThreadPoolExecutor(3) as pool:
        texts = [text_of(pdf) for pdf in pool.map(lambda title: saved("pdf", title), titles)]
    assert [[title for title in titles if title in text] for text in texts] == [[title] for title in titles]
    assert dict(matplotlib.rcParams) == before


def test_a_globe_and_a_printed_plan_go_to_streams_from_threads():
    globe = io.BytesIO()
    plan = io.BytesIO()
    with ThreadPoolExecutor(2) as pool:
        pages = pool.submit(chart.globe, "gores", globe, diameter_mm=40)
        pool.submit(reports.write_plan, voyage.plan(ROUTE, speed_kn=6), plan).result()
    assert len(PdfReader(globe).pages) == pages.result()
    assert "40°18.0′N" in text_of(plan.getvalue())


def test_minutes_keep_their_mark_when_the_core_fonts_are_asked_for():
    with matplotlib.rc_context({"pdf.use14corefonts": True}):
        text = text_of(saved("pdf"))
    assert "′" in text
    assert "?" not in text
