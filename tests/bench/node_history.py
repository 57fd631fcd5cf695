"""Made-up node_exporter history, in a folder that a real Prometheus can open."""

import copy
import math
import subprocess
from collections import defaultdict
from collections.abc import Callable
from pathlib import Path

GIB = 2 ** 30
GIGABIT = 125e6

Curve = Callable[[float], float]
"""A value, by days from the end; 0 or less."""


def daylight(day: float, noon: float = 0.5) -> float:
    """From 0 at night to 1 at this time of the day."""
    return max(0.0, math.cos(2 * math.pi * (day - noon))) ** 2


class NodeHistory:
    def __init__(self, end: int, days: int, step: int) -> None:
        self.end, self.times = end, range(end - days * 86400, end + 1, step)
        self.metrics: dict[str, list[str]] = defaultdict(list)
        self.labels = ""

    def part(self, since: float = -math.inf, until: float = 0, **labels: str) -> "NodeHistory":
        """What is added to it lives only between these days, and has these labels too."""
        part = copy.copy(self)
        inside = [index for index, time in enumerate(self.times) if since < (time - self.end) / 86400 <= until]
        part.times = self.times[inside[0]:inside[-1] + 1]
        part.labels = self.labels + "".join(f',{name}="{value}"' for name, value in labels.items())
        return part

    def add(self, metric: str, labels: str, value: Curve, decimals: int = 0) -> None:
        series = f"{metric}{{{labels}{self.labels}}}"
        self.metrics[metric] += [f"{series} {value((time - self.end) / 86400):.{decimals}f} {time}\n"
                                 for time in self.times]

    def add_counter(self, metric: str, labels: str, rate: Curve) -> None:
        total = 1e6

        def count(day: float) -> float:
            nonlocal total
            total += rate(day) * self.times.step
            return total
        self.add(metric, labels, count, 2)

    def add_filesystem(self, node: str, mountpoint: str, space: Curve, inodes: Curve = lambda _: 0.1,
                       fstype: str = "ext4", readonly: bool = False, gib: Curve = lambda _: 100) -> None:
        """`space` is in hundreds of GiB. It has 5 GiB more for root."""
        labels = f'instance="{node}",job="node",mountpoint="{mountpoint}",fstype="{fstype}"'
        self.add("node_filesystem_size_bytes", labels, lambda day: (gib(day) + 5) * GIB)
        self.add("node_filesystem_avail_bytes", labels, lambda day: (gib(day) - 100 * space(day)) * GIB)
        self.add("node_filesystem_free_bytes", labels, lambda day: (gib(day) + 5 - 100 * space(day)) * GIB)
        self.add("node_filesystem_files", labels, lambda _: 1e6)
        self.add("node_filesystem_files_free", labels, lambda day: (1 - inodes(day)) * 1e6)
        self.add("node_filesystem_readonly", labels, lambda _: readonly)

    def add_node(self, node: str, memory: Curve, cpu: Curve = lambda _: 0.25, cores: int = 1) -> None:
        """Both are shares. It has 16 GiB."""
        labels = f'instance="{node}",job="node"'
        self.add("node_memory_MemTotal_bytes", labels, lambda _: 16 * GIB)
        self.add("node_memory_MemAvailable_bytes", labels, lambda day: (1 - memory(day)) * 16 * GIB)
        for core in range(cores):
            self.add_counter("node_cpu_seconds_total", f'{labels},cpu="{core}",mode="idle"', lambda day: 1 - cpu(day))

    def add_link(self, node: str, device: str, transmit: Curve, speed: float = GIGABIT) -> None:
        """`transmit` is in gigabits a second, and it receives a twentieth of one."""
        labels = f'instance="{node}",job="node",device="{device}"'
        self.add("node_network_speed_bytes", labels, lambda _: speed)
        self.add_counter("node_network_transmit_bytes_total", labels, lambda day: transmit(day) * GIGABIT)
        self.add_counter("node_network_receive_bytes_total", labels, lambda _: GIGABIT / 20)

    def add_claim(self, name: str, node: str, used: Curve, gib: float, inodes_free: float = 9e5) -> None:
        """`used` is in GiB."""
        labels = f'namespace="shop",persistentvolumeclaim="{name}",instance="{node}",kubernetes_io_hostname="{node}"'
        self.add("kubelet_volume_stats_capacity_bytes", labels, lambda _: gib * GIB)
        self.add("kubelet_volume_stats_used_bytes", labels, lambda day: used(day) * GIB)
        self.add("kubelet_volume_stats_available_bytes", labels, lambda day: (gib - used(day)) * GIB)
        self.add("kubelet_volume_stats_inodes", labels, lambda _: 1e6)
        self.add("kubelet_volume_stats_inodes_free", labels, lambda _: inodes_free)

    def write(self, folder: Path) -> None:
        """Into `folder / "tsdb"`. It may be called again, after `metrics.clear()`, for more series."""
        with (folder / "history.txt").open("w") as file:
            for lines in self.metrics.values():
                file.writelines(lines)
            file.write("# EOF\n")
        subprocess.run(["promtool", "tsdb", "create-blocks-from", "openmetrics", "--max-block-duration=200000h",
                        folder / "history.txt", folder / "tsdb"], check=True, capture_output=True)
        (folder / "history.txt").unlink()
