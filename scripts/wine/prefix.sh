# shellcheck shell=bash
# Sourced by a script that runs Windows programs. It must call stop_wine before it ends.

# start_wine FOLDER makes a Wine prefix there, with no way to the machine's serial ports.
start_wine() {
	export WINEPREFIX=$1 WINEARCH=win64 WINEDEBUG=${WINEDEBUG:--all} LC_ALL=C.UTF-8
	# No offers to download Mono and Gecko, and no entries in the desktop's menu.
	export WINEDLLOVERRIDES="mscoree,mshtml,winemenubuilder.exe="
	mkdir -p "$WINEPREFIX"
	# Wine links com1 and up to the real ports whenever its server starts, so the server stays.
	wineserver -p >"$WINEPREFIX/wineserver.log" 2>&1
	wineboot --init >"$WINEPREFIX/wineboot.log" 2>&1
	rm -f "$WINEPREFIX"/dosdevices/{com,lpt}*
	# The user's Documents and the like are links to the real ones.
	local link
	for link in "$WINEPREFIX"/drive_c/users/*/*; do
		[[ ! -L $link ]] || { rm "$link" && mkdir "$link"; }
	done
	local library=$WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll
	[[ -e $library ]] ||
		x86_64-w64-mingw32-gcc -shared -o "$library" "$(dirname "${BASH_SOURCE[0]}")/bcryptprimitives.c" -ladvapi32
}

# plug_in TERMINAL puts a pseudo-terminal behind COM33, and has Auto try no other port.
plug_in() {
	ln -sfn "$1" "$WINEPREFIX/dosdevices/com33"
	export PACKWRIGHT_PORTS=COM33
}

stop_wine() { wineserver -k || true; }
