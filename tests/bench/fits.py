"""`auto` beside R's ets, and the LSTM's training beside PyTorch's, each on one thread and the same numbers."""

import math
import os
import random
import subprocess
import sys
from pathlib import Path

from report import FORELOAD, Targets, print_table

FIT = Path(FORELOAD).parent / "tests/fit"
SERIES = 7

ETS = """
x <- ts(scan("stdin", quiet = TRUE), frequency = as.integer(commandArgs(TRUE)))
once <- function() system.time(forecast::forecast(forecast::ets(x), h = frequency(x), level = 90))[["elapsed"]]
cat(min(suppressWarnings(replicate(5, once()))))
"""


def figures(values: list[float], *command: object) -> list[float]:
    one_thread = {**os.environ, "OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
    done = subprocess.run(list(map(str, command)), input=" ".join(map(str, values)), env=one_thread,
                          capture_output=True, text=True)
    if done.returncode:
        sys.exit(done.stderr)
    return list(map(float, done.stdout.split()))


def week(steps_a_day: int) -> list[float]:
    noise = random.Random(1)
    return [50 + 20 * math.sin(2 * math.pi * step / steps_a_day) + noise.gauss(0, 3) for step in range(7 * steps_a_day)]


def followers(rows: int) -> list[float]:
    """Row by row. Each series follows the one before it by a step."""
    noise = random.Random(1)
    cause = [0.0]
    while len(cause) < rows + SERIES:
        cause.append(0.8 * cause[-1] + noise.gauss(0, 0.6))
    return [cause[row + SERIES - series] + noise.gauss(0, 0.1) for row in range(rows) for series in range(SERIES)]


def main() -> int:
    targets, rows = Targets(), []
    for name, steps in {"five-minute": 288, "hourly": 24}.items():
        (ours,), (theirs,) = figures(week(steps), FIT, "auto", steps), figures(week(steps), "Rscript", "-e", ETS, steps)
        rows.append([f"A day from a week of {name} means", f"{1000 * ours:.3g} ms", f"{1000 * theirs:.0f} ms"])
        targets.at_least(f"ets's time over auto's, {name}", theirs / ours, 10)

    panel = followers(600)
    ours, our_loss = figures(panel, FIT, "lstm", SERIES)
    theirs, their_loss = figures(panel, sys.executable, Path(__file__).with_name("fit_torch.py"), SERIES)
    rows += [["Training the LSTM", f"{1000 * ours:.0f} ms", f"{1000 * theirs:.0f} ms"],
             ["Its held-out loss", f"{our_loss:.3f}", f"{their_loss:.3f}"]]
    targets.at_least("PyTorch's time over ours", theirs / ours, 3)
    print_table(["", "foreload", "R's ets, or PyTorch"], rows)
    return targets.finish()


if __name__ == "__main__":
    sys.exit(main())
