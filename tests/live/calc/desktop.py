"""A Windows desktop as xlwings sees it, on which LibreOffice answers for Excel, and each call is counted."""

import pickle
import re
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from contextlib import ExitStack, contextmanager
from functools import cache
from pathlib import Path
from types import MethodType, SimpleNamespace
from unittest import mock

import xlwings as xw

from tests.libreoffice import SOFFICE
from tests.live.calc.pywin32 import ComError, Dispatch, import_back_end
from zonemodel.live import native, windows
from zonemodel.live.hooks import disarm
from zonemodel.resources import resource

LACKING = (
    "needs LibreOffice Calc and its Python bridge (Debian: libreoffice-calc, python3-uno), not on Windows"
)


@cache
def python_with_uno():
    """None where the desktop cannot be had. On Windows the real pywin32 would be in the way."""
    for python in filter(
        shutil.which, [sys.executable, "/usr/bin/python3"] if SOFFICE and sys.platform != "win32" else []
    ):
        if subprocess.run([python, "-c", "import uno"], capture_output=True).returncode == 0:
            return python
    return None


class Proxy(Dispatch):
    """Each read, write, method call and step through a collection is one call to the other process."""

    def __init__(self, desktop, number):
        vars(self).update(_desktop=desktop, _number=number)

    def __getattr__(self, name):
        if name == "Run":
            return MethodType(lambda _, macro: self._desktop.run_macro(macro), self)
        kind, value = self._desktop.ask("get", self, name)
        if kind == "method":  # Only calling it counts.
            self._desktop.calls[name] -= 1
            return MethodType(
                lambda _, *arguments, **keywords: self._call(name, *arguments, **keywords), self
            )
        return value

    def __setattr__(self, name, value):
        self._desktop.ask("set", self, name, value)

    def __call__(self, *arguments):
        return self._call("__call__", *arguments)

    def __iter__(self):
        for item in self._call("items"):
            self._desktop.calls["Next"] += 1
            yield item
        self._desktop.calls["Next"] += 1

    def _call(self, name, *arguments, **keywords):
        return self._desktop.ask("call", self, name, *arguments, **keywords)[1]


class Desktop:
    def __init__(self, process):
        self._process = process
        self.calls = Counter()
        self.alerts = []
        self.excel = Proxy(self, 0)
        self.back_end, self._engine = import_back_end()
        disarm()

    def ask(self, action, target, name, *arguments, **keywords):
        def unwrapped(thing):
            thing = thing._inner if isinstance(thing, self.back_end.COMRetryObjectWrapper) else thing
            return thing._number if isinstance(thing, Proxy) else None

        class Writer(pickle.Pickler):
            persistent_id = staticmethod(unwrapped)

        class Reader(pickle.Unpickler):
            persistent_load = staticmethod(lambda number: Proxy(self, number))

        self.calls[name + "=" * (action == "set")] += 1
        Writer(self._process.stdin, 4).dump((action, target, name, arguments, keywords))
        self._process.stdin.flush()
        kind, value = Reader(self._process.stdout).load()
        if kind == "error":
            raise ComError(value)
        return kind, value

    def run_macro(self, macro):
        """As xlwings' VBA would, but in this Python."""
        source = resource("templates/buttons.bas").read_text(encoding="ascii")
        exec(re.search(rf'Sub {macro.rpartition("!")[2]}\(\)\s*RunPython "(.*)"', source)[1], {})

    @contextmanager
    def in_use(self, caller):
        """xlwings takes this for Windows, and the workbook named `caller` for the one whose macro runs."""

        def message_box(window, text, title, style):
            self.alerts.append(({64: "info", 48: "critical"}[style], text))
            return 1

        wrapped = self.back_end.COMRetryObjectWrapper(self.excel)
        started = SimpleNamespace(platform="win32", argv=["-c", f"--wb={caller}", "--from_xl=1", "--hwnd=1"])
        self.alerts.clear()
        with ExitStack() as undo:
            for holder, name, value in (
                (xw.main, "sys", started),
                (xw.engines, "active", self._engine),
                (native, "for_this_computer", lambda: windows),
                (self.back_end, "get_xl_app_from_hwnd", lambda window: wrapped.Application),
                (self.back_end, "DispatchEx", lambda program: self.excel),
                (self.back_end.win32api, "MessageBox", message_box),
            ):
                undo.enter_context(mock.patch.object(holder, name, value))
            undo.callback(self.excel.Quit)
            yield

    @contextmanager
    def opened(self, path):
        """Gives the COM object of the workbook, whose buttons can then be pressed."""
        with self.in_use(path.name):
            yield self.excel.Workbooks.Open(str(path))


@contextmanager
def desktop():
    """Its LibreOffice has a pipe and a profile of its own."""
    with tempfile.TemporaryDirectory() as folder:
        command = [python_with_uno(), "-B", Path(__file__).with_name("serve.py"), SOFFICE, folder]
        with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
            yield Desktop(process)
