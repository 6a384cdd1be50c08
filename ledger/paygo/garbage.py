"""Sparing Python's garbage collector searches that would free nothing of use."""

import atexit
import gc
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def making_lasting_objects() -> Iterator[None]:
    """For work such as importing modules or posting entries, where the search takes a fifth."""
    was_collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_collecting:
            # Thawed objects join the oldest generation, which is seldom searched. But objects
            # that the program itself has frozen are not ours to thaw.
            if not gc.get_freeze_count():
                gc.freeze()
                gc.unfreeze()
            gc.enable()


def end_quickly(program: str) -> None:
    """If this process is the named program, skip the search with which Python ends.

    It takes a tenth of a short command's time. Only a program that closes its own files may skip
    it, since the search is also what writes out a file that was left open.
    """
    called, _ = os.path.splitext(os.path.basename(sys.argv[0]))
    if called == program:
        atexit.register(gc.freeze)
