"""Nodes, networks and servers as they are outside a laboratory."""

import json
import os
import socket
import sqlite3
import threading
import time
import urllib.parse
from contextlib import closing
from pathlib import Path

import pytest

from harness import Prometheus, eventually, fetch, foreload, rows_of, start_victoria_metrics
from report import FORELOAD

GIGABIT = 125e6


class Node:
    """A procfs and a sysfs, whose counters rise at the rates in `counters` until the test ends."""

    def __init__(self, folder):
        self.folder, self.counters, self.done = folder, {}, threading.Event()
        self.flags = "--procfs", folder / "proc", "--sysfs", folder / "sys"
        self.write("proc/meminfo", "MemTotal: 1000 kB\nMemAvailable: 100 kB\n")
        self.write("proc/diskstats", "")
        self.counters["proc/stat"] = lambda t: f"cpu 0 0 0 {100 * t:.0f} 0 0 0 0\ncpu0 0 0 0 0 0 0 0 0\n"
        self.links()

    def write(self, name, text):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.with_name("draft").write_text(text)
        path.with_name("draft").replace(path)

    def links(self, **links):
        """Each is its megabits, its traffic in gigabits, and perhaps its bond."""
        for name, (megabits, _, *bond) in links.items():
            self.write(f"sys/class/net/{name}/device", "")
            self.write(f"sys/class/net/{name}/speed", str(megabits))
            if bond:
                (self.folder / f"sys/class/net/{name}/master").symlink_to(bond[0])
        self.counters["proc/net/dev"] = lambda t: "Inter-|\n face |\n" + "".join(
            f"{name}: {link[1] * GIGABIT * t:.0f}{' 0' * 15}\n" for name, link in links.items())

    def count(self):
        for name, text in self.counters.items():
            self.write(name, text(time.monotonic()))

    def start(self):
        def keep_counting():
            while not self.done.wait(0.004):
                self.count()

        self.count()
        self.thread = threading.Thread(target=keep_counting)
        self.thread.start()
        return self.flags


@pytest.fixture
def node(tmp_path):
    made = Node(tmp_path)
    yield made
    made.done.set()
    made.thread.join()


def test_the_busiest_link_or_bond_is_the_load_and_an_outrun_speed_is_none(node, start_agent):
    node.links(idle=(1000, 0), unknown=(-1, 5), emulated=(1000, 4), left=(1000, 1, "bond0"), right=(1000, 0.2, "bond0"))
    agent = start_agent(*node.start())
    eventually(lambda: agent.json("/v1/load"), lambda load: load["load"] == pytest.approx(0.6, abs=0.05))


def test_a_card_that_outruns_its_speed_sheds_nothing(node, start_agent):
    node.links(emulated=(1000, 1.5))
    agent = start_agent(*node.start())
    eventually(lambda: agent.json("/v1/load")["state"] == "ok")
    assert agent.signal("net_receive")["capacity"] is None


@pytest.mark.parametrize("in_v1", ["cpu", "memory"])
def test_each_controller_of_a_hybrid_host_is_read_in_its_own_version(node, start_agent, in_v1):
    v1, v2 = "sys/fs/cgroup/{}/web/".format, "sys/fs/cgroup/unified/web/"
    node.write(v2 + "cpu.stat", "usage_usec 0\n")
    if in_v1 == "cpu":
        node.write(v1("cpuacct") + "cpuacct.usage", "0\n")
        node.write(v2 + "memory.current", "700\n")
    else:
        node.write(v1("memory") + "memory.usage_in_bytes", "700\n")
    node.write(v1("blkio") + "blkio.throttle.io_service_bytes", "Total 0\n")
    node.counters[v1("blkio") + "blkio.throttle.io_service_bytes_recursive"] = lambda t: f"8:0 Write {1000 * t:.0f}\n"
    agent = start_agent(*node.start(), config='cgroups.web = "web"')
    for name, value in {"cgroup_cpu": 0, "cgroup_memory": 700, "cgroup_write": 1000}.items():
        eventually(lambda: agent.signal(name, cgroup="web").get("sample") == pytest.approx(value, rel=0.2))


