"""Whole pictures: the voyage chart, the plotting sheet, the constructions and the globes."""
