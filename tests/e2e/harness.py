import csv
import fcntl
import itertools
import json
import os
import pty
import re
import signal
import struct
import subprocess
import termios
import time
import urllib.error
import urllib.parse
import urllib.request

from report import FORELOAD
from servers import free_port

DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))
LAST_ANSWER, RUNNING = [], []


def foreload(*arguments, **options):
    return subprocess.run([FORELOAD, *map(str, arguments)], capture_output=True, text=True, timeout=120, **options)


def rows_of(done):
    assert done.returncode == 0, done.stderr
    return list(csv.DictReader(done.stdout.splitlines()))


def in_terminal(*arguments, width=160):
    """What the program prints on a terminal of this width."""
    ours, theirs = pty.openpty()
    fcntl.ioctl(theirs, termios.TIOCSWINSZ, struct.pack("4H", 24, width, 0, 0))
    with subprocess.Popen(["sh", "-c", '"$@"; echo "END $?"', "-", FORELOAD, *map(str, arguments)], stdout=theirs):
        with open(ours, encoding="utf-8") as screen:
            lines = list(itertools.takewhile(lambda line: not line.startswith("END "), screen))
    os.close(theirs)
    return lines


def eventually(probe, until=bool, seconds=60):
    """The first result of probe that satisfies `until`. It may fail to connect until then."""
    deadline = time.monotonic() + seconds
    while True:
        try:
            if until(seen := probe()):
                return seen
        except OSError as error:
            seen = error
        if time.monotonic() > deadline:
            raise AssertionError(f"not within {seconds} s; last seen: {seen!r}\n{diagnostics()}")
        time.sleep(0.05)


def diagnostics():
    """The test's last HTTP answer, and the log of each of its servers."""
    return "\n".join([*(f"last answer: {answer}" for answer in LAST_ANSWER), *(each.logs() for each in RUNNING)])


def fetch(url, data=None, headers=None):
    """The status and the body."""
    try:
        answer = DIRECT.open(urllib.request.Request(url, data, headers or {}), timeout=20)
    except urllib.error.HTTPError as refusal:
        answer = refusal
    with answer:
        status, body = answer.status, answer.read().decode(errors="replace")
    LAST_ANSWER[:] = [f"{url} -> {status} {body[:2000]}"]
    return status, body


class Processes:
    """A test's servers, each with a log in the test's folder."""

    def __init__(self, folder):
        self.folder, self.started = folder, []
        LAST_ANSWER.clear()
        RUNNING[:] = [self]

    def start(self, *command, **options):
        log = self.folder / f"{len(self.started)}.log"
        with log.open("w") as file:
            process = subprocess.Popen(list(map(str, command)), stdout=file, stderr=file, **options)
        process.log = log
        self.started.append(process)
        return process

    def write(self, name, text):
        path = self.folder / name
        path.write_text(text)
        return path

    def logs(self):
        return "\n".join(f"{' '.join(each.args)}\n{each.log.read_text()[-3000:]}" for each in self.started)

    def stop(self):
        for process in self.started:
            process.terminate()
        for process in self.started:
            try:
                process.wait(20)
            except subprocess.TimeoutExpired:
                process.kill()
        print(self.logs())


class Agent:
    def __init__(self, processes, *flags, config="", interval="200ms", **options):
        self.config = processes.write(f"foreload{len(processes.started)}.toml", config)
        self.process = processes.start(FORELOAD, "run", "--config", self.config, "--listen", "127.0.0.1:0",
                                       "--interval", interval, *flags, **options)
        self.address = eventually(lambda: re.search(r"is sampling .* at https?://([\d.:]+)/\n", self.log()))[1]
        self.url = f"http://{self.address}"

    def log(self):
        return self.process.log.read_text()

    def get(self, path):
        return fetch(self.url + path)

    def json(self, path):
        return json.loads(self.get(path)[1])

    def signal(self, name, **labels):
        return self.json("/v1/forecast?" + urllib.parse.urlencode({"signal": name, **labels}))

    def reload(self, config):
        """Returns once the agent has taken the config, or refused it."""
        def answers():
            return self.log().count("the config") + self.log().count("old config")

        before = answers()
        self.config.write_text(config)
        self.process.send_signal(signal.SIGHUP)
        eventually(lambda: answers() > before)

    def halt(self, by):
        """Returns once the signal has stopped or killed every thread, which on a busy machine takes a while."""
        self.process.send_signal(by)
        os.waitid(os.P_PID, self.process.pid, os.WNOWAIT | (os.WSTOPPED if by == signal.SIGSTOP else os.WEXITED))

    def ready(self):
        eventually(lambda: self.get("/readyz")[0] == 200)
        return self


def start_victoria_metrics(processes, *flags):
    """Its URL, once it is ready."""
    address = f"127.0.0.1:{free_port()}"
    processes.start("victoria-metrics", "-httpListenAddr", address, "-storageDataPath", processes.folder / "data",
                    "-retentionPeriod=2", *flags)
    eventually(lambda: fetch(f"http://{address}/health")[0] == 200)
    return f"http://{address}"


def import_history(server, history):
    """Into VictoriaMetrics."""
    fetch(f"{server}/api/v1/import/prometheus", "".join(sum(history.metrics.values(), [])).encode())
    fetch(f"{server}/internal/force_flush")


class Prometheus:
    def __init__(self, processes, config, *flags):
        address = f"127.0.0.1:{free_port()}"
        self.url = f"http://{address}"
        self.processes = processes
        self.command = ["prometheus", "--config.file", processes.write("prometheus.yml", json.dumps(config)),
                        "--storage.tsdb.path", processes.folder / "tsdb", "--web.listen-address", address,
                        "--storage.tsdb.retention.time=1y", *flags]
        self.start()
        eventually(lambda: fetch(self.url + "/-/ready")[0] == 200)

    def start(self):
        """It does not wait until the server is ready."""
        self.process = self.processes.start(*self.command)

    def reload(self, config):
        self.processes.write("prometheus.yml", json.dumps(config))
        self.process.send_signal(signal.SIGHUP)

    def stop(self):
        self.process.terminate()
        self.process.wait(60)

    @staticmethod
    def scraping(agent, **settings):
        job = {"job_name": "foreload", "static_configs": [{"targets": [agent.address]}], **settings}
        return {"global": {"scrape_interval": "500ms"}, "scrape_configs": [job]}

    def query(self, promql, at=""):
        form = urllib.parse.urlencode({"query": promql, "time": at})
        answer = json.loads(fetch(f"{self.url}/api/v1/query?{form}")[1])
        assert answer["status"] == "success", (promql, answer)
        return answer["data"]["result"]
