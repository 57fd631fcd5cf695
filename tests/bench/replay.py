"""Replays a large CSV through ema and tar, beside mawk computing and printing the same columns."""

import math
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

from report import FORELOAD, Targets, print_table

ROWS = 1_000_000
REPEATS = 3
AWK = ["mawk", "-f", str(Path(__file__).with_name("replay.awk"))]
REPLAY = [FORELOAD, "replay", "--tracker", "ema", "--predictor", "tar", "--horizon", "30"]


class Cost(NamedTuple):
    seconds: float
    kibibytes: int


def write_trace(path: Path, rows: int) -> Path:
    noise = random.Random(1)
    with path.open("w") as file:
        file.write("timestamp,value\n")
        for row in range(rows):
            file.write(f"{1_700_000_000 + row},{40 + 20 * math.sin(row / 500) + noise.expovariate(0.2):.2f}\n")
    return path


def cost(command: list[str], trace: Path) -> Cost:
    start = time.perf_counter()
    # Measured from here, a child's peak would include this interpreter's own memory.
    run = subprocess.run(["/usr/bin/time", "-f", "%M", *command, trace], check=True,
                         stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
    return Cost(time.perf_counter() - start, int(run.stderr.split()[-1]))


def check_same_columns(trace: Path) -> None:
    ours, theirs = (subprocess.check_output([*command, trace], text=True).splitlines() for command in (REPLAY, AWK))
    for our_row, their_row in zip(ours[1:], theirs[1:], strict=True):
        for a, b in zip(our_row.split(","), their_row.split(","), strict=True):
            if a != b and not math.isclose(float(a), float(b), rel_tol=1e-6, abs_tol=1e-6):
                sys.exit(f"the two do not compute the same:\n{our_row}\n{their_row}")


def main() -> int:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        check_same_columns(write_trace(folder / "check.csv", 5000))
        small, large = write_trace(folder / "small.csv", ROWS), write_trace(folder / "large.csv", 10 * ROWS)
        rounds = [(cost(AWK, small), cost(REPLAY, small), cost(REPLAY, large)) for _ in range(REPEATS)]
    awk, once, tenfold = (min(costs[run] for costs in rounds) for run in range(3))

    named = {"mawk, 1M rows": awk, "foreload, 1M rows": once, "foreload, 10M rows": tenfold}
    print_table(["Run", "Seconds", "Peak memory"],
                [[run, f"{c.seconds:.2f}", f"{c.kibibytes / 1024:.1f} MiB"] for run, c in named.items()])
    targets = Targets()
    targets.at_most("time, over mawk's", once.seconds / awk.seconds, 1)
    targets.at_most("time per row at 10M rows, over that at 1M", tenfold.seconds / once.seconds / 10, 1.05)
    targets.at_most("memory at 10M rows, over that at 1M", tenfold.kibibytes / once.kibibytes, 1.05)
    return targets.finish()


if __name__ == "__main__":
    sys.exit(main())
