"""CPU, memory and scrape rate beside collectd and node_exporter, all running at once."""

import argparse
import http.client
import json
import random
import re
import resource
import socket
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path

from report import FORELOAD, Targets, print_table
from servers import Servers, free_port

SCRAPE_INTERVAL = 15
STALLED = 1000
FILES = [f"/proc/{name}" for name in ("stat", "meminfo", "diskstats", "net/dev", "pressure/cpu", "pressure/io")]


def cpu_seconds(pid: int) -> float:
    return sum(int(path.read_text().split()[0]) for path in Path(f"/proc/{pid}/task").glob("*/schedstat")) / 1e9


def resident_mebibytes(pid: int) -> float:
    return int(Path(f"/proc/{pid}/statm").read_text().split()[1]) * resource.getpagesize() / 2**20


def ask(connection: http.client.HTTPConnection, path: str, body: str | None = None, encoding: str = "gzip") -> bytes:
    connection.request("POST" if body else "GET", path, body, {"Accept-Encoding": encoding})
    answer = connection.getresponse()
    if answer.status >= 300:
        sys.exit(f"{path}: {answer.status} {answer.read()!r}")
    return answer.read()


def connect(port: int) -> http.client.HTTPConnection:
    return http.client.HTTPConnection("127.0.0.1", port, timeout=10)


def start_foreload(servers: Servers, config: str = "") -> tuple[int, int]:
    """Its process and its port."""
    port = free_port()
    command = FORELOAD, "run", "--config", servers.write(config), "--listen", f"127.0.0.1:{port}"
    return servers.start(*command, port=port).pid, port


def start_node_exporter(servers: Servers) -> tuple[int, int]:
    port = free_port()
    collectors = (f"--collector.{name}" for name in ("cpu", "diskstats", "netdev", "meminfo", "loadavg"))
    return servers.start("prometheus-node-exporter", "--collector.disable-defaults", "--web.disable-exporter-metrics",
                         *collectors, f"--web.listen-address=127.0.0.1:{port}", port=port).pid, port


def start_collectd(servers: Servers) -> int:
    """With no output at all, which is the cheapest that it can be."""
    plugins = "".join(f"LoadPlugin {name}\n" for name in ("cpu", "disk", "interface", "memory", "load"))
    config = servers.write(f'Hostname "bench"\nFQDNLookup false\nBaseDir "{servers.folder}"\n'
                           f"Interval 1\nReadThreads 1\nWriteThreads 1\n{plugins}")
    return servers.start("/usr/sbin/collectd", "-f", "-C", config).pid


def watch(pids: dict[str, int], seconds: int, each_second: Callable[[int], None]) -> dict[str, tuple[float, float]]:
    """Milliseconds of CPU a second, after a warm-up, and resident memory at the end."""
    start = time.monotonic()
    for second in range(-SCRAPE_INTERVAL, seconds):
        if second == 0:
            before = {name: cpu_seconds(pid) for name, pid in pids.items()}
        each_second(second)
        time.sleep(max(0.0, start + SCRAPE_INTERVAL + second + 1 - time.monotonic()))
    costs = {name: (1000 * (cpu_seconds(pid) - before[name]) / seconds, resident_mebibytes(pid))
             for name, pid in pids.items()}
    print_table(["Program", "CPU, ms a second", "Resident, MiB"],
                [[name, f"{cpu:.2f}", f"{memory:.1f}"] for name, (cpu, memory) in costs.items()])
    return costs


def wrk(port: int, seconds: int, encoding: str = "gzip") -> list[str]:
    return ["wrk", "-t1", "-c16", f"-d{seconds}s", f"-HAccept-Encoding: {encoding}", f"http://127.0.0.1:{port}/metrics"]


def requests_per_second(port: int, encoding: str) -> float:
    return float(subprocess.check_output(wrk(port, 10, encoding), text=True).split("Requests/sec:")[1].split()[0])


