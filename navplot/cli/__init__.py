"""The `navplot` command. Each command's file parses, calls the library, and prints."""

from navplot.cli._main import main

__all__ = ["main"]
