"""Real HAProxy and nginx in closed loop with CPU-bound back ends. It needs root, for cgroups.

Every policy of one repeat gets the same requests, and the same moves of the neighbour, at the same offsets.
"""

import argparse
import os
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, replace
from pathlib import Path
from statistics import fmean, geometric_mean, quantiles

from cgroup import Cgroup
from open_loop import latencies
from report import FORELOAD, Targets, print_table, with_interval
from servers import Servers, free_port, haproxy_config, nginx_config

QUOTA = 0.1  # CPUs for each back end; small, so that several trials fit side by side
NEIGHBOUR_TURN = 45  # seconds on each node
SETTING_UP = 4  # seconds from the start of a trial to its first request and the neighbour's first turn
MOST_STOLEN = 0.005  # of all CPU time; a trial that loses more measures the hypervisor
ATTEMPTS = 3
NODE = [sys.executable, Path(__file__).with_name("dispatch_node.py")]


@dataclass(frozen=True)
class Scenario:
    name: str
    load: float
    speeds: tuple[float, ...] = (1, 1, 1)
    neighbour: float = 0  # the share of a node that it takes
    balancers: int = 1
    session_share: float = 0  # of the requests, those that nginx gives a high priority


@dataclass(frozen=True)
class Policy:
    name: str
    balance: str = "roundrobin"
    agent: str = ""  # its program


SLOW = Scenario("one node at 40% speed, 55% load", 0.55, speeds=(0.4, 1, 1))
BUSY = Scenario("one node at 40% speed, 85% load", 0.85, speeds=(0.4, 1, 1))
NOISY = Scenario("noisy neighbour, 55% load", 0.55, neighbour=0.4)
EQUAL = Scenario("equal nodes, 85% load", 0.85)
EIGHT = replace(NOISY, name="noisy neighbour, eight balancers", balancers=8)
OVERLOAD = Scenario("one node at 150% load, a third of it high", 1.5, speeds=(1,), session_share=1 / 3)

FIXED = Policy("fixed round robin")
STEERED = Policy("foreload", agent=FORELOAD)
LEASTCONN = Policy("leastconn", "leastconn")
BOTH = Policy("leastconn and foreload", "leastconn", FORELOAD)
SCENARIOS = {"equal": EQUAL, "noisy": NOISY, "slow": SLOW, "busy": BUSY, "eight": EIGHT, "overload": OVERLOAD}


def start_node(servers: Servers, scenario: Scenario, policy: Policy, number: int,
               origin: float) -> tuple[int, int | None]:
    """The back end's port, and its agent's: for HTTP in front of nginx, else for agent-checks."""
    cgroup, port = Cgroup(servers, f"foreload-bench-{os.getpid()}-{number}", QUOTA), free_port()
    cgroup.add(servers.start(*NODE, "backend", port, scenario.speeds[number], port=port).pid)
    if scenario.neighbour:
        turn = number, len(scenario.speeds), NEIGHBOUR_TURN, origin
        cgroup.add(servers.start(*NODE, "neighbour", scenario.neighbour * QUOTA, *turn).pid)
    if not policy.agent:
        return port, None
    agent = free_port()
    config = servers.write(f'cgroups.web = "{cgroup.name}"\ndispatch.signals = ["cgroup_cpu:web"]\n')
    http, check = (agent, 0) if scenario == OVERLOAD else (0, agent)
    servers.start(policy.agent, "run", "--config", config, "--listen", f"127.0.0.1:{http}",
                  "--agent-check", f"127.0.0.1:{check}", port=agent)
    return port, agent


def stolen_seconds() -> float:
    """A hypervisor that takes the CPUs away shows in p99, whatever the policy."""
    return int(Path("/proc/stat").read_text().split()[8]) / 100


def attempt(scenario: Scenario, policy: Policy, seed: int, warm_up: float, seconds: float) -> tuple[float, float]:
    """p99 in seconds, or in overload the share answered within a second; and the seconds stolen."""
    with Servers() as servers:
        origin = time.monotonic() + SETTING_UP
        nodes = [start_node(servers, scenario, policy, number, origin) for number in range(len(scenario.speeds))]
        ports = [free_port() for _ in range(scenario.balancers)]
        if scenario == OVERLOAD:
            config = servers.write(nginx_config(servers.folder, ports[0], *nodes[0]))
            servers.start("/usr/sbin/nginx", "-c", config, port=ports[0])
        else:
            config = servers.write(haproxy_config(ports, nodes, policy.balance))
            servers.start("/usr/sbin/haproxy", "-f", config, port=ports[-1])
        time.sleep(max(0.0, origin - time.monotonic()))
        stolen = stolen_seconds()
        taken = latencies(ports, scenario.load * sum(scenario.speeds) * QUOTA, warm_up, seconds, seed,
                          scenario.session_share)
    figure = fmean(latency <= 1 for latency in taken) if scenario == OVERLOAD else quantiles(taken, n=100)[98]
    return figure, stolen_seconds() - stolen


