"""1,000 and 10,000 series from Prometheus, each with a week of five-minute points: once, and in the agent."""

import math
import random
import subprocess
import sys
import threading
import time
import urllib.parse
from contextlib import suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from footprint import ask, connect, cpu_seconds, mebibytes, start_foreload
from report import FORELOAD, Targets, print_table
from servers import Servers

SIZES = 1000, 10_000
STEP = 300
SHAPES = 97  # more than any model looks at together, so that no series has a twin in sight


class MadeUpPrometheus(BaseHTTPRequestHandler):
    """The query is the number of series. The real server would take more of the machine than what is measured."""

    def do_POST(self) -> None:
        form = dict(urllib.parse.parse_qsl(self.rfile.read(int(self.headers["Content-Length"])).decode()))
        times, noise = range(int(form["start"]), int(form["end"]) + 1, STEP), random.Random(form["start"])
        shapes = [",".join(f'[{t},"{50 + 20 * math.sin(2 * math.pi * t / 86400 + shape) + noise.gauss(0, 3):.3f}"]'
                           for t in times) for shape in range(SHAPES)]
        result = ",".join(f'{{"metric":{{"instance":"web{node:05}"}},"values":[{shapes[node % SHAPES]}]}}'
                          for node in range(int(form["query"])))
        body = f'{{"status":"success","data":{{"resultType":"matrix","result":[{result}]}}}}'.encode()
        self.send_response(200)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        with suppress(ConnectionError):  # an answer that is too large is cut short, and asked for again in parts
            self.wfile.write(body)

    def log_message(self, *_: object, **__: object) -> None:
        pass


def once(url: str, size: int) -> dict[str, float]:
    done = subprocess.run(["/usr/bin/time", "-f", "%U %S %M", FORELOAD, "forecast", "--prometheus", url, "--query",
                           str(size), "--range", "7d", "--query-step", f"{STEP}s", "--horizon", "1h"],
                          capture_output=True, text=True, check=True)
    assert done.stdout.count("\n") == 1 + 12 * size
    user, system, kibibytes = map(float, done.stderr.split()[-3:])
    return {"`forecast`: CPU, s": user + system, "`forecast`: peak memory, MiB": kibibytes / 1024}


def start_agent(servers: Servers, url: str, size: int) -> tuple[int, int]:
    """Returns once its last series has a long forecast."""
    pid, port = start_foreload(servers, f'trackers = ["ema"]\npredictors = ["auto"]\nhorizons = ["15m", "1h"]\n'
                                        f'prometheus.url = "{url}"\n'
                                        f'queries.cpu_use = {{ query = "{size}", step = "{STEP}s", limit = {size} }}')
    connection = connect(port)
    for _ in range(1800):
        connection.request("GET", f"/v1/forecast?signal=cpu_use&source_instance=web{size - 1:05}")
        if b'"horizon":"1h"' in connection.getresponse().read():
            return pid, port
        time.sleep(1)
    sys.exit("the agent made no long forecast")


def main() -> int:
    server = ThreadingHTTPServer(("127.0.0.1", 0), MadeUpPrometheus)
    threading.Thread(target=server.serve_forever, daemon=True).start()
    url = f"http://127.0.0.1:{server.server_port}"
    figures = [once(url, size) for size in SIZES]

    with Servers() as servers:
        agents = []
        for size, found in zip(SIZES, figures):
            agents.append(start_agent(servers, url, size))
            found["Agent: CPU until every series is forecast, s"] = cpu_seconds(agents[-1][0])
        time.sleep((STEP * 0.75 - time.time()) % STEP)  # so that what follows holds one poll and one round of fits
        before = [cpu_seconds(pid) for pid, _ in agents]
        time.sleep(STEP)
        for (pid, port), start, found in zip(agents, before, figures):
            found["Agent: CPU for each five minutes, s"] = cpu_seconds(pid) - start
            found["Agent: resident, MiB"] = mebibytes(pid, "VmRSS")
            start = cpu_seconds(pid)
            scrape = ask(connect(port), "/metrics", encoding="identity")
            found["Agent: CPU for one scrape, s"] = cpu_seconds(pid) - start
            found["Agent: series in a scrape"] = scrape.count(b"\nforeload_")

    small, large = figures
    print_table(["", *(f"{size:,} series" for size in SIZES), "Ratio"],
                [[name, *(f"{found[name]:,.{2 if found[name] < 100 else 0}f}" for found in figures),
                  f"{large[name] / small[name]:.1f}"] for name in small])
    targets = Targets()
    for name in small:
        if "scrape" not in name:
            targets.at_most(f"{name}, for ten times the series", large[name] / small[name], 12.5)
    return targets.finish()


if __name__ == "__main__":
    sys.exit(main())
