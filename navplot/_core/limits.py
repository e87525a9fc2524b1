"""The sizes beyond which navplot refuses, so that a wrong input can neither exhaust the machine nor pass for right."""

from navplot._core.exceptions import InputError

MOST_FILE_BYTES = 512 * 1024 * 1024
MOST_POSITIONS = 5_000_000
MOST_TABLE_ROWS = 1_000_000
MOST_LINE_CHARACTERS = 1_000_000
DEEPEST_NESTING = 100

# Three times the speed of sound. An answer that needs more is not believed, even of an aircraft.
FASTEST_KN = 2000
# The fastest ferries make a little less. An answer that needs more is given, with a warning.
FASTEST_SHIP_KN = 60
# An airliner with the jet stream behind it. No recorder travels faster.
FASTEST_AIRLINER_KN = 700


def check_count(positions: int) -> None:
    """Raise an error if a file holds too many positions."""
    if positions > MOST_POSITIONS:
        raise InputError(f"it holds more than {MOST_POSITIONS:,} positions; split it")
