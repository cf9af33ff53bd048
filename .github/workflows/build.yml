name: Test and package

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:

permissions:
  contents: read

env:
  GOFLAGS: -trimpath # keeps the runner's paths out of the programs

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          # Debian 12 has the Wine that the tests need, and a glibc old enough for the packages.
          - { system: linux, runner: ubuntu-latest, container: "debian:12", shell: bash, check: bash .ci/run }
          - { system: windows, runner: windows-latest, shell: "msys2 {0}", check: make test }
          - { system: macos, runner: macos-latest, shell: bash, check: "make test && go vet ./..." }
    name: ${{ matrix.system }}
    runs-on: ${{ matrix.runner }}
    container: ${{ matrix.container }}
    timeout-minutes: 120
    defaults:
      run:
        shell: ${{ matrix.shell }}
    steps:
      - name: Keep line endings as committed
        if: matrix.system == 'windows'
        shell: bash
        run: git config --global core.autocrlf false
      - uses: actions/checkout@v4
      - uses: actions/setup-go@v5
        with:
          go-version: 1.26.x
      - if: matrix.system == 'windows'
        uses: msys2/setup-msys2@v2
        with:
          msystem: MINGW64
          path-type: inherit
          install: make zip mingw-w64-x86_64-gcc mingw-w64-x86_64-nsis
      - name: Test
        run: ${{ matrix.check }}
      - name: Package
        run: make dist
      - uses: actions/upload-artifact@v4
        with:
          name: packwright-${{ matrix.system }}
          path: dist/
          if-no-files-found: error
