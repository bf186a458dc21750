"""Run by a Python that has `uno`: starts a LibreOffice of its own, and answers pickled calls on its input.

python3 serve.py SOFFICE PROFILE
"""

import os
import pickle
import subprocess
import sys
import time
import traceback
from contextlib import suppress
from pathlib import Path

import uno
from objects import Application, Com


def connect(address):
    context = uno.getComponentContext()
    resolver = context.ServiceManager.createInstanceWithContext("com.sun.star.bridge.UnoUrlResolver", context)
    for _ in range(1200):
        try:
            remote = resolver.resolve(f"uno:{address}StarOffice.ComponentContext")
            return remote.ServiceManager.createInstanceWithContext("com.sun.star.frame.Desktop", remote)
        except uno.getClass("com.sun.star.connection.NoConnectException"):
            time.sleep(0.1)
    raise TimeoutError("LibreOffice did not start")


def answer(action, target, name, arguments, keywords):
    if action == "set":
        if not hasattr(type(target), name) and not hasattr(target, name):
            raise AttributeError(name)
        return "value", setattr(target, name, *arguments)
    member = getattr(target, name)
    if action == "call":
        return "value", member(*arguments, **keywords)
    return ("method", None) if callable(member) and not isinstance(member, Com) else ("value", member)


def serve(application):
    objects = [application]

    class Writer(pickle.Pickler):
        def persistent_id(self, thing):
            if isinstance(thing, Com):
                objects.append(thing)
                return len(objects) - 1
            return None

    class Reader(pickle.Unpickler):
        def persistent_load(self, number):
            return objects[number]

    while sys.stdin.buffer.peek(1):
        request = Reader(sys.stdin.buffer).load()
        try:
            reply = answer(*request)
        except Exception:
            reply = "error", f"{request[2]}: {traceback.format_exc(limit=-1)}"
        Writer(sys.stdout.buffer, 4).dump(reply)
        sys.stdout.buffer.flush()


def main(soffice, profile):
    address = f"pipe,name=zonemodel-test-{os.getpid()};urp;"
    options = ["--headless", "--norestore", f"-env:UserInstallation={Path(profile).as_uri()}"]
    command = [soffice, *options, f"--accept={address}"]
    office = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL)
    try:
        desktop = connect(address)
        try:
            serve(Application(desktop))
        finally:
            with suppress(Exception):  # It may be gone before it has answered.
                desktop.terminate()
            office.wait(30)
    finally:
        office.terminate()


if __name__ == "__main__":
    main(*sys.argv[1:])
