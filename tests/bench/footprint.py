"""CPU, memory and scrape rate beside collectd and node_exporter, all at once and under HAProxy's checks."""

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
from dataclasses import dataclass, field
from pathlib import Path
from statistics import fmean, median

from report import FORELOAD, Targets, print_table
from servers import Servers, free_port, haproxy_config

SCRAPE_INTERVAL = 15
ROUND = 30  # seconds
STALLED = 1000
FILES = [f"/proc/{name}" for name in ("stat", "meminfo", "diskstats", "net/dev", "pressure/cpu", "pressure/io")]


def cpu_seconds(pid: int) -> float:
    """By the process's own clock, as clock_getcpuclockid(3) names it. That counts the threads that have ended too."""
    return time.clock_gettime(~pid << 3 | 2)


def mebibytes(pid: int, figure: str) -> float:
    """RssAnon is the program's own memory. VmRSS adds its mapped code, and VmHWM is the highest that has been."""
    return int(Path(f"/proc/{pid}/status").read_text().split(f"{figure}:")[1].split()[0]) / 1024


def ask(connection: http.client.HTTPConnection, path: str, body: str | None = None, encoding: str = "gzip") -> bytes:
    connection.request("POST" if body else "GET", path, body, {"Accept-Encoding": encoding})
    answer = connection.getresponse()
    if answer.status >= 300:
        sys.exit(f"{path}: {answer.status} {answer.read()!r}")
    return answer.read()


def connect(port: int) -> http.client.HTTPConnection:
    return http.client.HTTPConnection("127.0.0.1", port, timeout=10)


def start_foreload(servers: Servers, config: str = "", program: str = FORELOAD) -> tuple[int, int]:
    """Its process and its port. It stores its history."""
    port = free_port()
    command = (program, "run", "--config", servers.write(config), "--listen", f"127.0.0.1:{port}",
               "--state-dir", servers.folder / f"state{port}")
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


@dataclass
class Cost:
    """One figure for each round."""
    cpu: list[float] = field(default_factory=list)  # milliseconds a second
    memory: list[float] = field(default_factory=list)  # anonymous MiB, the mean over the round's seconds
    peak: float = 0  # resident MiB, since the start


def watch(pids: dict[str, int], rounds: int, each_second: Callable[[int], None]) -> dict[str, Cost]:
    """The first round is a warm-up."""
    costs, start = {name: Cost() for name in pids}, time.monotonic()
    for turn in range(rounds + 1):
        before = {name: cpu_seconds(pid) for name, pid in pids.items()}
        memory = dict.fromkeys(pids, 0.0)
        for second in range(turn * ROUND, (turn + 1) * ROUND):
            each_second(second)
            time.sleep(max(0.0, start + second + 1 - time.monotonic()))
            for name, pid in pids.items():
                memory[name] += mebibytes(pid, "RssAnon") / ROUND
        for name, pid in pids.items() if turn > 0 else ():
            costs[name].cpu.append(1000 * (cpu_seconds(pid) - before[name]) / ROUND)
            costs[name].memory.append(memory[name])
            costs[name].peak = mebibytes(pid, "VmHWM")
    print_table(["Program", "CPU, ms a second", "Anonymous, MiB", "Peak resident, MiB"],
                [[name, f"{fmean(cost.cpu):.2f}", f"{fmean(cost.memory):.1f}", f"{cost.peak:.1f}"]
                 for name, cost in costs.items()])
    return costs


def over(ours: list[float], theirs: list[float]) -> list[float]:
    return [a / b for a, b in zip(ours, theirs)]


def wrk(port: int, seconds: int, encoding: str = "gzip") -> list[str]:
    return ["wrk", "-t1", "-c16", f"-d{seconds}s", f"-HAccept-Encoding: {encoding}", f"http://127.0.0.1:{port}/metrics"]


def requests_per_second(port: int, encoding: str) -> float:
    return float(subprocess.check_output(wrk(port, 10, encoding), text=True).split("Requests/sec:")[1].split()[0])


def uncached_per_second(port: int, encoding: str) -> float:
    """One over the time of a scrape that comes alone, after any cached one has expired."""
    connection, taken = connect(port), []
    for _ in range(20):
        time.sleep(0.3)
        start = time.perf_counter()
        ask(connection, "/metrics", encoding=encoding)
        taken.append(time.perf_counter() - start)
    return 1 / median(taken)


