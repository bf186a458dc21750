"""Converts files with LibreOffice, and skips the test where that is not installed."""

import atexit
import functools
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest

_PLACES = ["/Applications/LibreOffice.app/Contents/MacOS", r"C:\Program Files\LibreOffice\program"]
SOFFICE = next(filter(None, (shutil.which("soffice", path=place) for place in [None, *_PLACES])), None)
NO_LIBREOFFICE = "LibreOffice (soffice) is not installed"
needs_libreoffice = pytest.mark.skipif(SOFFICE is None, reason=NO_LIBREOFFICE)


@functools.cache
def _profile():
    """One for the whole test run, apart from the user's own, since the first start is the slow one."""
    folder = tempfile.mkdtemp(prefix="zonemodel-libreoffice-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return Path(folder).as_uri()


def convert(path, extension, folder):
    """Open a file in LibreOffice and save it into `folder` as "xlsx", "ods", "pdf" and so on."""
    return convert_all([path], extension, folder)[0]


def convert_all(paths, extension, folder):
    if SOFFICE is None:
        pytest.skip(NO_LIBREOFFICE)
    # Each call starts its own LibreOffice. Handing the work to a running one is quicker, but can hang.
    command = [SOFFICE, "--headless", f"-env:UserInstallation={_profile()}", "--convert-to", extension]
    done = subprocess.run([*command, "--outdir", folder, *paths], capture_output=True, text=True, timeout=180)
    made = [Path(folder) / f"{Path(path).stem}.{extension.partition(':')[0]}" for path in paths]
    assert all(each.exists() for each in made), f"LibreOffice could not convert: {done.stdout}{done.stderr}"
    return made
