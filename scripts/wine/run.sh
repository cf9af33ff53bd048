#!/usr/bin/env bash
# Usage: run.sh [shipped | tests [GO TEST ARGUMENT]...]
# Runs the shipped Windows command line and the tests under Wine; by default both.
set -euo pipefail
cd "$(dirname "$0")/../.."
source scripts/wine/prefix.sh

unset DISPLAY WAYLAND_DISPLAY PACKWRIGHT_HOME
export PACKWRIGHT_PORTS=
work=$(mktemp -d)
trap 'jobs -p | xargs -r kill; stop_wine; rm -rf "$work"' EXIT
start_wine "$work/prefix"

fail() { echo "FAIL: $*" >&2 && exit 1; }

# expect PATTERN COMMAND... runs a Windows command, which must succeed and print the pattern.
expect() {
	local said
	said=$(timeout 300 wine "${@:2}" 2>&1 </dev/null) || fail "${*:2}: status $?: $said"
	grep -Eq -- "$1" <<<"$said" || fail "${*:2}: no \"$1\" in: $said"
	echo "ok   ${*:2}"
}

# await DESCRIPTION COMMAND... waits for a command to succeed.
await() {
	for _ in {1..600}; do
		"${@:2}" && return
		sleep 0.2
	done
	fail "waited two minutes for $1"
}

# simulate FAMILY serves its demo boards behind the COM port.
simulate() {
	"$work/simulator" simulate --family "$1" >"$work/$1.port" 2>/dev/null &
	await "the simulator" test -s "$work/$1.port"
	plug_in "$(head -n 1 "$work/$1.port")"
}

uninstalled() { ! wine reg query 'HKCU\Software\Microsoft\Windows\CurrentVersion\Uninstall\Packwright' &>/dev/null; }

shipped() {
	bash scripts/dist.sh trial-installer "$work/dist"
	CGO_ENABLED=0 go build -buildvcs=false -tags nogui -o "$work/simulator" .
	local user=("$WINEPREFIX"/drive_c/users/*/AppData/Local)
	local installed=${user[0]}/Programs/Packwright roaming=${user[0]%/Local}/Roaming
	local shortcut="$roaming/Microsoft/Windows/Start Menu/Programs/Packwright.lnk"

	wine reg add 'HKCU\Environment' /v Path /t REG_EXPAND_SZ /d '%SystemDrive%\tools' /f >/dev/null
	wine "$work"/dist/*-setup.exe /S
	[[ -f $shortcut ]] || fail "there is no Start menu entry"
	expect '%SystemDrive%\\tools;C:.*\\Packwright' reg query 'HKCU\Environment' /v Path

	# As the manual writes it: cmd finds it on the PATH, and must pick the .com.
	local packwright=(cmd /c packwright)
	mkdir "$work/Jürgen" && cd "$work/Jürgen"
	simulate tinyafe
	expect 'COM33' "${packwright[@]}" scan
	expect '"family":"tinyafe".*"cells_v":\[[34]\.' "${packwright[@]}" read --json
	# The long time-out keeps a busy machine from passing for a silent board.
	local module=(--id 2 --timeout 1s)
	expect 'Saved' "${packwright[@]}" settings save before.json "${module[@]}"
	expect 'verified' "${packwright[@]}" settings set over_voltage_v=4.21 --yes "${module[@]}"
	expect 'over_voltage_v +4\.21 V' "${packwright[@]}" settings get "${module[@]}"
	expect 'verified' "${packwright[@]}" settings undo --yes "${module[@]}"
	expect '' "${packwright[@]}" settings diff before.json "${module[@]}"
	expect 'Rows recorded' "${packwright[@]}" watch --for 3s --csv drive.csv
	grep -q ',tinyafe,' drive.csv || fail "the recording holds no readings"
	simulate pace
	expect '"family":"pace"' "$installed/packwright-cli.exe" read --id 1 --json
	cd "$OLDPWD"

	wine "$installed/uninstall.exe" /S
	await "the uninstaller" uninstalled
	[[ ! -e $installed && ! -e $shortcut ]] || fail "the uninstaller left files behind"
	expect '%SystemDrive%\\tools\s*$' reg query 'HKCU\Environment' /v Path
	compgen -G "$roaming/packwright/backups/*.json" >/dev/null || fail "the backups are gone"
	echo "ok   the uninstaller left the backups alone"

	# A PATH that ends in a semicolon must get no empty entry.
	wine reg add 'HKCU\Environment' /v Path /t REG_EXPAND_SZ /d 'C:\tools;' /f >/dev/null
	wine "$work"/dist/*-setup.exe /S
	expect 'C:\\tools;C:[^;]*\\Packwright;\s*$' reg query 'HKCU\Environment' /v Path
	wine "$installed/uninstall.exe" /S
	await "the uninstaller" uninstalled
	expect 'C:\\tools;\s*$' reg query 'HKCU\Environment' /v Path

	# A user may have no PATH at all.
	wine reg delete 'HKCU\Environment' /v Path /f >/dev/null
	wine "$work"/dist/*-setup.exe /S
	expect 'REG_EXPAND_SZ +C:[^;]*\\Packwright\s*$' reg query 'HKCU\Environment' /v Path

	# NSIS cannot read a PATH as long as this, and must not take it for an empty one.
	wine reg add 'HKCU\Environment' /v Path /t REG_EXPAND_SZ /d "C:\\$(printf 'x%.0s' {1..1500})" /f >/dev/null
	wine "$work"/dist/*-setup.exe /S
	expect 'x{1500}\s*$' reg query 'HKCU\Environment' /v Path
}

tests() {
	(($#)) || set -- ./app/... ./protocol/... ./internal/... ./ui/cli/...
	export PACKWRIGHT_PORTS='' GOOS=windows GOARCH=amd64 CGO_ENABLED=0
	# Under Wine 8, t.TempDir cannot clean up unless Go deletes files in its older way.
	# An overlay gives each package a test file that says so.
	local folder name files=
	mkdir -p build/wine
	while read -r name folder; do
		sed "s/PACKAGE/$name/" scripts/wine/delete_test.go.txt >"build/wine/$name.txt"
		files+="\"$folder/wine_delete_test.go\": \"$PWD/build/wine/$name.txt\","
	done < <(go list -tags nogui -f '{{if or .TestGoFiles .XTestGoFiles}}{{.Name}} {{.Dir}}{{end}}' ./...)
	echo "{\"Replace\": {${files%,}}}" >build/wine/overlay.json
	go test -tags nogui -vet=off -timeout 30m -overlay build/wine/overlay.json -ldflags '-s -w -checklinkname=0' \
		-exec wine "$@"
}

case ${1-} in
shipped) shipped ;;
tests) tests "${@:2}" ;;
"")
	shipped
	tests
	;;
*) fail "usage: run.sh [shipped | tests [GO TEST ARGUMENT]...]" ;;
esac
