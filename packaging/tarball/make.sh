#!/usr/bin/env bash
# usage: make.sh PACKAGE.deb FOLDER
# Leaves in FOLDER a tarball of the package's program, with all that it needs to run on any Linux.
set -euo pipefail

package=$1
here=$(cd "$(dirname "$0")" && pwd)
name=foreload-$(dpkg-deb --field "$package" Version)-linux-$(uname -m)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
top=$work/$name
mkdir -p "$top"/{bin,lib/gconv,lib/locale/C.utf8,libexec,licences/common,share}
dpkg-deb --extract "$package" "$work/installed"

cp "$work/installed/usr/bin/foreload" "$top/libexec"
g++ -std=c++20 -Os -static -s -o "$top/bin/foreload" "$here/launcher.cpp"

mapfile -t libraries < <(ldd "$top/libexec/foreload" | grep -o '/[^ ]*')
for library in "${libraries[@]}"; do
  case $library in
    */ld-*) cp -L "$library" "$top/lib/foreload" ;;
    */libc.so.*) cp -L "$library" "$top/lib" && gconv=$(dirname "$(realpath "$library")")/gconv ;;
    *) cp -L "$library" "$top/lib" ;;
  esac
done
[[ -d $gconv ]] || gconv=/usr$gconv
cp -r "$gconv"/. "$top/lib/gconv"
rm -f "$top/lib/gconv/gconv-modules.cache" # it is not read under GCONV_PATH
cp /usr/lib/locale/C.utf8/LC_CTYPE "$top/lib/locale/C.utf8"
tar -C /usr/share --exclude=zoneinfo/{right,posix,localtime} -cf - zoneinfo | tar -C "$top/share" -xf -

cp -r "$work/installed/usr/share"/{foreload,man} "$top/share"
mv "$top/share/foreload/foreload.toml" "$top"
sed 's|/usr/bin/foreload|/opt/foreload/bin/foreload|' "$top/share/foreload/foreload.service" >"$top/foreload.service"
rm "$top/share/foreload/foreload.service"
cp "$here/README.txt" "$here/../../LICENSE" "$top"

# The Debian package that a file is from, under either of its paths.
owner_of() {
  local path
  path=$(realpath "$1")
  { dpkg-query --search "$path" || dpkg-query --search "${path#/usr}"; } 2>/dev/null | cut -d: -f1
}

compiled_in=(libboost-dev libcli11-dev libeigen3-dev libexpat1-dev libjs-dygraphs libminizip-dev
  libprotozero-dev libsqlitecpp-dev nlohmann-json3-dev)
{
  for library in "${libraries[@]}"; do owner_of "$library"; done
  printf '%s\n' libc-bin tzdata "${compiled_in[@]}"
} | sort -u | while read -r owner; do
  cp "/usr/share/doc/$owner/copyright" "$top/licences/$owner.txt"
  dpkg-query --show -f '${Package}: apt-get source ${source:Package}=${source:Version}\n' "$owner"
done >"$top/licences/SOURCES.txt"
cp -L /usr/share/common-licenses/* "$top/licences/common"
cp "$here/launcher.cpp" "$top/licences"

tar -C "$work" --owner=0 --group=0 --sort=name -czf "$2/$name.tar.gz" "$name"
echo "$2/$name.tar.gz"
