"""What runs out first, and curves, from a real Prometheus with made-up node_exporter history."""

import json
import random
import re
import shutil
import socket
import time
import urllib.parse

import pytest
import yaml

from harness import Processes, Prometheus, eventually, fetch, foreload, in_terminal, rows_of
from node_history import GIB, NodeHistory
from report import ROOT

DAY = 86400


@pytest.fixture(scope="module")
def history(tmp_path_factory):
    """A server's folder, with a week of a small fleet."""
    folder, noise = tmp_path_factory.mktemp("fleet"), random.Random(1)
    past = NodeHistory(int(time.time()), 7, 120)

    def line(now, per_day=0.0):
        return lambda day: now + per_day * day + noise.gauss(0, 0.0003)

    past.add_filesystem("web1", "/bytes", line(0.7, 0.05))
    past.add_filesystem("web1", "/<inodes>", line(0.3), line(0.9, 0.05))
    past.add_filesystem("web2", "/steady", line(0.97))
    past.add_filesystem("web2", "/run", line(0.99, 0.1), fstype="tmpfs")
    past.add_filesystem("web2", "/cdrom", lambda _: 1, readonly=True)
    past.add_node("web1", line(0.5))
    # A volume that has moved to another node.
    volume = 'namespace="shop",persistentvolumeclaim="db",instance="node1"'
    past.add("kubelet_volume_stats_capacity_bytes", volume, lambda _: 10 * GIB)
    past.add("kubelet_volume_stats_available_bytes", volume, lambda day: (2 - 0.5 * day) * GIB)
    lines = past.metrics["kubelet_volume_stats_available_bytes"]
    lines[-100:] = [each.replace("node1", "node2") for each in lines[-100:]]
    past.write(folder)
    return folder


@pytest.fixture(scope="module")
def url(history):
    processes = Processes(history / "plan")
    shutil.copytree(history / "tsdb", processes.folder / "tsdb")
    yield Prometheus(processes, {}).url
    processes.stop()


def test_with_only_a_url_it_ranks_what_can_fill_each_against_its_own_capacity(url, tmp_path):
    rows = rows_of(foreload("plan", "--prometheus", url, "--html", tmp_path / "plan.html"))
    assert [row["series"].split("{")[0] for row in rows[:3]] == [
        "filesystem_inodes_used", "volume_used", "filesystem_used"]
    assert [float(row["seconds_left"]) / DAY for row in rows[:3]] == pytest.approx([2, 4, 6], abs=0.3)
    assert (float(rows[2]["value"]) / GIB, float(rows[2]["capacity"]) / GIB) == pytest.approx((70, 100), abs=0.2)
    assert len(rows) == 9 and not any("/run" in row["series"] or "/cdrom" in row["series"] for row in rows)
    (steady,) = (row for row in rows if re.match("filesystem_used.*/steady", row["series"]))
    assert steady["seconds_left"] == "" and float(steady["chance"]) < 0.3
    page = (tmp_path / "plan.html").read_text()
    assert "/&#60;inodes&#62;" in page and "/<inodes>" not in page and "To last 30d, it needs" in page


def test_a_steady_fill_gets_the_same_date_at_any_minute_of_the_hour(url):
    now = int(time.time())
    for ago in range(0, 3600, 450):
        rows = rows_of(foreload("plan", "--prometheus", url, "--end", now - ago, "--range", "5d", "--horizon", "10d"))
        (volume,) = (row for row in rows if row["series"].startswith("volume_used"))
        earliest, median = ((float(volume[key]) - ago) / DAY for key in ("earliest_seconds", "seconds_left"))
        assert median == pytest.approx(4, abs=0.15) and earliest > 3.5, ago


def test_a_capacity_query_is_paired_by_labels(url):
    done = foreload("plan", "--prometheus", url, "--json", "--horizon", "10d", "--query",
                    "node_filesystem_size_bytes - node_filesystem_free_bytes", "--capacity-query",
                    f'max by (mountpoint) (node_filesystem_size_bytes{{fstype="ext4"}}) - {10 * GIB}')
    rows = {re.search('mountpoint="(.*?)"', row["series"])[1]: row for row in json.loads(done.stdout)}
    assert rows["/steady"]["seconds_left"] == 0 and rows["/<inodes>"]["seconds_left"] is None
    assert rows["/bytes"]["seconds_left"] / DAY == pytest.approx(5, abs=0.3)
    assert "/run" not in rows and "no series of --capacity-query has its labels" in done.stderr


