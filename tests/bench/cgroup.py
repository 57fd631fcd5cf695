"""A cgroup with a CPU limit, on either version. It needs root."""

from pathlib import Path

from servers import Servers

CGROUPS = Path("/sys/fs/cgroup")
PERIOD = 10_000  # microseconds


class Cgroup:
    def __init__(self, servers: Servers, name: str, cpus: float) -> None:
        unified = (CGROUPS / "cgroup.controllers").exists()
        mounts = {CGROUPS} if unified else {(CGROUPS / controller).resolve() for controller in ("cpu", "cpuacct")}
        self.name, self.folders = name, [mount / name for mount in mounts]
        for folder in self.folders:
            folder.mkdir()
            servers.callback(folder.rmdir)
        if unified:
            (CGROUPS / "cgroup.subtree_control").write_text("+cpu")
            (CGROUPS / name / "cpu.max").write_text(f"{cpus * PERIOD:.0f} {PERIOD}")
        else:
            (CGROUPS / "cpu" / name / "cpu.cfs_period_us").write_text(f"{PERIOD}")
            (CGROUPS / "cpu" / name / "cpu.cfs_quota_us").write_text(f"{cpus * PERIOD:.0f}")

    def add(self, pid: int) -> None:
        for folder in self.folders:
            (folder / "cgroup.procs").write_text(str(pid))

    def cpu_seconds(self) -> float:
        if (usage := CGROUPS / "cpuacct" / self.name / "cpuacct.usage").exists():
            return int(usage.read_text()) / 1e9
        return int((CGROUPS / self.name / "cpu.stat").read_text().split()[1]) / 1e6