def test_what_zfs_would_give_back_is_not_used_memory(node, start_agent):
    node.write("proc/spl/kstat/zfs/arcstats", f"9 1 0x01\nname type data\nc_min 4 {100 << 10}\nsize 4 {600 << 10}\n")
    agent = start_agent(*node.start())
    assert eventually(lambda: agent.signal("memory").get("sample")) == pytest.approx(0.4)


def test_a_mounted_file_is_no_filesystem_and_one_out_of_reach_is_named(node, start_agent, tmp_path):
    node.write("proc/self/mountinfo", f"1 0 8:1 / {tmp_path} rw - ext4 /dev/a rw\n"
                                      f"2 1 8:2 /hosts {tmp_path}/proc/meminfo rw - ext4 /dev/b rw\n"
                                      f"3 1 8:3 / {tmp_path}/closed/data rw - ext4 /dev/c rw\n")
    agent = start_agent(*node.start())
    eventually(lambda: agent.signal("filesystem_used", mountpoint=tmp_path).get("sample"))
    assert "meminfo" not in agent.get("/metrics")[1]
    eventually(lambda: f'unreachable, and so not measured: "{tmp_path}/closed/data"' in agent.log())


def probe_config(url, **more):
    keys = {"url": url, "interval": "200ms", **more}
    return "[probes.site]\n" + "".join(f'{key} = "{value}"\n' for key, value in keys.items())


def test_the_next_address_is_tried_when_one_drops_packets(serve, start_agent):
    site = serve(lambda request: request.reply(200))
    # Once its backlog is full, a listener that accepts nothing drops every packet.
    with socket.create_server(("127.0.0.2", site.server_port), backlog=0) as full:
        with socket.create_connection(full.getsockname()):
            preload = {"LD_PRELOAD": str(Path(FORELOAD).parent / "tests/libhang.so")}
            agent = start_agent(config=probe_config(f"http://two.test:{site.server_port}/"), env=os.environ | preload)
            eventually(lambda: agent.signal("probe_success", probe="site").get("sample") == 1)


@pytest.mark.parametrize("key, more, second", [("token_file", {}, "Bearer new"),
                                               ("password_file", {"user": "me"}, "Basic bWU6bmV3")])
def test_a_replaced_secret_is_read_again(serve, start_agent, processes, key, more, second):
    site, secret = serve(lambda request: request.reply(200)), processes.write("secret", "old")
    start_agent(config=probe_config(site.url, **{key: secret}, **more))
    eventually(lambda: site.requests)
    processes.write("next", "new").replace(secret)
    eventually(lambda: site.requests[-1].headers["Authorization"] == second)


def test_a_probe_waits_for_the_final_answer_which_needs_no_reason(serve, start_agent):
    def answer(request):
        request.wfile.write(b"HTTP/1.1 103 Early Hints\r\nLink: </a>\r\n\r\n")
        time.sleep(0.1)
        request.wfile.write(b"HTTP/1.1 200\r\nContent-Length: 0\r\n\r\n")

    agent = start_agent(config=probe_config(serve(answer).url, interval="1s"))
    assert eventually(lambda: agent.signal("probe_latency", probe="site").get("sample")) >= 0.09


