"""What every benchmark shares: the program under test, and how results are printed."""

import os
from collections.abc import Sequence
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
FORELOAD = os.environ.get("FORELOAD", str(ROOT / "build/foreload"))


def print_table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    """As Markdown, so that it can go into the docs as it is."""
    for row in header, ["---"] + ["---:"] * (len(header) - 1), *rows:
        print("| " + " | ".join(row) + " |")
    print(flush=True)


class Targets:
    """Figures beside their limits. A miss is reported, and decides the exit status."""

    def __init__(self) -> None:
        self.rows: list[list[str]] = []

    def at_most(self, name: str, figure: float, limit: float) -> None:
        self.rows.append([name, f"{figure:.3g}", f"at most {limit:g}", "met" if figure <= limit else "MISSED"])

    def at_least(self, name: str, figure: float, limit: float) -> None:
        self.rows.append([name, f"{figure:.3g}", f"at least {limit:g}", "met" if figure >= limit else "MISSED"])

    def finish(self) -> int:
        print_table(["Figure", "Measured", "Target", ""], self.rows)
        return int(any(row[-1] != "met" for row in self.rows))
