"""xlwings' exit hooks, seen from outside the process. No program is started: the call is only printed."""

import subprocess
import sys
from pathlib import Path
from unittest import mock

import pytest

from zonemodel.live import hooks

START = """
from tests.live.calc.pywin32 import import_back_end
import xlwings
back_end, xlwings.engines.active = import_back_end()
run = back_end.subprocess.run
run.side_effect = lambda command, **_: print(*command) or run.return_value
"""
WAYS_IN = {
    "a button": "import zonemodel.buttons; zonemodel.buttons.calculate()",
    "--live": "from zonemodel.live.book import open_book; open_book('plant.xlsx').__enter__()",
    "a user's own program": "import zonemodel.live.adapter",
}


@pytest.mark.skipif(sys.platform != "linux", reason="a real back end, with a real hook, would be loaded too")
@pytest.mark.parametrize("way", WAYS_IN)
def test_our_own_process_does_not_end_by_killing_hidden_excels(way):
    code = f"import sys; sys.modules['pandas'] = None{START}{WAYS_IN[way]}"
    done = subprocess.run(
        [sys.executable, "-c", code], cwd=Path(__file__).parents[2], capture_output=True, text=True
    )
    assert ("taskkill /PID 4242 /F" in done.stdout) == (way == "a user's own program"), done.stderr


@pytest.mark.parametrize("under_button", [True, False])
def test_on_macos_only_a_button_keeps_the_hook_that_runs_cleanup_macros(monkeypatch, under_button):
    monkeypatch.setitem(sys.modules, "xlwings._xlmac", back_end := mock.Mock())
    monkeypatch.setattr(hooks, "atexit", atexit := mock.Mock())
    hooks.disarm(under_button=under_button)
    assert (mock.call(back_end.cleanup) in atexit.unregister.call_args_list) != under_button
