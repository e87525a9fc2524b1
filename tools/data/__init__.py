"""The scripts that build navplot's data files."""
