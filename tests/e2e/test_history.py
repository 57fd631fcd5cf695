"""The store under a real agent, and the jobs whose runs it keeps."""

import itertools
import json
import os
import random
import re
import resource
import shutil
import signal
import sqlite3
import subprocess
import sys
import threading
import time
from contextlib import closing, suppress
from pathlib import Path

import pytest

from harness import eventually, fetch, foreload, rows_of
from report import FORELOAD
from servers import free_port


def report(agent, **run):
    return fetch(agent.url + "/v1/runs", json.dumps(run).encode())[0]


def test_kills_at_random_moments_lose_no_acknowledged_run_and_damage_nothing(start_agent, processes, tmp_path):
    state, noise, acknowledged, ids = tmp_path / "state", random.Random(1), set(), map(str, itertools.count())

    def keep_reporting(agent):
        with suppress(OSError):
            for each in ids:
                assert report(agent, job="backup", id=each, start=1e9 + 10 * int(each), seconds=5) == 204
                acknowledged.add(each)

    for _ in range(12):
        starting = processes.start(FORELOAD, "run", "--listen", "127.0.0.1:0", "--state-dir", state)
        time.sleep(noise.uniform(0, 0.03))
        starting.kill()
        starting.wait()

        agent = start_agent("--state-dir", state, config="jobs.runs = 10000", interval="10ms")
        reporter = threading.Thread(target=keep_reporting, args=[agent])
        reporter.start()
        time.sleep(noise.uniform(0, 0.3))
        agent.process.kill()
        agent.process.wait()
        reporter.join()

        assert "warning" not in agent.log()
        assert acknowledged <= {row["id"] for row in rows_of(foreload("history", "--state-dir", state, "--runs"))}
        with closing(sqlite3.connect(f"file:{state}/history.db?mode=ro", uri=True)) as database:
            assert database.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
    assert len(acknowledged) > 12
    assert start_agent("--state-dir", state).json("/v1/durations?job=backup")["runs"] >= len(acknowledged)


def test_samples_are_stored_while_it_runs_and_forecasts_resume_after_a_stop(start_agent, tmp_path):
    flags, config = ("--state-dir", tmp_path / "state"), 'horizons = ["10s", "1h"]'
    agent = start_agent(*flags, config=config, interval="1s")
    eventually(lambda: rows_of(foreload("history", *flags, "--samples", "--match", "memory")))
    agent.process.terminate()
    assert agent.process.wait() == 0
    assert os.listdir(flags[1]) == ["history.db"]

    agent = start_agent(*flags, config=config, interval="1s").ready()
    assert agent.signal("memory")["forecasts"][0]["error"] is not None, "a new model takes ten seconds to have one"
    eventually(lambda: agent.signal("memory")["forecasts"][-1]["horizon"] == "1h")
    exported = foreload("history", *flags, "--samples").stdout
    assert "memory" in {row["series"] for row in rows_of(foreload("forecast", "-", "--horizon", 2, input=exported))}


def test_a_full_disk_refuses_runs_and_stops_nothing_else(start_agent, tmp_path):
    agent = start_agent("--state-dir", tmp_path / "state").ready()
    assert report(agent, job="a", seconds=1) == 204
    limits = resource.prlimit(agent.process.pid, resource.RLIMIT_FSIZE, (4096, resource.RLIM_INFINITY))
    assert report(agent, job="a", seconds=1) == 503
    assert "cannot store history" in agent.log()
    eventually(lambda: 'foreload_collector_success{collector="history"} 0' in agent.get("/metrics")[1])
    resource.prlimit(agent.process.pid, resource.RLIMIT_FSIZE, limits)
    assert report(agent, job="a", seconds=1) == 204
    assert agent.json("/v1/durations?job=a")["runs"] == 2


def test_filesystem_use_is_what_df_shows(start_agent):
    agent = start_agent(config='devices.filesystems = ["/"]')
    root = eventually(lambda: (found := agent.signal("filesystem_used")).get("sample") and found)
    _, used, free = shutil.disk_usage("/")
    assert (root["sample"], root["capacity"]) == pytest.approx((used, used + free), rel=0.05)
    inodes, root = agent.signal("filesystem_inodes_used"), os.statvfs("/")
    if root.f_files > 0:
        expected = root.f_files - root.f_ffree, root.f_files
        assert (inodes["sample"], inodes["capacity"]) == pytest.approx(expected, rel=0.05)
    eventually(lambda: 'time_to_capacity_seconds{signal="filesystem_used",mountpoint="/"}' in agent.get("/metrics")[1])


@pytest.mark.parametrize("agent_is", ["up", "down", "silent"])
def test_time_leaves_streams_and_exit_codes_untouched(start_agent, serve, agent_is):
    url = {"up": lambda: start_agent().url, "down": lambda: f"http://127.0.0.1:{free_port()}",
           "silent": lambda: serve(lambda _: time.sleep(30)).url}[agent_is]()
    done = foreload("time", "job", "--agent", url, "--", "sh", "-c", 'cat; echo "$@" >&2; exit 7', "sh",
                    "--help", "[a,b]", "", "--", input="in")
    assert (done.returncode, done.stdout, done.stderr) == (7, "in", "--help [a,b]  --\n")


