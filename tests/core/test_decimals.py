import numpy as np

from navplot._core.decimals import as_texts


def test_numbers_are_written_without_loss():
    random = np.random.default_rng(17)
    edges = np.concatenate([10.0 ** np.arange(-4, 8), 2.0 ** np.arange(-8, 22), [0, 0.011, 999_999]])
    values = np.concatenate(
        [10 ** random.uniform(-3, 7, 100_000), edges, np.nextafter(edges, 0), np.nextafter(edges, 1e9)]
    )
    values *= random.choice([-1, 1], values.size)
    assert list(map(float, as_texts(values, ""))) == values.tolist()
    short = np.append(random.uniform(-400, 400, 1000).round(4), [100, -0.5, 1e-9])
    assert as_texts(np.append(short, np.nan), "null") == [*map(repr, short.tolist()), "null"]
