#!/usr/bin/env bash
# Usage: compat.sh [--release]
# Fails if the exported API would break a program written against a release.
# With --release it records today's API under the version in FyneApp.toml.
set -euo pipefail
cd "$(dirname "$0")/.."

version=v0.0.0-20261121134650-e1094eeca1b5
root=$PWD
apidiff=$root/build/tools/$version/apidiff
[[ -x $apidiff ]] || GOBIN=${apidiff%/*} go install "golang.org/x/exp/cmd/apidiff@$version"

# Fyne's ci tag swaps its OpenGL driver for one that needs no C compiler.
export CGO_ENABLED=0 GOOS=linux GOFLAGS="-buildvcs=false -tags=ci"
# apidiff would take the built program, ./packwright, for a file of API data.
cd api

if [[ ${1-} == --release ]]; then
	release=$(sed -n 's/^ *Version = "\(.*\)"/\1/p' "$root/FyneApp.toml")
	GOFLAGS+=" -trimpath" # keeps this computer's folders out of the file
	exec "$apidiff" -m -w "$release.apidiff" packwright
fi

for released in *.apidiff; do
	# apidiff exits with 0 whatever it finds, and names each internal package on standard error.
	breaks=$("$apidiff" -m -incompatible "$released" packwright 2> >(grep -v '^Ignoring internal' >&2))
	if [[ -n $breaks ]]; then
		printf 'These changes break programs written against %s:\n%s\n' "${released%.apidiff}" "$breaks" >&2
		exit 1
	fi
	echo "The API is compatible with ${released%.apidiff}."
done
