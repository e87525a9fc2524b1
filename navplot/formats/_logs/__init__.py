"""The tables of dead reckoning."""