@pytest.mark.parametrize("width", [40, 80, 160])
def test_a_terminal_gets_a_table_that_fits(url, width):
    table = in_terminal("plan", "--prometheus", url, width=width)[1:10]
    assert len({len(line) for line in table}) == 1 and len(table[0].rstrip()) <= width
    assert "inodes" in table[1] and ("70 GiB" in table[3]) == (width > 40)


@pytest.mark.parametrize("flags, message", [
    (["--capacity", "1"], "need --query"),
    (["--query", "up"], "say where it runs out"),
    (["--query", "up", "--capacity-query", "nothing"], "--capacity-query matched no series"),
    (["--query", "up", "--capacity-query", "up", "--column", "1"], "narrow --query"),
    (["--end", "2020-01-01"], "has no filesystem, memory or volume"),
])
def test_what_cannot_be_planned_is_explained(url, flags, message):
    done = foreload("plan", "--prometheus", url, *flags)
    assert done.returncode != 0 and message in done.stderr


def test_prometheus_reads_the_future_from_the_fleet_agent_and_outlives_it(history, processes, start_agent):
    shutil.copytree(history / "tsdb", processes.folder / "tsdb")
    prometheus = Prometheus(processes, {})
    shipped = ROOT / "packaging/prometheus"
    token = processes.write("token", "a-long-enough-secret")
    config = (shipped / "fleet.toml").read_text().replace("http://localhost:9090", prometheus.url)
    agent = start_agent(config=f'{config}\n[auth]\ntoken_file = "{token}"')
    secret = {"authorization": {"credentials_file": str(token)}}
    (reading,) = yaml.safe_load((shipped / "remote-read.yml").read_text())["remote_read"]
    reading.update(secret, url=agent.url + "/api/v1/read")
    prometheus.reload({**Prometheus.scraping(agent, **secret), "remote_read": [reading]})
    assert fetch(reading["url"], b"\0")[0] == 401

    def tomorrow(promql):
        form = {"query": promql, "start": time.time() + DAY - 3600, "end": time.time() + DAY, "step": 60}
        return json.loads(fetch(f"{prometheus.url}/api/v1/query_range?{urllib.parse.urlencode(form)}")[1])

    def found(matchers):
        return tomorrow(f"foreload_curve{{{matchers}}}")["data"]["result"]

    filling = 'signal="node_filesystem", mountpoint="/bytes", bound="forecast"'
    (curve,) = eventually(lambda: found(filling), lambda all: all and float(all[0]["values"][-1][1]) > 0.73)
    assert len(curve["values"]) == 61 and float(curve["values"][-1][1]) == pytest.approx(0.75, abs=0.005)
    assert (curve["metric"]["source_instance"], curve["metric"]["unit"]) == ("web1", "ratio")
    others = found('signal=~"node_f.*", mountpoint!~"/b.*|/<.*", bound!="forecast", absent=""')
    assert [(each["metric"]["bound"], each["metric"]["mountpoint"]) for each in others] == [
        ("lower", "/steady"), ("upper", "/steady")]
    assert eventually(lambda: found('signal="memory"'))[0]["metric"]["source_instance"] == socket.gethostname()

    dashboard = json.loads((ROOT / "packaging/grafana/fleet-dashboard.json").read_text())
    queries = [target["expr"] for panel in dashboard["panels"] for target in panel["targets"]]
    queries += [re.sub(r"label_values\((.*), (\w+)\)", r"count by (\2) (\1)", variable["query"])
                for variable in dashboard["templating"]["list"] if variable["query"].startswith("label_values")]
    assert len(queries) == 22
    for query in queries:
        query = query.replace("$node", "web1").replace("$mountpoint", "/bytes").replace("$present", "end()")
        eventually(lambda: prometheus.query(query))

    zoomed = time.time() + 5 * DAY
    (present,) = (each for each in dashboard["templating"]["list"] if each["name"] == "present")
    (scraped,) = prometheus.query(present["query"].removeprefix("query_result"), zoomed)
    for target in dashboard["panels"][0]["targets"]:
        assert prometheus.query(target["expr"].replace("$present", scraped["value"][1]), zoomed)
    assert '"to": null' not in json.dumps(dashboard), "before Grafana 12, such a mapping never matches"

    agent.process.terminate()
    agent.process.wait()
    without = tomorrow("foreload_curve")
    assert without["status"] == "success" and without["warnings"] and prometheus.query("node_filesystem_files")
