"""The layers that draw a result: a route, a reckoning, or a piece of chartwork. `registry.py` lists them."""
