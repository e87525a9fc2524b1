"""Making a user's text safe to show, and to open in a spreadsheet."""

import re

# Control characters, line separators, marks that turn the writing round, and what is no character at all.
_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    """Return a text on one line, with nothing that could steer a terminal or break a drawing."""
    return _CONTROL.sub(lambda match: " " if match[0].isspace() else "\ufffd", text)


def guard_formula(text: str) -> str:
    """Return a CSV cell, with an apostrophe before it if a spreadsheet would otherwise run it as a formula."""
    if re.match(r"'*[-=+@\t\r]", text):
        return "'" + text
    return text


def unguard_formula(text: str) -> str:
    """Return a cell as it was before `guard_formula`."""
    if re.match(r"'+[-=+@\t\r]", text):
        return text[1:]
    return text
