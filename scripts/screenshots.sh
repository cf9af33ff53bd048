#!/usr/bin/env bash
# Remakes docs/pictures from the real window, on the demo pack under Xvfb.
set -euo pipefail
cd "$(dirname "$0")/.."

if [[ ${1:-} != --on-display ]]; then
	exec xvfb-run -a -s "-screen 0 1366x768x24" bash scripts/screenshots.sh --on-display
fi

PACKWRIGHT_HOME=$(mktemp -d)
export PACKWRIGHT_HOME PACKWRIGHT_PORTS=
trap 'jobs -p | xargs -r kill; rm -rf "$PACKWRIGHT_HOME"' EXIT
mkdir -p docs/pictures

open() { # THEME [FLAG...]
	echo "{\"format\": 1, \"width\": 1366, \"height\": 768, \"theme\": \"$1\"}" >"$PACKWRIGHT_HOME/preferences.json"
	./packwright --demo "${@:2}" &
	window=$(timeout 60 xdotool search --sync --onlyvisible --name '^Packwright$')
	xdotool windowmove "$window" 0 0 windowfocus "$window" mousemove 700 10
	sleep 7
}
close() { kill %% && wait; }
press() { for key; do xdotool key "$key" && sleep 0.4; done; }
picture() { sleep 1.5 && import -window root -strip -define png:compression-level=9 "docs/pictures/$1.png"; }

open light
picture live
press ctrl+Next
picture pack
press ctrl+2 ctrl+i
sleep 5
picture inspection
press ctrl+3 Tab Tab Tab Tab Tab ctrl+a 4 comma 1 8
picture settings
press ctrl+4
picture maintenance
close

open dark --family tabos
picture battery
close
