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
          # An old Ubuntu, since the Linux packages need a glibc as new as their builder's.
          - { system: linux, runner: ubuntu-22.04, shell: bash, check: bash .ci/run }
          - { system: windows, runner: windows-latest, shell: "msys2 {0}", check: make test }
          - { system: macos, runner: macos-latest, shell: bash, check: "make test && go vet ./..." }
    name: ${{ matrix.system }}
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 90
    defaults:
      run:
        shell: ${{ matrix.shell }}
    steps:
      - name: Keep line endings as committed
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
          install: make zip mingw-w64-x86_64-gcc
      - name: Test
        run: ${{ matrix.check }}
      - name: Package
        run: make dist
      - uses: actions/upload-artifact@v4
        with:
          name: packwright-${{ matrix.system }}
          path: dist/
          if-no-files-found: error
