"""Sparing Python's garbage collector a search in which it would find nothing."""

import gc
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
