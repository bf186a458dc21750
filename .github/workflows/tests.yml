# Runs the README's test command on each system. This workflow has not run yet.
# The runners have no Excel, LibreOffice or Open XML SDK, so the tests that need one of them skip.
name: tests

on: [push, pull_request]

permissions:
  contents: read

jobs:
  tests:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
        python: ["3.11", "3.13"]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: ${{ matrix.python }}
      - if: runner.os != 'Windows'
        run: python3 -m venv .venv && .venv/bin/pip install -q -e ".[dev]" && .venv/bin/pytest -q
      - if: runner.os == 'Windows'
        shell: bash
        run: python -m venv .venv && .venv/Scripts/pip install -q -e ".[dev]" && .venv/Scripts/pytest -q
