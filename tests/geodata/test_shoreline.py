import numpy as np

from navplot import geodata


def test_land_sea_and_lake():
    # Paris, the middle of Biscay, Lake Superior, Chukotka beyond 180°, and the Antarctic plateau.
    lat, lon = np.transpose([(48.86, 2.35), (45.5, -5), (47.6, -87.3), (67, -178), (-80, 10)])
    ashore, inland = geodata.classify_land(lat, lon)
    assert ashore.tolist() == inland.tolist() == [True, False, False, True, True]
