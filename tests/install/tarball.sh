#!/usr/bin/env bash
# usage: tarball.sh TARBALL
# Runs the tarball's program in a root that holds only it, the kernel's filesystems and a few files
# of /etc, with a network of its own. It needs root.
set -euo pipefail

if [[ ${IN_OWN_NAMESPACES:-} != yes ]]; then
  IN_OWN_NAMESPACES=yes exec unshare --mount --net --propagation private "$0" "$@"
fi
ip link set lo up

root=$(mktemp -d)
mount -t tmpfs -o mode=755 check "$root"
trap 'jobs -p | xargs -r kill; umount --recursive --lazy "$root"; rmdir "$root"' EXIT
trap 'echo "failed at line $LINENO" >&2' ERR
mkdir -p "$root"/{foreload,proc,sys,dev,etc/ssl/certs}
tar -C "$root/foreload" --strip-components=1 -xf "$1"
mount -t proc proc "$root/proc"
mount -t sysfs -o ro sysfs "$root/sys"
touch "$root/dev/null"
mount --bind /dev/null "$root/dev/null"

inside() {
  env -i "$(command -v chroot)" --userspec=65534:65534 "$root" /foreload/bin/foreload "$@"
}

# One name is in the hosts file. For any other, a name server answers 127.0.0.1.
echo '127.0.0.1 in-hosts.test' >"$root/etc/hosts"
echo 'nameserver 127.0.0.1' >"$root/etc/resolv.conf"
python3 - <<'END' &
import socket
server = socket.socket(type=socket.SOCK_DGRAM)
server.bind(("127.0.0.1", 53))
while True:
    query, client = server.recvfrom(512)
    question = query[12:query.index(0, 12) + 5]
    answer = bytes.fromhex("c00c 0001 0001 0000003c 0004 7f000001") if question.endswith(b"\0\1\0\1") else b""
    server.sendto(query[:2] + bytes([0x81, 0x80, 0, 1, 0, bool(answer), 0, 0, 0, 0]) + question + answer, client)
END
roots=$root/etc/ssl/certs/ca-certificates.crt
openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=site -keyout "$root/etc/key.pem" -out "$roots" \
  -addext subjectAltName=DNS:in-hosts.test,DNS:in-dns.test 2>/dev/null
openssl s_server -quiet -www -accept 127.0.0.1:8443 -cert "$roots" -key "$root/etc/key.pem" &

cat >"$root/etc/foreload.toml" <<'END'
timezone = "Europe/Berlin"
probes.hosts = { url = "https://in-hosts.test:8443/", interval = "1s" }
probes.dns = { url = "https://in-dns.test:8443/", interval = "1s" }
END
env -i "$(command -v chroot)" --userspec=65534:65534 "$root" /foreload/bin/foreload run \
  --config /etc/foreload.toml &
agent=$!
for ((tries = 0; ; ++tries)); do
  sleep 0.5
  scrape=$(curl --silent --noproxy '*' http://127.0.0.1:19180/metrics || true)
  probed=$(grep --count '^foreload_sample_ratio{signal="probe_success".* 1$' <<<"$scrape" || true)
  if ((probed == 2)) && [[ $scrape == *'foreload_forecast_ratio{signal="cpu"'* ]]; then break; fi
  ((tries < 60))
done
[[ $(<"/proc/$agent/comm") == foreload ]]
echo "ok: the tarball serves metrics, resolves names and probes over TLS"

printf 'Время;Память\n2024-07-01 14:00;5\n' | iconv -f UTF-8 -t CP1251 >"$root/etc/sheet.csv"
[[ $(inside replay /etc/sheet.csv --column память --timezone Europe/Berlin 2>/dev/null) == *1719835200,5,* ]]
echo "ok: the tarball has its code pages and zones"

# shellcheck disable=SC2016 # for the job to expand
[[ $("$root/foreload/bin/foreload" time check -- sh -c 'echo "[$GCONV_PATH$LOCPATH]"' 2>/dev/null) == '[]' ]]
echo "ok: a timed job gets its own environment"
