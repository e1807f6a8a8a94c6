# Builds the standalone application for three systems. Only the Linux build has been tried.
name: Bundle

on:
  workflow_dispatch:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  bundle:
    strategy:
      fail-fast: false
      matrix:
        include:
          # A Linux bundle runs only on systems at least as new as its builder.
          - { os: ubuntu-22.04, name: linux, product: lipto }
          - { os: windows-latest, name: windows, product: lipto }
          - { os: macos-latest, name: macos, product: LIPTO.app }
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - name: Install Qt's system libraries
        if: runner.os == 'Linux'
        run: sudo "$(command -v python)" -B -c "import start; assert start.install_qt_libraries(x11=True)"
      - run: python start.py bundle
      - name: Solve and export with the bundle
        run: |
          dist/lipto/lipto solve resources/examples/cost239.lipto --time-limit 3 --out build/solved.lipto
          dist/lipto/lipto check build/solved.lipto
          dist/lipto/lipto export build/solved.lipto --out build/report.pdf
      - name: Pack, keeping modes and links
        run: tar -czf lipto-${{ matrix.name }}.tar.gz -C dist ${{ matrix.product }}
      - uses: actions/upload-artifact@v4
        with:
          name: lipto-${{ matrix.name }}
          path: lipto-${{ matrix.name }}.tar.gz
