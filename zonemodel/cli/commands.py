"""The commands. Each imports what it needs when it runs, so that --help answers at once."""

from pathlib import Path

import click


@click.command()
@click.argument("book", type=click.Path(path_type=Path))
@click.option("--no-write", is_flag=True, required=True)
@click.option("--option")
@click.option("--set", "settings", multiple=True)
@click.option("--json", "as_json", is_flag=True, required=True)
def run(book: Path, no_write: bool, option: str | None, settings: tuple[str, ...], as_json: bool) -> None:
    """Calculate a workbook."""
    from zonemodel import jobs
    from zonemodel.cli.json_output import print_json, run_record
    from zonemodel.xlsx.file import FileBook

    overrides = {name: value for name, _, value in (pair.partition("=") for pair in settings)}
    print_json(run_record(jobs.calculate(FileBook(book), option, overrides)))


ALL: list[click.Command] = [run]
