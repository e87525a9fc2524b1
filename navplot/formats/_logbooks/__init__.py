"""Old logbooks, as their transcribers left them.

`reading.py` opens a file, and `table.py` lists the steps that turn its rows into entries. Each step has its own file.
"""
