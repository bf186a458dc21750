"""The jobs that the command line, the buttons and the Python interface all call."""

from collections.abc import Mapping

from zonemodel.book import Book
from zonemodel.core.results import Progress
from zonemodel.inputs.read import read_model
from zonemodel.studies.run import Run, run_option


def calculate(
    book: Book,
    option: str | None = None,
    settings: Mapping[str, object] | None = None,
    *,
    progress: Progress | None = None,
) -> Run:
    """Solve one option."""
    return run_option(read_model(book), option, settings, progress)
