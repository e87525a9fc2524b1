"""The answer to a rhumb-line problem."""

from functools import cached_property
from typing import NoReturn

import numpy as np

from navplot._core.angles import short_way, sin_cos, wrap_course, wrap_longitude
from navplot._core.arrays import Bools, Floats, blockwise, frozen, plain
from navplot._core.frames import Tabular
from navplot.earth import Earth

FIELDS = (
    "start_lat",
    "start_lon",
    "end_lat",
    "end_lon",
    "course",
    "distance_nm",
    "dlat",
    "dlon",
    "departure_nm",
)


def dlon_between(lat: Floats, lon: Floats, end_lat: Floats, end_lon: Floats) -> Floats:
    """Return the change of longitude the short way round. To or from a pole it is 0."""
    return short_way(lon, end_lon) * ((abs(lat) < 90) & (abs(end_lat) < 90)) + 0.0


class Leg(Tabular):
    """One rhumb line, or an array of them. Legs come from the functions of `navplot.rhumb`.

    Where there is no answer, every field but the start is NaN. Fields are worked out when first read, from
    copies of the arrays that were given; a read-only array needs no copy.
    """

    earth: Earth
    method: str
    _given: dict[str, Floats]
    _found: dict[str, Floats]

    def __init__(self, earth: Earth, method: str, given: dict[str, Floats], found: dict[str, Floats]) -> None:
        """Make a leg on that `earth` by that `method`, from the fields that were `given` and those that were `found`.

        The first of `found` is NaN exactly where there is no answer.
        """
        given = {name: frozen(values) for name, values in given.items()}
        # What was found takes the place of the property of its name.
        vars(self).update(found, earth=earth, method=method, _given=given, _found=found)

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError("a Leg cannot be changed")

    def __repr__(self) -> str:
        fields = ", ".join(f"{name}={getattr(self, name)!r}" for name in FIELDS)
        return f"Leg({fields}, earth={self.earth.name!r}, method={self.method!r})"

    def _table(self) -> dict[str, Floats]:
        return self.as_dict()

    def as_dict(self) -> dict[str, Floats]:
        """Return the nine numeric fields by name."""
        return {name: getattr(self, name) for name in FIELDS}

    @cached_property
    def solved(self) -> Bools:
        """True where there is an answer."""
        solved = ~np.isnan(next(iter(self._found.values())))
        return solved if solved.ndim else bool(solved)

    def _answered(self, values: Floats) -> Floats:
        """Return given values in the leg's shape, with NaN where there is no answer."""
        return plain(np.where(self.solved, values, np.nan))

    def _spread(self, values: Floats) -> Floats:
        """Return given values in the leg's shape."""
        return plain(values + np.zeros(np.shape(self.solved)))

    def _longitude(self, name: str, lat: str, other: str) -> Floats:
        """Return the given longitude of that `name`. At a pole, a leg between two positions takes its `other` end's.

        `lat` names the latitude of the same end. From pole to pole, both ends take the start's longitude.
        """
        given = self._given
        lon = given[name]
        if "end_lon" in given:
            at_pole = abs(given[lat]) == 90
            if name == "start_lon":
                at_pole = at_pole & (abs(given["end_lat"]) < 90)
            lon = np.where(at_pole, given[other], lon)
        return wrap_longitude(lon)

    @cached_property
    def start_lat(self) -> Floats:
        """Degrees, north positive."""
        return self._spread(self._given["start_lat"])

    @cached_property
    def start_lon(self) -> Floats:
        """Degrees, east positive, in [−180, 180]."""
        return self._spread(self._longitude("start_lon", "start_lat", "end_lon"))

    @cached_property
    def end_lat(self) -> Floats:
        """Degrees, north positive."""
        return self._answered(self._given["end_lat"])

    @cached_property
    def end_lon(self) -> Floats:
        """Degrees, east positive, in [−180, 180]."""
        if "end_lon" in self._given:
            return self._answered(self._longitude("end_lon", "end_lat", "start_lon"))
        return plain(wrap_longitude(self.start_lon + self.dlon))

    @cached_property
    def course(self) -> Floats:
        """True, in [0, 360). NaN between coincident points."""
        return self._answered(wrap_course(self._given["course"]))

    @cached_property
    def distance_nm(self) -> Floats:
        """The length of the line, in nautical miles."""
        return self._answered(self._given["distance_nm"])

    @cached_property
    def dlat(self) -> Floats:
        """Degrees, north positive."""
        return self.end_lat - self.start_lat

    @cached_property
    def dlon(self) -> Floats:
        """Degrees, east positive, never wrapped. NaN for a line that winds endlessly into a pole."""
        given = self._given
        if "dlon" in given:
            return self._answered(given["dlon"])
        ends = (given[name] for name in ("start_lat", "start_lon", "end_lat", "end_lon"))
        return self._answered(blockwise(lambda *block: (dlon_between(*block),), *ends)[0])

    @cached_property
    def departure_nm(self) -> Floats:
        """The miles made good east (positive) or west."""

        def departure(course: Floats, distance_nm: Floats) -> tuple[Floats]:
            return (np.where(distance_nm == 0, 0.0, distance_nm * sin_cos(course)[0]) + 0.0,)

        return blockwise(departure, np.asarray(self.course), np.asarray(self.distance_nm))[0]
