"""How the reader's time and memory grow: `python -m tests.engine.reading.scaling`.

Each file is read in a fresh process. The memory figure needs Linux.
"""

import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from engine.reading import read_recording
from tests.engine.reading.bump import moment, workbook

FORMS = {
    "numbers": ("time,OP,PV", lambda t, u, y: f"{t},{u},{y}"),
    "dates": ("Time,OP,PV", lambda t, u, y: f"{moment(t):%m/%d/%Y %I:%M:%S %p},{u},{y}"),
    "tags": (
        "Tag;Time;Value;Quality",
        lambda t, u, y: f"{'PV' if t % 2 else 'OP'};{moment(t)};{y if t % 2 else u};192".replace(
            ".", ","
        ),
    ),
}


def write(folder: Path, form: str, count: int) -> Path:
    times = np.arange(count)
    input = 42.5 + 8 * (times // 5000 % 2)
    output = np.round(
        71 + np.sin(times / 1600) + np.random.default_rng(0).normal(0, 0.05, count), 3
    )
    rows = zip(times.tolist(), input.tolist(), output.tolist(), strict=True)
    if form == "workbook":
        return workbook(folder / "a.xlsx", Data=([moment(t), u, y] for t, u, y in rows))
    head, line = FORMS[form]
    (folder / "a.csv").write_text("\n".join([head, *(line(*row) for row in rows)]))
    return folder / "a.csv"


def peak_megabytes() -> float:
    return int(re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[0]) / 1000


def measure(path: Path) -> None:
    memory, start = peak_megabytes(), time.process_time()
    recording = read_recording(path)
    read = time.process_time()
    recording.trend()
    end = time.process_time()
    memory = peak_megabytes() - memory
    print(f"read {read - start:5.2f} s, trend {end - read:5.2f} s, {memory:4.0f} MB")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        for form in (*FORMS, "workbook"):
            for count in (100_000, 1_000_000):
                path = write(Path(folder), form, count)
                print(f"{form:9}{count:8} rows: ", end="", flush=True)
                subprocess.run([sys.executable, "-m", __spec__.name, str(path)], check=True)


if __name__ == "__main__":
    measure(Path(sys.argv[1])) if sys.argv[1:] else main()
