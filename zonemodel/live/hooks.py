"""What xlwings does when Python ends, which reaches beyond our own workbook."""

import atexit
import sys


def disarm(*, under_button: bool = False) -> None:
    """Import xlwings, and take its exit hooks away. This is only for a process that is zonemodel's own.

    On Windows the hook kills every Excel that has no window, another program's included. On macOS it runs
    any open workbook's macro named CleanUp. A button needs that one, to show errors and free the status bar.
    """
    import xlwings  # noqa: F401

    for back_end in ("_xlwindows",) if under_button else ("_xlwindows", "_xlmac"):
        if hook := getattr(sys.modules.get(f"xlwings.{back_end}"), "cleanup", None):
            atexit.unregister(hook)
