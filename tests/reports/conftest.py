import textwrap

import pytest


@pytest.fixture
def prints(navplot):
    """Checks that a command line prints just this text, or this text after its first so many paragraphs."""

    def check(line, text, after=0):
        paragraphs = navplot(line).out.split("\n\n")
        assert "\n\n".join(paragraphs[after:]) == textwrap.dedent(text).removeprefix("\n")

    return check
