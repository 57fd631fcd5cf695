"""Real HAProxy and nginx in closed loop with CPU-bound back ends. It needs root, for cgroups.

Every policy of one repeat gets the same requests, and the same moves of the neighbour, at the same offsets.
"""

import argparse
import os
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean, quantiles

from open_loop import latencies
from report import FORELOAD, Targets, print_table
from servers import Servers, free_port, haproxy_config, nginx_config

QUOTA = 0.1  # CPUs for each back end; small, so that several trials fit side by side
PERIOD = 10_000  # microseconds
NEIGHBOUR_TURN = 45  # seconds on each node
SETTING_UP = 4  # seconds from the start of a trial to its first request and the neighbour's first turn
MOST_STOLEN = 0.005  # of all CPU time; a trial that loses more measures the hypervisor
ATTEMPTS = 3
CGROUPS = Path("/sys/fs/cgroup")
NODE = [sys.executable, Path(__file__).with_name("dispatch_node.py")]


@dataclass(frozen=True)
class Scenario:
    name: str
    load: float
    speeds: tuple[float, ...] = (1, 1, 1)
    neighbour: float = 0  # the share of a node that it takes


@dataclass(frozen=True)
class Policy:
    name: str
    balance: str = "roundrobin"
    agent: str = ""  # "raw", or the predictor that foreload steers by


SLOW = Scenario("one node at 40% speed, 55% load", 0.55, speeds=(0.4, 1, 1))
NOISY = Scenario("noisy neighbour, 55% load", 0.55, neighbour=0.4)
EQUAL = Scenario("equal nodes, 85% load", 0.85)
OVERLOAD = Scenario("one node at 150% load", 1.5, speeds=(1,))

FIXED = Policy("fixed round robin")
RAW = Policy("raw idle agent", agent="raw")
STEERED = Policy("foreload", agent="auto")
TREND = Policy("trend alone", agent="hold")
LEASTCONN = Policy("leastconn", "leastconn")
BOTH = Policy("leastconn and foreload", "leastconn", "auto")
POLICIES = [FIXED, RAW, STEERED, TREND, LEASTCONN, BOTH]
NGINX, ADMIT = Policy("nginx alone"), Policy("nginx and /v1/admit", agent="auto")


class Cgroup:
    def __init__(self, servers: Servers, name: str) -> None:
        unified = (CGROUPS / "cgroup.controllers").exists()
        mounts = {CGROUPS} if unified else {(CGROUPS / controller).resolve() for controller in ("cpu", "cpuacct")}
        self.name, self.folders = name, [mount / name for mount in mounts]
        for folder in self.folders:
            folder.mkdir()
            servers.callback(folder.rmdir)
        if unified:
            (CGROUPS / "cgroup.subtree_control").write_text("+cpu")
            (CGROUPS / name / "cpu.max").write_text(f"{QUOTA * PERIOD:.0f} {PERIOD}")
        else:
            (CGROUPS / "cpu" / name / "cpu.cfs_period_us").write_text(f"{PERIOD}")
            (CGROUPS / "cpu" / name / "cpu.cfs_quota_us").write_text(f"{QUOTA * PERIOD:.0f}")
        self.usage = CGROUPS / name / "cpu.stat" if unified else CGROUPS / "cpuacct" / name / "cpuacct.usage"

    def add(self, pid: int) -> None:
        for folder in self.folders:
            (folder / "cgroup.procs").write_text(str(pid))


def start_node(servers: Servers, scenario: Scenario, policy: Policy, number: int,
               origin: float) -> tuple[int, int | None]:
    """The back end's port, and its agent's: for HTTP in front of nginx, else for agent-checks."""
    cgroup, port = Cgroup(servers, f"foreload-bench-{os.getpid()}-{number}"), free_port()
    cgroup.add(servers.start(*NODE, "backend", port, scenario.speeds[number], port=port).pid)
    if scenario.neighbour:
        turn = number, len(scenario.speeds), NEIGHBOUR_TURN, origin
        cgroup.add(servers.start(*NODE, "neighbour", scenario.neighbour * QUOTA, *turn).pid)
    if not policy.agent:
        return port, None
    agent = free_port()
    if policy.agent == "raw":
        servers.start(*NODE, "raw_agent", agent, cgroup.usage, QUOTA, port=agent)
    else:
        config = servers.write(f'predictors = ["{policy.agent}"]\ncgroups.web = "{cgroup.name}"\n'
                               'dispatch.signals = ["cgroup_cpu:web"]\n')
        http, check = (agent, 0) if policy == ADMIT else (0, agent)
        servers.start(FORELOAD, "run", "--config", config, "--listen", f"127.0.0.1:{http}",
                      "--agent-check", f"127.0.0.1:{check}", port=agent)
    return port, agent


def stolen_seconds() -> float:
    """A hypervisor that takes the CPUs away shows in p99, whatever the policy."""
    return int(Path("/proc/stat").read_text().split()[8]) / 100


