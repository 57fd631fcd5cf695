"""`size` on a made-up fleet in a real Prometheus, beside the truth that made it."""

import json
import math
import random
import re
import time

import pytest

from harness import Processes, Prometheus, foreload, in_terminal, rows_of
from node_history import GIB, GIGABIT, NodeHistory, daylight

END = int(time.time()) // 300 * 300
REQUESTS = "sum by (tier) (rate(http_requests_total[10m]))"
WEEK = [-step / 288 for step in range(7 * 288)]


def visits(day):
    return 200 + 800 * daylight(day)


def grown(day):
    return visits(day) * 1.04 ** (day / 7)


def backup(day):
    return 2.2 if 0.05 < day % 1 < 0.13 else 0


def web_cores(day):
    """Of the whole tier, as are the others."""
    return 0.6 + 0.003 * grown(day)


def db_cores(day):
    return 0.2 + 0.001 * visits(day) + backup(day)


def api_cores(day):
    return 0.1 + (0.0006 if day < -2.6 else 0.0009) * visits(day)


def edge_cores(day, noon):
    return 0.2 + 1.2 * daylight(day, noon)


def make_fleet():
    past, noise = NodeHistory(END, 21, 300), random.Random(2)

    def host(part, name, cores, use, share=1.0, memory=0.3):
        part.add_node(name, lambda _: memory * noise.gauss(1, 0.002),
                      lambda day: share * use(day) / cores * noise.gauss(1, 0.01), cores)

    web = past.part(tier="web")
    host(web, "web1", 2, web_cores, 0.25, memory=0.7)
    host(web, "web2", 4, web_cores, 0.5, memory=0.7)
    host(web.part(until=-2.5), "web3", 2, web_cores, 0.25, memory=0.7)
    host(web.part(since=-2.5), "web3-new", 2, web_cores, 0.25, memory=0.7)
    for name in "web1", "web2":
        web.add_link(name, "eth0", lambda day: grown(day) / 10_000)
    host(past.part(tier="db"), "db1", 4, db_cores)
    host(past.part(tier="api"), "api1", 2, api_cores)
    host(past.part(tier="edge"), "east", 2, lambda day: edge_cores(day, 0.25))
    host(past.part(tier="edge"), "west", 2, lambda day: edge_cores(day, 0.75))
    host(past.part(tier="<batch>"), "busy", 2, lambda _: 1)
    host(past.part(tier="<batch>"), "idle", 2, lambda _: 0.04)
    for tier, rate in ("web", grown), ("db", visits), ("api", visits), ("<batch>", visits):
        past.add_counter("http_requests_total", f'tier="{tier}"', rate)
    return past


@pytest.fixture(scope="module")
def url(tmp_path_factory):
    processes = Processes(tmp_path_factory.mktemp("tiers"))
    make_fleet().write(processes.folder)
    yield Prometheus(processes, {}).url
    processes.stop()


def size(url, *flags):
    done = foreload("size", "--prometheus", url, "--end", END, *flags)
    rows = {(row.pop("series"), row.pop("resource")): {name: float(cell or "nan") for name, cell in row.items()}
            for row in rows_of(done)}
    return rows, done.stderr


def near(truth):
    return pytest.approx(truth, rel=0.1)


def test_a_tier_is_sized_by_the_peak_of_its_sum(url):
    rows, said = size(url, "--by", "tier", "--lose", "1", "--horizon", "60d")
    web, edge, memory = rows["web", "cpu"], rows["edge", "cpu"], rows["web", "memory"]
    peak, coming = max(map(web_cores, WEEK)), web_cores(59.5)
    assert (web["hosts"], web["capacity"]) == (3, 8), "the host that was replaced counts once"
    assert (web["peak"], web["forecast_peak"]) == near((peak, coming))
    assert web["headroom"] == near(0.8 * 4 / peak)
    assert web["hosts_needed"] == math.ceil(web["needed"] / 2) + 1 and web["needed"] > coming / 0.8
    assert (edge["peak"], edge["headroom"], edge["hosts_needed"]) == near((1.6, 1, 3))
    assert (memory["peak"] / GIB, memory["hosts_needed"]) == near((0.7 * 48, 3)) and math.isnan(memory["headroom"])
    assert rows["web", "net_transmit"]["peak"] == near(0.2 * GIGABIT)
    assert "idle is far too large" in said and "<batch> is loaded unevenly" in said and "edge is loaded" not in said
    assert "taken to be in proportion to traffic" in said


