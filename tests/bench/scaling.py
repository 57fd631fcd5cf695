"""Request traces through a model of Kubernetes's autoscaler: scaling on the present, and on the forecast's peak too.

usage: scaling.py TRACE...    each a CSV of Unix times and request rates, a minute apart, for over a week
"""

import bisect
import math
import statistics
import sys
from collections import deque
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

from report import Targets, print_table
from simulation import read_trace, simulate

LEARNING = 7 * 1440  # minutes that are not scored
MEAN_PODS = 20  # at full use
HORIZONS = "10m", "30m", "1h"
READY_AFTER = 5, 20  # minutes
REACTIVE_TARGETS = 0.5, 0.6, 0.7, 0.8  # shares of a pod's capacity

# The autoscaler's defaults.
TOLERANCE = 0.1
STABILISATION = 5  # minutes


class Outcome(NamedTuple):
    pod_minutes: float
    unserved: float


def autoscale(demand: Sequence[float], metric: Sequence[float], target: float, ready_after: int) -> Outcome:
    """Both series are in pods' capacities. A pod is paid for while it starts, and the newest is the first to go."""
    ready_at = [0] * math.ceil(metric[0] / target)
    recent: deque[int] = deque(maxlen=STABILISATION)
    pod_minutes = unserved = 0.0
    for minute, (load, seen) in enumerate(zip(demand, metric)):
        pods = len(ready_at)
        pod_minutes += pods
        unserved += max(0.0, load - bisect.bisect_right(ready_at, minute))
        wanted = pods if abs(seen / target / pods - 1) <= TOLERANCE else max(2, math.ceil(seen / target))
        recent.append(wanted)
        ready_at += [minute + 1 + ready_after] * (min(wanted, max(2 * pods, pods + 4)) - pods)
        del ready_at[max(recent):]
    return Outcome(pod_minutes, unserved)


def at_equal_cost(demand: Sequence[float], metric: Sequence[float], ready_after: int, pod_minutes: float) -> Outcome:
    """With the target that spends no more."""
    low, high = 0.2, 4.0
    for _ in range(12):
        middle = (low + high) / 2
        if autoscale(demand, metric, middle, ready_after).pod_minutes > pod_minutes:
            low = middle
        else:
            high = middle
    return autoscale(demand, metric, high, ready_after)


def compare(path: Path) -> dict[tuple[int, str], list[tuple[float, float]]]:
    """For each start-up time and horizon, the share unserved by reactive and by predictive scaling at each cost."""
    trace = read_trace(path)
    pod = statistics.fmean(rate for _, rate in trace[LEARNING:]) / MEAN_PODS
    demand = [rate / pod for _, rate in trace[LEARNING:]]
    # What rate(...[2m]) gives.
    seen = [(time, (rate + before) / 2 / pod) for (time, rate), (_, before) in zip(trace, trace[:1] + trace)]
    present = [load for _, load in seen[LEARNING:]]
    answers = simulate(f"horizons = {list(HORIZONS)}", seen, LEARNING)
    shares = {}
    for horizon in HORIZONS:
        peaks = [max([load] + [each["peak"] or 0 for each in answer["forecasts"] if each["horizon"] == horizon])
                 for load, answer in zip(present, answers)]
        for ready_after in READY_AFTER:
            reactive = [autoscale(demand, present, target, ready_after) for target in REACTIVE_TARGETS]
            shares[ready_after, horizon] = [
                (each.unserved / sum(demand),
                 at_equal_cost(demand, peaks, ready_after, each.pod_minutes).unserved / sum(demand))
                for each in reactive]
    return shares


def main(paths: list[Path]) -> int:
    if not paths:
        sys.exit(__doc__)
    with ThreadPoolExecutor() as pool:
        results = list(pool.map(compare, paths))
    targets, rows = Targets(), []
    for ready_after in READY_AFTER:
        ratios = {}
        for horizon in HORIZONS:
            pairs = [pair for result in results for pair in result[ready_after, horizon]]
            reactive, predictive = (statistics.fmean(side) for side in zip(*pairs))
            ratios[horizon] = predictive / reactive
            rows.append([f"{ready_after} min", horizon, f"{reactive:.3%}", f"{predictive:.3%}",
                         f"{ratios[horizon]:.2f}"])
        targets.at_most(f"Pods ready in {ready_after} min: unserved, over reactive, at the best horizon",
                        min(ratios.values()), 0.7)
    print_table(["Pods ready in", "Horizon", "Unserved, reactive", "Unserved, on the peak", "Ratio"], rows)
    return targets.finish()


if __name__ == "__main__":
    sys.exit(main([Path(name) for name in sys.argv[1:]]))