def against_peers(targets: Targets, seconds: int) -> None:
    with Servers() as servers:
        (ours, our_port), (theirs, their_port) = start_foreload(servers), start_node_exporter(servers)
        storing, storing_port = start_foreload(servers, f'state_dir = "{servers.folder}/state"')
        floor = servers.start(Path(FORELOAD).parent / "tests/floor", *FILES).pid
        scrapers = connect(our_port), connect(their_port), connect(storing_port)

        def scrape(second: int) -> None:
            for scraper in scrapers if second % SCRAPE_INTERVAL == 0 else ():
                ask(scraper, "/metrics")

        costs = watch({"only reading the files": floor, "foreload": ours, "foreload, storing history": storing,
                       "collectd": start_collectd(servers), "node_exporter": theirs}, seconds, scrape)
        targets.at_most("CPU, over collectd's", costs["foreload"][0] / costs["collectd"][0], 0.7)
        targets.at_most("memory, over node_exporter's", costs["foreload"][1] / costs["node_exporter"][1], 0.65)

        rates = {encoding: [requests_per_second(port, encoding) for port in (our_port, their_port)]
                 for encoding in ("identity", "gzip")}
        print_table(["Scrapes a second", "foreload", "node_exporter"],
                    [[encoding, *(f"{rate:,.0f}" for rate in pair)] for encoding, pair in rates.items()])
        targets.at_least("scrapes a second, over node_exporter's", min(a / b for a, b in rates.values()), 20)


def many_signals(targets: Targets, seconds: int) -> None:
    with Servers() as servers:
        agents = {count: start_foreload(servers, "posted_limit = 1000") for count in (100, 1000)}
        connections, noise = {count: connect(port) for count, (_, port) in agents.items()}, random.Random(1)

        def post_and_scrape(second: int) -> None:
            for count, connection in connections.items():
                samples = [{"signal": f"s{i}", "value": round(noise.expovariate(0.1), 2)} for i in range(count)]
                ask(connection, "/v1/samples", json.dumps(samples))
                if second % SCRAPE_INTERVAL == 0:
                    ask(connection, "/metrics")

        few, many = watch({f"{count:,} posted signals": pid for count, (pid, _) in agents.items()},
                          seconds, post_and_scrape).values()
        targets.at_most("CPU of 1,000 signals, over that of 100", many[0] / few[0], 10)
        targets.at_most("memory of 1,000 signals, over that of 100", many[1] / few[1], 10)


def under_siege(targets: Targets) -> None:
    seconds = 30
    with Servers() as servers:
        _, port = start_foreload(servers)
        most_files = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
        resource.setrlimit(resource.RLIMIT_NOFILE, (most_files, most_files))
        servers.start(*wrk(port, seconds))
        for _ in range(STALLED):
            servers.enter_context(socket.create_connection(("127.0.0.1", port))).sendall(b"GET /metrics HT")
        slowest = 0.0
        for _ in range(seconds):
            start = time.monotonic()
            scrape = ask(connect(port), "/metrics", encoding="identity").decode()
            slowest = max(slowest, time.monotonic() - start)
            time.sleep(1)
        signals = json.loads(ask(connect(port), "/page/history", encoding="identity"))["signals"]
    lost = sum(map(int, re.findall(r"(?m)^foreload_(?:dropped_samples|missed_ticks)_total (\d+)", scrape)))
    gaps = sum(sample is None for signal in signals for sample, _ in signal["history"][1:])
    targets.at_most("samples lost under wrk and 1,000 stalled clients", lost + gaps, 0)
    targets.at_most("slowest new scrape meanwhile, in seconds", slowest, 0.1)


def main() -> int:
    parser = argparse.ArgumentParser(prog="./dev bench footprint", description=__doc__)
    parser.add_argument("--seconds", type=int, default=150, help="how long CPU is measured for")
    seconds = parser.parse_args().seconds
    targets = Targets()
    against_peers(targets, seconds)
    many_signals(targets, seconds)
    under_siege(targets)
    return targets.finish()


if __name__ == "__main__":
    sys.exit(main())
