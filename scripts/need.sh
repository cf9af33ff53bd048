#!/usr/bin/env bash
# Usage: need.sh GROUP...
# Makes sure that the machine has what a make target needs. Where there is apt
# it installs what is missing, saying so first; elsewhere it says what to install.
set -euo pipefail
cd "$(dirname "$0")/.."

say() { printf '%s\n' "$@" >&2; }
has() { command -v "$1" >/dev/null; }

debian_packages() {
	case $1 in
	go) echo ca-certificates ;; # to download the modules
	cc) echo gcc libc6-dev ;;
	window) echo gcc libc6-dev pkg-config libgl1-mesa-dev xorg-dev libxkbcommon-dev ;;
	opengl) echo libgl1 libglx-mesa0 libgl1-mesa-dri ;;
	xvfb) echo xvfb xauth ;;
	libmodbus) echo libmodbus-dev ;;
	pictures) echo xdotool imagemagick ;;
	peers) echo mbpoll python3-can python3-serial ;;
	mingw) echo gcc-mingw-w64-x86-64 ;;
	wine) echo wine wine64 ;;
	nsis) echo nsis ;;
	zip) echo zip ;;
	deb) echo dpkg-dev ;;
	*) say "need.sh: no group is named $1" && return 2 ;;
	esac
}

# lacking prints what a system without apt has to be given for a group.
lacking() {
	case $1 in
	cc) has "$(go env CC)" || echo "a C compiler (macOS: xcode-select --install; Windows: MSYS2's gcc)" ;;
	window)
		lacking cc
		[[ $(uname) != Linux ]] || pkg-config --exists gl x11 xcursor xrandr xinerama xi xxf86vm 2>/dev/null ||
			echo "pkg-config, and the development files of OpenGL, X11, Xcursor, Xrandr, Xinerama, Xi and Xxf86vm"
		;;
	xvfb) has Xvfb || echo Xvfb ;;
	pictures) { has xdotool && has import; } || echo "xdotool and ImageMagick" ;;
	peers) { has mbpoll && /usr/bin/python3 -c 'import can, serial' 2>/dev/null; } || echo "mbpoll, python-can and pyserial" ;;
	mingw) has x86_64-w64-mingw32-gcc || echo "MinGW-w64's x86_64-w64-mingw32-gcc" ;;
	wine) has wine || echo Wine ;;
	nsis) has makensis || echo "NSIS, with its amd64 stubs" ;;
	zip) has zip || echo zip ;;
	deb) { has dpkg-deb && has dpkg-shlibdeps; } || echo "dpkg-deb and dpkg-shlibdeps" ;;
	esac
}

apt_get() {
	local sudo=
	((EUID == 0)) || sudo=sudo
	$sudo env DEBIAN_FRONTEND=noninteractive apt-get -q -o DPkg::Lock::Timeout=300 "$@" >&2
}

install_packages() {
	if ((EUID != 0)) && ! has sudo; then
		say "System packages are missing, and there is no sudo. As root, run:" "  apt-get update && apt-get install $*"
		exit 1
	fi
	say "Installing missing system packages with apt-get: $*"
	apt_get update || say "Some package lists could not be updated; trying with those at hand."
	apt_get install -y --no-install-recommends "$@"
}

need_with_apt() {
	local group package packages missing=
	for group; do
		packages=$(debian_packages "$group")
		for package in $packages; do
			[[ $(dpkg-query -W -f '${db:Status-Status} ' "$package" 2>/dev/null) =~ (^| )installed ]] ||
				[[ "$missing " == *" $package "* ]] || missing+=" $package"
		done
	done
	# shellcheck disable=SC2086 # a list of words
	[[ -z $missing ]] || install_packages $missing
}

need_without_apt() {
	local group missing
	missing=$(for group; do lacking "$group"; done)
	[[ -z $missing ]] || { say "Install these with your system's package manager, then try again:" "$missing" && exit 1; }
}

# From 1.21 on Go fetches the version that go.mod asks for, so the system's is then good enough.
apt_has_usable_go() {
	local offered
	has apt-get || return
	offered=$(LC_ALL=C apt-cache policy golang-go | sed -n 's/ *Candidate: [0-9]*:\([0-9]\)/\1/p')
	dpkg --compare-versions "${offered:-0}" ge 1.21~
}

need_go() {
	local wanted problem="There is no go on PATH."
	wanted=$(sed -n 's/^go //p' go.mod)
	if ! has go && apt_has_usable_go; then
		install_packages golang-go
	fi
	if has go; then
		problem=$(go list -m 2>&1) && return
	fi
	say "$problem" "" "Packwright needs Go $wanted or later. Install it as https://go.dev/doc/install describes, then try again." \
		"Go 1.21 or later can also fetch it by itself: GOTOOLCHAIN=auto make ..."
	exit 1
}

# Go comes first: without it, installing the rest is of no use.
if [[ " $* " == *" go "* ]]; then
	! has apt-get || need_with_apt go
	need_go
fi
if has apt-get; then need_with_apt "$@"; else need_without_apt "$@"; fi
