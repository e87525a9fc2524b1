import csv
import io
import tracemalloc
from pathlib import Path

from pytest import approx

from navplot.formats import solve_table

TABLE = b"""ship,start_lat,start_lon,course,distance_nm,end_lat,dlat,end_lon,dlon
=A1,0,0,E,60,,,,
"B, two",10N,0,0,,,30',,
C,10,0,,120,11,,,
D,0,179,,,0,,-179,
E,0,0,270,,,,,-1
F,50,0,,1600,,,,40
"""


def test_each_row_poses_its_own_problem(navplot):
    rows = list(csv.DictReader(navplot("solve --input - --earth sphere", stdin=TABLE).out.splitlines()))
    assert [(row["ship"], row["problem"]) for row in rows] == list(
        zip(["'=A1", "B, two", *"CCDEFF"], "12334566", strict=True)
    )
    assert [float(row["distance_nm"]) for row in rows] == approx([60, 30, 120, 120, 120, 60, 1600, 1600])
    assert [float(row["end_lat"]) for row in rows] == approx([0, 10.5, 11, 11, 0, 0, 46.990905, 67.297930], abs=5e-7)


def test_bad_rows_are_reported_and_the_rest_answered(navplot):
    no_answer, bad = (
        b"G,0,0,45,10000,,,,\n",
        b"\nH,95,0,1,1,,,,\nI,0,0,1\nJ,0,0,1,1,,,,,,7\nK,0,0,1,nan,,,,\nL,0,0,1,1e999,,,,\n",
    )
    assert "line 8: no answer" in navplot("solve --input -", status=1, stdin=TABLE + no_answer).err
    result = navplot("solve --input - --format json", status=2, stdin=TABLE + bad + no_answer)
    assert [row["line"] for row in result.json["rows"] if row["error"]] == [9, 10, 11, 12, 13, 14]
    assert [len(row["solutions"]) for row in result.json["rows"]] == [1, 1, 2, 1, 1, 2] + [0] * 6
    assert result.json["rows"][0]["columns"] == {"ship": "=A1"}
    assert "line 9: start_lat" in result.err


def test_positions_in_one_cell_and_an_output_file(navplot):
    navplot("solve --input - -o out.csv --earth sphere", stdin=b"from;to\n50 30N 4 15W;51 30N 4 15W\n")
    (row,) = csv.DictReader(Path("out.csv").read_text().splitlines())
    assert (row["from"], float(row["distance_nm"])) == ("50 30N 4 15W", approx(60))


def test_memory_does_not_grow_with_the_table():
    class Discard(io.TextIOBase):
        def write(self, text):
            return len(text)

    def peak(count):
        table, progress = b"lat,lon,course,distance\n" + b"50,0,45,100\n" * count, []
        tracemalloc.start()
        assert solve_table(table, Discard(), on_progress=progress.append).rows == count
        used = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        assert progress[-1] == 1
        return used

    assert peak(150_000) < 1.2 * peak(40_000)
