#!/usr/bin/env bash
# usage: systemd.sh RELEASED.deb NEW.deb TARBALL
# Boots this system's systemd in a container, on a throwaway copy of the root and with a network of
# its own, and runs service.sh there. It needs root.
set -euo pipefail

if [[ ${IN_OWN_MOUNTS:-} != yes ]]; then
  IN_OWN_MOUNTS=yes exec unshare --mount --propagation private "$0" "$@"
fi

work=$(mktemp -d)
root=$work/root
cgroups=()
container=

clean_up() {
  if [[ -n $container ]]; then
    kill "$container" 2>/dev/null || true # which asks its systemd to halt
    wait "$container" || true
  fi
  umount --recursive --lazy "$work"
  rmdir "$work"
  if ((${#cgroups[@]})); then find "${cgroups[@]}" -depth -type d -delete; fi
}

mount -t tmpfs check "$work"
trap clean_up EXIT
mkdir "$work"/{root,changes,scratch}
mount -t overlay check -o "lowerdir=/,upperdir=$work/changes,workdir=$work/scratch" "$root"

# None of this machine's services starts there.
rm -rf "$root"/etc/systemd/system/* "$root"/usr/sbin/policy-rc.d "$root"/etc/rc?.d/*
: >"$root/etc/fstab"
: >"$root/etc/machine-id"
mkdir "$root/check"
cp "$1" "$root/check/released.deb"
cp "$2" "$root/check/new.deb"
cp "$3" "$root/check/tarball.tar.gz"
cp "$(dirname "$0")/service.sh" "$root/check"

for hierarchy in /sys/fs/cgroup{,/unified,/systemd}; do
  if [[ -e $hierarchy/cgroup.procs ]]; then cgroups+=("$(mktemp -d "$hierarchy/foreload-check.XXXX")"); fi
done
mount -t tmpfs check /run # for the container's lock and its other files
(
  for cgroup in "${cgroups[@]}"; do echo "$BASHPID" >"$cgroup/cgroup.procs"; done
  exec systemd-nspawn --quiet --directory="$root" --machine=foreload-check --boot --private-network \
    --register=no --keep-unit --link-journal=no --console=passive -- --unit=basic.target
) >"$work/console" 2>&1 &
container=$!

inside() {
  nsenter --target "$(pgrep --parent "$container" --exact systemd)" --all \
    env -i PATH=/usr/sbin:/usr/bin:/sbin:/bin "$@"
}

for ((tries = 0; ; ++tries)); do
  if inside systemctl --quiet is-active basic.target 2>/dev/null; then break; fi
  if ((tries == 300)); then
    echo "systemd did not boot:" | cat - "$work/console" >&2
    exit 1
  fi
  sleep 0.2
done
inside /check/service.sh