def test_a_probe_with_a_new_url_is_not_forecast_from_the_old_one(serve, start_agent, tmp_path):
    site = serve(lambda request: request.reply(200))

    def long_forecast(path):
        agent = start_agent("--state-dir", tmp_path, config='horizons = ["1s", "1h"]\n' + probe_config(site.url + path))
        forecasts = eventually(lambda: agent.signal("probe_latency", probe="site").get("forecasts"),
                               lambda found: found and found[-1]["horizon"] == "1h")
        agent.process.terminate()
        agent.process.wait()
        return forecasts[-1]["forecast"]

    long_forecast("/old")
    with closing(sqlite3.connect(tmp_path / "history.db")) as database, database:
        for age in range(1, 30):
            database.execute("REPLACE INTO means SELECT id, ?, 77 FROM signals", [(time.time() // 300 - age) * 300])
    assert long_forecast("/old") > 10
    assert long_forecast("/new") < 1
    assert long_forecast("/new") < 1
    assert ",77" in foreload("history", "--state-dir", tmp_path).stdout, "it is still there to export"


def test_victoria_metrics_gives_only_true_points_at_a_short_step(processes, start_agent):
    server = start_victoria_metrics(processes)
    agent = start_agent(config=f'prometheus.url = "{server}"\n'
                               'queries.clock = { query = "vector(time())", step = "1s", backfill = "1m" }')
    first = eventually(lambda: agent.signal("clock").get("sample"))
    eventually(lambda: (agent.signal("clock")["sample"] or 0) >= first + 2)
    times = [sample for sample, _ in agent.json("/page/history?match=clock")["signals"][0]["history"]]
    assert times == [times[0] + step for step in range(len(times))]

    rows = rows_of(foreload("replay", "--prometheus", server, "--query=time()", "--range=2m", "--step=5s"))
    assert len(rows) > 10 and all(row["timestamp"] == row["value"] for row in rows)


def steps_asked(request):
    form = {key: values[0] for key, values in urllib.parse.parse_qs(request.body).items()}
    return range(int(float(form["start"])), int(float(form["end"])) + 1, int(float(form["step"])))


def answer_with(request, result, **extra):
    request.reply(200, json.dumps({"status": "success", "data": {"result": result}, **extra}).encode())


@pytest.mark.parametrize("result, extra, said", [
    ([], {}, "matched no series"),
    ([{"metric": {}, "values": [[1, "1"]]}], {"isPartial": True}, "partial"),
    ([{"metric": {}, "histograms": [[1, {"count": "1", "sum": "1"}]]}], {}, "only native histograms")])
def test_a_query_that_falls_short_says_so(serve, start_agent, result, extra, said):
    server = serve(lambda request: answer_with(request, result, **extra))
    agent = start_agent(config=f'prometheus.url = "{server.url}"\nqueries.q = {{ query = "q", backfill = "5m" }}')
    eventually(lambda: said in agent.log() and 'success{collector="query:q"} 0' in agent.get("/metrics")[1])
    assert said in foreload("replay", "--prometheus", server.url, "--query", "q", "--range", "5m").stderr


def test_the_pieces_of_a_query_grow_back_after_one_large_answer(serve):
    def answer(request):
        if len(server.requests) == 1:
            return request.reply(422, b'{"error": "too many samples"}')
        answer_with(request, [{"metric": {}, "values": [[steps_asked(request)[0], "1"]]}])

    server = serve(answer)
    rows_of(foreload("replay", "--prometheus", server.url, "--query", "q", "--range", "2d", "--step", "1m"))
    assert max(len(steps_asked(request)) for request in server.requests) > 100


def test_the_busiest_series_of_a_labelled_query_is_the_load(processes, start_agent):
    query = " or ".join(f'label_replace(vector({load}), "pool", "{load}", "", "")' for load in (20, 60))
    agent = start_agent(config=f'prometheus.url = "{Prometheus(processes, {}).url}"\ncapacity.queue = 100\n'
                               f"queries.queue = {{ query = '{query}', step = '500ms', backfill = '5s' }}\n"
                               'dispatch.signals = ["queue"]')
    eventually(lambda: agent.json("/v1/load")["load"] == pytest.approx(0.6))


def test_a_write_through_a_proxy_needs_credentials(start_agent, processes):
    sample = b'{"signal": "queue", "value": 1}'
    unguarded = start_agent()
    guarded = start_agent(config=f'auth.token_file = "{processes.write("token", "s3cret")}"')
    for header in {"Forwarded": "for=192.0.2.1"}, {"x-forwarded-for": "192.0.2.1"}:
        status, reason = fetch(unguarded.url + "/v1/samples", sample, header)
        assert status == 403 and "proxy" in reason
        assert fetch(unguarded.url + "/metrics", None, header)[0] == 200
        assert fetch(guarded.url + "/v1/samples", sample, header | {"Authorization": "Bearer s3cret"})[0] == 204


def test_reload_gives_the_agents_own_verdict(start_agent):
    agent = start_agent()
    assert foreload("reload", agent.process.pid).returncode == 0
    agent.config.write_text("horizonz = []")
    assert foreload("reload", agent.process.pid).returncode == 1
    assert "horizonz" in agent.log()
