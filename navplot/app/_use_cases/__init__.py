"""One file for each use case, named as its command is.

Each has a class `Request`, whose fields are its options and whose docstring is its help, and a function `run`
that turns a request into an `Answer`.
"""
