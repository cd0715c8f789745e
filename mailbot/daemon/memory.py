"""Keeps a long-lived process small after a large message."""

import ctypes
from contextlib import suppress

_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD = -1, -3


def give_back_large_blocks() -> None:
    """Once it has seen a large block freed, glibc keeps such blocks for reuse, unless it is given a fixed size.

    It then hands back even the smallest surplus, and would have to ask for it again with each map.
    """
    with suppress(OSError, AttributeError):
        mallopt = ctypes.CDLL(None).mallopt
        mallopt(_M_MMAP_THRESHOLD, 4 * 2**20)
        mallopt(_M_TRIM_THRESHOLD, 2**20)
