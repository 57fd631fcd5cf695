"""The shipped capacity alerts beside the usual `predict_linear` rule, on disk histories replayed through the agent.

usage: alerts.py DIR    of CSV files of Unix times and percent used, five minutes apart, named KIND-anything.csv

Alerts are watched over the last week of each, which ends when it reaches 100, if it does. A fill is missed if
no alert is firing three hours before it. An alert is false if it begins with no fill in the next week.
"""

import statistics
import sys
from collections import Counter, defaultdict
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from report import Targets, print_table
from simulation import read_trace, simulate

HOUR, DAY, WEEK = 12, 288, 2016  # in steps
NOTICE = 3 * HOUR


def firing(holds: Sequence[bool], wait: int, keep: int = 0) -> list[bool]:
    """As Prometheus does with `for` and `keep_firing_for`."""
    states: list[bool] = []
    held = lapsed = 0
    for now in holds:
        held, lapsed = (held + 1, 0) if now else (0, lapsed + 1)
        states.append(held > wait or (bool(states) and states[-1] and lapsed <= keep))
    return states


def usual_rule(values: Sequence[float], first: int) -> list[bool]:
    """Under 40% free, and a line through six hours is full in a day; for an hour."""
    def holds(now: int) -> bool:
        slope, level = statistics.linear_regression(range(1 - 6 * HOUR, 1), values[now + 1 - 6 * HOUR:now + 1])
        return values[now] > 60 and level + slope * DAY > 100

    return firing([holds(now) for now in range(first, len(values))], HOUR)


def shipped_rules(answers: Sequence[Any]) -> tuple[list[bool], list[bool]]:
    """ForeloadCapacityAhead and ForeloadCapacityImminent, as in rules.yml."""
    def holds(answer: Any, hours: float, horizon: str, chance: float) -> bool:
        earliest = answer["time_to_capacity_earliest_seconds"]
        likely = (answer["capacity_chance"][horizon] or 0) > chance
        return bool(likely and earliest is not None and earliest < 3600 * hours)

    return (firing([holds(each, 72, "7d", 0.8) for each in answers], HOUR, 6 * HOUR),
            firing([holds(each, 8, "1d", 0.7) for each in answers], 3, HOUR))


def watch(path: Path) -> Counter[str]:
    trace = read_trace(path)
    full = next((step for step, (_, used) in enumerate(trace) if used >= 100 and step >= len(trace) - WEEK), None)
    trace = trace[:full]
    first = len(trace) - WEEK
    warning, page = shipped_rules(simulate("capacity.x = 100", trace, first))
    counts = Counter({"fills": int(full is not None)})
    for rule, states in {"usual": usual_rule([used for _, used in trace], first), "warning": warning, "page": page,
                         "either": [a or b for a, b in zip(warning, page)]}.items():
        starts = sum(now and not before for before, now in zip([False, *states], states))
        counts[f"{rule} missed"] = int(full is not None and not states[-NOTICE])
        counts[f"{rule} false"] = 0 if full else starts
        counts[f"{rule} repeats"] = max(0, starts - 1) if full else 0
    return counts


def main(folder: Path) -> int:
    paths = sorted(folder.glob("*.csv"))
    kinds: dict[str, Counter[str]] = defaultdict(Counter)
    with ThreadPoolExecutor() as pool:
        for path, counts in zip(paths, pool.map(watch, paths)):
            kinds[path.stem.split("-")[0]].update(counts)
    total = kinds["All"] = sum(kinds.values(), Counter())
    columns = ["fills", *(f"{rule} {fault}" for fault in ("missed", "false", "repeats")
                          for rule in ("usual", "either", "warning", "page"))]
    print_table(["", *columns], [[kind, *(str(counts[each]) for each in columns)] for kind, counts in kinds.items()])
    targets = Targets()
    targets.at_most("Fills missed, less the usual rule's", total["either missed"] - total["usual missed"], -1)
    targets.at_most("False alarms, over the usual rule's",
                    (total["warning false"] + total["page false"]) / max(1, total["usual false"]), 0.25)
    return targets.finish()


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])) if len(sys.argv) == 2 else __doc__)
