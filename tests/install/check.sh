#!/usr/bin/env bash
# Uses foreload outside the checkout, in each way that it can be installed. It needs root, and
# installs and then purges the packages in the folder that it is given.
set -euo pipefail

packages=$1
root=$(cd "$(dirname "$0")/../.." && pwd)
if dpkg-query -W -f '${db:Status-Status}' foreload 2>/dev/null | grep -qx installed; then
  echo "foreload is installed here, and this check would purge it" >&2
  exit 1
fi
work=$(mktemp -d)
chmod 755 "$work"
cd "$work"
trap 'dpkg --purge foreload libforeload-dev libforeload0 >/dev/null 2>&1; rm -rf "$work"' EXIT

# forecasts PROGRAM CONFIG: as an unprivileged user, it serves a forecast and then stops cleanly.
forecasts() {
  setpriv --reuid=nobody --regid=nogroup --clear-groups \
    "$1" run --config "$2" --listen 127.0.0.1:0 2>log &
  local status=0
  sleep 3
  curl -fsS --noproxy '*' "$(grep -o 'http://.*' log)metrics" >scrape || status=$?
  kill $!
  wait $!
  ((status == 0))
  grep -q '^foreload_forecast_ratio{signal="cpu"' scrape
  if grep '^foreload_collector_success.* 0$' scrape; then return 1; fi
}

# block LANGUAGE N: the Nth block of that language in the library's manual.
block() {
  awk -v fence="\`\`\`$1" -v wanted="$2" \
    '$0 == "```" { inside = 0 } inside { print } $0 == fence { inside = ++seen == wanted }' \
    "$root/docs/library.md"
}

# example NAME FINDING [CMAKE OPTION...]: builds and runs the manual's example.
example() {
  mkdir "$1"
  block cpp 1 >"$1/example.cpp"
  local project
  project=$(block cmake 1)
  echo "${project/find_package(foreload REQUIRED)/"$2"}" >"$1/CMakeLists.txt"
  cmake -S "$1" -B "$1/build" -G Ninja "${@:3}" >/dev/null
  cmake --build "$1/build" -j "$(nproc)" >/dev/null
  "$1/build/example" | grep -q weight
}

dpkg --install "$packages"/*.deb >/dev/null
systemd-analyze verify foreload.service
forecasts /usr/bin/foreload /etc/foreload/foreload.toml
example packaged 'find_package(foreload REQUIRED)'
echo "ok: the packages"

git clone --quiet "file://$root" clone
cmake -S clone -B clone/build -G Ninja >/dev/null
cmake --build clone/build -j "$(nproc)" >/dev/null
cmake --install clone/build --prefix "$work/prefix" >/dev/null
rm -rf clone
forecasts prefix/bin/foreload prefix/share/foreload/foreload.toml
echo "ok: cmake --install"

example fetched "$(block cmake 2)" -DFORELOAD_URL="file://$root"
echo "ok: FetchContent"
