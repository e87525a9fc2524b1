"""One thing that a leg meets, and how such things are ranked and grouped for a reader."""

from collections.abc import Iterable, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from typing import NamedTuple

UNCHARTED = "uncharted"
# The ends of the names of what is not met on a leg's own line.
WITHIN_THE_LIMITS = ", within the cross-track limits"
IN_THE_TURN = ", in the turn"
# What would stop a vessel comes first, then what would break a rule, and last what is not known. Kinds that share a
# rank are told apart by their depths.
_RANKS = {
    "land": 0,
    **dict.fromkeys(("reef", "shoal", "wreck", "rock", "obstruction"), 1),
    "overhead": 2,
    "ice": 3,
    "lane": 4,
    "area": 5,
    UNCHARTED: 6,
}


@dataclass(frozen=True)
class Hazard:
    """Something of a `kind` and a `name` that the leg from `route[leg]` to `route[leg + 1]` meets, at `lat`, `lon`.

    `kind` is "land", "reef", "shoal", "wreck", "rock", "obstruction", "overhead", "lane", "area", "ice" or "uncharted".
    `source` is its chart, or else says how navplot knows of it. `clearance_m` is the greatest height that it allows.

    If it `is_charted`, `depth_m` is the least water over it, and it stands for `count` things of its sort on the leg,
    of which it is the worst. Otherwise `depth_m` is the most water or the greatest draught that it allows.
    """

    leg: int
    kind: str
    name: str
    lat: float
    lon: float
    depth_m: float | None
    clearance_m: float | None
    source: str
    _: KW_ONLY
    count: int = 1
    is_charted: bool = False

    def __str__(self) -> str:
        """Return its name and its figures, like "Wreck, 11.9 m, and 2 more"."""
        if self.is_charted:
            more = f", and {self.count - 1} more" if self.count > 1 else ""
            what = self.name.removesuffix(IN_THE_TURN).removesuffix(WITHIN_THE_LIMITS)
            where = self.name.removeprefix(what)
            return with_figures(what, self.depth_m, self.clearance_m) + more + where
        if self.clearance_m:
            return f"{self.name}: {self.clearance_m:g} m of air draught"
        if self.depth_m:
            return f"{self.name}: {self.depth_m:g} m or less"
        return self.name


def with_figures(name: str, depth_m: float | None, clearance_m: float | None) -> str:
    """Return the name of something on a chart, with its clearance or its depth if it has one."""
    if clearance_m is not None:
        return f"{name}, {clearance_m:g} m of clearance"
    if depth_m is None:
        return name
    return f"{name}, {depth_m:g} m" if depth_m >= 0 else f"{name}, drying {-depth_m:g} m"


def _badness(hazard: Hazard) -> tuple[int, float]:
    """Return the key that sorts the worst first. An unknown depth is taken for none at all."""
    return _RANKS[hazard.kind], hazard.depth_m or 0


def worst_first(hazards: Iterable[Hazard]) -> tuple[Hazard, ...]:
    """Return hazards by how bad they are. Those that are equally so keep their order."""
    return tuple(sorted(hazards, key=_badness))


class Finding(NamedTuple):
    """One `hazard` that stands for its like on every leg from `first_leg` to `last_leg`."""

    hazard: Hazard
    first_leg: int
    last_leg: int

    @property
    def legs_text(self) -> str:
        """Its legs as a reader counts them, like "3" or "3–5"."""
        if self.first_leg == self.last_leg:
            return f"{self.first_leg + 1}"
        return f"{self.first_leg + 1}–{self.last_leg + 1}"


def findings_of(hazards: Sequence[Hazard]) -> list[Finding]:
    """Return hazards with those that legs in a row share made into one: whichever of them is listed first."""
    runs: list[list[int]] = []
    latest_run: dict[tuple[str, str, float | None], list[int]] = {}
    for index in sorted(range(len(hazards)), key=lambda index: hazards[index].leg):
        hazard = hazards[index]
        key = (hazard.kind, hazard.name, hazard.clearance_m)
        if key not in latest_run or hazard.leg - hazards[latest_run[key][-1]].leg > 1:
            latest_run[key] = []
            runs.append(latest_run[key])
        latest_run[key].append(index)

    findings = []
    for run in sorted(runs, key=min):
        others = sum(hazards[index].count - 1 for index in run)
        hazard = replace(hazards[min(run)], count=1 + others)
        findings.append(Finding(hazard, hazards[run[0]].leg, hazards[run[-1]].leg))
    return findings
