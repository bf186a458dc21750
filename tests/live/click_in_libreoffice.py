"""Run by a Python that has `uno`: lists the buttons of one workbook, and presses those of a second.

python3 click_in_libreoffice.py SOFFICE PROFILE BOOK RECORDING_BOOK
"""

import json
import os
import subprocess
import sys
import time
from pathlib import Path

import uno

ALWAYS_RUN_MACROS = 4


def connect(address):
    context = uno.getComponentContext()
    resolver = context.ServiceManager.createInstanceWithContext("com.sun.star.bridge.UnoUrlResolver", context)
    for _ in range(600):
        try:
            remote = resolver.resolve(f"uno:{address}StarOffice.ComponentContext")
            return remote.ServiceManager.createInstanceWithContext("com.sun.star.frame.Desktop", remote)
        except uno.getClass("com.sun.star.connection.NoConnectException"):
            time.sleep(0.1)
    raise TimeoutError("LibreOffice did not start")


def load(desktop, path):
    options = []
    for name, value in ("Hidden", True), ("MacroExecutionMode", ALWAYS_RUN_MACROS):
        options.append(uno.createUnoStruct("com.sun.star.beans.PropertyValue", name, 0, value, 0))
    return desktop.loadComponentFromURL(Path(path).as_uri(), "_blank", 0, tuple(options))


def buttons(document):
    """The script that each button is bound to, by caption."""
    return {
        form.getByIndex(index).Label: event.ScriptCode
        for sheet in document.Sheets
        for form in sheet.DrawPage.Forms
        for index in range(form.Count)
        for event in form.getScriptEvents(index)
    }


def main(soffice, profile, book, recording_book):
    address = f"pipe,name=zonemodel-test-{os.getpid()};urp;"
    options = ["--headless", "--norestore", f"-env:UserInstallation={Path(profile).as_uri()}"]
    office = subprocess.Popen([soffice, *options, f"--accept={address}"], stdout=subprocess.DEVNULL)
    try:
        desktop = connect(address)
        document = load(desktop, book)
        found = {"sheets": list(document.Sheets.ElementNames), "buttons": buttons(document), "commands": {}}
        document.close(True)
        document = load(desktop, recording_book)
        record = document.Sheets.getByName("xlwings.conf").getCellRangeByName("E1")
        for caption, script in buttons(document).items():
            record.String = ""
            document.getScriptProvider().getScript(script).invoke((), (), ())
            found["commands"][caption] = record.String
        document.close(True)
        print(json.dumps(found))
        desktop.terminate()
        office.wait(30)
    finally:
        office.terminate()


if __name__ == "__main__":
    main(*sys.argv[1:])
