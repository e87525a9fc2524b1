"""Gathers what a log says, and at the end makes a track of it for the own ship and for each other ship."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from navplot._core.arrays import Floats, Ints
from navplot._core.diagnostics import Diagnostics, spelled
from navplot._core.limits import check_count
from navplot._core.messages import quote
from navplot.formats._io.options import ReadOptions
from navplot.formats._recordings.clocks import Times, settle_times, with_ends_timed, with_told_times
from navplot.formats._recordings.own_ship import own_fixes
from navplot.formats._recordings.readings import OWN_SHIP, Readings, State, groups, known
from navplot.formats._recordings.stamps import Stamps, needs_a_date_order, read_stamps
from navplot.formats._routes.builder import RouteBuilder


def ship_name(name: str, number: str) -> str:
    """Return what a ship's track is called: her name, her number, or both."""
    if name and number and name != number:
        return f"{name} ({number})"
    return name or number


@dataclass
class Ship:
    """A ship that a log tells of by a `key`, such as her MMSI. `index` is her value in `Readings.ship`."""

    index: int
    key: str
    diagnostics: Diagnostics
    name: str = ""
    # Whether the log shows her to be the one that it was written on.
    seems_own: bool = False


class Recording:
    """All that one log says of times and ships.

    A note goes into the diagnostics of what it touches, so that it is told only if that is asked for: `diagnostics`
    for the whole file, `of_own_ship`, `of_other_ships` for all of those alike, or one `Ship`'s own.
    """

    def __init__(self, options: ReadOptions, diagnostics: Diagnostics) -> None:
        self.options = options
        self.diagnostics = diagnostics
        self.of_own_ship = Diagnostics()
        self.of_other_ships = Diagnostics()
        # Times that the log holds and that cannot be used. They are worth a warning only if it has no others.
        self.unused_times = Diagnostics()
        # These are worth one unless the satellites' time stands in for them.
        self._unread_stamps = Diagnostics()
        self._ships: dict[str, Ship] = {}
        self._parts: list[Readings] = []
        self._counts = Counter[int]()

    def ship(self, key: str) -> Ship:
        """Return the ship with that key, who is new if it has not come before."""
        if key not in self._ships:
            self._ships[key] = Ship(len(self._ships) + 1, key, Diagnostics())
        return self._ships[key]

    def add(self, readings: Readings) -> None:
        """Take some readings, in any order."""
        self._parts.append(readings)
        # Streams repeat each other, so the longest tells how many positions there are at least.
        streams, counts = np.unique(readings.stream[readings.state == State.FIX], return_counts=True)
        self._counts.update(dict(zip(streams.tolist(), counts.tolist(), strict=True)))
        check_count(max(self._counts.values(), default=0))

    def count_unread_stamps(self, lines: Ints, texts: Sequence[str], seconds: Floats) -> None:
        """Note those of some stamps on these `lines` whose `texts` gave no `seconds`."""
        unread = [index for index in np.flatnonzero(np.isnan(seconds)).tolist() if texts[index]]
        if unread:
            template = "# time stamp(s) cannot be read, and is|are not used"
            first = texts[unread[0]]
            detail = f"({quote(first)})"
            if needs_a_date_order(first) and not self.options.date_order:
                detail += f"; give {spelled('date_order')}"
            self._unread_stamps.count(template, lines[unread[0]], len(unread), detail=detail)

    def stamps(self, lines: Ints, texts: Sequence[str]) -> Stamps:
        """Return the times of the stamps on some `lines`, and note those that cannot be read."""
        stamps = read_stamps(texts, self.options.date_order)
        self.count_unread_stamps(lines, texts, stamps.seconds)
        return stamps

    def _own_among_the_ships(self, readings: Readings) -> Ship | None:
        """Return the ship that is the own one, if only one seems so and no receiver of her own gave a position."""
        candidates = [ship for ship in self._ships.values() if ship.seems_own]
        has_own_positions = ((readings.ship == OWN_SHIP) & ~np.isnan(readings.lat)).any()
        if len(candidates) != 1 or has_own_positions:
            return None
        return candidates[0]

    def _track(self, readings: Readings, positions: Ints, times: Times, told_at: Ints) -> RouteBuilder:
        track = RouteBuilder(is_track=True)
        track.dated = times.dated
        track.extend(
            lat=readings.lat[positions],
            lon=readings.lon[positions],
            line=readings.line[positions],
            time_s=with_told_times(positions, times.seconds, told_at),
        )
        return track

    def _other_tracks(self, readings: Readings, times: Times, told_at: Ints) -> list[RouteBuilder]:
        """Return a track for each ship but the own one, in the order in which they were first heard."""
        ships = {ship.index: ship for ship in self._ships.values()}
        placed = np.flatnonzero((readings.ship != OWN_SHIP) & ~np.isnan(readings.lat))
        tracks = []
        for positions in groups(readings.ship, placed):
            ship = ships.pop(int(readings.ship[positions[0]]))
            track = self._track(readings, positions, times, told_at)
            track.name = ship_name(ship.name, ship.key)
            track.is_gathered = True
            track.diagnostics = ship.diagnostics
            track.shared_diagnostics = self.of_other_ships
            tracks.append(track)
        for ship_without_a_track in ships.values():
            self.of_other_ships.include(ship_without_a_track.diagnostics)
        return tracks

    def tracks(self) -> list[RouteBuilder]:
        """Return the own ship's track if she has one, and then those of the other ships."""
        readings = Readings.joined(self._parts)
        self._parts.clear()
        own = self._own_among_the_ships(readings)
        if own:
            readings = replace(readings, ship=np.where(readings.ship == own.index, OWN_SHIP, readings.ship))
            self.of_own_ship.include(self._ships.pop(own.key).diagnostics)
        times = settle_times(readings, self.options.timezone, self.diagnostics)
        told_at = known(times.seconds)
        self.diagnostics.include(self.unused_times, quietly=times.dated)
        self.diagnostics.include(self._unread_stamps, quietly=times.dated and bool(known(readings.clock_s).size))

        tracks = self._other_tracks(readings, times, told_at)
        fixes = own_fixes(readings, times.seconds, self.of_own_ship)
        if not tracks:
            self.diagnostics.include(self.of_other_ships, quietly=bool(fixes.size))
        if not fixes.size:
            self.diagnostics.include(self.of_own_ship)
            return tracks
        return [self._own_track(readings, fixes, times, told_at, own), *tracks]

    def _own_track(
        self, readings: Readings, fixes: Ints, times: Times, told_at: Ints, own: Ship | None
    ) -> RouteBuilder:
        """Return the own ship's track. `own` is what else the log calls her, if anything."""
        track = self._track(readings, fixes, times, told_at)
        track.replace("time_s", with_ends_timed(track.column("time_s").copy()))
        track.diagnostics = self.of_own_ship
        untimed = readings.line[fixes][np.isnan(track.column("time_s"))]
        if 0 < untimed.size < len(track):
            ends_are_timed = not np.isnan(track.column("time_s")[[0, -1]]).any()
            track.diagnostics.count_lines("# position(s) has|have no time", untimed, quiet=ends_are_timed)
        if own:
            track.name = ship_name(own.name, own.key)
        track.call_own_ship()
        return track
