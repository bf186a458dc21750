"""Keeps the garbage collector from slowing the making of many small records."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

MANY = 10_000
"""New objects."""


@contextmanager
def collector_paused() -> Iterator[None]:
    """For work that leaves no cycles behind, so that collecting meanwhile would find nothing."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            if gc.get_count()[0] > MANY and not gc.get_freeze_count():
                # This moves them all to the oldest generation, instead of searching them on the way there.
                gc.freeze()
                gc.unfreeze()
            gc.enable()
