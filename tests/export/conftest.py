from tests.app.conftest import book, choices, cli, radial

__all__ = ["book", "choices", "cli", "radial"]
