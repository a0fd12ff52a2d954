"""The speed benchmark: `python -m tests.benchmarks [PART ...]`.

Every time is given in U, the time that python-control takes to evaluate one tuning in the same
run. The exit status is 1 if a goal is missed.
"""

import platform
import sys

from engine import startup
from engine.jit.threads import core_count
from tests.benchmarks import (
    batch_speed,
    engine_speed,
    multiloop_speed,
    rivals,
    trend_speed,
    window_speed,
)

PARTS = {
    "kernel": engine_speed.many_tunings,
    "answers": engine_speed.answers,
    "delays": engine_speed.delay_ratios,
    "fronts": engine_speed.fronts,
    "nsga": rivals.against_nsga,
    "database": engine_speed.whole_database,
    "window": window_speed.window,
    "trends": trend_speed.long_trends,
    "batch": batch_speed.thousand_loops,
    "multiloop": multiloop_speed.wood_berry_front,
}


def main(names):
    if unknown := set(names) - set(PARTS):
        sys.exit(f"No such part: {', '.join(unknown)}. The parts are {', '.join(PARTS)}.")
    startup.load()
    unit = rivals.unit()
    print(f"U = {unit * 1e3:.1f} ms; {platform.machine()}, {core_count()} cores\n")
    print("| Work | Measured | Goal | |\n|---|---|---|---|")
    missed = False
    for name in names or PARTS:
        for work, measured, goal, met in PARTS[name](unit):
            print(f"| {work} | {measured} | {goal} | {'met' if met else 'MISSED'} |", flush=True)
            missed |= not met
    return int(missed)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
