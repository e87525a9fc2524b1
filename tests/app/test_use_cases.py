"""The application, called as a server would call it: with no command line, no paths and no printing."""

import io
import json
import math
from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext

import pytest
from pytest import approx

from navplot import InputError, app, formats, voyage

pytestmark = pytest.mark.usefixtures("nothing_is_written")


@pytest.fixture
def nothing_is_written(monkeypatch, tmp_path, capsys):
    monkeypatch.chdir(tmp_path)
    yield
    assert list(tmp_path.iterdir()) == []
    assert tuple(capsys.readouterr()) == ("", "")


def ask(name, *arguments, **by_flag):
    case = app.use_case(name)
    fields = {option.flag: option.field for option in case.options}
    values = {fields["--" + flag.strip("_").replace("_", "-")]: value for flag, value in by_flag.items()}
    if arguments:
        (positional,) = (option for option in case.options if not option.flag)
        values[positional.field] = list(arguments)
    return case.run(case.request(values))


def upload(name, text):
    return app.InputFile(name, lambda: nullcontext(io.BytesIO(text.encode())))


def test_an_answer_holds_the_value_and_its_report():
    answer = ask("solve", from_="0,0", to="1,0", earth="sphere")
    assert answer.value.solutions[0].distance_nm == approx(60)
    assert answer.report.as_dict()["solutions"][0]["distance_nm"] == approx(60)
    assert (answer.notes, answer.files, answer.status) == ((), (), 0)


def test_files_go_in_and_come_out_as_bytes():
    answer = ask("plan", upload("leg.csv", "lat,lon\n40,-40\n41,-40\n"), output="leg.gpx", plot="leg.png")
    files = {file.name: file.content for file in answer.files}
    assert isinstance(answer.value, voyage.PassagePlan)
    assert files["leg.png"].startswith(b"\x89PNG")
    assert formats.read_route(files["leg.gpx"]).lat.tolist() == [40, 41]


def test_an_option_without_effect_is_a_note_that_names_its_flag():
    answer = ask("horizon", nominal_range="10", factor="2")
    (note,) = answer.notes
    assert note.text.startswith("--factor has no effect")


def test_a_library_parameter_is_spelled_as_its_flag():
    with pytest.raises(InputError, match="give --date-order dmy"):
        ask("plan", upload("leg.csv", "lat,lon,time\n1,2,03/04/2026 08:00\n1,3,03/04/2026 20:00\n"))


def test_each_thread_gets_its_own_notes():
    def notes(number):
        if number % 2:
            return ask("horizon", nominal_range="10", factor="2").notes
        return ask("horizon", eye="4", factor="2").notes

    with ThreadPoolExecutor(4) as pool:
        assert [len(each) for each in pool.map(notes, range(400))] == [0, 1] * 200


@pytest.mark.parametrize("name", app.COMMANDS)
def test_the_options_are_declared_well_enough_for_a_schema(name):
    case = app.use_case(name)
    flags = [option.flag for option in case.options if option.flag]
    assert len(set(flags)) == len(flags)
    assert len({option.field for option in case.options}) == len(case.options)
    json.dumps({option.field: [option.takes.name, option.default] for option in case.options})


def test_a_report_is_the_same_as_json_and_as_a_value():
    answer = ask("horizon", eye="9", factor="2")
    assert answer.value.horizon_nm == answer.report.as_dict()["horizon_nm"] == 2 * math.sqrt(9)


def test_an_unknown_use_case_is_refused():
    with pytest.raises(InputError, match="solve"):
        app.use_case("../cli")
