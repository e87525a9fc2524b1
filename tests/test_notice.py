"""The notice that ships with the data."""

from importlib.resources import files


def test_the_notice_names_every_file_of_data():
    package = files("navplot")
    notice = (package / "NOTICE.txt").read_text("utf-8")
    data = [path.relative_to(package).as_posix() for path in package.glob("**/data/*")]
    assert data
    assert [name for name in data if name not in notice] == []
