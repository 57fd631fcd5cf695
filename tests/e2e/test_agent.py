import gzip
import http.client
import os
import re
import signal
import socket
import subprocess
import time

import pytest

from harness import Prometheus, eventually, foreload


def test_prometheus_scrapes_a_trend_and_a_forecast(start_agent, processes):
    prometheus = Prometheus(processes, Prometheus.scraping(start_agent()))
    for query in ('foreload_trend_ratio{signal="memory",tracker="ema"}',
                  'foreload_forecast_ratio{signal="memory",predictor="tar",horizon="30s"}'):
        (series,) = eventually(lambda: prometheus.query(query))
        assert 0 <= float(series["value"][1]) <= 1


def test_the_scrape_is_clean_and_no_series_repeats(start_agent):
    agent = start_agent(config='horizons = [1, "1s", 5]\ncpu_steal = true\n'
                               'devices = { disks = ["*"], interfaces = ["*"] }').ready()
    eventually(lambda: "foreload_forecast_skill_ratio" in agent.get("/metrics")[1])
    scrape = agent.get("/metrics")[1]
    lint = subprocess.run(["promtool", "check", "metrics"], input=scrape, capture_output=True, text=True)
    assert (lint.returncode, lint.stdout + lint.stderr) == (0, "")
    series = [line.rpartition(" ")[0] for line in scrape.splitlines() if not line.startswith("#")]
    assert len(series) == len(set(series))


def test_one_connection_serves_plain_and_gzipped_scrapes(start_agent):
    connection = http.client.HTTPConnection(start_agent().address)
    for encoding, decode in ("identity", bytes), ("gzip", gzip.decompress):
        connection.request("GET", "/metrics", headers={"Accept-Encoding": encoding})
        answer = connection.getresponse()
        assert answer.getheader("Content-Type") == "text/plain; version=0.0.4; charset=utf-8"
        assert b"foreload_build_info" in decode(answer.read())
        assert not answer.will_close


def test_a_client_that_waits_to_send_its_body_is_told_to(start_agent):
    body = b'{"signal": "queue", "value": 1}'
    with socket.create_connection(start_agent().address.split(":"), timeout=30) as client:
        client.sendall(b"POST /v1/samples HTTP/1.1\r\nExpect: 100-continue\r\nContent-Length: %d\r\n\r\n" % len(body))
        assert client.recv(1000) == b"HTTP/1.1 100 Continue\r\n\r\n"
        client.sendall(body)
        assert client.recv(1000).startswith(b"HTTP/1.1 20")


def test_a_cpu_burn_shows_in_cpu(start_agent, processes):
    agent = start_agent().ready()
    processes.start("sh", "-c", "while :; do :; done")
    eventually(lambda: (agent.signal("cpu")["peak"] or 0) > 0.8 / os.cpu_count())


def test_a_transfer_shows_on_its_interface(start_agent):
    agent = start_agent(config='devices.interfaces = ["lo"]').ready()
    sent = sum(len(agent.get("/page/dygraph.min.js")[1]) for _ in range(100))
    for name in "net_receive", "net_transmit":
        eventually(lambda: (agent.signal(name, device="lo")["peak"] or 0) > sent / 30)


def test_a_stopped_process_sees_a_gap(start_agent):
    agent = start_agent().ready()
    agent.halt(signal.SIGSTOP)
    time.sleep(1)
    agent.process.send_signal(signal.SIGCONT)
    eventually(lambda: re.search(r"^foreload_missed_ticks_total [1-9]", agent.get("/metrics")[1], re.M))


def test_everything_the_page_loads_comes_from_the_agent(start_agent):
    agent = start_agent()
    links = re.findall(r'(?:src|href)="(?!data:)([^"]+)"', agent.get("/")[1])
    assert {agent.get("/" + link)[0] for link in links} == {200}


def test_without_procfs_it_is_alive_but_not_ready(start_agent, tmp_path):
    agent = start_agent("--procfs", tmp_path / "none")
    eventually(lambda: "none/stat: No such file" in agent.log())
    assert (agent.get("/healthz")[0], agent.get("/readyz")[0]) == (200, 503)


@pytest.mark.parametrize("stop", [signal.SIGTERM, signal.SIGINT])
def test_it_stops_cleanly_with_a_connection_open(start_agent, stop):
    agent = start_agent(interval="1m")
    connection = http.client.HTTPConnection(agent.address)
    connection.connect()
    agent.process.send_signal(stop)
    assert agent.process.wait(20) == 0


def test_a_port_in_use_gets_a_plain_message(start_agent):
    address = start_agent().address
    second = foreload("run", "--listen", address)
    assert second.returncode == 1
    assert f"cannot listen on {address}: Address already in use" in second.stderr
