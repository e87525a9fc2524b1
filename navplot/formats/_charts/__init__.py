"""Reading sea charts: S-57 cells with their updates, and OpenStreetMap's seamarks."""
