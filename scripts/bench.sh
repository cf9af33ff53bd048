#!/usr/bin/env bash
# Usage: bench.sh [PATTERN]
# Runs the benchmarks that docs/performance.md reports. Linux only; keep the machine idle.
set -euo pipefail
cd "$(dirname "$0")/.."

export BENCH_BIN=$PWD/build/bench
mkdir -p "$BENCH_BIN"
go build -o "$BENCH_BIN/packwright" .
CGO_ENABLED=0 go build -tags nogui -o "$BENCH_BIN/packwright-cli" .
go build -tags bench -o "$BENCH_BIN/repaint" ./bench/repaint
cc -O2 -o "$BENCH_BIN/baseline" bench/testdata/baseline.c -lmodbus

xvfb-run -a -s "-screen 0 1366x768x24" go test -tags bench -run '^$' -bench "${1:-.}" -benchtime 1x -timeout 0 ./bench
[[ $# -gt 0 ]] || go test -run '^$' -bench . ./app/history ./app/record ./app/settings ./internal/app/logbook
