"""Numerical tools that know nothing of navigation."""