def test_each_host_is_sized_without_a_label(url):
    rows, _ = size(url)
    assert {host for host, _ in rows} == {"web1", "web2", "web3-new", "db1", "api1", "east", "west", "busy", "idle"}
    assert (rows["east", "cpu"]["peak"], rows["east", "cpu"]["capacity"]) == near((1.4, 2))
    assert rows["web1", "net_transmit"]["headroom"] == near(8)


def test_only_what_follows_requests_grows_with_traffic(url):
    rows, said = size(url, "--by", "tier", "--requests", REQUESTS, "--traffic", "2.5", "--horizon", "7d")
    db, api, web = rows["db", "cpu"], rows["api", "cpu"], rows["web", "cpu"]
    assert db["forecast_peak"] == near(max(0.2 + 0.0025 * visits(day) + backup(day) for day in WEEK))
    assert db["headroom"] == near(min((3.2 - 0.2 - backup(day)) / (0.001 * visits(day)) for day in WEEK))
    assert (api["headroom"], api["forecast_peak"]) == near(((1.6 - 0.1) / 0.9, 0.1 + 2.5 * 0.9))
    assert web["headroom"] == near((6.4 - 0.6) / 3) and web["hosts_needed"] == 6
    assert rows["<batch>", "cpu"]["forecast_peak"] == near(1.04)
    assert rows["web", "memory"]["forecast_peak"] / GIB == near(0.7 * 48)
    assert re.search(r"CPU of api changed at .* (4\d|5\d)% higher", said) and said.count("changed at") == 1
    assert "Requests explain little of the CPU of <batch>" in said and "far beyond the traffic that was seen" in said


def test_a_terminal_gets_a_sentence_for_each_tier_and_the_review_keeps_names_text(url, tmp_path):
    screen = in_terminal("size", "--prometheus", url, "--end", END, "--by", "tier", "--lose", "1", "--requests",
                         REQUESTS, "--html", tmp_path / "review.html")
    assert re.fullmatch(r"web carries 1\.[89] times last week's peak, or 0\.[89] with one host lost\. CPU runs out "
                        r"first\. It needs [45] hosts of 2 cores by \d+ \w+\.\n", screen[4])
    page = (tmp_path / "review.html").read_text()
    assert "&#60;batch&#62;" in page and "<batch>" not in page and "What to add" in page and "against requests" in page


def test_a_file_or_a_query_is_sized_by_its_own_peak(url, tmp_path):
    samples = "".join(f"{END + 60 * minute},{100 if minute % 60 == 7 else 40}\n" for minute in range(14 * 1440))
    (tmp_path / "load.csv").write_text("time,requests\n" + samples)
    (row,) = json.loads(foreload("size", tmp_path / "load.csv", "--json", "--target", "50%", "--horizon", "7d").stdout)
    assert (row["peak"], row["forecast_peak"], row["needed"]) == near((52, 52, 104))
    assert row["resource"] is row["hosts"] is row["capacity"] is row["headroom"] is None
    assert float(rows_of(foreload("size", tmp_path / "load.csv", "--step", "1h"))[0]["peak"]) == pytest.approx(41)
    assert float(rows_of(foreload("size", tmp_path / "load.csv", "--kind", "level"))[0]["peak"]) == 100

    rows, _ = size(url, "--query", REQUESTS, "--capacity", "3000")
    assert rows['{tier="db"}', ""]["headroom"] == near(3)


@pytest.mark.parametrize("flags, message", [
    (["--by", "teir"], 'no host has the label "teir"; choose "instance", "job" or "tier"'),
    (["--by", "tier", "--requests", "nothing"], "--requests: the query"),
    (["--by", "tier", "--range", "1d"], "too little history to look 30d ahead: 1d"),
    (["--lose", "1"], "name their label with --by"),
    (["--target", "80"], "is not a share like 85%"),
    (["--selector", '{tier="none"}'], "that --selector matches"),
])
def test_what_cannot_be_sized_is_explained(url, flags, message):
    assert message in foreload("size", "--prometheus", url, "--end", END, *flags).stderr
