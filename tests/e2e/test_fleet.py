"""The agent that forecasts a fleet from a real Prometheus, and the rules that read it."""

import json
import time

import pytest
import yaml

from harness import Prometheus, eventually
from node_history import NodeHistory
from report import ROOT

SHIPPED = ROOT / "packaging/prometheus"


def history_of(days, ahead=600):
    """Points that run ahead last through a test, but Prometheus then takes no scrape."""
    return NodeHistory(int(time.time()) // 300 * 300 + ahead, days, 300)


def serve_history(processes, history):
    history.write(processes.folder)
    return Prometheus(processes, {})


def hosts_with(agent, metric):
    lines = agent.get("/metrics")[1].splitlines()
    return {line.split('source_instance="')[1].split('"')[0] for line in lines
            if line.startswith(metric + "{") and "source_instance" in line}


@pytest.mark.parametrize("limit, reported", [(1, {"live"}), (10, {"live", "yesterday"})])
def test_a_series_that_has_ended_has_no_forecast_and_yields_its_place(processes, start_agent, limit, reported):
    history = history_of(20)
    times = history.times
    for host, days_gone in {"a-fortnight": 16, "live": 0, "yesterday": 20 / 24}.items():
        history.times = [each for each in times if each <= history.end - days_gone * 86400]
        history.add("used", f'instance="{host}"', lambda day: 990 + 40 * day)
    prometheus = serve_history(processes, history)
    agent = start_agent(config=f'prometheus.url = "{prometheus.url}"\ncapacity.used = 1000\nhorizons = ["7d"]\n'
                               f'queries.used = {{ query = "used", step = "1m", backfill = "20d", limit = {limit} }}')
    eventually(lambda: hosts_with(agent, "foreload_sample_value") == {"live"})
    eventually(lambda: hosts_with(agent, "foreload_time_to_capacity_seconds") == {"live"})
    signals = [each for each in agent.json("/v1/signals")["signals"] if each["signal"] == "used"]
    assert {each["labels"]["source_instance"] for each in signals} == reported
    assert 'foreload_collector_omitted{collector="query:used"} 0' in agent.get("/metrics")[1]
    (drawn,) = agent.json("/page/history?range=days&match=live")["signals"]
    assert len(drawn["long_forecast"]["past"]) == 7 * 288 and None not in drawn["long_forecast"]["past"]


def test_the_fleets_cpu_counts_iowait_as_idle_as_the_agent_does(processes, start_agent):
    history = history_of(1)
    history.times = range(history.end - 7200, history.end, 60)
    for mode, share in {"idle": 0.3, "iowait": 0.5, "user": 0.2}.items():
        labels = f'instance="web1",job="node",cpu="0",mode="{mode}"'
        history.add("node_cpu_seconds_total", labels, lambda day: share * 86400 * (day + 100))
    prometheus = serve_history(processes, history)
    agent = start_agent(config=(SHIPPED / "fleet.toml").read_text().replace("http://localhost:9090", prometheus.url))
    assert eventually(lambda: agent.signal("node_cpu").get("sample")) == pytest.approx(0.2, abs=0.01)


def test_a_rule_looks_three_days_ahead_for_a_thousand_nodes_and_a_refusal_is_an_alert(processes, start_agent):
    history = history_of(1, ahead=0)
    for node in range(1000):
        history.add("percent", f'instance="web{node}"', lambda day: 85 + 30 * day if node == 777 else 20)
    prometheus = serve_history(processes, history)
    agent = start_agent(config=f'prometheus.url = "{prometheus.url}"\nhorizons = ["7d"]\nmetrics.detail = "lean"\n'
                               'queries.node_cpu = { query = "percent / 100", unit = "ratio", step = "5m", '
                               'backfill = "1d", limit = 1000 }')
    eventually(lambda: len(hosts_with(agent, "foreload_forecast_upper_ratio")) == 1000, seconds=180)

    (documented,) = (line for line in (ROOT / "docs/fleet.md").read_text().splitlines() if "offset -3d" in line)
    rule = {"alert": "Ahead", "expr": documented.strip()}
    rules = processes.write("ahead.yml", json.dumps({"groups": [{"name": "ahead", "rules": [rule]}]}))
    (reading,) = yaml.safe_load((SHIPPED / "remote-read.yml").read_text())["remote_read"]
    config = Prometheus.scraping(agent)
    config["global"] = {"scrape_interval": "2s", "evaluation_interval": "2s"}
    prometheus.reload({**config, "rule_files": [str(rules), str(SHIPPED / "rules.yml")],
                       "remote_read": [{**reading, "url": agent.url + "/api/v1/read"}]})
    firing = eventually(lambda: prometheus.query('ALERTS{alertname="Ahead"}'))
    assert [each["metric"]["source_instance"] for each in firing] == ["web777"]

    eventually(lambda: prometheus.query("foreload_remote_read_refusals_total == 0"))
    assert prometheus.query("count(max_over_time(foreload_curve[7d] offset -7d))") == []
    assert "refused a remote read" in agent.log() and "limit of 32 MiB" in agent.log()
    eventually(lambda: prometheus.query('ALERTS{alertname="ForeloadRemoteReadRefused"}'))
