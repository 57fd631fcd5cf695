"""Prometheus as a source."""

import json
import subprocess
import time
import urllib.parse

import pytest

from harness import Prometheus, eventually, foreload, rows_of
from stand_in import make_certificate

POINTS, STEP = 12_000, 15


@pytest.fixture
def backfilled(processes):
    """A real server with 50 hours of two providers' latency from two nodes, and the time of its last point."""
    end = int(time.time()) // STEP * STEP
    lines = [f'latency{{provider="{provider}",instance="{node}"}} {base + i % 240} {end - STEP * (POINTS - 1 - i)}\n'
             for provider, base in {"near": 1000, "far": 3000}.items() for node in "ab" for i in range(POINTS)]
    metrics = processes.write("past.txt", "# TYPE latency gauge\n" + "".join(lines) + "# EOF\n")
    subprocess.run(["promtool", "tsdb", "create-blocks-from", "openmetrics", "--max-block-duration=72h", metrics,
                    processes.folder / "tsdb"], check=True, capture_output=True)
    return Prometheus(processes, {}), end


def test_commands_read_more_points_than_one_request_may_have_and_outlast_a_restart(backfilled):
    prometheus, end = backfilled

    def run(command, query, *flags):
        return foreload(command, "--prometheus", prometheus.url, "--query", query, "--range=3d", "--end", end, *flags)

    def read_back():
        rows = rows_of(run("replay", 'latency{provider="near",instance="a"}', "--step", f"{STEP}s"))
        return [(int(row["timestamp"]), int(row["value"])) for row in rows]

    whole = [(end - STEP * (POINTS - 1 - i), 1000 + i % 240) for i in range(POINTS)]
    assert read_back() == whole
    prometheus.stop()
    prometheus.start()
    assert read_back() == whole

    ranks = rows_of(run("recommend", "avg by (provider) (latency)", "--step", "1h", "--horizon", "1d"))
    assert [(row["series"], row["verdict"]) for row in ranks] == [('{provider="near"}', "best"),
                                                                  ('{provider="far"}', "worse")]
    assert "4 series" in run("analyze", "latency").stdout
    assert "parse error" in run("forecast", "latency{", "--horizon", 1).stderr
    assert "matched no series" in run("backtest", "nothing").stderr


def test_agents_backfill_and_share_a_query_and_export_it_with_its_labels(backfilled, start_agent):
    config = (f'horizons = ["1m", "1h"]\nprometheus.url = "{backfilled[0].url}"\n'
              f'queries.delay = {{ query = "latency", step = "{STEP}s", backfill = "3d" }}')

    def forecast_series(agent):
        return [signal for signal in agent.json("/v1/signals")["signals"]
                if signal["signal"] == "delay" and signal["forecasts"] and signal["forecasts"][-1]["horizon"] == "1h"]

    agents = [start_agent("--shard", f"{index}/2", config=config) for index in range(2)]
    found = eventually(lambda: len(both := sum(map(forecast_series, agents), [])) >= 4 and both)
    assert sorted((signal["labels"]["provider"], signal["labels"]["source_instance"]) for signal in found) == [
        ("far", "a"), ("far", "b"), ("near", "a"), ("near", "b")]
    for signal in found:
        assert None not in (signal["forecasts"][0]["skill"], signal["forecasts"][-1]["upper"]), "it has a past at once"
    for agent in agents:
        check = subprocess.run(["promtool", "check", "metrics"], input=agent.get("/metrics")[1], text=True)
        assert check.returncode == 0

    capped = start_agent(config=config.replace("backfill", "limit = 3, backfill"))
    eventually(lambda: 'foreload_collector_omitted{collector="query:delay"} 1' in capped.get("/metrics")[1])


