"""Asks `size` how much traffic two real tiers can take, and then raises the traffic to see.

Each host is a process in a cgroup with a CPU limit, behind HAProxy. A real Prometheus scrapes HAProxy, and each
cgroup's use under node_exporter's name for it. Time is compressed: a day's rise and fall takes half a minute, and a
mean over three seconds stands for one over five minutes. Requests come evenly, as they would over five minutes.
"""

import asyncio
import csv
import json
import math
import os
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path

from cgroup import Cgroup
from open_loop import request
from report import FORELOAD, Targets, print_table
from servers import Servers, free_port

NODE = [sys.executable, Path(__file__).with_name("dispatch_node.py")]
CPUS = 0.15  # of each host
TARGET = 0.8
PEAK_RATE = 40  # requests a second, to each tier
DAY, DAYS, STEP = 30, 4, 3  # seconds, days and seconds
RAMP = 0.04  # times the peak, each second


@dataclass(frozen=True)
class Tier:
    name: str
    hosts: int
    work: float  # CPU seconds for a request
    idle: float  # the share of each host that other work takes


# The busier tier is not the one that gives way first, since much of its use does not follow requests.
TIERS = Tier("web", 2, 0.0015, 0.3), Tier("api", 2, 0.0028, 0.02)
Hosts = dict[Tier, list[tuple[Cgroup, int]]]


def start_hosts(servers: Servers, tier: Tier) -> list[tuple[Cgroup, int]]:
    hosts = []
    for number in range(tier.hosts):
        cgroup, port = Cgroup(servers, f"foreload-bench-{os.getpid()}-{tier.name}{number}", CPUS), free_port()
        cgroup.add(servers.start(*NODE, "backend", port, 1, port=port).pid)
        cgroup.add(servers.start(*NODE, "neighbour", tier.idle * CPUS, 0, 1, 1, 0).pid)
        hosts.append((cgroup, port))
    return hosts


def start_haproxy(servers: Servers, hosts: Hosts) -> tuple[dict[Tier, int], int]:
    """The port of each tier, and that of the metrics."""
    ports, metrics = {tier: free_port() for tier in hosts}, free_port()
    config = ("global\n nbthread 1\ndefaults\n mode http\n timeout connect 5s\n timeout client 20s\n"
              f" timeout server 20s\nfrontend metrics\n bind 127.0.0.1:{metrics}\n"
              " http-request use-service prometheus-exporter\n")
    for tier, members in hosts.items():
        config += f"listen {tier.name}\n bind 127.0.0.1:{ports[tier]}\n"
        config += "".join(f" server s{port} 127.0.0.1:{port}\n" for _, port in members)
    servers.start("haproxy", "-f", servers.write(config), port=metrics)
    return ports, metrics


def start_exporter(servers: Servers, hosts: Hosts) -> int:
    """Each host has one core, which is idle for the share of its limit that it does not use."""
    class Metrics(BaseHTTPRequestHandler):
        def do_GET(self) -> None:
            self.send_response(200)
            self.end_headers()
            self.wfile.write("".join(
                f'node_cpu_seconds_total{{instance="{tier.name}{number}",tier="{tier.name}",cpu="0",mode="idle"}} '
                f"{time.monotonic() - cgroup.cpu_seconds() / CPUS}\n"
                for tier, members in hosts.items() for number, (cgroup, _) in enumerate(members)).encode())

        def log_message(self, *_: object) -> None:
            pass

    server = HTTPServer(("127.0.0.1", 0), Metrics)
    threading.Thread(target=server.serve_forever, daemon=True).start()
    servers.callback(server.shutdown)
    return server.server_port


async def play(ports: dict[Tier, int], traffic: Callable[[float], float | None]) -> None:
    """`traffic` gives the multiple of the peak at so many seconds, and None to stop."""
    start, offset, sent = time.monotonic(), 0.0, []
    while (multiple := traffic(offset)) is not None:
        offset += 1 / (multiple * PEAK_RATE)
        await asyncio.sleep(start + offset - time.monotonic())
        sent += [asyncio.create_task(request(port, tier.work, start + offset, False)) for tier, port in ports.items()]
    await asyncio.gather(*sent)


def predict(url: str, *flags: str) -> dict[str, float]:
    done = subprocess.run([FORELOAD, "size", "--prometheus", url, "--by", "tier", "--target", str(TARGET), "--range",
                           f"{DAY * DAYS - 2 * STEP}s", "--step", f"{STEP}s", "--horizon", f"{DAY}s", *flags],
                          stdout=subprocess.PIPE, text=True, check=True)
    return {row["series"]: float(row["headroom"]) for row in csv.DictReader(done.stdout.splitlines())}


def measure(ports: dict[Tier, int], hosts: Hosts) -> dict[str, float]:
    """The traffic at which each tier's mean use over a step reaches the target."""
    readings: list[tuple[float, dict[Tier, float]]] = []
    reached: dict[str, float] = {}

    def ramp(seconds: float) -> float | None:
        if seconds >= len(readings):
            readings.append((time.monotonic(), {tier: sum(cgroup.cpu_seconds() for cgroup, _ in members)
                                                for tier, members in hosts.items()}))
            (then, before), (now, after) = readings[max(0, len(readings) - 1 - STEP)], readings[-1]
            for tier in hosts if len(readings) > STEP else []:
                if after[tier] - before[tier] >= TARGET * CPUS * tier.hosts * (now - then):
                    reached.setdefault(tier.name, 1 + RAMP * (seconds - STEP / 2))
        return None if len(reached) == len(hosts) or seconds > 150 else 1 + RAMP * seconds

    asyncio.run(play(ports, ramp))
    return reached


def main() -> int:
    with Servers() as servers:
        hosts = {tier: start_hosts(servers, tier) for tier in TIERS}
        ports, metrics = start_haproxy(servers, hosts)
        targets = [f"127.0.0.1:{port}" for port in (metrics, start_exporter(servers, hosts))]
        url = servers.start_prometheus(json.dumps({"global": {"scrape_interval": "500ms"}, "scrape_configs": [
            {"job_name": "all", "honor_labels": True, "static_configs": [{"targets": targets}]}]}))
        asyncio.run(play(ports, lambda seconds: None if seconds > DAY * DAYS + 10 else
                         0.6 - 0.4 * math.cos(2 * math.pi * seconds / DAY)))
        rates = f'label_replace(rate(haproxy_backend_sessions_total[{STEP}s]), "tier", "$1", "proxy", "(.*)")'
        predicted, in_proportion = predict(url, "--requests", rates), predict(url)
        measured = measure(ports, hosts)
    print_table(["Headroom", "Measured", "`size --requests`", "`size`"],
                [[name, *(f"{figures[name]:.2f}" for figures in (measured, predicted, in_proportion))]
                 for name in predicted])
    results = Targets()
    for name in predicted:
        results.at_most(f"The error of {name}'s headroom", abs(predicted[name] / measured[name] - 1), 0.15)
    first, named = (min(figures, key=figures.__getitem__) for figures in (measured, predicted))
    results.at_least(f"It names {first} as the first to give way", first == named, 1)
    return results.finish()


if __name__ == "__main__":
    sys.exit(main())
