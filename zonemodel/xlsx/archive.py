"""Writes a zip file. A second core compresses it, while this one makes the chunks that come next."""

import zipfile
from collections import deque
from collections.abc import Callable, Iterable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import ExitStack
from typing import IO

AHEAD = 32
"""The chunks that may wait to be compressed."""


def write_archive(file: IO[bytes], parts: Iterable[tuple[str, Iterable[bytes]]]) -> None:
    """`parts` are names with their contents. An error of either core is raised here."""
    # The lightest compression is three times as fast as the usual one, for a file a quarter larger.
    archive = zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1)
    with archive, ExitStack() as open_part, ThreadPoolExecutor(1) as pool:
        stream: IO[bytes]
        waiting: deque[Future[object]] = deque()

        def begin(name: str) -> None:
            nonlocal stream
            open_part.close()
            stream = open_part.enter_context(archive.open(name, "w"))

        def write(chunk: bytes) -> None:
            stream.write(chunk)

        def in_turn(step: Callable[..., object], argument: object) -> None:
            if len(waiting) == AHEAD:
                waiting.popleft().result()
            waiting.append(pool.submit(step, argument))

        for name, chunks in parts:
            in_turn(begin, name)
            for chunk in chunks:
                in_turn(write, chunk)
        for each in waiting:
            each.result()
