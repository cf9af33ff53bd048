#!/usr/bin/env bash
# Runs the pinned golangci-lint, which it builds into build/tools unless PATH has that version.
set -euo pipefail
cd "$(dirname "$0")/.."

version=2.15.0
tools=$PWD/build/tools

for linter in golangci-lint "$tools/golangci-lint"; do
	if [[ $("$linter" version --short 2>/dev/null) == "$version" ]]; then
		exec "$linter" "$@"
	fi
done
echo "Building golangci-lint $version into build/tools, which takes some minutes." >&2
# The linter must be built with a Go as new as the code that it reads.
GOBIN=$tools "$(go env GOROOT)/bin/go" install "github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v$version"
exec "$tools/golangci-lint" "$@"
