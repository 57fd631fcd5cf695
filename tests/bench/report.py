"""What every benchmark shares: the program under test, and how results are printed."""

import math
import os
from collections.abc import Sequence
from pathlib import Path
from statistics import geometric_mean, stdev

ROOT = Path(__file__).resolve().parents[2]
FORELOAD = os.environ.get("FORELOAD", str(ROOT / "build/foreload"))


def print_table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    """As Markdown, so that it can go into the docs as it is."""
    for row in header, ["---"] + ["---:"] * (len(header) - 1), *rows:
        print("| " + " | ".join(row) + " |")
    print(flush=True)


def with_interval(ratios: Sequence[float]) -> str:
    """Their geometric mean, and its 90% confidence interval."""
    mean = geometric_mean(ratios)
    if len(ratios) < 2:
        return f"{mean:.2f}"
    student = (6.314, 2.92, 2.353, 2.132, 2.015, 1.943, 1.895, 1.86, 1.833)[min(len(ratios), 10) - 2]
    factor = math.exp(student * stdev(map(math.log, ratios)) / math.sqrt(len(ratios)))
    return f"{mean:.2f} ({mean / factor:.2f} to {mean * factor:.2f})"


class Targets:
    """Figures beside their limits. A miss is reported, and decides the exit status."""

    def __init__(self) -> None:
        self.rows: list[list[str]] = []

    def at_most(self, name: str, figure: float, limit: float) -> None:
        self.rows.append([name, f"{figure:.3g}", f"at most {limit:g}", "met" if figure <= limit else "MISSED"])

    def mean_at_most(self, name: str, ratios: Sequence[float], limit: float) -> None:
        self.at_most(name, geometric_mean(ratios), limit)
        self.rows[-1][1] = with_interval(ratios)

    def at_least(self, name: str, figure: float, limit: float) -> None:
        self.rows.append([name, f"{figure:.3g}", f"at least {limit:g}", "met" if figure >= limit else "MISSED"])

    def finish(self) -> int:
        print_table(["Figure", "Measured", "Target", ""], self.rows)
        return int(any(row[-1] != "met" for row in self.rows))