def trial(scenario: Scenario, policy: Policy, seed: int, warm_up: float, seconds: float) -> float:
    """The figure of the first undisturbed attempt, whatever it is, or else of the last."""
    for _ in range(ATTEMPTS):
        figure, stolen = attempt(scenario, policy, seed, warm_up, seconds)
        print(f"repeat {seed}, {scenario.name}, {policy.name}: {figure:.6g}, {stolen:.1f} s stolen", file=sys.stderr)
        if stolen <= MOST_STOLEN * (warm_up + seconds) * (os.cpu_count() or 1):
            break
    return figure


def report(figures: dict[tuple[Scenario, Policy], list[float]], release: Policy) -> int:
    def ratios(scenario: Scenario, policy: Policy, baseline: Policy) -> list[float]:
        return [a / b for a, b in zip(figures.get((scenario, policy), []), figures.get((scenario, baseline), []))]

    def cell(scenario: Scenario, policy: Policy) -> str:
        if (scenario, policy) not in figures:
            return ""
        each = ratios(scenario, policy, FIXED) if policy != FIXED else []
        against = f": {with_interval(each)}" if each else ""
        return f"{1000 * geometric_mean(figures[scenario, policy]):.0f} ms{against}"

    scenarios = [scenario for scenario in dict.fromkeys(case[0] for case in figures) if scenario != OVERLOAD]
    print_table(["p99, and its ratio to fixed round robin", *(scenario.name for scenario in scenarios)],
                [[policy.name, *(cell(scenario, policy) for scenario in scenarios)]
                 for policy in dict.fromkeys(case[1] for case in figures)])
    prompt = {policy: shares for (scenario, policy), shares in figures.items() if scenario == OVERLOAD}
    print_table([OVERLOAD.name, "Those answered within 1 s, in each repeat"],
                [[policy.name, ", ".join(f"{share:.1%}" for share in shares)] for policy, shares in prompt.items()])

    targets = Targets()
    for scenario, policy, baseline, limit in [
        (EQUAL, STEERED, FIXED, 1.02), (NOISY, STEERED, FIXED, 0.4), (SLOW, STEERED, release, 1),
        (BUSY, STEERED, release, 1),
        *((scenario, BOTH, LEASTCONN, 1) for scenario in scenarios),
    ]:
        if each := ratios(scenario, policy, baseline):
            targets.mean_at_most(f"{scenario.name}: {policy.name}, over {baseline.name}", each, limit)
    if prompt:
        targets.at_least("high requests answered within 1 s", fmean(prompt[STEERED]), 0.95)
    return targets.finish()


def main() -> int:
    parser = argparse.ArgumentParser(prog="./dev bench dispatch", description=__doc__)
    parser.add_argument("--scenario", choices=SCENARIOS, action="append", help="by default, all")
    parser.add_argument("--release", default="", help="another build of the program, to measure beside this one")
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--first-seed", type=int, default=1)
    parser.add_argument("--at-once", type=int, default=5, help="trials side by side; more can saturate two CPUs")
    parser.add_argument("--warm-up", type=float, default=30, help="seconds")
    parser.add_argument("--seconds", type=float, default=3 * NEIGHBOUR_TURN)
    options = parser.parse_args()
    if os.geteuid() != 0:
        sys.exit("this benchmark makes cgroups, so it needs root")

    release = Policy("the release", agent=options.release)
    agents = [STEERED, release] if release.agent else [STEERED]
    policies = {OVERLOAD: agents, EIGHT: [FIXED, STEERED, LEASTCONN, BOTH]}
    seeds = range(options.first_seed, options.first_seed + options.repeats)
    # Policies that are compared run side by side, so that a disturbance hits them alike.
    order = [((scenario, policy), seed) for scenario in (SCENARIOS[name] for name in options.scenario or SCENARIOS)
             for seed in seeds for policy in policies.get(scenario, [FIXED, *agents, LEASTCONN, BOTH])]
    with ProcessPoolExecutor(options.at_once) as pool:
        trials = {(case, seed): pool.submit(trial, *case, seed, options.warm_up, options.seconds)
                  for case, seed in order}
        return report({case: [trials[case, seed].result() for seed in seeds] for case, _ in order}, release)


if __name__ == "__main__":
    sys.exit(main())
