"""JSON: loading it within the limits, and looking into it without trusting its shape."""

import json
from typing import Any, TypeAlias

import numpy as np

from navplot._core import limits
from navplot._core.messages import quote
from navplot.errors import InputError
from navplot.formats._io.decoding import Text

# Whatever a JSON file may hold.
Json: TypeAlias = Any
# So many lists of numbers may be other things than positions, such as bounding boxes.
_LISTS_FORGIVEN = 1000


class _Scanner:
    """Follows the brackets of a text, so that one which is beyond the limits is refused before it is parsed."""

    def __init__(self) -> None:
        self._depth = 0
        self._lists_of_numbers = 0
        self._is_in_a_string = False
        self._unfinished_escape = ""

    def _outside_strings(self, piece: str) -> bytes:
        """Return a piece without what stands in quotation marks, and without white space."""
        piece = (self._unfinished_escape + piece).replace("\\\\", "").replace('\\"', "")
        self._unfinished_escape = "\\" if piece.endswith("\\") else ""
        parts = piece.split('"')
        outside = parts[1::2] if self._is_in_a_string else parts[::2]
        self._is_in_a_string ^= len(parts) % 2 == 0
        return "s".join(outside).encode("ascii", "replace").translate(None, b" \t\r\n")

    def check(self, piece: str) -> None:
        """Raise an error if the text so far is nested too deep, or has too many positions."""
        codes = np.frombuffer(self._outside_strings(piece), np.uint8)
        opens_a_list = codes == ord("[")
        steps = (opens_a_list | (codes == ord("{"))).astype(int) - ((codes == ord("]")) | (codes == ord("}")))
        if self._depth + np.cumsum(steps).max(initial=0) > limits.DEEPEST_NESTING:
            raise InputError(f"the JSON is nested more than {limits.DEEPEST_NESTING} deep, which no route is")
        self._depth += int(steps.sum())
        first_in_list = codes[1:][opens_a_list[:-1]]
        self._lists_of_numbers += int(np.isin(first_in_list, list(b"-0123456789")).sum())
        limits.check_count(self._lists_of_numbers - _LISTS_FORGIVEN)


def _values(content: str) -> list[Json]:
    """Return the values in a text. Mostly there is one, but a stream of JSON has one on each line."""
    decoder = json.JSONDecoder(strict=False)
    values: list[Json] = []
    index = 0
    while True:
        # RFC 7464 puts a record separator before each value.
        while content[index : index + 1] in (" ", "\t", "\r", "\n", "\x1e"):
            index += 1
        if values and index == len(content):
            return values
        value, index = decoder.raw_decode(content, index)
        values.append(value)


def loaded(text: Text) -> Json:
    """Return what a text of JSON holds. Several values, one after another, are returned as a list."""
    scanner = _Scanner()
    pieces = []
    for piece in text:
        scanner.check(piece)
        pieces.append(piece)
    content = "".join(pieces).lstrip("\ufeff").rstrip("\x00\x1a")
    try:
        values = _values(content)
    except json.JSONDecodeError as error:
        cut = error.pos >= len(content.rstrip()) or error.msg.startswith("Unterminated")
        cause = "is cut off" if cut else f"is broken ({error.msg.lower()})"
        raise InputError(f"line {error.lineno}: the JSON {cause}; export the file again") from None
    except ValueError:
        raise InputError("the JSON holds a number thousands of digits long") from None
    return values[0] if len(values) == 1 else values


def members_of(value: Json) -> dict[str, Json]:
    """Return an object's members with their keys in lower case; or none, if the value is no object."""
    if isinstance(value, dict):
        return {key.strip().lower(): member for key, member in value.items()}
    return {}


def text_of(members: dict[str, Json], *keys: str) -> str:
    """Return the first of these members that is a text or a number, as text; or nothing."""
    values = (members.get(key) for key in keys)
    return next((str(value).strip() for value in values if isinstance(value, str | int | float)), "")


def items_of(value: Json, what: str) -> list[Json]:
    """Return a value that must be a list. `what` names it in the error."""
    if not isinstance(value, list):
        raise InputError(f"{what} should be a list, but is {quote(json.dumps(value))}")
    return value
