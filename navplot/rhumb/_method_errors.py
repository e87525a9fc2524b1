"""How far a textbook method's answer is from the exact one."""

from dataclasses import dataclass

from navplot._core.angles import short_way
from navplot._core.frames import TableColumns, Tabular
from navplot.rhumb._leg import Leg
from navplot.rhumb._problems import between
from navplot.rhumb._solve import Answer, exact_solutions


@dataclass(frozen=True)
class MethodError(Tabular):
    """A textbook's leg beside the `exact` one.

    `course` and `distance_nm` are the textbook's less the exact. `position_nm` is how far apart their ends are.
    """

    exact: Leg
    course: float
    distance_nm: float
    position_nm: float

    def _table(self) -> TableColumns:
        return {"course": [self.course], "distance_nm": [self.distance_nm], "position_nm": [self.position_nm]}


def _error_of(leg: Leg, exact_legs: tuple[Leg, ...]) -> MethodError:
    """Return the error of a leg against the exact answer that ends nearest to it."""

    def degrees_apart(exact: Leg) -> float:
        return abs(exact.dlat - leg.dlat) + abs(short_way(exact.end_lon, leg.end_lon))

    exact = min(exact_legs, key=degrees_apart)
    return MethodError(
        exact=exact,
        course=float(short_way(exact.course, leg.course)),
        distance_nm=leg.distance_nm - exact.distance_nm,
        position_nm=between(leg.end_lat, leg.end_lon, exact.end_lat, exact.end_lon, earth=leg.earth).distance_nm,
    )


def method_errors(answer: Answer) -> tuple[MethodError | None, ...]:
    """Return the error of each solution in an `answer` of `solve`. It is None where the exact method has no answer.

    >>> from navplot.rhumb import solve
    >>> (error,) = method_errors(solve(32.245, -66.482, end_lat=36.978, end_lon=-75.703, method="mercator"))
    >>> round(error.distance_nm, 1)
    0.9
    """
    exact_legs = exact_solutions(answer)
    if not exact_legs:
        return (None,) * len(answer.solutions)
    return tuple(_error_of(leg, exact_legs) for leg in answer.solutions)
