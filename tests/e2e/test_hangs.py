"""Whatever hangs, the agent goes on answering, reloads and stops.

The hangs last for ever, so these tests need no tight limits. `./dev bench reload` has the times.
"""

import json
import os
import shutil
import threading
from contextlib import suppress
from pathlib import Path

import pytest

from harness import eventually, fetch
from report import FORELOAD

RELOADED = 'predictors = ["hold"]\n'


class Hangs:
    """Makes calls of the C library hang in an agent; see hang.cpp."""

    def __init__(self, folder):
        self.folder = folder
        self.env = {**os.environ, "FORELOAD_HANG": str(folder),
                    "LD_PRELOAD": str(Path(FORELOAD).parent / "tests/libhang.so")}

    def begin(self, call):
        (self.folder / call).touch()

    def await_victim(self, call):
        eventually((self.folder / f"{call}.waiting").exists)

    def end(self, call):
        (self.folder / call).unlink()


@pytest.fixture
def hangs(tmp_path):
    return Hangs(tmp_path)


def await_success(agent, collector, value):
    eventually(lambda: f'foreload_collector_success{{collector="{collector}"}} {value}\n' in agent.get("/metrics")[1])


def assert_it_reloads_and_stops(agent, config=""):
    agent.reload(RELOADED + config)
    assert "reloaded the config" in agent.log()
    eventually(lambda: 'predictor="tar"' not in agent.get("/metrics")[1])
    assert agent.get("/v1/admit")[0] in (204, 403)
    agent.process.terminate()
    assert agent.process.wait(20) == 0


def test_a_dead_mount_is_named_and_the_others_are_still_measured(start_agent, hangs):
    hangs.begin("statvfs")
    agent = start_agent(config='devices.filesystems = ["/", "/proc"]', interval="50ms", env=hangs.env)
    await_success(agent, "filesystems", 0)
    assert 'statvfs is stuck on "/proc"' in agent.log()
    eventually(lambda: agent.signal("filesystem_used", mountpoint="/").get("sample"))
    hangs.end("statvfs")
    await_success(agent, "filesystems", 1)
    hangs.begin("statvfs")
    await_success(agent, "filesystems", 0)
    assert_it_reloads_and_stops(agent, 'devices.filesystems = ["/proc"]')


def test_a_silent_name_server_is_a_time_out_and_costs_one_thread(start_agent, serve, hangs):
    url = serve(lambda request: request.reply(200)).url.replace("127.0.0.1", "shop.invalid")
    agent = start_agent(config=f'probes.shop = {{ url = "{url}", interval = "200ms" }}', env=hangs.env)
    await_success(agent, "probe:shop", 1)
    hangs.begin("getaddrinfo")
    hangs.await_victim("getaddrinfo")

    def failures():
        return float(agent.get("/metrics")[1].split('failures_total{collector="probe:shop"} ')[1].split()[0])

    before = failures()
    eventually(failures, until=lambda count: count >= before + 4)
    assert any("looking up the name" in problem for problem in agent.json("/page/history")["problems"])
    names = []
    for task in Path(f"/proc/{agent.process.pid}/task").iterdir():
        with suppress(OSError):
            names.append((task / "comm").read_text())
    assert names.count("foreload-dns\n") == 1
    assert_it_reloads_and_stops(agent, f'probes.shop = {{ url = "{url}", interval = "5m", timeout = "5m" }}')


def test_a_stuck_procfs_is_reported_and_its_sampler_replaced(start_agent, hangs, tmp_path):
    (tmp_path / "proc").mkdir()
    shutil.copy("/proc/meminfo", tmp_path / "proc")
    agent = start_agent(config=f'procfs = "{tmp_path}/proc"', env=hangs.env).ready()
    hangs.begin("fstatfs")
    await_success(agent, "memory", 0)
    assert "a read of memory has been stuck for over 5s" in agent.log()
    assert agent.get("/readyz")[0] == 503
    agent.reload('procfs = "/proc"')
    assert "keeping the old config: a read under /proc is stuck" in agent.log()
    agent.reload(f'procfs = "{tmp_path}/proc"\ncpu_steal = true')
    assert "reloaded the config" in agent.log()
    hangs.end("fstatfs")
    assert_it_reloads_and_stops(agent.ready())


def test_a_disk_that_hangs_holds_up_only_the_report_that_waits_for_it(start_agent, hangs, tmp_path):
    agent = start_agent("--state-dir", tmp_path / "state", env=hangs.env).ready()
    hangs.begin("fdatasync")

    def report():
        with suppress(OSError):
            fetch(agent.url + "/v1/runs", json.dumps({"job": "a", "seconds": 1}).encode())

    threading.Thread(target=report, daemon=True).start()
    hangs.await_victim("fdatasync")
    assert_it_reloads_and_stops(agent, 'timezone = "Asia/Tokyo"')
    assert "the disk does not answer" in agent.log()
