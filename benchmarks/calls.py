"""The calls that Calculate makes to Excel, each of which crosses to another process.

They are the COM calls of xlwings' real Windows back end, answered by LibreOffice as in the tests.
"""

import tempfile
from pathlib import Path

from benchmarks.measure import Line, apart


def excel_calls():
    yield from apart(_count)


def _count():
    from tests.live.calc.desktop import LACKING, desktop, python_with_uno
    from zonemodel import buttons
    from zonemodel.book import address
    from zonemodel.starter.create import create_workbook

    if not python_with_uno():
        raise SystemExit(f"This benchmark {LACKING}.")

    def calculate(what, most=None):
        calc.calls.clear()
        buttons.calculate()
        if calc.alerts:
            raise SystemExit(f"Calculate said: {calc.alerts}")
        return Line(what, calc.calls.total(), "calls", most)

    with tempfile.TemporaryDirectory() as folder, desktop() as calc:
        create_workbook(path := Path(folder, "gold-book.xlsm"), example="gold-book")
        with calc.opened(path) as book:
            lines = [calculate("Calculate, Gold Book, the first time"), calculate("  again", 299)]
            headers = book.Sheets("RAM").UsedRange.Value[0]
            column = next(at for at, text in enumerate(headers) if text.startswith("Failure rate"))
            rate = book.Sheets("RAM").Range(address(1, column))
            rate.Value *= 1.01
            lines.append(calculate("  after a small change of a failure rate", 299))
            rate.Value *= 2
            lines.append(calculate("  after one that reorders the cut sets"))
            return lines
