"""Scores every predictor on a folder of traces, with `foreload backtest`.

Each subfolder is one source. Figures are averaged within a source and then across sources, so that
a source with many files counts no more than one with few.
"""

import argparse
import json
import subprocess
import sys
from collections import defaultdict
from collections.abc import Callable
from pathlib import Path
from statistics import fmean, geometric_mean, median
from typing import Any

from report import FORELOAD, print_table

Json = dict[str, Any]
Average = Callable[[list[float]], float]


def backtest(files: list[Path]) -> dict[str, Json]:
    """By predictor."""
    run = subprocess.run([FORELOAD, "backtest", "--json", "--tracker", "ema", *files], stdout=subprocess.PIPE)
    if run.returncode:
        sys.exit(run.returncode)
    return {result["predictor"]: result for result in json.loads(run.stdout)["predictors"]}


def across(sources: list[dict[str, Json]], predictor: str, horizon: int, key: str, average: Average, form: str) -> str:
    figures = [source[predictor]["horizons"][horizon][key] for source in sources]
    known = [figure for figure in figures if figure is not None]
    return format(average(known), form) if known else "-"


def main() -> None:
    parser = argparse.ArgumentParser(prog="./dev bench accuracy", description=__doc__)
    parser.add_argument("folder", type=Path)
    folder = parser.parse_args().folder
    files = defaultdict(list)
    for path in sorted(folder.rglob("*")):
        if path.suffix.lower() in {".csv", ".txt", ".json"}:
            files[path.parent].append(path)
    if not files:
        sys.exit(f"no .csv, .txt or .json files under {folder}")

    by_source = {source.name: backtest(paths) for source, paths in files.items()}
    sources, horizons = list(by_source.values()), range(3)
    print_table(
        ["Predictor", "10 steps", "30", "120", "Worst series", "Covered", "Relative error at 10", "at 30", "Delay"],
        [[f"`{name}`",
          *(across(sources, name, h, "against_hold", geometric_mean, ".3f") for h in horizons),
          " / ".join(across(sources, name, h, "worst", max, ".2f") for h in horizons),
          across(sources, name, 1, "coverage", fmean, ".1%"),
          *(across(sources, name, h, "relative_error", median, ".1%") for h in (0, 1)),
          across(sources, name, 1, "delay_steps", median, ".0f")]
         for name in sorted(sources[0], key=lambda name: fmean(s[name]["against_hold"] or 1 for s in sources))])
    print_table(
        ["Source", "Series", "`auto`, 10 steps", "30", "120"],
        [[name, str(len(source["auto"]["horizons"][0]["series"])),
          *(across([source], "auto", h, "against_hold", fmean, ".2f") for h in horizons)]
         for name, source in by_source.items()])


if __name__ == "__main__":
    main()
