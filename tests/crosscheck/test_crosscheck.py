import numpy as np
import pytest

from navplot._core.meridian import Meridian
from navplot.projections import NETS


@pytest.mark.parametrize("earth", ["wgs84", "sphere", "clarke1880"])
def test_check_passes(navplot, earth):
    result = navplot(f"check --earth {earth} --cases 40 --format json").json
    assert result["passed"]
    assert all(check["worst_error"] <= check["tolerance"] for check in result["checks"])
    checked = {check["name"].removeprefix("projection ") for check in result["checks"]}
    assert NETS.keys() - checked == {"la-hire", "trapezoidal"}


@pytest.mark.parametrize(
    ("owner", "method", "factor", "failing"),
    [
        (Meridian, "isometric", 1 + 1e-11, "meridional parts"),
        (Meridian, "mean_degrees", 1 + 1e-8, "distance"),
        (Meridian, "latitude_after", np.nan, "destination"),
        (NETS["bonne"], "_forward", 1 + 1e-8, "projection bonne"),
    ],
)
def test_check_can_fail(navplot, monkeypatch, owner, method, factor, failing):
    right = getattr(owner, method)
    monkeypatch.setattr(owner, method, lambda *arguments: np.multiply(right(*arguments), factor))
    result = navplot("check --cases 20 --format json", status=1).json
    assert not result["passed"]
    assert failing in [check["name"] for check in result["checks"] if not check["passed"]]


def test_one_answer_is_checked_and_can_fail(navplot, monkeypatch):
    line = "solve --from 50,0 --to 10,-60 --check"
    assert "checks passed" in navplot(line).out
    assert navplot("solve --from 0,0 --distance 5500 --dlon 90 --check --format json").json["passed"]
    right = Meridian.mean_degrees
    monkeypatch.setattr(Meridian, "mean_degrees", lambda *arguments: np.multiply(right(*arguments), 1 + 1e-8))
    assert "FAILED" in navplot(line, status=1).out
