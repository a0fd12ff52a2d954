"""The rules against the optimum on the test batch: `python -m tests.benchmarks.rules`."""

from collections import defaultdict

import numpy as np

from engine.methods.compare import judge_rules
from engine.model.request import Request
from tests.support.plants import astrom_hagglund_batch


def savings(plants, ms=2):
    """By rule, the share of its Jdi that the anchor saves on each plant; nan if it is unstable."""
    found = defaultdict(list)
    for plant in plants:
        for entry in judge_rules(Request(plant, ms)):
            found[entry.name].append(entry.saving["Jdi"] if entry.costs else np.nan)
    return {name: np.array(shares) for name, shares in sorted(found.items())}


if __name__ == "__main__":
    print("| Rule | Plants | Unstable | Median saving | Least |\n|---|---|---|---|---|")
    for name, shares in savings(astrom_hagglund_batch()).items():
        counts = f"{len(shares)} | {np.isnan(shares).sum()}"
        print(f"| {name} | {counts} | {np.nanmedian(shares):.1%} | {np.nanmin(shares):.2%} |")