def test_time_reports_a_start_passes_on_signals_and_learns_only_from_success(start_agent, processes):
    agent = start_agent()
    environment = {**os.environ, "FORELOAD_URL": agent.url}

    def job():
        return agent.json("/v1/durations?job=job")

    for sent, script, status in [(signal.SIGTERM, "exec sleep 60", -signal.SIGTERM),
                                 (signal.SIGUSR1, "trap 'exit 0' USR1; echo set; while sleep 0.05; do :; done", 0)]:
        wrapper = processes.start(FORELOAD, "time", "job", "--", "sh", "-c", script, env=environment)
        eventually(lambda: job().get("running") == 1 and ("trap" not in script or wrapper.log.read_text()))
        wrapper.send_signal(sent)
        assert wrapper.wait(20) == status
    assert foreload("time", "job", "--", "/no/such/program", env=environment).returncode == 127
    assert (job()["runs"], job()["running"]) == (1, 0)

    masks = ["grep", "-E", "^Sig(Blk|Ign)", "/proc/self/status"]
    assert foreload("time", "job", "--", *masks, env=environment).stdout == subprocess.check_output(masks, text=True)


COUNT_SIGNALS = """
import signal, sys
signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGRTMIN, signal.SIGRTMAX})
print(flush=True)
signal.sigwait({signal.SIGRTMAX})
sys.exit(sum(signal.sigtimedwait({signal.SIGRTMIN}, 0) is not None for _ in range(5)))
"""


def has_witness(wrapper):
    for stat in Path("/proc").glob("[0-9]*/stat"):
        with suppress(OSError):
            if re.match(rf"\d+ \(signal-witness\) . {wrapper} ", stat.read_text()):
                return True
    return False


@pytest.mark.parametrize("send", [os.kill, os.killpg])
def test_time_lets_a_signal_reach_the_job_once_whether_it_is_for_the_wrapper_or_the_group(send):
    """Real-time signals are queued and keep their order, so the job can count them."""
    command = [FORELOAD, "time", "job", "--agent", "not a url", "--", sys.executable, "-c", COUNT_SIGNALS]
    with subprocess.Popen(command, stdout=subprocess.PIPE, start_new_session=True) as wrapper:
        wrapper.stdout.readline()
        eventually(lambda: has_witness(wrapper.pid))
        send(wrapper.pid, signal.SIGRTMIN)
        wrapper.send_signal(signal.SIGRTMAX)
        assert wrapper.wait(20) == 1


def test_a_history_that_was_emptied_between_runs_is_reported(start_agent, tmp_path):
    agent = start_agent("--state-dir", tmp_path)
    assert report(agent, job="backup", seconds=5) == 204
    agent.halt(signal.SIGTERM)
    (tmp_path / "history.db").write_bytes(b"")
    assert "is empty; any history and runs that it held are lost" in start_agent("--state-dir", tmp_path).log()


@pytest.mark.parametrize("reports_again", [False, True])
def test_runs_outlast_the_deletion_of_the_log_and_a_kill(start_agent, tmp_path, reports_again):
    agent = start_agent("--state-dir", tmp_path)
    assert report(agent, job="backup", id="a", seconds=5) == 204
    (tmp_path / "history.db-wal").unlink()
    if reports_again:
        assert report(agent, job="backup", id="b", seconds=5) == 204
    agent.halt(signal.SIGKILL)
    again = start_agent("--state-dir", tmp_path)
    assert again.json("/v1/durations?job=backup")["runs"] == 1 + reports_again
    assert "-wal" in agent.log() + again.log()


def test_runs_are_stored_again_if_the_file_is_emptied_under_the_agent(start_agent, tmp_path):
    agent = start_agent("--state-dir", tmp_path)
    assert report(agent, job="backup", seconds=5) == 204
    (tmp_path / "history.db").write_bytes(b"")
    assert report(agent, job="build", seconds=5) == 204
    agent.halt(signal.SIGKILL)
    assert "history.db has gone" in agent.log()
    runs = rows_of(foreload("history", "--runs", "--state-dir", tmp_path))
    assert [run["job"] for run in runs] == ["backup", "build"]


def test_the_export_warns_of_means_that_are_dated_in_the_future(start_agent, tmp_path):
    start_agent("--state-dir", tmp_path).ready().halt(signal.SIGTERM)
    with closing(sqlite3.connect(tmp_path / "history.db")) as database, database:
        database.execute("INSERT INTO means SELECT min(id), ?, 0.5 FROM signals", [(time.time() // 300 + 1e5) * 300])
    assert "rows that are dated in the future: 1" in foreload("history", "--state-dir", tmp_path).stderr
