"""The command line."""

import gc
import sys


def main() -> None:
    from zonemodel.cli.main import execute

    gc.set_threshold(200_000)  # a large study is many small records, and looking for cycles only slows it
    status = execute(sys.argv[1:])
    gc.freeze()  # All files are closed by now, so Python need not search its memory on the way out.
    sys.exit(status)
