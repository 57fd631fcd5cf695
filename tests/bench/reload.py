"""Times a reload, a stop and /v1/admit while something hangs or has much to do.

With FORELOAD_PEER naming another build, that one is measured too, in the same way.
"""

import http.client
import os
import signal
import sqlite3
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import closing, suppress
from pathlib import Path
from typing import NamedTuple

from report import FORELOAD, ROOT, Targets, print_table
from servers import Servers, await_port, free_port

GIVE_UP = 8.0


class Case(NamedTuple):
    before: str
    after: str
    hanging_call: str | None = None
    jobs: int = 0


CASES = {
    "other models": Case("", 'predictors = ["hold"]\nlevel = 0.8'),
    "a dead mount": Case('devices.filesystems = ["/proc"]', 'devices.filesystems = ["/"]', "statvfs"),
    "a silent name server": Case('probes.a = "http://a.invalid:1/"', 'probes.a = "http://b.invalid:1/"', "getaddrinfo"),
    "another zone, 100 jobs of 1,000 runs": Case('timezone = "UTC"', 'timezone = "Asia/Tokyo"', jobs=100),
}


def seconds_until(holds: Callable[[], bool]) -> float:
    start = time.monotonic()
    while not holds() and time.monotonic() - start < GIVE_UP:
        time.sleep(0.005)
    return time.monotonic() - start


def store_runs(state: Path, jobs: int) -> None:
    state.mkdir()
    (state / "history.db").write_bytes((ROOT / "tests/fixtures/history_format_1.db").read_bytes())
    with closing(sqlite3.connect(state / "history.db")) as database, database:
        database.execute("DELETE FROM runs")
        database.executemany("INSERT INTO runs VALUES (?, ?, '', ?, ?, 0)", [
            (f"job{job}", run, 1.7e9 + 900 * run, 60 + run * 7 % 11) for job in range(jobs) for run in range(1000)])


def keep_asking(port: int, waits: list[float], done: threading.Event) -> None:
    with closing(http.client.HTTPConnection("127.0.0.1", port, timeout=GIVE_UP)) as connection:
        while not done.wait(0.005):
            start = time.monotonic()
            with suppress(OSError, http.client.HTTPException):
                connection.request("GET", "/v1/admit")
                connection.getresponse().read()
            waits.append(time.monotonic() - start)


def measure(program: str, case: Case) -> dict[str, float]:
    with Servers() as servers:
        port, config, log = free_port(), servers.write(case.before), servers.folder / "log"
        state = servers.folder / "state"
        if case.jobs:
            store_runs(state, case.jobs)
        if case.hanging_call:
            (servers.folder / case.hanging_call).touch()
        agent = subprocess.Popen(
            [program, "run", "--config", config, "--listen", f"127.0.0.1:{port}", "--state-dir", state],
            stderr=servers.enter_context(log.open("w")),
            env={**os.environ, "FORELOAD_HANG": str(servers.folder),
                 "LD_PRELOAD": str(ROOT / "build/tests/libhang.so")})
        servers.callback(agent.wait)
        servers.callback(agent.kill)
        await_port(port)
        time.sleep(1)

        waits: list[float] = []
        done = threading.Event()
        asker = threading.Thread(target=keep_asking, args=[port, waits, done])
        asker.start()
        config.write_text(case.after)
        agent.send_signal(signal.SIGHUP)
        reload = seconds_until(lambda: "reloaded" in log.read_text())
        time.sleep(1)
        done.set()
        asker.join()
        agent.terminate()
        stop = seconds_until(lambda: agent.poll() is not None)
    return {"reload": reload, "stop": stop, "/v1/admit": max(waits)}


def main() -> int:
    programs = {"foreload": FORELOAD} | ({"peer": peer} if (peer := os.environ.get("FORELOAD_PEER")) else {})
    rows, targets = [], Targets()
    for name, case in CASES.items():
        for label, program in programs.items():
            figures = measure(program, case)
            rows.append([name, label, *(f"{each:.3f}" if each < GIVE_UP else "gave up" for each in figures.values())])
            for what, figure in figures.items() if label == "foreload" else ():
                targets.at_most(f"{name}: {what}, s", figure, 0.1 if what == "/v1/admit" else 5)
    print_table(["Case", "", "Reload, s", "Stop, s", "Slowest /v1/admit, s"], rows)
    return targets.finish()


if __name__ == "__main__":
    sys.exit(main())
