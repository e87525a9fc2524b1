"""A file in an answer."""

import tracemalloc

from navplot.app._output_file import OutputFile


def test_a_large_file_is_not_held_in_memory():
    megabyte = 1 << 20
    file = OutputFile("track.gpx")
    tracemalloc.start()
    try:
        with file.filling() as stream:
            stream.writelines(bytes([number]) * megabyte for number in range(80))
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert peak < 50 * megabyte
    assert file.content[::megabyte] == bytes(range(80))
