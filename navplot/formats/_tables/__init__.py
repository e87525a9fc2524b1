"""From rows to named columns and values."""
