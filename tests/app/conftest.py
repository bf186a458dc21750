import json
from typing import NamedTuple

import pytest

from tests.app import plants
from zonemodel.cli.main import execute


class Done(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        assert self.status == 0, self.err
        return json.loads(self.out)


@pytest.fixture
def cli(capsys, monkeypatch):
    """Carries out a command line in this process, and asserts its exit status unless that is None."""
    monkeypatch.setenv("ZONEMODEL_TRACEBACK", "1")

    def call(*arguments, status=0):
        done = Done(execute(list(map(str, arguments))), *capsys.readouterr())
        assert status in (None, done.status), done.err
        return done

    return call


@pytest.fixture
def book(tmp_path):
    return lambda tables, name="plant.xlsx": plants.write(tmp_path / name, tables)


@pytest.fixture
def radial(book):
    return book(plants.RADIAL)


@pytest.fixture
def choices(book):
    return book(plants.CHOICES)
