#!/usr/bin/env bash
# Builds into dist/ every package that this system can make. docs/installing.md lists them.
set -euo pipefail
cd "$(dirname "$0")/.."
umask 022

bash scripts/need.sh go window zip

manifest() { tr -d '\r' <FyneApp.toml | sed -n "s/^ *$1 *= *\"\(.*\)\"/\1/p"; }
version=$(manifest Version)
[[ $version =~ ^[0-9]+\.[0-9]+\.[0-9]+$ ]] || { echo "FyneApp.toml: Version must be like 1.2.3, not \"$version\"" >&2 && exit 1; }
summary="Commission and service battery packs over a serial port"
host_arch=$(go env GOHOSTARCH)
winres=github.com/tc-hib/go-winres@v0.3.3
notices=THIRD-PARTY-NOTICES.txt
dist=$PWD/dist
stage=$PWD/build/stage
# go build links any .syso that lies beside main.go.
resources=$PWD/rsrc_windows_amd64.syso

trap 'rm -rf "$stage" "$resources"' EXIT
rm -rf "$dist" "$stage"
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
	go run "$winres" simply --arch amd64 --manifest none --icon "$(manifest Icon)" \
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
	local name=packwright-$version-windows-amd64
	windows_resources packwright.exe Packwright
	CC=$1 build_window windows amd64 "$stage/$name/packwright.exe" "$stage/$name/$notices" "-H windowsgui"
	build_windows_cli "$stage/$name"
	pack_zip "$name"
}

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

case $(go env GOHOSTOS) in
linux)
	bash scripts/need.sh mingw deb
	package_linux
	package_windows x86_64-w64-mingw32-gcc
	;;
windows) package_windows "$(go env CC)" ;;
darwin) package_mac ;;
esac
package_cli linux arm64
package_cli windows amd64
package_cli darwin arm64
package_cli darwin amd64

cd "$dist"
if command -v sha256sum >/dev/null; then sha256sum packwright*; else shasum -a 256 packwright*; fi | tee SHA256SUMS
