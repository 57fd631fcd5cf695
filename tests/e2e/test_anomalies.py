"""`anomalies` and `import` on a made-up fleet in a real Prometheus, and the agent that goes on from an import."""

import json
import os
import random
import signal
import time
from contextlib import ExitStack

import pytest

from cgroup import Cgroup
from harness import Processes, Prometheus, eventually, foreload, in_terminal, rows_of
from node_history import NodeHistory, daylight

END = int(time.time()) // 300 * 300


def make_fleet():
    past, noise = NodeHistory(END, 15, 300), random.Random(3)

    def host(tier, name, extra):
        part = past.part(tier=tier)
        part.add_node(name, lambda _: noise.gauss(0.4, 0.002),
                      lambda day: (0.1 + 0.3 * daylight(day)) * noise.gauss(1, 0.03) + extra(day), 2)
        part.add_link(name, "eth0", lambda day: (0.05 + 0.2 * daylight(day)) * noise.gauss(1, 0.03))
        return part

    host("web", "web1:9100", lambda day: 0.5 * (day > -0.125))
    host("web", "web2:9100", lambda _: 0).add_filesystem("web2:9100", "/var", lambda day: 0.8 + 0.04 * day)
    host("web", "web3:9100", lambda _: 0)
    for name in "api1", "api2", "api3":
        host("api", name, lambda day: 0.3 * (-0.6 < day < -0.5))
    return past


@pytest.fixture(scope="module")
def url(tmp_path_factory):
    processes = Processes(tmp_path_factory.mktemp("incidents"))
    make_fleet().write(processes.folder)
    yield Prometheus(processes, {}).url
    processes.stop()


def test_a_runaway_process_is_first_and_alone_and_a_busy_hour_is_shared(url):
    first, *others = rows_of(foreload("anomalies", "--prometheus", url, "--by", "tier", "--end", END))
    assert list(first) == "series,start,end,value,expected,score,peers".split(",")
    assert first["series"].startswith("cpu{") and 'instance="web1:9100"' in first["series"]
    assert abs(float(first["start"]) - (END - 3 * 3600)) <= 300
    assert (first["end"], float(first["peers"])) == ("", 0)
    assert float(first["value"]) - float(first["expected"]) == pytest.approx(0.5, abs=0.06)
    assert [('tier="api"' in row["series"], float(row["peers"])) for row in others] == [(True, 1)] * 3
    assert all(abs(float(row["end"]) - (END - 12 * 3600)) <= 600 for row in others)


def test_flags_narrow_the_list_and_a_query_gives_the_same_incident(url):
    asked = "anomalies", "--prometheus", url, "--end", END
    assert len(json.loads(foreload(*asked, "--since", "6h", "--json").stdout)) == 1
    assert len(rows_of(foreload(*asked, "--selector", '{tier="api"}'))) == 3
    busy = '1 - avg by (instance, tier) (rate(node_cpu_seconds_total{mode="idle"}[10m]))'
    first = rows_of(foreload(*asked, "--query", busy, "--by", "tier"))[0]
    assert "web1" in first["series"] and (first["end"], first["peers"]) == ("", "0")
    screen = "".join(in_terminal(*asked, "--by", "tier", width=100))
    assert "0 of 2" in screen and "4 incidents in 24 series" in screen and "1 is still open" in screen


@pytest.mark.parametrize("flags, cause", [
    (["--by", "teir"], 'no series has the label "teir"; choose'),
    (["--range", "6h"], "has under 12 hours of history"),
    (["--selector", '{tier="db"}'], "that --selector matches"),
    (["--scores"], "--scores needs a file or --query"),
])
def test_what_cannot_be_answered_names_its_cause(url, flags, cause):
    done = foreload("anomalies", "--prometheus", url, *flags)
    assert done.returncode and cause in done.stderr


def test_scores_come_from_earlier_samples_only_and_agree_with_the_incidents(processes):
    noise = random.Random(1)
    lines = [f"{END + 300 * step},{noise.gauss(50, 1) + 30 * (1000 <= step < 1020):.2f}\n" for step in range(1200)]
    whole, cut = (processes.write(f"{count}.csv", "time,value\n" + "".join(lines[:count])) for count in (1200, 1001))
    scores = rows_of(foreload("anomalies", whole, "--scores"))
    assert rows_of(foreload("anomalies", cut, "--scores")) == scores[:1001]
    assert [step for step, row in enumerate(scores) if row["anomaly"] == "1"] == list(range(1000, 1020))
    [incident] = rows_of(foreload("anomalies", whole))
    assert (float(incident["start"]), float(incident["end"])) == (END + 300 * 1000, END + 300 * 1020)
    assert float(incident["score"]) == max(float(row["score"] or 0) for row in scores)


