#!/usr/bin/env bash
# Usage: fuzz.sh FUZZTIME
# Runs every fuzz target in turn, since go test takes only one at a time.
set -euo pipefail
cd "$(dirname "$0")/.."
export CGO_ENABLED=0

# go test lists a package's targets, then "ok" and the package's name.
listing=$(go test -tags nogui -list '^Fuzz' ./...) || { echo "$listing" && exit 1; }
targets=$(awk '/^Fuzz/ { names[n++] = $1 } /^ok/ { for (i = 0; i < n; i++) print $2, names[i]; n = 0 }' <<<"$listing")
[[ -n $targets ]] || { echo "fuzz.sh: found no fuzz target" >&2 && exit 1; }

while read -r package target; do
	echo "$package: $target for $1"
	go test -tags nogui -run '^$' -fuzz "^$target\$" -fuzztime "$1" -fuzzminimizetime 200x "$package" </dev/null
done <<<"$targets"
