"""HiGHS now and then prints a line of its own, which would spoil the JSON on standard output."""

import ctypes
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from threading import Lock

_STDOUT = 1
_ONE_AT_A_TIME = Lock()


@contextmanager
def quietly() -> Iterator[None]:
    """What C code prints meanwhile is thrown away."""
    flush = ctypes.CDLL("ucrtbase" if sys.platform == "win32" else None).fflush
    with _ONE_AT_A_TIME, open(os.devnull, "wb") as nowhere:
        flush(None)
        kept = os.dup(_STDOUT)
        os.dup2(nowhere.fileno(), _STDOUT)
        try:
            yield
        finally:
            flush(None)
            os.dup2(kept, _STDOUT)
            os.close(kept)
