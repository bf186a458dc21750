"""Time and peak memory. Everything runs in a process of its own, so that no figure inherits from another."""

import multiprocessing
import os
import resource
import subprocess
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from typing import NamedTuple

REPEATS = 5


class Cost(NamedTuple):
    seconds: float
    megabytes: float


class Line(NamedTuple):
    """One line of the report."""

    what: str
    value: float
    unit: str
    most: float | None = None

    @property
    def missed(self):
        return self.most is not None and not self.value <= self.most


def apart(function, *arguments):
    """What the function returns, from a fresh interpreter."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result()


def of_call(work, repeats=REPEATS):
    """The best time, and the peak memory of this whole process."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return Cost(min(times), _megabytes(resource.getrusage(resource.RUSAGE_SELF)))


def of_python(*arguments, repeats=REPEATS):
    """Of the interpreter with these arguments, from start to exit: the best time and the most memory."""
    costs = []
    for _ in range(repeats):
        start = time.perf_counter()
        command = [sys.executable, *map(str, arguments)]
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode:
            raise subprocess.CalledProcessError(process.returncode, process.args)
        costs.append(Cost(time.perf_counter() - start, _megabytes(usage)))
    return Cost(min(cost.seconds for cost in costs), max(cost.megabytes for cost in costs))


def _megabytes(usage):
    return usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6
