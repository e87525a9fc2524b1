"""Making a user's text safe to show, and to open in a spreadsheet."""

import re

_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    """On one line, with nothing that could steer a terminal or break a drawing."""
    return _CONTROL.sub(lambda match: " " if match[0].isspace() else "\ufffd", text)


def guard_formula(text: str) -> str:
    """A leading apostrophe keeps a spreadsheet from running a CSV cell as a formula."""
    return "'" + text if re.match(r"'*[-=+@\t\r]", text) else text


def unguard_formula(text: str) -> str:
    """The cell as it was before `guard_formula`."""
    return text[1:] if re.match(r"'+[-=+@\t\r]", text) else text
