"""What a chart has whatever voyages are on it: its coast, graticule, border, rose and names. One a file."""
