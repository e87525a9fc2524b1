"""The `navplot` command. It turns a command line into a request of `navplot.app`, and shows the answer."""

from navplot.cli._main import main

__all__ = ["main"]
