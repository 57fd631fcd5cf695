"""How often `plan`'s chances come true, and what `size`'s sizes cost, on folders of real traces.

Each subfolder is one source, and each file has a time in seconds and a value. Levels have a value a day.
"""

import argparse
import csv
import io
import subprocess
from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path
from statistics import fmean, median

from report import FORELOAD, print_table

HOUR, DAY = 3600, 86400
MONDAY = 1767571200
BANDS = (0, 0.05), (0.05, 0.2), (0.2, 0.4), (0.4, 0.6), (0.6, 0.8), (0.8, 0.95), (0.95, 1.01)

Steps = list[float | None]


def cuts(path: Path, step: int, past: int, ahead: int, stride: int) -> Iterator[tuple[Steps, float]]:
    """The steps' means for so many days, and the highest of those in the days that follow."""
    samples = defaultdict(list)
    with path.open() as file:
        for time, value in list(csv.reader(file))[1:]:
            samples[int(float(time)) // step].append(float(value))
    means = [fmean(samples[index]) if index in samples else None for index in range(min(samples), max(samples) + 1)]
    before, after = past * DAY // step, ahead * DAY // step
    for now in range(before, len(means) - after + 1, stride):
        history, future = means[now - before:now], means[now:now + after]
        if history[0] is not None and history[-1] and (history + future).count(None) < (before + after) / 6:
            yield history, highest(future)


def highest(steps: Steps) -> float:
    return max(value for value in steps if value is not None)


def ask(command: str, histories: Sequence[Steps], step: int, *flags: str) -> list[dict[str, str]]:
    """A row for each history, in their order."""
    text = io.StringIO()
    csv.writer(text).writerows([["time", *(f"s{number}" for number in range(len(histories)))],
                                *([MONDAY + index * step, *row] for index, row in enumerate(zip(*histories)))])
    done = subprocess.run([FORELOAD, command, "-", "--timezone", "UTC", *flags], input=text.getvalue(),
                          capture_output=True, text=True, check=True)
    return sorted(csv.DictReader(done.stdout.splitlines()), key=lambda row: int(row["series"][1:]))


def chances(cases: Sequence[tuple[Steps, float, float]], step: int, ahead: int) -> list[tuple[float, bool]]:
    """For each history, coming peak and capacity: the stated chance, and whether it came true."""
    cases = [case for case in cases if case[2] > highest(case[0])]
    scaled = [[value and value / capacity for value in history] for history, _, capacity in cases]
    rows = ask("plan", scaled, step, "--capacity", "1", "--horizon", f"{ahead}d") if cases else []
    return [(float(row["chance"]), peak >= capacity) for row, (_, peak, capacity) in zip(rows, cases)]


def level_chances(paths: list[Path], past: int, ahead: int) -> list[tuple[float, bool]]:
    """Capacities lie from a third to three times as far as the history's mean growth would go."""
    cases = [(history, peak, last + share * ahead * (last - first) / (past - 1))
             for path in paths for history, peak in cuts(path, DAY, past, ahead, 30)
             for first, last in [(history[0] or 0, history[-1] or 0)] for share in (0.33, 0.7, 1, 1.4, 3)]
    return chances(cases, DAY, ahead)


def load_chances(paths: list[Path], past: int, ahead: int) -> list[tuple[float, bool]]:
    cases = [(history, peak, share * highest(history)) for path in paths
             for history, peak in cuts(path, HOUR, past, ahead, 101) for share in (1.01, 1.05, 1.15, 1.5)]
    return chances(cases, HOUR, ahead)


def print_chances(columns: dict[str, list[tuple[float, bool]]]) -> None:
    def cell(found: list[tuple[float, bool]], low: float, high: float) -> str:
        band = [case for case in found if low <= case[0] < high]
        return (f"{fmean(chance for chance, _ in band):.0%} → {fmean(true for _, true in band):.0%} of {len(band)}"
                if len(band) >= 10 else "")

    print_table(["Stated chance", *columns], [[f"{low:.0%} to {min(high, 1):.0%}",
                                               *(cell(found, low, high) for found in columns.values())]
                                              for low, high in BANDS])


def size_row(name: str, paths: list[Path], past: int, ahead: int) -> list[list[str]]:
    cases = [case for path in paths for case in cuts(path, HOUR, past, ahead, 101) if highest(case[0][-336:]) > 0]
    if len(cases) < 10:
        return []
    needed = [float(row["needed"]) for row in ask("size", [history for history, _ in cases], HOUR, "--horizon",
                                                  f"{ahead}d")]
    lately = [highest(history[-336:]) for history, _ in cases]
    cells = [[f"{median(size / top - 1 for size, top in zip(sizes, lately)):.0%}",
              f"{fmean(peak > size for size, (_, peak) in zip(sizes, cases)):.0%}"]
             for sizes in (needed, [1.15 * top for top in lately])]
    return [[name, f"{ahead} days", str(len(cases)), *cells[0], *cells[1]]]


def main() -> None:
    parser = argparse.ArgumentParser(prog="./dev bench capacity", description=__doc__)
    parser.add_argument("levels", type=Path)
    parser.add_argument("loads", type=Path)
    options = parser.parse_args()
    levels, loads = (sorted(folder.glob("*/*.csv")) for folder in (options.levels, options.loads))
    print_chances({"Disks, 56 days from 90": level_chances(levels, 90, 56),
                   "Disks, 90 days from 28": level_chances(levels, 28, 90),
                   "Loads, 7 days from 21": load_chances(loads, 21, 7),
                   "Loads, 28 days from 28": load_chances(loads, 28, 28)})
    sources = sorted({path.parent.name for path in loads})
    print_table(["Source", "Ahead", "Cases", "`size` buys", "Too little", "The rule buys", "Too little"],
                [row for past, ahead in ((21, 7), (28, 28)) for source in sources
                 for row in size_row(source, [path for path in loads if path.parent.name == source], past, ahead)])


if __name__ == "__main__":
    main()
