"""`plan` on a fleet whose disks are resized, moved and redeployed, and whose loads grow."""

import csv
import json
import random
import re
import shutil
import time
import urllib.parse

import pytest

from harness import (Processes, Prometheus, eventually, fetch, foreload, import_history, in_terminal, rows_of,
                     start_victoria_metrics)
from node_history import GIB, NodeHistory, daylight
from servers import free_port

DAY = 86400
END = int(time.time()) // 300 * 300


def by_name(rows):
    """Keyed like `web1 filesystem_used /var`."""
    def name(row):
        part = re.search('(?:mountpoint|persistentvolumeclaim)="(.*?)"', row["series"]) or re.search(
            'device="(.*?)"', row["series"])
        return " ".join(filter(None, [row["host"], row["resource"], part and part[1]]))
    named = {name(row): row for row in rows}
    assert len(named) == len(rows), "one resource is one row"
    return named


def days_left(row):
    return float(row["seconds_left"] or "inf") / DAY


def changing_disks():
    past = NodeHistory(END, 14, 1800).part(env="prod")
    past.add_filesystem("grown", "/data", lambda day: 1.4 + 0.04 * day, gib=lambda day: 200 if day > -3 else 130)
    for since, until, pod, device in (-99, -0.2, "a", "/dev/nvme1n1"), (-0.2, 0, "b", "/dev/nvme2n1"):
        renamed = past.part(since, until, pod=pod, device=device)
        renamed.add_filesystem("rolled", "/filling", lambda day: 0.8 + 0.02 * day)
        past.part(since, until, pod=pod).add_filesystem("rolled", "/cleaned", lambda day: 0.99 if day < -0.1 else 0.3)
    for mountpoint in "/var/lib/docker", "/srv", "/etc/hosts":
        past.part(device="/dev/sdb").add_filesystem("bound", mountpoint, lambda _: 0.5)
    for replica in "0", "1":
        past.part(ha=replica).add_filesystem("twice", "/", lambda _: 0.5)
    for site, used in ("east", 0.2), ("west", 0.7):
        past.part(site=site).add_filesystem("localhost", "/", lambda _: used)
    past.add_filesystem("blind", "/", lambda day: 0.9 + 0.02 * day if day < 0 else float("nan"))
    past.add_filesystem("boot", "/efi", lambda _: 0.1, lambda _: 1, fstype="vfat")
    past.part(until=-0.8).add_filesystem("gone", "/", lambda day: 1 + 0.05 * day)
    past.part(until=-5).add_filesystem("long-gone", "/", lambda _: 0.99)
    past.part(until=-0.1).add_claim("moved", "node1", lambda _: 100, 100)
    past.part(since=-0.1).add_claim("moved", "node2", lambda _: 100, 500)
    past.add_claim("shared", "node1", lambda _: 10, 10)
    past.add("kube_persistentvolumeclaim_access_mode",
             'namespace="shop",persistentvolumeclaim="shared",access_mode="ReadOnlyMany"', lambda _: 1)
    past.add_claim("ceph", "node1", lambda _: 1, 10, inodes_free=2.0 ** 64)
    past.add_claim("old-ceph", "node1", lambda _: 1, 10, inodes_free=0)
    for database, now in ("shop", 80), ("blog", 10):
        past.add("pg_stat_database_numbackends", f'instance="db",datname="{database}"',
                 lambda day: now * (1 + day / 40), 2)
    past.add("pg_settings_max_connections", 'instance="db"', lambda _: 100)
    return past


