"""Finding a way on sea charts.

The water that is safe for the vessel is made into polygons (`water`), and those into a graph (`mesh`). Its cheapest
path, by the costs in `tolls`, is made into a few legs (`straightening`). `pilot` does all that between two positions,
and `joining` fits such pieces into a route that goes beyond the charts.
"""
