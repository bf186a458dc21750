"""LibreOffice cannot run xlwings' VBA, so a recorder takes its place and shows what each button sends."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from pyopenvba import ExcelFile

from tests.live.excel import files
from zonemodel import jobs
from zonemodel.starter.create import create_workbook
from zonemodel.xlsx.file import FileBook

RECORDER = """Public Function RunPython(PythonCommand As String)
    ThisWorkbook.Sheets("xlwings.conf").Range("E1").Value = PythonCommand
End Function
"""
BUTTONS = {
    "Calculate": ("ZonemodelCalculate", "Summary"),
    "Check inputs": ("ZonemodelCheck", "Guide"),
    "Compare options": ("ZonemodelCompare", "Comparison"),
    "Sensitivity": ("ZonemodelSensitivity", "Sensitivity"),
}
"""Each button's Sub, and the sheet that is in front after its job."""


def python_with_uno():
    for python in filter(shutil.which, [sys.executable, "/usr/bin/python3"]):
        if subprocess.run([python, "-c", "import uno"], capture_output=True).returncode == 0:
            return python
    return None


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    """With buttons, then calculated headless, and moved to a name with spaces."""
    path = tmp_path_factory.mktemp("buttons") / "plant.xlsm"
    create_workbook(path, example="main-tie-main")
    jobs.calculate(headless := FileBook(path))
    headless.save()
    return path.rename(path.with_name("north plant (rev 2).xlsm"))


@pytest.fixture(scope="module")
def seen(book):
    soffice, python = shutil.which("soffice"), python_with_uno()
    if not (soffice and python):
        pytest.skip("needs LibreOffice Calc and its Python bridge (Debian: libreoffice-calc, python3-uno)")
    recording = book.with_name("recording.xlsm")
    with ExcelFile(book) as original:
        original.set_module("xlwings", RECORDER.replace("\n", "\r\n"))
        original.vba_project().delete_module("Dictionary")
        original.save(recording)
    script = Path(__file__).with_name("click_in_libreoffice.py")
    command = [python, script, soffice, book.with_name("profile"), book, recording]
    done = subprocess.run(command, capture_output=True, text=True, timeout=180)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def test_the_file_opens_and_each_button_is_bound_to_its_sub(seen):
    assert {"RAM", "Zones", "xlwings.conf", "Point results"} <= set(seen["sheets"])
    assert list(seen["buttons"]) == list(BUTTONS)
    for caption, (sub, _) in BUTTONS.items():
        assert f".ZonemodelButtons.{sub}?" in seen["buttons"][caption]


@pytest.mark.parametrize("caption", BUTTONS)
def test_each_sub_sends_a_command_that_imports_and_runs(seen, book, windows, caption):
    command = seen["commands"][caption]
    assert not set(command) & set("\"'|&%$"), "the shells that xlwings uses would mangle it"
    windows.open(opened := files.load(book))
    exec(command, {})
    assert opened.active.name == BUTTONS[caption][1]
    up_to_date = [(mode, "are up to date" in message) for mode, message in windows.excel.alerts]
    assert up_to_date == ([("info", True)] if caption == "Check inputs" else [])
