"""From the repository's root: python -m benchmarks [NAME...]. The status is 1 if a target is missed."""

import argparse

from benchmarks import calls, files, solving

BENCHMARKS = {
    "small-books": files.small_books,
    "large-books": files.large_books,
    "cut-sets": solving.cut_sets,
    "feeders": solving.feeders,
    "meshes": files.meshes,
    "operation": files.operation,
    "plants": files.plants,
    "simulation": solving.simulation,
    "excel-calls": calls.excel_calls,
}

parser = argparse.ArgumentParser(prog="python -m benchmarks")
parser.add_argument(
    "names", nargs="*", metavar="NAME", help=f"any of {', '.join(BENCHMARKS)}; by default all"
)
names = parser.parse_args().names or list(BENCHMARKS)
if unknown := set(names) - set(BENCHMARKS):
    parser.error(f"no benchmark named {', '.join(sorted(unknown))}")
missed = False
for name in names:
    print(name)
    for line in BENCHMARKS[name]():
        target = "" if line.most is None else f"at most {line.most:g}" + "  MISSED" * line.missed
        print(f"  {line.what:<46}{line.value:>9.3g} {line.unit:<8}{target}".rstrip(), flush=True)
        missed |= line.missed
raise SystemExit(missed)