def attempt(scenario: Scenario, policy: Policy, seed: int, warm_up: float, seconds: float) -> tuple[float, float]:
    """p99 in seconds, or in overload the requests answered within a second; and the seconds stolen."""
    with Servers() as servers:
        origin = time.monotonic() + SETTING_UP
        nodes = [start_node(servers, scenario, policy, number, origin) for number in range(len(scenario.speeds))]
        port = free_port()
        if scenario == OVERLOAD:
            config = servers.write(nginx_config(servers.folder, port, *nodes[0]))
            servers.start("/usr/sbin/nginx", "-c", config, port=port)
        else:
            config = servers.write(haproxy_config(port, nodes, policy.balance))
            servers.start("/usr/sbin/haproxy", "-f", config, port=port)
        time.sleep(max(0.0, origin - time.monotonic()))
        stolen = stolen_seconds()
        taken = latencies(port, scenario.load * sum(scenario.speeds) * QUOTA, warm_up, seconds, seed)
    figure = sum(latency <= 1 for latency in taken) if scenario == OVERLOAD else quantiles(taken, n=100)[98]
    return figure, stolen_seconds() - stolen


def trial(scenario: Scenario, policy: Policy, seed: int, warm_up: float, seconds: float) -> float:
    """The figure of the first undisturbed attempt, whatever it is, or else of the last."""
    for _ in range(ATTEMPTS):
        figure, stolen = attempt(scenario, policy, seed, warm_up, seconds)
        print(f"repeat {seed}, {scenario.name}, {policy.name}: {figure:.6g}, {stolen:.1f} s stolen", file=sys.stderr)
        if stolen <= MOST_STOLEN * (warm_up + seconds) * (os.cpu_count() or 1):
            break
    return figure


def report(figures: dict[tuple[Scenario, Policy], list[float]]) -> int:
    def ratios(scenario: Scenario, policy: Policy, baseline: Policy) -> list[float]:
        return [a / b for a, b in zip(figures[scenario, policy], figures[scenario, baseline])]

    def cell(scenario: Scenario, policy: Policy) -> str:
        each = ratios(scenario, policy, FIXED)
        against = f": {geometric_mean(each):.2f} ({min(each):.2f} to {max(each):.2f})" if policy != FIXED else ""
        return f"{1000 * geometric_mean(figures[scenario, policy]):.0f} ms{against}"

    scenarios = SLOW, NOISY, EQUAL
    print_table(["p99, and its ratio to fixed round robin", *(scenario.name for scenario in scenarios)],
                [[policy.name, *(cell(scenario, policy) for scenario in scenarios)] for policy in POLICIES])
    print_table([OVERLOAD.name, "Answered within 1 s, in each repeat"],
                [[policy.name, ", ".join(map(str, figures[OVERLOAD, policy]))] for policy in (NGINX, ADMIT)])

    targets = Targets()
    for scenario, policy, baseline, limit in [
        (SLOW, STEERED, FIXED, 0.1), (SLOW, STEERED, RAW, 0.3), (NOISY, STEERED, FIXED, 0.7),
        (EQUAL, STEERED, FIXED, 1.15), *((scenario, BOTH, LEASTCONN, 1.1) for scenario in scenarios),
    ]:
        targets.at_most(f"{scenario.name}: {policy.name}, over {baseline.name}",
                        geometric_mean(ratios(scenario, policy, baseline)), limit)
    targets.at_least("prompt answers with /v1/admit, over those without",
                     sum(figures[OVERLOAD, ADMIT]) / max(1, sum(figures[OVERLOAD, NGINX])), 2)
    return targets.finish()


def main() -> int:
    parser = argparse.ArgumentParser(prog="./dev bench dispatch", description=__doc__)
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--at-once", type=int, default=4, help="trials side by side; more can saturate two CPUs")
    parser.add_argument("--warm-up", type=float, default=60, help="seconds")
    parser.add_argument("--seconds", type=float, default=180)
    options = parser.parse_args()
    if os.geteuid() != 0:
        sys.exit("this benchmark makes cgroups, so it needs root")

    # Policies that are compared run side by side, so that a disturbance hits them alike.
    cases = [(scenario, policy) for three in (POLICIES[:3], POLICIES[3:]) for scenario in (EQUAL, SLOW, NOISY)
             for policy in three] + [(OVERLOAD, NGINX), (OVERLOAD, ADMIT)]
    seeds = range(1, options.repeats + 1)
    order = sorted(((case, seed) for seed in seeds for case in cases), key=lambda each: each[0][0] == OVERLOAD)
    with ProcessPoolExecutor(options.at_once) as pool:
        trials = {(case, seed): pool.submit(trial, *case, seed, options.warm_up, options.seconds)
                  for case, seed in order}
        return report({case: [trials[case, seed].result() for seed in seeds] for case in cases})


if __name__ == "__main__":
    sys.exit(main())
