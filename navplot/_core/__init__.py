"""What every package may use: arrays, angles, series, roots, the meridian, geodesics, limits, messages, writing."""
