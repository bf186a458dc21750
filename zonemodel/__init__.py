"""Reliability of plant power systems by the zone model of IEEE 493.

    study = zonemodel.load("plant.xlsx")
    results = study.solve()
    results.points      # a pandas DataFrame
    results.write()     # the result sheets, into plant.xlsx

The names in `__all__` are the whole public interface. Every module below this one is private.
"""

from typing import TYPE_CHECKING

from zonemodel.problems import InputError, Problem, WorkbookError
from zonemodel.version import VERSION as __version__

if TYPE_CHECKING:
    from zonemodel.api import Results, Study, load

__all__ = ["InputError", "Problem", "Results", "Study", "WorkbookError", "__version__", "load"]


def __getattr__(name: str) -> object:
    """Imports pandas only for those who use it, so that the command line starts fast."""
    if name in __all__:
        from zonemodel import api

        return getattr(api, name)
    raise AttributeError(f"module 'zonemodel' has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__all__)
