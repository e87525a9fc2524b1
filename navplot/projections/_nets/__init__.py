"""The nets, one a file. `navplot.projections._registry` lists them."""
