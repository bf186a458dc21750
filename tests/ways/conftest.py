from tests.app.conftest import cli  # noqa: F401
