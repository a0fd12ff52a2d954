"""A thousand loops through `moot batch`, from the start of the command to its end."""

import csv
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

from engine.blocks.library import shipped_blocks
from tests.benchmarks.timing import seconds

LOOPS = 1000
_BAD_EVERY = 50
_MINUTE = 60


def write_loops(path):
    """Plants on and off the database's grid, for every block in turn, and some with a gain of 0."""
    rng, blocks = np.random.default_rng(0), shipped_blocks()
    lines = ["tag,K,T,a,L,integrating,ms,controller,block,time unit,pv span,out span,scan"]
    for n in range(1, LOOPS + 1):
        integrating, T = rng.uniform() < 0.1, 10 ** rng.uniform(0.7, 2.5)
        K = rng.choice([-1, 1]) * rng.uniform(0.3, 3) / (20 * T if integrating else 1)
        a, L = rng.uniform() * (not integrating), T * 10 ** rng.uniform(-1.3, 0.5)
        plant = f"{K if n % _BAD_EVERY else 0:.5g},{T:.5g},{a:.2f},{L:.5g},{integrating}"
        aim = f"{rng.choice([1.4, 1.6, 1.8, 2])},{rng.choice(['pid', 'pid', 'pi'])}"
        lines.append(f"Loop {n},{plant},{aim},{blocks[n % len(blocks)].name},s,150,100,0.2")
    path.write_text("\n".join(lines) + "\n")


def thousand_loops(unit):
    with tempfile.TemporaryDirectory() as folder:
        loops, settings = Path(folder, "loops.csv"), Path(folder, "settings.csv")
        write_loops(loops)
        command = [sys.executable, "-m", "engine.cli", "batch", loops, "-o", settings]
        before = sum(os.times()[2:4])
        taken = seconds(subprocess.run, command, check=True, capture_output=True)
        busy = sum(os.times()[2:4]) - before
        with settings.open(encoding="utf-8-sig") as file:
            tuned = sum(row["status"] == "ok" for row in csv.DictReader(file))
    yield (
        f"{LOOPS} loops with blocks through moot batch",
        f"{taken:.1f} s, {busy:.1f} s of CPU, {tuned} tuned",
        f"at most {_MINUTE} s",
        taken <= _MINUTE and tuned == LOOPS - LOOPS // _BAD_EVERY,
    )
