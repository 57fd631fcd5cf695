"""`plan` and `size` on a large fleet in a real Prometheus, with four weeks of hourly samples."""

import argparse
import math
import random
import statistics
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

from node_history import Curve, NodeHistory
from report import FORELOAD, Targets, print_table
from servers import Servers

DAYS, KINDS_OF_HOST, REPEATS = 28, 100, 3
CURL = "curl", "--silent", "--fail", "--noproxy", "*", "--output", "/dev/null", "--get"
SIZED_METRICS = ("cpu_seconds_total", "memory_MemTotal_bytes", "memory_MemAvailable_bytes",
                 "network_receive_bytes_total", "network_transmit_bytes_total")


def made_up(noise: random.Random) -> Curve:
    """About a third fill within a month."""
    now, growth, swing = noise.uniform(0.6, 0.85), noise.choice([0, 0.002, 0.02]), noise.uniform(0, 0.02)
    return lambda day: now + growth * day + swing * math.sin(2 * math.pi * day) + noise.gauss(0, 0.001)


def write_fleet(folder: Path, end: int, hosts: int) -> None:
    """Each host has a filesystem, memory, a CPU and a link. The label `tenth` picks a part of the fleet."""
    noise, kinds = random.Random(1), NodeHistory(end, DAYS, 3600)
    for number in range(KINDS_OF_HOST):
        kinds.add_filesystem(f"@-{number}", "/data", made_up(noise))
        kinds.add_node(f"@-{number}", made_up(noise), made_up(noise))
        kinds.add_link(f"@-{number}", "eth0", made_up(noise))
    texts = {metric: "".join(lines) for metric, lines in kinds.metrics.items()
             if not metric.startswith(("node_filesystem_files", "node_filesystem_readonly"))}
    for tenth in range(10):
        kinds.metrics = {metric: [text.replace('instance="@', f'tenth="{tenth}",instance="web{tenth}.{copy}')
                                  for copy in range(hosts // 10 // KINDS_OF_HOST)] for metric, text in texts.items()}
        kinds.write(folder)


@dataclass
class Cost:
    seconds: float
    cpu_seconds: float
    mebibytes: float
    rows: int


def cost_of(*command: object) -> Cost:
    done = subprocess.run(["/usr/bin/time", "--format=%e %U %S %M", *map(str, command)], capture_output=True,
                          text=True, check=True)
    seconds, user, system, kibibytes = map(float, done.stderr.splitlines()[-1].split())
    return Cost(seconds, user + system, kibibytes / 1024, max(0, done.stdout.count("\n") - 1))


def main() -> int:
    parser = argparse.ArgumentParser(prog="./dev bench plan", description=__doc__)
    parser.add_argument("--hosts", type=int, default=5000, help="a multiple of 1,000")
    hosts, end = parser.parse_args().hosts, int(time.time()) // 3600 * 3600
    with Servers() as servers:
        write_fleet(servers.folder, end, hosts)
        url = servers.start_prometheus()
        source, fifth = ("--prometheus", url, "--end", end), '{tenth=~"0|1"}'

        def fetching() -> float:
            return sum(cost_of(*CURL, f"{url}/api/v1/query_range?start={end - DAYS * 86400}&end={end}&step=3600",
                               "--data-urlencode", f"query=node_{metric}{fifth}").seconds for metric in SIZED_METRICS)

        few = min((cost_of(FORELOAD, "plan", *source, "--selector", '{tenth="0"}') for _ in range(REPEATS)),
                  key=lambda cost: cost.cpu_seconds)
        many = cost_of(FORELOAD, "plan", *source)
        pairs = [(fetching(), cost_of(FORELOAD, "size", *source, "--selector", fifth)) for _ in range(REPEATS)]
    fetched = statistics.median(seconds for seconds, _ in pairs)
    sized = sorted((cost for _, cost in pairs), key=lambda cost: cost.seconds)[REPEATS // 2]
    print_table(["", "Rows", "Seconds", "CPU seconds", "Peak memory, MiB"],
                [[name, str(cost.rows), f"{cost.seconds:.1f}", f"{cost.cpu_seconds:.1f}", f"{cost.mebibytes:.0f}"]
                 for name, cost in ((f"`plan`, {hosts // 10} hosts", few), (f"`plan`, {hosts} hosts", many),
                                    (f"`size`, {hosts // 5} hosts", sized))]
                + [["curl, the points of those", "", f"{fetched:.1f}", "", ""]])
    targets = Targets()
    targets.at_most("plan's memory, GB", many.mebibytes * 2 ** 20 / 1e9, 1)
    targets.at_most("plan's CPU for ten times the hosts", many.cpu_seconds / few.cpu_seconds, 11)
    targets.at_most("size's time over curl's", sized.seconds / fetched, 3)
    return targets.finish()


if __name__ == "__main__":
    sys.exit(main())
