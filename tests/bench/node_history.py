"""Made-up node_exporter history, in a folder that a real Prometheus can open."""

import subprocess
from collections import defaultdict
from collections.abc import Callable
from pathlib import Path

GIB = 2 ** 30

Curve = Callable[[float], float]
"""A share that is used, by days from the end; 0 or less."""


class NodeHistory:
    def __init__(self, end: int, days: int, step: int) -> None:
        self.end, self.times = end, range(end - days * 86400, end + 1, step)
        self.metrics: dict[str, list[str]] = defaultdict(list)

    def add(self, metric: str, labels: str, value: Curve) -> None:
        self.metrics[metric] += [f"{metric}{{{labels}}} {value((time - self.end) / 86400):.0f} {time}\n"
                                 for time in self.times]

    def add_filesystem(self, node: str, mountpoint: str, space: Curve, inodes: Curve = lambda _: 0.1,
                       fstype: str = "ext4", readonly: bool = False) -> None:
        """Of 100 GiB, and 5 more for root."""
        labels = f'instance="{node}",job="node",mountpoint="{mountpoint}",fstype="{fstype}"'
        self.add("node_filesystem_size_bytes", labels, lambda _: 105 * GIB)
        self.add("node_filesystem_avail_bytes", labels, lambda day: (1 - space(day)) * 100 * GIB)
        self.add("node_filesystem_free_bytes", labels, lambda day: (1.05 - space(day)) * 100 * GIB)
        self.add("node_filesystem_files", labels, lambda _: 1e6)
        self.add("node_filesystem_files_free", labels, lambda day: (1 - inodes(day)) * 1e6)
        self.add("node_filesystem_readonly", labels, lambda _: readonly)

    def add_node(self, node: str, memory: Curve) -> None:
        """With a CPU that is a quarter busy."""
        labels = f'instance="{node}",job="node"'
        self.add("node_memory_MemTotal_bytes", labels, lambda _: 16 * GIB)
        self.add("node_memory_MemAvailable_bytes", labels, lambda day: (1 - memory(day)) * 16 * GIB)
        self.add("node_cpu_seconds_total", labels + ',cpu="0",mode="idle"', lambda day: 0.75 * 86400 * (day + 100))

    def write(self, folder: Path) -> None:
        """Into `folder / "tsdb"`."""
        with (folder / "history.txt").open("w") as file:
            for lines in self.metrics.values():
                file.writelines(lines)
            file.write("# EOF\n")
        subprocess.run(["promtool", "tsdb", "create-blocks-from", "openmetrics", "--max-block-duration=2000h",
                        folder / "history.txt", folder / "tsdb"], check=True, capture_output=True)
