"""The sizes beyond which navplot refuses, so that a wrong file cannot exhaust the machine."""

MOST_FILE_BYTES = 512 * 1024 * 1024
MOST_POSITIONS = 5_000_000
MOST_TABLE_ROWS = 1_000_000
MOST_LINE_CHARACTERS = 1_000_000
DEEPEST_NESTING = 100
