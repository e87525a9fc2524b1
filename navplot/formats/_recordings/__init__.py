"""What the logs of a boat's instruments have in common, whatever their format: clocks, fixes and ships.

A reader only notes what each line says, in a `Recording`. When the whole file has been read, `clocks.py` gives every
reading its time, and `own_ship.py` takes each fix once.
"""
