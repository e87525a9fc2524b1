"""One file for each thing that is drawn on a map."""
