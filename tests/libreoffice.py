"""Converts files with LibreOffice, and skips the test where that is not installed."""

import atexit
import functools
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import openpyxl
import pytest

_PLACES = ["/Applications/LibreOffice.app/Contents/MacOS", r"C:\Program Files\LibreOffice\program"]
SOFFICE = next(filter(None, (shutil.which("soffice", path=place) for place in [None, *_PLACES])), None)
NO_LIBREOFFICE = "LibreOffice (soffice) is not installed"
needs_libreoffice = pytest.mark.skipif(SOFFICE is None, reason=NO_LIBREOFFICE)


@functools.cache
def _command():
    """It has one profile for the whole test run, apart from the user's own."""
    folder = Path(tempfile.mkdtemp(prefix="zonemodel-libreoffice-"))
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    command = [SOFFICE, "--headless", "--norestore", f"-env:UserInstallation={folder.as_uri()}"]
    if sys.platform == "linux":
        _keep_running(command, folder)
    return command


def _keep_running(command, folder):
    """Later commands hand their work to this one, which stays as long as it has a document open."""
    openpyxl.Workbook().save(document := folder / "open.xlsx")
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    office = subprocess.Popen([*command, document], start_new_session=True, **quiet)
    atexit.register(_stop, office)
    deadline = time.monotonic() + 120
    while not (folder / f".~lock.{document.name}#").exists():
        assert office.poll() is None and time.monotonic() < deadline, "LibreOffice did not start"
        time.sleep(0.02)


def _stop(office):
    if office.poll() is None:
        os.killpg(office.pid, signal.SIGKILL)
        office.wait()


def convert(path, extension, folder):
    """Open a file in LibreOffice and save it into `folder` as "xlsx", "ods", "pdf" and so on."""
    return convert_all([path], extension, folder)[0]


def convert_all(paths, extension, folder):
    if SOFFICE is None:
        pytest.skip(NO_LIBREOFFICE)
    command = [*_command(), "--convert-to", extension, "--outdir", folder, *paths]
    done = subprocess.run(command, capture_output=True, text=True, timeout=180)
    made = [Path(folder) / f"{Path(path).stem}.{extension.partition(':')[0]}" for path in paths]
    assert all(each.exists() for each in made), f"LibreOffice could not convert: {done.stdout}{done.stderr}"
    return made
