#!/usr/bin/env bash
# The life of the package under a live systemd. systemd.sh runs this in its container.
set -euo pipefail
[[ -e /check/new.deb ]]
trap 'echo "failed at line $LINENO" >&2; journalctl --unit foreload --lines 30 --no-pager >&2' ERR

config=/etc/foreload/foreload.toml
url=http://127.0.0.1:19180
curl=(curl --fail --silent --noproxy '*')

eventually() {
  for _ in {1..300}; do
    if "$@"; then return; fi
    sleep 0.2
  done
  return 1
}

# serves PATH PATTERN
serves() {
  grep --quiet --extended-regexp "$2" <("${curl[@]}" "$url$1")
}

logged() {
  grep --quiet --fixed-strings "$1" <(journalctl --unit foreload --no-pager)
}

main_pid() {
  systemctl show --value --property MainPID foreload
}

# Filesystems that pass for disks: one where a sandbox might hide it, and one out of reach.
mkdir -p /home /srv/private/data
mount -t tmpfs -o size=123M /dev/home /home
mount -t tmpfs -o size=45M /dev/data /srv/private/data
chmod 700 /srv/private
mkdir -p /mnt/settings
mount -t tmpfs /dev/settings /mnt/settings
touch /mnt/settings/file /etc/bound-file
mount --bind /mnt/settings/file /etc/bound-file
umount /mnt/settings

dpkg --install /check/released.deb >/dev/null
eventually serves /readyz ok
"${curl[@]}" --data '{"job": "backup", "seconds": 5}' "$url/v1/runs" >/dev/null
echo 'horizons = ["45s"]' >$config
old=$(main_pid)
dpkg --force-confold --install /check/new.deb >/dev/null 2>&1
[[ $(main_pid) != "$old" ]]
eventually serves /metrics '^foreload_forecast_ratio.*horizon="45s"'
serves '/v1/durations?job=backup' '"backup"'
echo "ok: an upgrade keeps the config and the history"

eventually serves /metrics "^foreload_capacity_bytes.*mountpoint=\"/home\".* $((123 << 20))\$"
eventually logged 'unreachable, and so not measured: "/srv/private/data" (Permission denied)'
if serves /metrics 'bound-file|^foreload_collector_success.* 0$'; then false; fi
mkdir /mnt/later
mount -t tmpfs /dev/later /mnt/later
eventually serves /metrics '^foreload_capacity_bytes.*mountpoint="/mnt/later"'
echo "ok: filesystems"

# As the manual sets up TLS and a token.
openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=foreload -addext subjectAltName=IP:127.0.0.1 \
  -keyout /etc/foreload/key.pem -out /etc/foreload/cert.pem 2>/dev/null
install -m 600 <(echo s3cret) /etc/foreload/token
mkdir /etc/systemd/system/foreload.service.d
cat >/etc/systemd/system/foreload.service.d/override.conf <<'END'
[Service]
LoadCredential=certificate:/etc/foreload/cert.pem
LoadCredential=key:/etc/foreload/key.pem
LoadCredential=token:/etc/foreload/token
END
cat >>$config <<'END'
[tls]
certificate = "/run/credentials/foreload.service/certificate"
key = "/run/credentials/foreload.service/key"
[auth]
token_file = "/run/credentials/foreload.service/token"
END
systemctl daemon-reload
systemctl restart foreload
url=https://127.0.0.1:19180
curl+=(--cacert /etc/foreload/cert.pem --oauth2-bearer s3cret)
running=$(main_pid)
sed -i 's/45s/50s/' $config
systemctl reload foreload
eventually serves /metrics 'horizon="50s"'
sed -i 's/horizons/horizonz/' $config
if systemctl reload foreload 2>/dev/null; then false; fi
eventually logged 'unknown key "horizonz"'
[[ $(main_pid) == "$running" ]]
sed -i 's/horizonz/horizons/' $config
echo "ok: a reload with credentials, and one that is refused"

kill -KILL "$running"
eventually logged 'status=9/KILL'
eventually serves '/v1/durations?job=backup' '"backup"'
kill -STOP "$(main_pid)"
eventually logged 'Watchdog timeout'
eventually serves /readyz ok
echo "ok: it is back after a kill, and after a hang"

systemd-analyze security --threshold=15 foreload.service | tail -n 1
systemctl stop foreload
[[ $(systemctl show --value --property Result foreload) == success ]]
systemctl start foreload
dpkg --remove foreload >/dev/null
if pgrep --exact foreload; then false; fi
[[ -s /var/lib/foreload/history.db ]]
dpkg --purge foreload >/dev/null 2>&1
[[ ! -L /var/lib/foreload && ! -e /var/lib/private/foreload && ! -e $config ]]
echo "ok: a stop, a removal that keeps the history, and a purge that does not"

url=http://127.0.0.1:19180
rm -r /etc/systemd/system/foreload.service.d
dpkg --install /check/new.deb >/dev/null
eventually serves /readyz ok
dpkg --purge foreload >/dev/null 2>&1
echo "ok: a first install"

tar -C /check -xf /check/tarball.tar.gz
cd /check/foreload-*/
sed -n '/^To run it as a service/,/^Keep/s/^    //p' README.txt | bash -e 2>/dev/null
eventually serves /metrics '^foreload_forecast_ratio'
systemctl reload foreload
echo "ok: the tarball as a service"
