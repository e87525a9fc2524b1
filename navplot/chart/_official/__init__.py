"""Drawing a user's sea charts as a paper chart looks. Sizes are in points."""
