"""The agent as a service: reloads, systemd's protocol, TLS and credentials."""

import http.client
import os
import shutil
import socket
import ssl
import subprocess

import pytest

from harness import Prometheus, eventually, fetch, foreload
from report import ROOT
from stand_in import make_certificate


def test_a_reload_keeps_models_and_connections_and_refuses_a_wrong_config(start_agent):
    agent = start_agent(config="horizons = [10]").ready()
    eventually(lambda: agent.signal("memory")["forecasts"][0]["error"] is not None)
    connection = http.client.HTTPConnection(agent.address)
    connection.connect()

    agent.reload('horizons = [10]\ndevices.interfaces = ["lo"]')
    assert agent.signal("memory")["forecasts"][0]["error"] is not None
    agent.reload("horizonz = [1]")
    assert f'keeping the old config: {agent.config}:1: unknown key "horizonz"' in agent.log()
    eventually(lambda: agent.signal("net_receive", device="lo").get("trend") is not None)
    connection.request("GET", "/healthz")
    assert connection.getresponse().status == 200


def test_systemd_hears_of_readiness_and_the_watchdog_starves_without_samples(start_agent, tmp_path):
    procfs = tmp_path / "proc"
    procfs.mkdir()
    shutil.copy("/proc/meminfo", procfs)
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as systemd:
        systemd.bind(f"\0foreload-test-{os.getpid()}")
        systemd.settimeout(20)
        agent = start_agent("--procfs", procfs, env={"NOTIFY_SOCKET": f"@foreload-test-{os.getpid()}",
                                                     "WATCHDOG_USEC": "300000"})
        assert [systemd.recv(99) for _ in range(2)] == [b"READY=1", b"WATCHDOG=1"]

        agent.ready()
        (procfs / "meminfo").unlink()
        systemd.settimeout(1)
        with pytest.raises(TimeoutError):
            for _ in range(200):
                assert systemd.recv(99) == b"WATCHDOG=1"

        systemd.settimeout(20)
        agent.reload("not toml")
        agent.process.terminate()
        assert [systemd.recv(99) for _ in range(3)] == [b"RELOADING=1", b"READY=1", b"STOPPING=1"]


def test_the_unit_is_locked_down():
    check = subprocess.run(["systemd-analyze", "security", "--offline=true", "--threshold=15",
                            ROOT / "packaging/systemd/foreload.service"], capture_output=True, text=True)
    assert check.returncode == 0, check.stdout + check.stderr


def tls_table(folder, name):
    make_certificate(folder, name)
    return f'[tls]\ncertificate = "{name}.pem"\nkey = "{name}.key"\n'


AUTH = '[auth]\ntoken_file = "token"\nuser = "ops"\npassword_file = "password"\n'


@pytest.fixture
def secrets(tmp_path):
    (tmp_path / "token").write_text("t0ken\n")
    (tmp_path / "password").write_text("pass word\r\n")


def test_prometheus_scrapes_over_tls_only_with_credentials(start_agent, processes, tmp_path, secrets):
    agent = start_agent(config=tls_table(tmp_path, "first") + AUTH)
    config = Prometheus.scraping(agent, scheme="https", tls_config={"ca_file": str(tmp_path / "first.pem")})
    (job,) = config["scrape_configs"]
    config["scrape_configs"] = [
        {**job, "job_name": "token", "authorization": {"credentials": "t0ken"}},
        {**job, "job_name": "password", "basic_auth": {"username": "ops", "password": "pass word"}},
        {**job, "job_name": "wrong", "authorization": {"credentials": "guess"}},
        {**job, "job_name": "nothing"},
    ]
    prometheus = Prometheus(processes, config)
    expected = {"token": "1", "password": "1", "wrong": "0", "nothing": "0"}
    eventually(lambda: {up["metric"]["job"]: up["value"][1] for up in prometheus.query("up")} == expected)


def test_a_reload_takes_up_a_new_certificate(start_agent, tmp_path):
    agent = start_agent(config=tls_table(tmp_path, "first"))
    agent.reload(tls_table(tmp_path, "second"))
    trust = ssl.create_default_context(cafile=tmp_path / "second.pem")
    connection = http.client.HTTPSConnection(agent.address, context=trust)
    connection.request("GET", "/healthz", headers={"Connection": "close"})
    assert connection.getresponse().read() == b"ok\n"


def test_only_probes_and_admission_are_open_without_credentials(start_agent, secrets):
    agent = start_agent(config=AUTH).ready()
    assert {agent.get(path)[0] for path in ("/", "/metrics", "/v1/load", "/v1/samples", "/page/history")} == {401}
    assert [agent.get(path)[0] for path in ("/healthz", "/v1/admit")] == [200, 204]
    assert fetch(agent.url + "/", headers={"Authorization": "Bearer t0ken"})[0] == 200


def test_check_config_finds_a_wrong_key_and_a_missing_secret(processes, tmp_path):
    tls_table(tmp_path, "other")
    mismatched = tls_table(tmp_path, "ours").replace("ours.key", "other.key")
    assert "other.key is not the key of" in foreload("check-config", processes.write("a.toml", mismatched)).stderr
    missing = foreload("check-config", processes.write("b.toml", AUTH))
    assert "b.toml:2: auth.token_file: cannot open" in missing.stderr
