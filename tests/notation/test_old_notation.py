import pytest
from pytest import approx

from navplot import InputError, notation


@pytest.mark.parametrize(
    ("text", "language", "course"),
    [
        ("WtZ", None, 258.75), ("NNO", "german", 22.5), ("NNO", "spanish", 337.5), ("N¼NE", None, 11.25),
        ("NO zu O", "de", 56.25), ("NE 4 N es", None, 33.75), ("SW½W", None, 230.625), ("W b N 3/4 N", None, 289.6875),
        ("S. 56° W.", None, 236), ("ZZW", None, 202.5),
    ],
)  # fmt: skip
def test_points(text, language, course):
    assert notation.parse_course(text, language=language) == approx(course)


def test_a_point_of_two_meanings_is_refused():
    with pytest.raises(InputError, match="045° in Dutch and German, and 315° in French and Spanish"):
        notation.parse_course("NO")


@pytest.mark.parametrize(
    ("parse", "text", "value"),
    [
        (notation.parse_distance, "6½ leagues", 19.5),
        (notation.parse_distance, "17.5 Spanish leagues", 60),
        (notation.parse_distance, "300 M", 300),
        (notation.parse_speed, "6k 4f", 6.5),
        (notation.parse_variation, "1½ points W", -16.875),
        (notation.parse_variation, "12°.4´E", 12.4),
        (notation.parse_longitude, "76.09.00W", -76.15),
        (notation.parse_longitude, "10W of Tenerife", -26.65),
        (notation.parse_prime_meridian, "Lisbon", -9.1319),
        (notation.parse_position, "L 32°15'N, λ 66°30'W", (32.25, -66.5)),
        (notation.parse_position, "34° 21' 36\" S. 18° 30' 00\" E.", (-34.36, 18.5)),
    ],
)
def test_old_measures(parse, text, value):
    assert parse(text) == approx(value, abs=1e-4)
