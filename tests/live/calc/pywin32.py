"""Stands in for pywin32, so that xlwings' Windows back end can be imported on any computer."""

import ctypes
import datetime
import importlib
import subprocess
import sys
from types import SimpleNamespace
from unittest import mock


class ComError(Exception):
    def __init__(self, description):
        self.hresult, self.excepinfo = -2147352567, (0, "Excel", description, None, 0, -2146827284)
        super().__init__(self.hresult, "Exception occurred.", self.excepinfo, None)


class Dispatch:
    """The base of all that xlwings takes for a COM object."""


def import_back_end():
    """It registers its exit hook as on Windows, but can start no program: `subprocess.run` is a mock."""
    import xlwings

    names = "pythoncom pywintypes win32api win32con win32com win32gui win32process win32timezone"
    modules = {name: mock.Mock(__file__="") for name in names.split()}
    client = modules["win32com.client"] = modules["win32com"].client
    client.CDispatch = client.DispatchBaseClass = Dispatch
    modules["pywintypes"].configure_mock(com_error=ComError, error=ComError, TimeType=datetime.datetime)
    modules["win32con"].configure_mock(MB_OK=0, MB_ICONINFORMATION=64, MB_ICONWARNING=48)
    modules["pythoncom"].configure_mock(DISPATCH_PROPERTYGET=2, DISPATCH_PROPERTYPUT=4)
    modules["win32process"].GetWindowThreadProcessId = lambda window: (1, 1)
    sys.modules.update(modules)
    try:
        with mock.patch.multiple(
            ctypes, create=True, oledll=mock.Mock(), windll=mock.Mock(), PyDLL=mock.Mock()
        ):
            back_end = importlib.import_module("xlwings._xlwindows")
    finally:
        for name in modules:
            del sys.modules[name]
    run = mock.Mock(return_value=SimpleNamespace(stdout="\n\n\nEXCEL.EXE 4242 Console 1 90,000 K"))
    back_end.subprocess = mock.Mock(run=run, PIPE=subprocess.PIPE)
    back_end.get_excel_hwnds = lambda: iter(())
    return back_end, xlwings.Engine(impl=back_end.engine)
