"""The agent in simulated time, for the benchmarks that replay a trace through it."""

import csv
import json
import subprocess
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from report import FORELOAD

SIMULATE = Path(FORELOAD).parent / "tests/simulate"


def read_trace(path: Path) -> list[tuple[int, float]]:
    """A header, and then a Unix time and a value on each line."""
    with path.open() as file:
        return [(int(float(row[0])), float(row[1])) for row in list(csv.reader(file))[1:]]


def simulate(config: str, samples: Sequence[tuple[int, float]], first_shown: int) -> list[Any]:
    """What /v1/forecast answers after each sample, from number `first_shown` on. The signal is called x."""
    step = samples[1][0] - samples[0][0]
    done = subprocess.run([str(SIMULATE), f'predictors = ["auto"]\n{config}', str(step), str(first_shown)],
                          input="".join(f"{time} {value}\n" for time, value in samples),
                          stdout=subprocess.PIPE, text=True, check=True)
    return [json.loads(line) for line in done.stdout.splitlines()]
