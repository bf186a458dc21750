"""The command line."""

import sys


def main() -> None:
    from zonemodel.cli.main import execute

    sys.exit(execute(sys.argv[1:]))
