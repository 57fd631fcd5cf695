"""The shipped rules and dashboard."""

import json
import re
import sqlite3
import subprocess
import time
import urllib.parse
from contextlib import closing
from pathlib import Path

import pytest

from harness import Prometheus, eventually, fetch
from report import ROOT

RULES = ROOT / "packaging/prometheus/rules.yml"


@pytest.mark.parametrize("command", [
    ["test", "rules", Path(__file__).with_name("rules_test.yml")],
    ["check", "config", RULES.with_name("scrape.yml")],
])
def test_promtool_accepts(command):
    check = subprocess.run(["promtool", *command], capture_output=True, text=True)
    assert check.returncode == 0, check.stdout + check.stderr


def state_with_a_day_of_means(start_agent, state):
    """Long forecasts need an hour for their bounds, and the usual band half a day."""
    first = start_agent("--state-dir", state).ready()
    first.process.terminate()
    first.process.wait()
    with closing(sqlite3.connect(state / "history.db")) as database, database:
        for age in range(1, 289):
            database.execute("REPLACE INTO means SELECT id, ?, 0.5 FROM signals", [(time.time() // 300 - age) * 300])
    return state


def interpolated(query, values):
    return re.sub(r"\$\{?(\w+)\}?", lambda name: values[name[1]], query)


def resolve(variables, prometheus):
    """As Grafana does: in order, each to its saved value if that is on offer, else to the first, else to nothing."""
    values = {}
    for variable in variables:
        saved = variable.get("current", {}).get("value")
        offered = variable["query"].split(",")
        if variable["type"] == "query":
            selector, label = re.fullmatch(r"label_values\((.*), (\w+)\)", variable["query"]).groups()
            form = urllib.parse.urlencode({"match[]": interpolated(selector, values)})
            offered = json.loads(fetch(f"{prometheus.url}/api/v1/label/{label}/values?{form}")[1])["data"]
        first = offered[0] if offered else ""
        values[variable["name"]] = "|".join(offered) if saved == "$__all" else saved if saved in offered else first
    return values


DASHBOARD = json.loads((ROOT / "packaging/grafana/dashboard.json").read_text())
VARIABLES = DASHBOARD["templating"]["list"]
QUERIES = [target["expr"] for panel in DASHBOARD["panels"] for target in panel.get("targets", [])]


def test_every_panel_and_variable_has_data_in_a_real_prometheus(start_agent, processes, serve):
    site = serve(lambda request: request.reply(200))
    state = state_with_a_day_of_means(start_agent, processes.folder / "state")
    agent = start_agent("--state-dir", state, config=f'horizons = ["1s", "1h"]\nprobes.site = "{site.url}"')
    for run in b'{"job": "backup", "seconds": 5}', b'{"job": "backup"}':
        fetch(agent.url + "/v1/runs", run)
    prometheus = Prometheus(processes, Prometheus.scraping(agent))
    values = eventually(lambda: resolve(VARIABLES, prometheus), lambda found: all(found.values()))
    values["signal"] = "memory"  # as a user would choose one that has a capacity
    assert len(QUERIES) > 40
    for query in QUERIES:
        query = interpolated(query, values).replace("offset 1h", "offset ")  # the test is not an hour long
        eventually(lambda: prometheus.query(query))


def test_no_panel_is_an_error_with_the_default_config(start_agent, processes):
    prometheus = Prometheus(processes, Prometheus.scraping(start_agent()))
    values = eventually(lambda: resolve(VARIABLES, prometheus), lambda found: found["horizon"] and found["signal"])
    assert values["far"] == ""
    for query in QUERIES:
        prometheus.query(interpolated(query, values))


@pytest.mark.parametrize("detail", ["full", "lean"])
def test_the_rules_run_on_a_real_scrape(start_agent, processes, detail):
    agent = start_agent(config=f'horizons = ["30s", "2m"]\ncapacity.queue = 10\nmetrics.detail = "{detail}"')
    config = {**Prometheus.scraping(agent), "rule_files": [str(RULES)]}
    config["global"]["evaluation_interval"] = "500ms"
    prometheus = Prometheus(processes, config)

    def overload_is_pending():
        fetch(agent.url + "/v1/samples", b'{"signal": "queue", "value": 10}')
        return prometheus.query('ALERTS{alertname="ForeloadOverloadAhead", signal="queue"}')

    eventually(overload_is_pending)