def add_loads(past):
    noise = random.Random(1)

    def daily(peak, weekly_growth=1.0):
        return lambda day: peak * weekly_growth ** (day / 7) * (0.3 + 0.7 * daylight(day)) * noise.gauss(1, 0.015)

    flat = daily(0.5)
    past.add_node("growing", lambda _: 0.5, daily(0.7, 1.04))
    past.add_link("growing", "eth0", daily(0.65, 1.04))
    past.add_node("backup", lambda _: 0.5, lambda day: 0.99 if 0.03 < day % 1 < 0.115 else flat(day))
    past.part(until=-3, pod="a").add_node("flat", lambda _: 0.5, flat)
    past.part(since=-3, pod="b").add_node("flat", lambda _: 0.5, flat)
    past.add_link("flat", "ens3", flat, speed=-125000)
    for device in "veth1", "bond0", "eth0":
        past.add_link("backup", device, daily(0.1))
    for device in "sda", "dm-0", "nvme0n1":
        past.add_counter("node_disk_io_time_seconds_total", f'instance="flat",device="{device}"', daily(0.3))
    past.add("node_nf_conntrack_entries", 'instance="flat"', daily(1000))
    past.add("node_nf_conntrack_entries_limit", 'instance="flat"', lambda _: 65536)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder, disks, loads = tmp_path_factory.mktemp("changing"), changing_disks(), NodeHistory(END, 28, 300)
    add_loads(loads.part(env="stage"))
    for metric, lines in loads.metrics.items():
        disks.metrics[metric] += lines
    disks.write(folder)
    return folder


@pytest.fixture(scope="module")
def url(folder):
    processes = Processes(folder / "plan")
    shutil.copytree(folder / "tsdb", processes.folder / "tsdb")
    yield Prometheus(processes, {}).url
    processes.stop()


def plan(url, *flags):
    return foreload("plan", "--prometheus", url, "--end", END, *flags)


def check_disks(done):
    rows = rows_of(done)
    assert [float(row["value"]) / GIB for row in rows if row["series"].startswith("filesystem_used")
            and row["host"] == "localhost"] in ([20, 70], [70, 20])
    rows = by_name([row for row in rows if row["host"] != "localhost"])
    assert {name for name in rows if "inodes" not in name} == {
        "grown filesystem_used /data", "rolled filesystem_used /filling", "rolled filesystem_used /cleaned",
        "bound filesystem_used /srv", "twice filesystem_used /", "blind filesystem_used /", "boot filesystem_used /efi",
        "node2 volume_used moved", "node1 volume_used ceph", "node1 volume_used old-ceph"}
    assert not [name for name in rows if "inodes" in name and re.search("efi|ceph|shared", name)]
    assert days_left(rows["grown filesystem_used /data"]) == pytest.approx(15, rel=0.1)
    assert days_left(rows["rolled filesystem_used /filling"]) == pytest.approx(10, rel=0.1)
    assert days_left(rows["blind filesystem_used /"]) == pytest.approx(5, rel=0.1)
    assert float(rows["rolled filesystem_used /cleaned"]["value"]) / GIB == pytest.approx(30)
    moved = rows["node2 volume_used moved"]
    assert (float(moved["value"]) / GIB, float(moved["capacity"]) / GIB, moved["seconds_left"]) == (100, 500, "")
    for said in ("4 series, as each has ended: gone /", "2 series, as each is read-only: shop shared",
                 "3 series, as each has no fixed number of inodes", "4 series, as each is another mount"):
        assert said in done.stderr


def check_loads(done):
    rows = by_name(rows_of(done))
    assert set(list(rows)[:2]) == {"growing cpu", "growing net_transmit eth0"}
    assert days_left(rows["growing cpu"]) == pytest.approx(40, rel=1 / 3)
    assert days_left(rows["growing net_transmit eth0"]) == pytest.approx(53, rel=1 / 3)
    assert float(rows["flat cpu"]["chance"]) < 0.1 and float(rows["flat cpu"]["peak"]) < 0.55
    assert list(rows)[-1] == "backup cpu" and float(rows["backup cpu"]["hours_at_limit"]) == pytest.approx(14, abs=1)
    assert {name for name in rows if "cpu" not in name and "memory" not in name} == {
        "growing net_transmit eth0", "growing net_receive eth0", "backup net_transmit eth0", "backup net_receive eth0",
        "flat disk_busy sda", "flat conntrack"}
    assert "has no known speed: flat ens3 receive, flat ens3 transmit" in done.stderr


def test_one_disk_is_one_row_with_all_its_history_and_what_cannot_fill_is_left_out(url):
    check_disks(plan(url, "--selector", '{env="prod"}'))


def test_growing_loads_rank_first_and_a_nightly_backup_is_listed_apart(url):
    flags = "--selector", 'env="stage"', "--horizon", "90d"
    check_loads(plan(url, *flags))
    screen = "".join(in_terminal("plan", "--prometheus", url, "--end", END, *flags))
    assert re.search(r"on a schedule.*\n.*hours a week.*\n  backup CPU +1[34]\.\d +99% +90%", screen)


