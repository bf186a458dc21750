"""Run by a Python that has `uno`: starts a LibreOffice of its own, and answers pickled calls on its input.

python3 serve.py SOFFICE PROFILE

LibreOffice loads this same file as a component and answers from within, since a call across its bridge is
slow. It inherits the input and output for that.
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
import unohelper
from com.sun.star.task import XJobExecutor
from objects import Application, Com


def connect(address):
    resolver = create(uno.getComponentContext(), "bridge.UnoUrlResolver")
    for _ in range(1200):
        try:
            return resolver.resolve(f"uno:{address}StarOffice.ComponentContext")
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


def create(context, service):
    return context.ServiceManager.createInstanceWithContext(f"com.sun.star.{service}", context)


class Server(unohelper.Base, XJobExecutor):
    def __init__(self, context):
        self.context = context

    def trigger(self, _):
        serve(Application(create(self.context, "frame.Desktop")))


g_ImplementationHelper = unohelper.ImplementationHelper()  # LibreOffice looks for this name.
g_ImplementationHelper.addImplementation(Server, "Server", ())


def main(soffice, profile):
    address = f"pipe,name=zonemodel-test-{os.getpid()};urp;"
    options = ["--headless", "--norestore", f"-env:UserInstallation={Path(profile).as_uri()}"]
    command = [soffice, *options, f"--accept={address}"]
    here = Path(__file__).resolve()
    # With a virtual environment first on the path, LibreOffice's Python would take it for its home.
    python = {"PATH": os.defpath, "PYTHONPATH": str(here.parent), "PYTHONDONTWRITEBYTECODE": "1"}
    office = subprocess.Popen(command, env=os.environ | python)
    try:
        remote = connect(address)
        try:
            factory = create(remote, "loader.Python").activate("Server", "", here.as_uri(), None)
            factory.createInstanceWithContext(remote).trigger("")
        finally:
            with suppress(Exception):  # It may be gone before it has answered.
                create(remote, "frame.Desktop").terminate()
            office.wait(30)
    finally:
        office.terminate()


if __name__ == "__main__":
    main(*sys.argv[1:])