def against_peers(targets: Targets, programs: dict[str, str], rounds: int) -> None:
    with Servers() as servers:
        checks = {name: free_port() for name in programs}
        exporters = {name: start_foreload(servers, f'agent_check = "127.0.0.1:{checks[name]}"', program)
                     for name, program in programs.items()}
        exporters["node_exporter"] = start_node_exporter(servers)
        floor = servers.start(Path(FORELOAD).parent / "tests/floor", *FILES).pid
        front = free_port()
        balancer = servers.write(haproxy_config(front, [(front, check) for check in checks.values()]))
        servers.start("/usr/sbin/haproxy", "-f", balancer, port=front)
        scrapers = [connect(port) for _, port in exporters.values()]

        def scrape(second: int) -> None:
            for scraper in scrapers if second % SCRAPE_INTERVAL == 0 else ():
                ask(scraper, "/metrics")

        costs = watch({"only reading the files": floor, "collectd": start_collectd(servers),
                       **{name: pid for name, (pid, _) in exporters.items()}}, rounds, scrape)
        ours, theirs = costs["foreload"], costs["node_exporter"]
        targets.mean_at_most("CPU, over collectd's", over(ours.cpu, costs["collectd"].cpu), 1)
        targets.mean_at_most("anonymous memory, over node_exporter's", over(ours.memory, theirs.memory), 0.6)
        targets.at_most("peak resident size, over node_exporter's", ours.peak / theirs.peak, 0.8)

        ports = exporters["foreload"][1], exporters["node_exporter"][1]
        ways = {"one at a time, no cache": uncached_per_second, "under wrk, foreload's cached": requests_per_second}
        print_table(["Scrapes a second", "foreload", "node_exporter"],
                    [[f"{way}, {encoding}", *(f"{rate(port, encoding):,.0f}" for port in ports)]
                     for way, rate in ways.items() for encoding in ("identity", "gzip")])


def posted(count: int, noise: random.Random) -> str:
    return json.dumps([{"signal": f"s{i}", "value": round(noise.expovariate(0.1), 2)} for i in range(count)])


def admission_in_a_scrape(port: int) -> tuple[float, float]:
    """The seconds that a scrape takes, and those of an admission that is sent just after its start."""
    scraper, asker = connect(port), connect(port)
    ask(asker, "/v1/admit")
    start = time.perf_counter()
    scraper.request("GET", "/metrics", headers={"Accept-Encoding": "gzip"})
    time.sleep(0.002)
    sent = time.perf_counter()
    ask(asker, "/v1/admit")
    admission = time.perf_counter() - sent
    scraper.getresponse().read()
    return time.perf_counter() - start, admission


def many_signals(targets: Targets, programs: dict[str, str], rounds: int) -> None:
    with Servers() as servers:
        config = 'posted_limit = 1000\ndispatch.most_shed = 0'
        agents = {(name, count): start_foreload(servers, config, program)
                  for name, program in programs.items() for count in (100, 1000)}
        connections, noise = {agent: connect(port) for agent, (_, port) in agents.items()}, random.Random(1)
        waits: dict[str, list[tuple[float, float]]] = {name: [] for name in programs}

        def post_and_scrape(second: int) -> None:
            for (name, count), connection in connections.items():
                ask(connection, "/v1/samples", posted(count, noise))
                if second % SCRAPE_INTERVAL == SCRAPE_INTERVAL - 1:
                    taken = admission_in_a_scrape(connection.port)
                    waits[name] += [taken] if count == 1000 else []

        costs = watch({f"{name}, {count} signals": pid for (name, count), (pid, _) in agents.items()},
                      rounds, post_and_scrape)

    rows = []
    for name in programs:
        few, many = costs[f"{name}, 100 signals"], costs[f"{name}, 1000 signals"]
        scrapes, admissions = zip(*waits[name])
        rows.append([name, f"{(fmean(many.cpu) - fmean(few.cpu)) / 0.9:.1f}",
                     f"{1024 * (fmean(many.memory) - fmean(few.memory)) / 900:.0f}",
                     f"{1000 * median(scrapes):.0f}", f"{1000 * max(admissions):.1f}"])
    print_table(["", "A signal's CPU, µs a second", "A signal's memory, KiB", "A scrape of 1,000, ms",
                 "Slowest admission in one, ms"], rows)
    targets.at_most("slowest admission in a scrape, over the scrape's time",
                    max(admission / scrape for scrape, admission in waits["foreload"]), 0.2)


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
    parser.add_argument("--rounds", type=int, default=10, help=f"of {ROUND} s; ten span a round of long forecasts")
    parser.add_argument("--release", help="another build of the program, to measure beside this one")
    options = parser.parse_args()
    programs = {"foreload": FORELOAD} | ({"the release": options.release} if options.release else {})
    targets = Targets()
    against_peers(targets, programs, options.rounds)
    many_signals(targets, programs, max(2, options.rounds // 2))
    under_siege(targets)
    return targets.finish()


if __name__ == "__main__":
    sys.exit(main())
