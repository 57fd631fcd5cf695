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
Sources = dict[str, list[Path]]
Average = Callable[[list[float]], float]


def backtest(files: list[Path], *flags: str) -> Json:
    run = subprocess.run([FORELOAD, "backtest", "--json", *flags, *files], stdout=subprocess.PIPE)
    if run.returncode:
        sys.exit(run.returncode)
    report: Json = json.loads(run.stdout)
    return report


def by_predictor(files: list[Path], *flags: str) -> dict[str, Json]:
    return {result["predictor"]: result for result in backtest(files, *flags)["predictors"]}


def each(flag: str, values: list[str]) -> list[str]:
    return [word for value in values for word in (flag, value)]


def across(sources: list[dict[str, Json]], predictor: str, horizon: int, key: str, average: Average, form: str) -> str:
    figures = [source[predictor]["horizons"][horizon][key] for source in sources]
    known = [figure for figure in figures if figure is not None]
    return format(average(known), form) if known else "-"


def skill_across(skills: list[float | None]) -> str:
    """Skills are averaged as the ratios of errors that they stand for."""
    return format(1 - geometric_mean(1 - skill for skill in skills if skill is not None), ".0%")


def skill(sources: list[dict[str, Json]], predictor: str, horizon: int) -> str:
    return skill_across([source[predictor]["horizons"][horizon]["skill"] for source in sources])


def short(files: Sources) -> None:
    by_source = {source: by_predictor(paths, "--tracker", "ema") for source, paths in files.items()}
    sources, horizons = list(by_source.values()), range(3)
    print_table(
        ["Predictor", "Skill, 10 steps", "30", "120", "On the worst series", "vs hold", "Covered",
         "Relative error at 10", "at 30", "Delay"],
        [[f"`{name}`",
          *(skill(sources, name, h) for h in horizons),
          " / ".join(across(sources, name, h, "worst_skill", min, ".0%") for h in horizons),
          " / ".join(across(sources, name, h, "against_hold", geometric_mean, ".2f") for h in horizons),
          across(sources, name, 1, "coverage", fmean, ".1%"),
          *(across(sources, name, h, "relative_error", median, ".1%") for h in (0, 1)),
          across(sources, name, 1, "delay_steps", median, ".0f")]
         for name in sorted(sources[0], key=lambda name: fmean(s[name]["against_hold"] or 1 for s in sources))])
    print_table(
        ["Source", "Series", "`auto`'s skill, 10 steps", "30", "120"],
        [[name, str(len(source["auto"]["horizons"][0]["series"])),
          *(skill([source], "auto", h) for h in horizons)]
         for name, source in by_source.items()])


def batch(files: Sources, baseline: str, worst: str, *flags: str) -> None:
    by_source = {source: by_predictor(paths, "--kind", "batch", *flags) for source, paths in files.items()}
    sources = list(by_source.values())
    rows = [[f"`{name}`", skill(sources, name, 0), across(sources, name, 0, baseline, geometric_mean, ".3f"),
             across(sources, name, 0, worst, max, ".2f"), across(sources, name, 0, "coverage", fmean, ".1%"),
             *(across([source], name, 0, baseline, fmean, ".2f") for source in sources)] for name in sources[0]]
    print_table(["Predictor", "Skill", "Error", "Worst series", "Covered", *by_source],
                sorted(rows, key=lambda row: float(row[2])))


def days(files: Sources) -> None:
    batch(files, "against_yesterday", "worst_against_yesterday", "--step", "1h", "--horizon", "1d", "--history", "7d")


def weeks(files: Sources) -> None:
    batch(files, "against_yesterday", "worst_against_yesterday", "--step", "1h", "--horizon", "7d", "--history", "21d",
          *each("--predictor", ["auto", "yesterday", "hold", "lpp"]))


def fleet(files: Sources) -> None:
    rivals = ["auto", "lstm", "lstm:series=1", "arma", "varma", "hold"]
    batch(files, "against_last", "worst", "--horizon", "4", "--cuts", "8", *each("--predictor", rivals))


def paper(files: Sources) -> None:
    """Thio and Karunasekera's comparison, with all sources together."""
    rivals = ["lpp", "arima", "es", "sarima", "holt-winters", "sarima:p=0,d=0,q=1,sp=0,sd=0,sq=1",
              "lpp:variant=segavg", "lpp:variant=es", "lpp:variant=raw"]
    flags = ["--step", "1h", "--history", "3d", *each("--horizon", [f"{day}d" for day in range(1, 8)])]
    paths = [path for source in files.values() for path in source]
    results = by_predictor(paths, *flags, *each("--predictor", rivals))
    results |= by_predictor(paths, *flags, "--predictor", "auto")

    def cell(figures: Json) -> str:
        return f"{figures['rmsre']:.3f}{' *' if (figures['p'] or 1) < 0.001 else ''}"

    print_table(["Median RMSRE", *(f"{day} d" for day in range(1, 8))],
                [[f"`{name}`", *map(cell, results[name]["horizons"])] for name in [*rivals, "auto"]])
    print("Cases:", *(figures["rmsre_cases"] for figures in results["lpp"]["horizons"]))


def durations(files: Sources) -> None:
    by_source = {source: by_predictor(paths, "--kind", "durations") for source, paths in files.items()}
    rows = []
    for name in next(iter(by_source.values())):
        results = [source[name] for source in by_source.values()]
        rows.append([f"`{name}`", skill_across([result["skill"] for result in results]),
                     f"{geometric_mean(result['against_last'] for result in results):.3f}",
                     f"{max(result['worst'] for result in results):.2f}",
                     f"{fmean(result['coverage'] for result in results):.1%}",
                     *(f"{result['against_last']:.2f}" for result in results)])
    print_table(["Predictor", "Skill", "Error", "Worst log", "Covered", *by_source],
                sorted(rows, key=lambda row: float(row[2])))
    segments = backtest(sum(files.values(), []), "--kind", "durations", "--predictor", "last")["segments"]
    print_table(["Segments", *(f"m = {m}" for m in segments["K-MaxSDev"])],
                [[method, *map(str, counts.values())] for method, counts in segments.items()])


def main() -> None:
    tasks = {task.__name__: task for task in (short, days, weeks, paper, durations, fleet)}
    parser = argparse.ArgumentParser(prog="./dev bench accuracy", description=__doc__)
    parser.add_argument("folder", type=Path, nargs="+")
    parser.add_argument("--task", choices=tasks, default="short")
    options = parser.parse_args()
    files = defaultdict(list)
    for path in sorted(path for folder in options.folder for path in folder.rglob("*")):
        if path.suffix.lower() in {".csv", ".txt", ".json"}:
            files[path.parent.name].append(path)
    if not files:
        sys.exit("no .csv, .txt or .json files there")
    tasks[options.task](files)


if __name__ == "__main__":
    main()
