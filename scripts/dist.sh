#!/usr/bin/env bash
# Usage: dist.sh [windows FOLDER | trial-installer FOLDER]
# Builds into dist/ every package that this system can make, or into FOLDER only
# the one named. docs/installing.md lists them.
set -euo pipefail
cd "$(dirname "$0")/.."
umask 022

bash scripts/need.sh go zip

manifest() { tr -d '\r' <FyneApp.toml | sed -n "s/^ *$1 *= *\"\(.*\)\"/\1/p"; }
version=$(manifest Version)
[[ $version =~ ^[0-9]+\.[0-9]+\.[0-9]+$ ]] || { echo "FyneApp.toml: Version must be like 1.2.3, not \"$version\"" >&2 && exit 1; }
summary="Commission and service battery packs over a serial port"
host_arch=$(go env GOHOSTARCH)
winres=github.com/tc-hib/go-winres@v0.3.3
notices=THIRD-PARTY-NOTICES.txt
dist=${2:-$PWD/dist}
stage=$PWD/build/stage
# go build links any .syso that lies beside main.go.
resources=$PWD/rsrc_windows_amd64.syso

trap 'rm -rf "$stage" "$resources"' EXIT
rm -rf "$stage"
(($#)) || rm -rf "$dist"
mkdir -p "$dist" "$stage"

# build_window OS ARCH PROGRAM NOTICES [LINKER FLAGS]
build_window() (
	echo "Building the window for $1/$2"
	export GOOS=$1 GOARCH=$2 CGO_ENABLED=1
	go build -buildvcs=false -ldflags "-s -w ${5-}" -o "$3" .
	mkdir -p "$(dirname "$4")"
	bash scripts/notices.sh >"$4"
)

# build_cli OS ARCH PROGRAM
build_cli() {
	echo "Building the command line for $1/$2"
	GOOS=$1 GOARCH=$2 CGO_ENABLED=0 go build -buildvcs=false -tags nogui -ldflags "-s -w" -o "$3" .
}

# windows_resources FILE DESCRIPTION gives the next Windows build its icon and version.
windows_resources() {
	# With no manifest the toolkit chooses its own DPI awareness.
	GOOS='' GOARCH='' CGO_ENABLED=0 go run "$winres" simply --arch amd64 --manifest none --icon "$(manifest Icon)" \
		--product-name "$(manifest Name)" --product-version "$version" --file-version "$version" \
		--original-filename "$1" --file-description "$2"
}

pack_zip() { (cd "$stage" && zip -q -r -X "$dist/$1.zip" "$1"); }

pack_tar() {
	local owner=(--owner 0 --group 0)
	[[ $(tar --version) == *GNU* ]] || owner=(--uid 0 --gid 0)
	COPYFILE_DISABLE=1 tar "${owner[@]}" --numeric-owner -C "$stage" -czf "$dist/$1.tar.gz" "$1"
}

# package_cli OS ARCH
package_cli() {
	local name=packwright-cli-$version-${1/darwin/macos}-$2
	mkdir "$stage/$name"
	GOOS=$1 GOARCH=$2 CGO_ENABLED=0 bash scripts/notices.sh -tags nogui >"$stage/$name/$notices"
	if [[ $1 == windows ]]; then
		build_windows_cli "$stage/$name"
		pack_zip "$name"
	else
		build_cli "$1" "$2" "$stage/$name/packwright"
		pack_tar "$name"
	fi
}

build_windows_cli() {
	windows_resources packwright-cli.exe "Packwright command line"
	build_cli windows amd64 "$1/packwright-cli.exe"
}

package_windows() {
	local name=packwright-$version-windows-amd64 compiler=x86_64-w64-mingw32-gcc
	if [[ $(go env GOHOSTOS) == windows ]]; then compiler=$(go env CC); else bash scripts/need.sh mingw; fi
	windows_resources packwright.exe Packwright
	CC=$compiler build_window windows amd64 "$stage/$name/packwright.exe" "$stage/$name/$notices" "-H windowsgui"
	build_windows_cli "$stage/$name"
	# The window's program cannot print, and Windows's shells take a .com before an .exe.
	cp "$stage/$name/packwright-cli.exe" "$stage/$name/packwright.com"
	pack_zip "$name"
	pack_installer "$name" lzma
}

# package_trial_installer is for testing the installer and the command line. It saves
# minutes by holding an empty file in the window's place, and no licences.
package_trial_installer() {
	mkdir "$stage/trial"
	build_windows_cli "$stage/trial"
	cp "$stage/trial/packwright-cli.exe" "$stage/trial/packwright.com"
	touch "$stage/trial/packwright.exe" "$stage/trial/$notices"
	pack_installer trial zlib
}

# pack_installer NAME COMPRESSOR
pack_installer() {
	bash scripts/need.sh nsis
	makensis -V2 -WX -INPUTCHARSET UTF8 -DVERSION="$version" -DCOMPRESSOR="$2" -DFILES="$(native_path "$stage/$1")" \
		-DICON="$(native_path "$PWD/assets/windows/icon.ico")" -DOUTPUT="$(native_path "$dist/$1-setup.exe")" \
		assets/windows/installer.nsi
}

native_path() { if command -v cygpath >/dev/null; then cygpath -w "$1"; else echo "$1"; fi; }

package_linux() {
	local name=packwright-$version-linux-$host_arch
	build_window linux "$host_arch" "$stage/packwright" "$stage/$notices"
	bash scripts/install.sh install "" "$stage/$name" "$stage/packwright" >/dev/null
	mkdir -p "$stage/$name/share/doc/packwright"
	cp "$stage/$notices" "$stage/$name/share/doc/packwright/"
	pack_tar "$name"
	package_deb "$stage/$name"
}

# package_deb TREE
package_deb() {
	local root=$stage/debian/packwright arch libraries
	arch=$(dpkg --print-architecture)
	mkdir -p "$root/DEBIAN"
	cp -R "$1" "$root/usr"
	touch "$stage/debian/control" # dpkg-shlibdeps insists on one
	libraries=$(cd "$stage" && dpkg-shlibdeps -O debian/packwright/usr/bin/packwright)
	# GLFW loads the X extensions at run time, where dpkg-shlibdeps cannot see them.
	cat >"$root/DEBIAN/control" <<-CONTROL
		Package: packwright
		Version: $version
		Architecture: $arch
		Maintainer: ${MAINTAINER:-Packwright maintainers}
		Installed-Size: $(du -sk "$root/usr" | cut -f1)
		Depends: ${libraries#shlibs:Depends=}, libxcursor1, libxi6, libxinerama1, libxrandr2, libxxf86vm1
		Section: electronics
		Priority: optional
		Description: $summary
		 Packwright finds battery management boards, shows every cell, changes
		 settings and leaves a record, in a window or on the command line.
	CONTROL
	(cd "$root" && find usr -type f -exec md5sum {} + >DEBIAN/md5sums)
	dpkg-deb --root-owner-group -Zxz --build "$root" "$dist/packwright_${version}_$arch.deb" >/dev/null
}

package_mac() {
	local name=packwright-$version-macos-$host_arch size
	local contents=$stage/$name/Packwright.app/Contents icons=$stage/icon.iconset
	build_window darwin "$host_arch" "$contents/MacOS/packwright" "$contents/Resources/$notices"
	mkdir "$icons"
	for size in 16 32 128 256 512; do
		sips -z $size $size "$(manifest Icon)" --out "$icons/icon_${size}x$size.png" >/dev/null
	done
	iconutil -c icns -o "$contents/Resources/icon.icns" "$icons"
	cat >"$contents/Info.plist" <<-PLIST
		<?xml version="1.0" encoding="UTF-8"?>
		<plist version="1.0"><dict>
		<key>CFBundleName</key><string>$(manifest Name)</string>
		<key>CFBundleIdentifier</key><string>$(manifest ID)</string>
		<key>CFBundleShortVersionString</key><string>$version</string>
		<key>CFBundleVersion</key><string>$version</string>
		<key>CFBundleExecutable</key><string>packwright</string>
		<key>CFBundleIconFile</key><string>icon.icns</string>
		<key>CFBundlePackageType</key><string>APPL</string>
		<key>CFBundleInfoDictionaryVersion</key><string>6.0</string>
		<key>NSHighResolutionCapable</key><true/>
		</dict></plist>
	PLIST
	# An ad-hoc signature names nobody, but a bundle without one is reported as damaged.
	codesign --force --sign - "$stage/$name/Packwright.app"
	pack_zip "$name"
}

case ${1-} in
windows)
	package_windows
	exit
	;;
trial-installer)
	package_trial_installer
	exit
	;;
?*) echo "usage: dist.sh [windows FOLDER | trial-installer FOLDER]" >&2 && exit 2 ;;
esac

bash scripts/need.sh window
case $(go env GOHOSTOS) in
linux)
	bash scripts/need.sh deb
	package_linux
	package_windows
	;;
windows) package_windows ;;
darwin) package_mac ;;
esac
package_cli linux arm64
package_cli windows amd64
package_cli darwin arm64
package_cli darwin amd64

cd "$dist"
if command -v sha256sum >/dev/null; then sha256sum packwright*; else shasum -a 256 packwright*; fi | tee SHA256SUMS
