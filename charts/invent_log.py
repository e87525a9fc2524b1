"""Write the gallery's logbook: python charts/invent_log.py

The ship and her log are invented. Her true track follows from the courses below and a current that her navigator
does not know of. He counts longitude from Tenerife, and finds it by lunars every fifth day.
"""

import datetime
from pathlib import Path

from navplot import rhumb

TENERIFE = -16.65
COURSES = {"SW": 225, "SW b S": 213.75, "SSW": 202.5, "SW b W": 236.25, "WSW": 247.5, "W b S": 258.75, "W": 270}
# Each day's course, and its run in leagues.
DAYS = (
    "SW 41,SSW 46,SW b S 52,SW 48,SW 55,SW b W 50,SW b W 38,WSW 44,WSW 53,WSW 57,W b S 49,WSW 46,W b S 57,W b S 54,W 58"
)
CURRENT = (280, 19)
# On this day the transcriber swaps two digits of the latitude.
SLIP = 4


def angle(value: float, letters: str) -> str:
    degrees, minutes = divmod(round(abs(value) * 60), 60)
    return f"{degrees} {minutes:02} {letters[value < 0]}"


def moved(place: tuple[float, float], course: float, miles: float) -> tuple[float, float]:
    leg = rhumb.destination(*place, course, miles)
    return leg.end_lat, leg.end_lon


def rows() -> list[str]:
    true = account = (27.5, -18.5)
    first = datetime.date(1784, 3, 2)
    found = [
        "An invented "
        f"ship,{first},,,{angle(true[0], 'NS')},{angle(true[1] - TENERIFE, 'EW')},{angle(true[1] - TENERIFE, 'EW')}"
    ]
    for day, run in enumerate(DAYS.split(","), 1):
        point, leagues = run[:-3], int(run[-2:])
        true = moved(moved(true, COURSES[point], 3 * leagues), *CURRENT)
        account = true[0], moved(account, COURSES[point], 3 * leagues)[1]
        lat = angle(true[0], "NS")
        lat = lat[1::-1] + lat[2:] if day == SLIP else lat
        lunar = angle(true[1] - TENERIFE, "EW") * (day % 5 == 0)
        date = first + datetime.timedelta(day)
        found.append(f",{date},{point},{leagues},{lat},{angle(account[1] - TENERIFE, 'EW')},{lunar}")
    return found


if __name__ == "__main__":
    head = [
        "An invented log. Longitude from Tenerife.",
        "Ship,Date,Course,Leagues,Latitude observed,Longitude by account,Longitude by lunars",
    ]
    (Path(__file__).parent / "voyages" / "invented-log.csv").write_text("\n".join([*head, *rows(), ""]))
