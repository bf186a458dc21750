"""Where the files that ship with the program are."""

from pathlib import Path

PACKAGE = Path(__file__).parent


def resource(name: str) -> Path:
    """The file that the repository holds at `name`, such as "templates/blank.md".

    A wheel carries these files inside the package; a checkout has them beside it.
    """
    installed = PACKAGE / name
    return installed if installed.exists() else PACKAGE.parent / name
