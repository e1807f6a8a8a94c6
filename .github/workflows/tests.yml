# The tests on three systems. Only Linux has been tried.
name: Tests

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  tests:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: ubuntu-latest, python: "3.11", task: lint }
          - { os: ubuntu-latest, python: "3.11", task: test -q }
          - { os: ubuntu-latest, python: "3.13", task: test -q }
          - { os: windows-latest, python: "3.12", task: test -q }
          - { os: macos-latest, python: "3.12", task: test -q }
          - { os: ubuntu-latest, python: "3.11", task: lowest, check-bounds: "1" }
          # numba 0.62 is the last with a wheel for Intel Macs.
          - { os: macos-15-intel, python: "3.11", task: lowest }
    name: ${{ matrix.task }} (${{ matrix.os }}, Python ${{ matrix.python }})
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: ${{ matrix.python }}
          cache: pip
          cache-dependency-path: pyproject.toml
      - name: Install Qt's system libraries
        if: runner.os == 'Linux'
        run: sudo "$(command -v python)" -B -c "import start; assert start.install_qt_libraries(x11=True)"
      - run: python start.py ${{ matrix.task }}
        env:
          LIPTO_CHECK_BOUNDS: ${{ matrix.check-bounds }}
