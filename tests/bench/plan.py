"""`plan --prometheus` on 1,000 filesystems with four weeks of hourly points, beside curl fetching those points."""

import math
import random
import statistics
import subprocess
import sys
import time

from node_history import Curve, NodeHistory
from report import FORELOAD, Targets, print_table
from servers import Servers, free_port

FILESYSTEMS, DAYS, REPEATS = 1000, 28, 5
CURL = "curl", "--silent", "--fail", "--noproxy", "*", "--output", "/dev/null"


def made_up(noise: random.Random) -> Curve:
    """About a third fill within a month."""
    now, growth, swing = noise.uniform(0.6, 0.9), noise.choice([0, 0.002, 0.02]), noise.uniform(0, 0.02)
    return lambda day: now + growth * day + swing * math.sin(2 * math.pi * day) + noise.gauss(0, 0.001)


def seconds_of(*commands: list[str]) -> float:
    start = time.monotonic()
    for command in commands:
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    return time.monotonic() - start


def main() -> int:
    end, noise, port = int(time.time()) // 3600 * 3600, random.Random(1), free_port()
    history = NodeHistory(end, DAYS, 3600)
    for number in range(FILESYSTEMS):
        history.add_filesystem(f"web{number // 4}", f"/data{number % 4}", made_up(noise), made_up(noise))
    url = f"http://127.0.0.1:{port}"
    fetch = [[*CURL, f"{url}/api/v1/query_range?query=node_filesystem_{name}&start={end - DAYS * 86400}&end={end}"
                     "&step=3600"] for name in ("avail_bytes", "files_free")]
    with Servers() as servers:
        history.write(servers.folder)
        servers.start("prometheus", "--config.file", servers.write("{}"), "--storage.tsdb.path",
                      servers.folder / "tsdb", "--storage.tsdb.retention.time=1y",
                      f"--web.listen-address=127.0.0.1:{port}", port=port)
        subprocess.run([*CURL, "--retry", "30", "--retry-delay", "1", f"{url}/-/ready"], check=True)
        pairs = [(seconds_of(*fetch), seconds_of([FORELOAD, "plan", "--prometheus", url])) for _ in range(REPEATS)]
    fetching, planning = (statistics.median(side) for side in zip(*pairs))
    print_table(["", "Seconds"], [["curl: bytes and inodes", f"{fetching:.2f}"], ["`plan`", f"{planning:.2f}"]])
    targets = Targets()
    targets.at_most("plan's time over curl's", planning / fetching, 3)
    return targets.finish()


if __name__ == "__main__":
    sys.exit(main())
