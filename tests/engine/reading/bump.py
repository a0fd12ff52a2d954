"""One bump test, and ways to write it down."""

import datetime
from collections.abc import Callable, Iterable
from pathlib import Path

import numpy as np
import openpyxl

from engine.reading import ColumnChoice, ReadOptions, Trend, read_recording

TIME = np.arange(300.0)
INPUT = np.where(TIME < 40, 42.0, 50.5)
OUTPUT = np.round(
    71
    + 15 * -np.expm1(-np.maximum(TIME - 50, 0) / 40)
    + np.random.default_rng(1).normal(0, 0.05, len(TIME)),
    3,
)
START = datetime.datetime(2026, 3, 4, 23, 58, 10)


def moment(seconds: float, start: datetime.datetime = START) -> datetime.datetime:
    return start + datetime.timedelta(seconds=seconds)


def lines(row: Callable[[float, float, float], str], *head: str) -> list[str]:
    """The `head`, then a line for each time, input and output."""
    return [*head, *map(row, TIME.tolist(), INPUT.tolist(), OUTPUT.tolist())]


def plain(time=TIME, input=INPUT, output=OUTPUT, head="time,OP,PV") -> list[str]:
    return [head, *(f"{t},{u},{y}" for t, u, y in zip(time, input, output, strict=True))]


def read(text: Iterable[str] | Path, choice: ColumnChoice | None = None, **options) -> Trend:
    source = text if isinstance(text, Path) else "\n".join(text)
    return read_recording(source, options=ReadOptions(**options)).trend(choice or ColumnChoice())


def assert_bump(trend: Trend, without: Iterable[int] = (), step: float = 1.0) -> None:
    """The trend is the bump test, less these rows."""
    kept = np.setdiff1d(np.arange(len(TIME)), list(without))
    np.testing.assert_allclose(trend.time, step * (TIME[kept] - TIME[kept[0]]), atol=2e-3)
    np.testing.assert_array_equal(trend.input, INPUT[kept])
    np.testing.assert_array_equal(trend.output, OUTPUT[kept])


def notes_text(trend: Trend) -> str:
    return " ".join(trend.notes)


def workbook(path: Path, **sheets: Iterable[list]) -> Path:
    book = openpyxl.Workbook(write_only=True)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path