def test_victoria_metrics_gives_the_same_even_when_a_query_must_be_split(processes):
    # It counts the samples of whole blocks, so only its limit on points yields to a shorter range.
    server = start_victoria_metrics(processes, "-search.maxPointsPerTimeseries=100",
                                    "-search.maxSamplesPerQuery=100000")
    loads = NodeHistory(END, 28, 300)
    add_loads(loads.part(env="stage"))
    for past in changing_disks(), loads:
        import_history(server, past)
    eventually(lambda: time.time() > END + 31 and "backup" in fetch(f"{server}/api/v1/label/instance/values")[1])
    check_disks(plan(server, "--selector", '{env="prod"}'))
    check_loads(plan(server, "--selector", '{env="stage"}', "--horizon", "90d"))
    refused = plan(server, "--query", f'sum_over_time({{env="stage",job!="{"x" * 900}"}}[4w])', "--capacity", "1")
    assert refused.returncode == 1 and "-search.maxSamplesPerQuery" in refused.stderr


def test_a_real_node_exporter_is_found(processes):
    address = f"127.0.0.1:{free_port()}"
    processes.start("prometheus-node-exporter", "--web.listen-address", address, "--collector.disable-defaults",
                    *(f"--collector.{name}" for name in ("cpu", "meminfo", "filesystem", "netdev", "diskstats")))
    job = {"job_name": "node", "static_configs": [{"targets": [address]}]}
    prometheus = Prometheus(processes, {"global": {"scrape_interval": "500ms"}, "scrape_configs": [job]})
    eventually(lambda: prometheus.query("count_over_time(node_memory_MemTotal_bytes[1m]) > 8"))
    rows = by_name(rows_of(foreload("plan", "--prometheus", prometheus.url, "--step", "2s", "--range", "1m",
                                    "--horizon", "1m")))
    with open("/proc/meminfo") as meminfo:
        assert float(rows[f"{address} memory_used"]["capacity"]) == 1024 * int(meminfo.readline().split()[1])
    assert 0 <= float(rows[f"{address} cpu"]["value"]) <= 1


def test_a_limit_moves_the_day_and_cron_can_fail_on_it(url):
    flags = "--selector", '{instance="grown"}', "--timezone", "UTC"
    assert plan(url, *flags, "--fail-within", "10d").returncode == 0
    done = plan(url, *flags, "--fail-within", "10d", "--limit", "85%")
    assert done.returncode == 3 and "likely to run out within 1w3d: grown /data" in done.stderr.replace("10d", "1w3d")
    row = next(csv.DictReader(done.stdout.splitlines()))
    assert list(row)[7:] == ["host", "resource", "on", "peak", "add", "hours_at_limit"]
    assert (days_left(row), float(row["capacity"]) / GIB) == pytest.approx((7.5, 170), rel=0.05)
    assert row["on"] == time.strftime("%Y-%m-%d %H:%M", time.gmtime(END + float(row["seconds_left"])))
    assert float(row["add"]) / GIB == pytest.approx(260 / 0.85 - 200, rel=0.2)
    assert list(json.loads(plan(url, *flags, "--json").stdout)[0]) == list(row)
    earlier = rows_of(foreload("plan", "--prometheus", url, *flags, "--end", "now-24h"))[0]
    assert float(earlier["value"]) / GIB == pytest.approx(136, abs=0.2)


def test_several_queries_stand_beside_what_is_found(url):
    rows = rows_of(plan(url, "--discover", "--selector", '{instance="grown"}',
                        "--query", "pg_stat_database_numbackends", "--capacity-query", "pg_settings_max_connections",
                        "--query", "sum by (instance) (pg_stat_database_numbackends)",
                        "--capacity-query", "pg_settings_max_connections"))
    assert [(row["host"], round(days_left(row))) for row in rows[:3]] == [("db", 4), ("db", 10), ("grown", 15)]


def test_a_link_in_bytes_takes_a_capacity_in_bits(url):
    (row,) = rows_of(plan(url, "--query", 'rate(node_network_transmit_bytes_total{instance="growing"}[10m])',
                          "--capacity", "1Gbit", "--limit", "80%"))
    assert float(row["capacity"]) == 1e8


