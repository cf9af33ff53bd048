#!/usr/bin/env bash
# Usage: install.sh install PREFIX DESTDIR PROGRAM
#        install.sh uninstall PREFIX DESTDIR
# The one list of what is installed: make install, the .deb and the tarball all use it.
set -euo pipefail
cd "$(dirname "$0")/.."

prefix=${2/#\~/$HOME} # some shells leave the tilde in PREFIX=~/.local
[[ -z $prefix || $prefix == /* ]] || prefix=$PWD/$prefix
root=$3$prefix

# put MODE SOURCE TARGET
case $1 in
install)
	umask 022
	put() { mkdir -p "$(dirname "$root/$3")" && install -m "$1" "$2" "$root/$3" && echo "installed $root/$3"; }
	;;
uninstall)
	put() { [[ ! -e $root/$3 ]] || { rm "$root/$3" && echo "removed $root/$3"; }; }
	;;
*) echo "install.sh: give install or uninstall, not $1" >&2 && exit 2 ;;
esac

entry=$(mktemp)
trap 'rm -f "$entry"' EXIT
# The desktop's PATH may lack PREFIX/bin. The tarball has no prefix, and so leaves it to PATH.
while IFS= read -r line; do
	[[ -z $prefix || $line != Exec=* ]] || line="Exec=\"$prefix/bin/packwright\"${line#Exec=packwright}"
	printf '%s\n' "$line"
done <assets/linux/packwright.desktop >"$entry"

put 755 "${4-}" bin/packwright
put 644 "$entry" share/applications/packwright.desktop
put 644 assets/icon.png share/icons/hicolor/512x512/apps/packwright.png
put 644 assets/icon.svg share/icons/hicolor/scalable/apps/packwright.svg