def test_an_import_fills_gaps_only_and_what_is_printed_imports_the_same(url, tmp_path):
    state, copy = tmp_path / "state", tmp_path / "copy"
    own = f'timestamp,series,value\n{END - 3000},cpu,0.987\n{END - 3000},"-odd{{a=""x,y""}}",1e-7\n'
    assert foreload("import", "-", "--state-dir", state, input=own).returncode == 0
    node = "import", "--prometheus", url, "--instance", "web2:9100", "--end", END, "--state-dir", state
    assert "Kept 1 that" in foreload(*node).stdout
    assert foreload(*node).stdout.startswith("Imported 0 ")

    printed = foreload("history", "--state-dir", state)
    means = {(row["series"], END - int(row["timestamp"])): float(row["value"]) for row in rows_of(printed)}
    assert means["cpu", 3000] == 0.987
    assert means["cpu", 43200] == pytest.approx(0.4, abs=0.04)
    assert means["memory", 300] == pytest.approx(0.4, abs=0.01)
    assert means["net_receive", 300] == pytest.approx(125e6 / 20, rel=0.01)
    assert means['filesystem_used{mountpoint="/var"}', 300] == pytest.approx(80 * 2 ** 30, rel=0.001)
    assert foreload("import", "-", "--state-dir", copy, input=printed.stdout).returncode == 0
    assert foreload("history", "--state-dir", copy).stdout == printed.stdout


def test_an_import_that_cannot_work_says_why_and_stores_nothing(url, tmp_path, start_agent):
    def refusal(*arguments, **options):
        done = foreload("import", *arguments, "--state-dir", tmp_path / "state", **options)
        assert done.returncode == 1
        return done.stderr

    assert "with its port" in refusal("--prometheus", url, "--instance", "web2")
    assert "its unit is ratio" in refusal("-", input=f"timestamp,series,value\n{END - 600},cpu,55\n")
    assert "is no signal" in refusal("-", input=f"time,used\n{END - 600},55\n{END - 300},56\n")
    assert not (tmp_path / "state/history.db").exists()
    start_agent("--state-dir", tmp_path / "state").ready()
    assert "stop it, import, and start it again" in refusal("--prometheus", url, "--instance", "web2:9100")


def imported_agent(start_agent, state, means, config=""):
    """An agent whose last two weeks were these functions of the day, by their signal."""
    now = int(time.time()) // 300 * 300
    rows = (f'{now - 300 * ago},"{name}",{mean(-ago / 288)}\n'
            for name, mean in means.items() for ago in range(14 * 288, 0, -1))
    history = "timestamp,series,value\n" + "".join(rows)
    assert foreload("import", "-", "--state-dir", state, input=history).returncode == 0
    return start_agent("--state-dir", state, config=config).ready()


def test_an_agent_gives_a_disks_day_and_a_band_as_soon_as_it_starts(start_agent, tmp_path):
    disk = os.statvfs("/")
    used, free = (disk.f_blocks - disk.f_bfree) * disk.f_frsize, disk.f_bavail * disk.f_frsize
    daily = min(used, free) / 20
    agent = imported_agent(
        start_agent, tmp_path / "state",
        {"cpu": lambda _: 0.5, 'filesystem_used{mountpoint=""/""}': lambda day: used + daily * day},
        f'devices.filesystems = ["/"]\n[capacity]\n"filesystem_used:/" = {used + 4 * daily}\n')
    left = eventually(lambda: agent.signal("filesystem_used").get("time_to_capacity_seconds"))
    assert left / 86400 == pytest.approx(4, rel=0.3)
    assert eventually(lambda: agent.signal("cpu")["expected"]) == pytest.approx(0.5, abs=0.05)


def test_a_busy_process_in_a_real_cgroup_is_named(start_agent, processes, tmp_path):
    with ExitStack() as cleanup:
        try:
            service = Cgroup(cleanup, f"foreload-test-{os.getpid()}.service", 64)
        except OSError as error:
            pytest.skip(f"cgroups cannot be made here: {error}")
        agent = imported_agent(start_agent, tmp_path / "state", {"cpu": lambda _: 0})
        for _ in range(os.cpu_count()):
            busy = processes.start("sh", "-c", "while :; do :; done")
            cleanup.callback(lambda busy=busy: (busy.send_signal(signal.SIGKILL), busy.wait()))
            service.add(busy.pid)
        causes = eventually(lambda: [cause for each in agent.json("/v1/anomalies") for cause in each["causes"]],
                            seconds=120)
        assert service.name in [cause["service"] for cause in causes]