def test_a_long_table_keeps_its_unit_and_leaves_out_a_host_that_has_ended(tmp_path):
    lines = [f"{END + 3600 * hour},{host},{400 + hour / 4}\n" for hour in range(240)
             for host in ("a", "b", "gone") if hour < 200 or host != "gone"]
    (tmp_path / "disks.csv").write_text("time,host,Used (GiB)\n" + "".join(lines))
    done = foreload("plan", tmp_path / "disks.csv", "--capacity", "500GiB")
    assert [(row["host"], round(days_left(row))) for row in rows_of(done)] == [("a", 7), ("b", 7)]
    assert "as it has ended: gone" in done.stderr


def test_thousands_that_have_ended_do_not_hide_the_one_that_lives(processes):
    past = NodeHistory(END // 3600 * 3600, 21, 3600)
    past.add_filesystem("node", "/", lambda day: 0.5 + 0.01 * day)
    old = past.part(-14.3, -14)
    for pod in range(10_001):
        labels = f'instance="node",job="node",fstype="ext4",mountpoint="/var/lib/kubelet/pods/{pod}"'
        old.add("node_filesystem_avail_bytes", labels, lambda _: 1)
    past.write(processes.folder)
    url = Prometheus(processes, {}).url
    for flags in [], ["--query", "node_filesystem_avail_bytes", "--floor", "0"]:
        done = foreload("plan", "--prometheus", url, *flags)
        assert 'mountpoint="/"' in rows_of(done)[0]["series"] and "Left out 10001 series" in done.stderr


@pytest.mark.parametrize("status, words", [(422, "the query exceeded the maximum number of chunks (limit: 2000000)"),
                                           (500, "rpc error: ResourceExhausted: exceeded chunks limit")])
def test_another_store_gets_its_header_and_smaller_queries_and_warns_once(url, serve, status, words):
    def answer(request):
        form = dict(urllib.parse.parse_qsl(request.body))
        if (float(form["end"]) - float(form["start"])) / float(form["step"]) > 200:
            return request.reply(status, json.dumps({"status": "error", "error": words}).encode())
        body = json.loads(fetch(f"{url}/api/v1/query_range", request.body.encode())[1])
        body["data"]["result"] = body["data"]["result"] or None
        request.reply(200, json.dumps({**body, "warnings": ["a store is slow"]}).encode())

    store = serve(answer)
    done = plan(store.url, "--selector", '{instance="grown"}', "--header", "THANOS-TENANT: shop")
    assert days_left(rows_of(done)[0]) == pytest.approx(15, rel=0.1)
    assert done.stderr.count("a store is slow") == 1
    assert {request.headers["THANOS-TENANT"] for request in store.requests} == {"shop"}


def test_a_store_that_will_not_count_ended_series_still_gets_a_plan(url, serve):
    def answer(request):
        if re.search(r"^count by .* unless count by ", dict(urllib.parse.parse_qsl(request.body))["query"]):
            return request.reply(400, json.dumps({"status": "error", "error": "blocked by policy"}).encode())
        request.reply(200, fetch(f"{url}/api/v1/query_range", request.body.encode())[1].encode())

    done = plan(serve(answer).url, "--selector", '{instance="grown"}')
    assert days_left(rows_of(done)[0]) == pytest.approx(15, rel=0.1)
    assert done.stderr.count("are not counted") == 1 and "blocked by policy" in done.stderr


def test_a_query_that_is_too_large_is_refused_before_it_is_fetched(url, serve):
    def answer(request):
        end = float(dict(urllib.parse.parse_qsl(request.body))["end"])
        result = [{"metric": {"n": str(n)}, "values": [[end, "1"]]} for n in range(2000)]
        request.reply(200, json.dumps({"status": "success", "data": {"result": result}}).encode())

    store = serve(answer)
    done = plan(store.url, "--query", "x", "--capacity", "2", "--step", "1m", "--query-step", "1m")
    assert done.returncode == 1 and "over the limit" in done.stderr
    assert min(float(dict(urllib.parse.parse_qsl(each.body))["start"]) for each in store.requests) >= END - DAY
