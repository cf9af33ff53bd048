#!/usr/bin/env bash
# Usage: notices.sh [BUILD FLAG]...
# Prints the licences of all that is linked into the program, for the GOOS,
# GOARCH and CGO_ENABLED of the environment. It fails if a module has none.
set -euo pipefail
cd "$(dirname "$0")/.."

rule=$(printf '=%.0s' {1..78})
heading() { printf '\n%s\n%s\n%s\n\n' "$rule" "$1" "$rule"; }

# licences TITLE FOLDER prints those of bundled code and fonts too, which lie deeper.
licences() {
	local files file
	files=$(cd "$2" && find . \( -name testdata -o -name cmd \) -prune -o -type f ! -name '*.go' \
		\( -iname 'licen[cs]e*' -o -iname 'copying*' -o -iname 'notice*' -o -iname 'patents*' \) -print | LC_ALL=C sort)
	[[ -n $files ]] || { echo "notices.sh: $1 has no licence file" >&2 && exit 1; }
	while read -r file; do
		heading "$1: ${file#./}"
		cat "$2/$file"
	done <<<"$files"
}

echo "Packwright contains the following work of others, under these terms."

# Debian and Homebrew move Go's licence out of GOROOT.
goroot=$(go env GOROOT)
heading "Go $(go env GOVERSION): the runtime and the standard library"
cat "$goroot/LICENSE" 2>/dev/null || cat "$goroot/../LICENSE" 2>/dev/null ||
	cat "/usr/share/doc/golang-${goroot##*/go-}-go/copyright"

modules=$(go list "$@" -deps -f '{{with .Module}}{{if not .Main}}{{.Path}} {{.Version}} {{.Dir}}{{end}}{{end}}' . | LC_ALL=C sort -u)
while read -r path version folder; do
	licences "$path $version" "$folder"
	if [[ $path == fyne.io/fyne/v2 ]]; then
		heading "$path $version: fonts that state their terms only inside the font file"
		cat <<-'FONTS'
			Noto Sans: Copyright 2015 Google Inc. All Rights Reserved. Licensed under the
			SIL Open Font License, Version 1.1 (theme/font/LICENSE.txt above).

			EmojiOne Color: Copyright 2016 Adobe Systems Incorporated. Graphics by EmojiOne,
			http://emojione.com/licensing, under the Creative Commons licence CC-BY 4.0,
			https://creativecommons.org/licenses/by/4.0/.
		FONTS
	fi
done <<<"$modules"

if [[ $(go env GOOS) == windows && $(go env CGO_ENABLED) == 1 ]]; then
	heading "MinGW-w64: the C runtime"
	# Where Debian and MSYS2 keep it.
	cat /usr/share/doc/mingw-w64-common/copyright 2>/dev/null ||
		cat "${MINGW_PREFIX-}"/share/licenses/crt*/COPYING.MinGW-w64-runtime.txt
fi
