"""Reading and fitting long trends. Each size runs in a process of its own, for its memory."""

import json
import subprocess
import sys
import tempfile
import threading
import time
from pathlib import Path

import numpy as np
import psutil

from engine import Plant
from tests.engine.identify.bench import closed_loop, open_loop, slowness

PLANT = Plant(K=1.8, T=120, a=0.3, L=25)
ROWS = 100_000
_FEW_SECONDS = 5
_GROWTH = 12
_HOLD = 1000
_LONGEST_STALL = 0.1


def write_trend(path, rows, loop):
    """A step every thousand rows. In closed loop the output moves at every row."""
    levels = np.repeat(np.random.default_rng(0).uniform(-5, 5, rows // _HOLD), _HOLD)
    levels[:_HOLD] = 0
    trend = closed_loop(PLANT, levels, noise=0.03) if loop == "closed" else open_loop(PLANT, levels)
    table = np.column_stack([trend.time, trend.input, trend.output])
    np.savetxt(path, table, fmt="%d,%.3f,%.3f", header="time,OP,PV", comments="")


def long_trends(unit):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "trend.csv"
        for loop in ("open", "closed"):
            runs = []
            for rows in (ROWS, 10 * ROWS):
                write_trend(path, rows, loop)
                runs.append(_in_new_process("fit", path))
            short, long = runs
            yield (
                f"Read and fit {ROWS} rows, {loop} loop",
                f"{short['seconds']:.2f} s, {short['bytes'] / 1e6:.0f} MB",
                f"at most {_FEW_SECONDS} s",
                short["seconds"] <= _FEW_SECONDS and short["right"],
            )
            for key, words in (("seconds", "time"), ("bytes", "memory")):
                growth = long[key] / short[key]
                yield (
                    f"Ten times the rows, {loop} loop: {words}",
                    f"{growth:.1f} times",
                    f"at most {_GROWTH} times",
                    growth <= _GROWTH and long["right"],
                )
        stall = _in_new_process("dialog", path)["stall"]
        yield (
            f"Longest stall of the dialog, {10 * ROWS} rows",
            f"{stall * 1e3:.0f} ms",
            f"at most {_LONGEST_STALL * 1e3:.0f} ms",
            stall <= _LONGEST_STALL,
        )


def _in_new_process(probe, path):
    command = [sys.executable, "-m", __spec__.name, probe, str(path)]
    return json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout)


def _fit(path):
    """The time, and the peak of memory over what the program takes once it has loaded."""
    from engine.identify.identify import identify_file
    from tests.engine.identify.example import PATH

    identify_file(PATH)
    process, done = psutil.Process(), threading.Event()
    sizes = [process.memory_info().rss]

    def watch():
        while not done.wait(0.005):
            sizes.append(process.memory_info().rss)

    threading.Thread(target=watch, daemon=True).start()
    start = time.perf_counter()
    plant = identify_file(path).plant
    seconds = time.perf_counter() - start
    done.set()
    right = np.allclose([plant.K, slowness(plant)], [PLANT.K, slowness(PLANT)], rtol=0.05)
    return {"seconds": seconds, "bytes": max(sizes) - sizes[0], "right": right}


def _dialog(path):
    """The longest wait between two turns of the event loop, from opening to the drawn models."""
    from PySide6.QtWidgets import QApplication

    from moot_gui import theme
    from moot_gui.trend.dialog import TrendDialog

    app = QApplication(["benchmark", "-platform", "offscreen"])
    theme.follow_system(app)
    dialog = TrendDialog(None)
    dialog.show()
    app.processEvents()
    dialog.open_source(path)
    turns, after = [time.perf_counter()], 10
    while after:
        time.sleep(0.002)
        app.processEvents()
        turns.append(time.perf_counter())
        after -= not dialog.session.task.busy
    if dialog.session.found is None:
        sys.exit(str(dialog.session.task.error))
    return {"stall": np.diff(turns).max()}


if __name__ == "__main__":
    print(json.dumps({"fit": _fit, "dialog": _dialog}[sys.argv[1]](Path(sys.argv[2]))))
