"""The sizes beyond which navplot refuses, so that a wrong input can neither exhaust the machine nor pass for right."""

MOST_FILE_BYTES = 512 * 1024 * 1024
MOST_POSITIONS = 5_000_000
MOST_TABLE_ROWS = 1_000_000
MOST_LINE_CHARACTERS = 1_000_000
DEEPEST_NESTING = 100

# Three times the speed of sound. An answer that needs more is not believed, even of an aircraft.
FASTEST_KN = 2000
# The fastest ferries make a little less. An answer that needs more is given, with a warning.
FASTEST_SHIP_KN = 60
