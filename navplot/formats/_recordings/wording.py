"""How an offset between clocks is put in a message."""

from navplot._core.instants import DAY_S, HOUR_S

_UNITS = (("d", DAY_S), ("h", HOUR_S), ("min", 60), ("s", 1))


def ahead_or_behind(ahead_s: float) -> str:
    """Return a phrase like "9 d 3 h behind" or "45 s ahead of", in the two largest units that the offset has."""
    size_s = abs(ahead_s)
    largest = next((index for index, (_, unit_s) in enumerate(_UNITS[:-1]) if size_s >= unit_s), len(_UNITS) - 2)
    _, finest_s = _UNITS[largest + 1]
    rest_s = round(size_s / finest_s) * finest_s
    parts = []
    for name, unit_s in _UNITS:
        count, rest_s = divmod(rest_s, unit_s)
        if count:
            parts.append(f"{count:,} {name}")
    return f"{' '.join(parts)} {'ahead of' if ahead_s > 0 else 'behind'}"
