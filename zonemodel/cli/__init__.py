"""The command line."""

import gc
import sys


def main() -> None:
    from zonemodel.cli.main import execute

    gc.set_threshold(200_000)  # a large study is many small records, and looking for cycles only slows it
    sys.exit(execute(sys.argv[1:]))
