"""The time that is kept at a place, by the newest rules."""

import pickle
import zoneinfo
from datetime import datetime, timedelta
from importlib import resources

import pytest

from navplot import geodata, notation
from navplot.notation import _zone_rules


@pytest.mark.parametrize(("island", "hours"), [("Kiritimati", 14), ("Madeira", 0)])
def test_a_named_island_keeps_its_own_time(island, hours):
    place = geodata.place_or_position(island)
    assert geodata.zone_at(place.lat, place.lon).utcoffset(datetime(2026, 1, 15)) == timedelta(hours=hours)


@pytest.mark.parametrize(("edition", "hours"), [("2019a", -7), ("2999a", -8)])
def test_the_newer_rules_win(tmp_path, monkeypatch, edition, hours):
    """The system here still puts Vancouver's clocks back in winter, as those of Los Angeles go."""
    (tmp_path / "America").mkdir()
    old_rules = resources.files("tzdata").joinpath("zoneinfo", "America", "Los_Angeles").read_bytes()
    (tmp_path / "America" / "Vancouver").write_bytes(old_rules)
    (tmp_path / "tzdata.zi").write_text(f"# version {edition}\n")
    monkeypatch.setattr(_zone_rules, "TZPATH", [tmp_path])

    def forget():
        zoneinfo.ZoneInfo.clear_cache(only_keys=["America/Vancouver"])
        _zone_rules.newest_rules.cache_clear()

    zoneinfo.reset_tzpath([tmp_path])
    forget()
    try:
        zone = pickle.loads(pickle.dumps(notation.parse_timezone("America/Vancouver")))
        assert (str(zone), zone.utcoffset(datetime(2027, 1, 15))) == ("America/Vancouver", timedelta(hours=hours))
    finally:
        zoneinfo.reset_tzpath()
        forget()


def test_a_day_that_a_zone_skipped(navplot):
    assert "skipped that day" in navplot("almanac --date 2011-12-30 --position Apia --timezone local", status=2).err
    assert "Sunrise" in navplot("almanac --date 2011-12-31 --position Apia --timezone local").out