def test_an_outage_is_a_gap_that_is_filled_afterwards(processes, start_agent):
    prometheus = Prometheus(processes, {})
    agent = start_agent(config=f'prometheus.url = "{prometheus.url}"\n'
                               'queries.clock = { query = "vector(time())", step = "500ms", backfill = "10s" }')
    eventually(lambda: agent.signal("clock").get("sample"))
    prometheus.stop()
    eventually(lambda: "query:clock failed" in agent.log() and agent.signal("clock")["sample"] is None)
    prometheus.start()
    eventually(lambda: agent.signal("clock")["sample"])
    times = [sample for sample, _ in agent.json("/page/history?match=clock")["signals"][0]["history"]]
    assert len(times) > 25 and times == [times[0] + 0.5 * step for step in range(len(times))]


def test_steps_that_cannot_be_answered_are_a_gap_and_stop_nothing(processes, start_agent):
    bad = int(time.time()) - 30
    # For three seconds, both sides of the join have two series.
    twin = f'label_replace(vector(time()) >= {bad} < {bad + 3}, "a", "b", "", "")'
    query = f"vector(time()) + on () group_left (vector(0) or {twin})".replace("group_left", "group_left ()")
    agent = start_agent(config=f'prometheus.url = "{Prometheus(processes, {}).url}"\n'
                               f"queries.clock = {{ query = '{query}', step = '1s', backfill = '1m' }}")
    eventually(lambda: agent.signal("clock").get("sample"))
    history = agent.json("/page/history?match=clock")["signals"][0]["history"]
    assert 3 <= sum(sample is None for sample, _ in history) <= 5 and "duplicate series" in agent.log()


def matrix(request, **extra):
    start = float(urllib.parse.parse_qs(request.body)["start"][0])
    result = [{"metric": {}, "values": [[start, "1"], [start + 15, "NaN"], [start + 45, "3"]]}]
    request.reply(200, json.dumps({"status": "success", "data": {"result": result}, **extra}).encode())


def replay(url, *flags):
    return foreload("replay", "--prometheus", url, "--query", 'a{b="&"} + 1', "--range", "1m", *flags)


def test_tls_a_path_prefix_credentials_a_tenant_gaps_and_warnings(serve, processes, tmp_path):
    certificate = make_certificate(tmp_path, "server")
    server = serve(lambda request: matrix(request, warnings=["a store is down"]), certificate)
    secret = processes.write("secret", "s3cret\n")
    done = replay(server.url + "/prom/", "--ca-file", certificate, "--token-file", secret, "--tenant", "shop")
    assert [row["value"] for row in rows_of(done)] == ["1", "", "3"]
    assert "Prometheus warned: a store is down" in done.stderr
    replay(server.url, "--ca-file", certificate, "--user", "me", "--password-file", secret)
    by_token, by_password = server.requests
    assert (by_token.path, by_token.headers["Authorization"], by_token.headers["X-Scope-OrgID"]) == (
        "/prom/api/v1/query_range", "Bearer s3cret", "shop")
    assert urllib.parse.parse_qs(by_token.body)["query"] == ['a{b="&"} + 1']
    assert by_password.headers["Authorization"] == "Basic bWU6czNjcmV0"
    assert "certificate is not trusted" in replay(server.url).stderr


@pytest.mark.parametrize("answer, requests, message", [
    (lambda request: matrix(request) if len(request.server.requests) == 2 else request.reply(503), 2, ""),
    (lambda request: time.sleep(5), 4, "timed out after 200ms"),
    (lambda request: request.reply(401, b"no org id\n"), 1, "status 401: no org id; check the credentials"),
    (lambda request: request.reply(422, b'{"status": "error", "error": "many-to-many"}'), 1, "422: many-to-many"),
    (lambda request: request.reply(200, b"<html>Sign in</html>"), 1, "not an answer from /api/v1/query_range"),
])
def test_only_what_may_pass_is_tried_again_and_not_for_ever(serve, answer, requests, message):
    server = serve(answer)
    done = replay(server.url.replace("//", "//me:hidden@"), "--timeout", "200ms" if requests == 4 else "30s")
    assert (done.returncode, len(server.requests)) == (1 if message else 0, requests)
    assert message in done.stderr and "hidden" not in done.stderr
