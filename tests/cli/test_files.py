"""What the command line does with files, for every command alike."""

import os
import subprocess
import sys

import pytest

from navplot.cli import _main

CARD = "heading,deviation\n0,1E\n90,2E\n180,1W\n270,2W\n"
ROUTE = "lat,lon\n40,-40\n41,-40\n"


@pytest.mark.parametrize(
    ("line", "content"),
    [
        ("steer --from 40,-40 --to 41,-40 --speed 5 --variation 2W --deviation x.svg --plot x.svg", CARD),
        ("plan 40,-40 41,-40 --variation 2W --deviation x.svg --plot ./x.svg", CARD),
        ("plan x.svg --plot x.svg", ROUTE),
        ("plot x.svg -o x.svg", ROUTE),
        ("dr x.svg --from 40,-40 --plot x.svg", "course,distance\n10,5\n"),
    ],
)
def test_no_command_overwrites_any_of_its_inputs(navplot, tmp_path, line, content):
    (tmp_path / "x.svg").write_text(content)
    assert "x.svg is an input" in navplot(line, 2).err
    assert (tmp_path / "x.svg").read_text() == content


def test_a_side_picture_adds_no_variation_model_to_the_text(navplot):
    assert "Variation" not in navplot("plan 40,-40 41,-40 --plot a.png").out
    assert "Variation model" in navplot("plan 40,-40 41,-40 --variation auto --date 2026-06-01 --plot a.png").out


@pytest.mark.skipif(os.name != "posix", reason="only POSIX limits the size of a file")
@pytest.mark.parametrize("line", ["plot 40,-40 41,-40 -o old.pdf", "plan 40,-40 41,-40 -o old.pdf"])
def test_a_full_disk_is_named_and_leaves_the_old_file(tmp_path, line):
    (tmp_path / "old.pdf").write_bytes(b"old")
    program = (
        "import resource, sys, navplot.cli, navplot.chart;"
        "resource.setrlimit(resource.RLIMIT_FSIZE, (5000, 5000));"
        f"sys.exit(navplot.cli.main({line.split()!r}))"
    )
    run = subprocess.run([sys.executable, "-c", program], cwd=tmp_path, capture_output=True, text=True)
    assert run.returncode == 2
    assert "cannot be written" in run.stderr
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"old"]


def test_windows_gets_its_patterns_expanded(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    for name in ("b.gpx", "a.gpx", "[c].kml", "c.kml"):
        (tmp_path / name).touch()
    monkeypatch.setattr(_main, "gc", type("Collector", (), {"set_threshold": int, "freeze": int}))
    monkeypatch.setattr(sys, "argv", ["navplot", "plot", "*.gpx", "[c].kml", "*.rtz"])
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", "win32")
        words = _main._words_of_this_process()
    assert words == ["plot", "a.gpx", "b.gpx", "[c].kml", "*.rtz"]
