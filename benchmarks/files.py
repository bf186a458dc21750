"""The command line, file to file, from the start of the interpreter to its exit."""

import tempfile
from pathlib import Path

from benchmarks import models
from benchmarks.measure import Line, apart, of_python

EXAMPLES = Path(__file__).parent.parent / "workbooks"
LOAD_AND_SAVE = "import sys, openpyxl; openpyxl.load_workbook(sys.argv[1]).save(sys.argv[2])"


def small_books():
    imports = of_python("-c", "import pandas, openpyxl").seconds
    yield Line("import pandas, openpyxl", imports, "s")
    gold_book = _command("run", EXAMPLES / "gold-book.xlsx").seconds
    yield Line("run, Gold Book", gold_book, "s")
    yield Line("  against the import", gold_book / imports, "times", 2)
    yield Line("compare, eight designs", _command("compare", EXAMPLES / "eight-designs.xlsx").seconds, "s", 2)
    yield Line("--help", of_python("-m", "zonemodel", "--help").seconds, "s", 0.2)


def large_books():
    with tempfile.TemporaryDirectory() as folder:
        large, huge, centre = (Path(folder, f"{name}.xlsx") for name in ("large", "huge", "centre"))
        apart(_write, large, models.feeders, 10_000)
        apart(_write, huge, models.feeders, 100_000)
        apart(_write, centre, models.data_centre, False)
        bare = of_python("-c", LOAD_AND_SAVE, large, Path(folder, "copy.xlsx"), repeats=3).seconds
        yield Line("openpyxl load and save, 10,000 zones", bare, "s")
        cost = _command("run", large, repeats=3)
        yield Line("run, 10,000 zones", cost.seconds, "s")
        yield Line("  against openpyxl", cost.seconds / bare, "times", 1)
        yield Line("  memory", cost.megabytes, "MB", 500)
        most = _command("run", huge, repeats=2)
        yield Line("run, 100,000 zones", most.seconds, "s")
        yield Line("  against 10,000", most.seconds / cost.seconds, "times", 12)
        yield Line("  memory", most.megabytes, "MB")
        cost = _command("run", centre, "--set", "Method=cutset", repeats=3)
        yield Line("run, data centre with open ties, by cut sets", cost.seconds, "s")
        yield Line("  memory", cost.megabytes, "MB", 500)


def _command(name, book, *flags, **repeats):
    with tempfile.TemporaryDirectory() as folder:
        return of_python("-m", "zonemodel", name, book, *flags, "-o", Path(folder, "out.xlsx"), **repeats)


def _write(path, tables_of, argument):
    import xlsxwriter

    with xlsxwriter.Workbook(path) as book:
        for name, rows in tables_of(argument).items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
