"""Reading delimited text, such as CSV, as a table."""

from collections.abc import Iterator
from statistics import median_low

from engine.model.progress import Progress, stage
from engine.reading.options import ReadOptions
from engine.reading.tables.body import HEAD, find_table
from engine.reading.tables.decoding import tidy
from engine.reading.tables.limits import MOST_COLUMNS, check_shape
from engine.reading.tables.printouts import as_rows
from engine.reading.tables.separators import SPACES, find_separator, split
from engine.reading.tables.table import DataTable, build_grid, spread_indices

_BLOCK = 400_000
_LONGEST_SAMPLE = 5_000


def read_text(text: str, options: ReadOptions, progress: Progress) -> DataTable:
    """Cut text into cells and find its table."""
    text = tidy(text).rstrip("\n")
    check_shape(text.count("\n"))
    text = as_rows(text, _sample(text))
    lines = _sample(text)
    named = {"tab": "\t", "space": SPACES}.get(options.separator or "", options.separator)
    separator = named or find_separator([line[:_LONGEST_SAMPLE] for line in lines])
    head = [line[: 100 * MOST_COLUMNS] for line in text[:_BLOCK].split("\n", HEAD)[:HEAD]]
    check_shape(1, max((line.count(separator) for line in lines if separator != SPACES), default=0))
    lengths = [len(row) for row in split(lines, separator)] or [1]
    widest = max(*lengths, *map(len, split(head, separator)))
    width = min(widest + 1, 4 * median_low(lengths) + 32)
    check_shape(text.count("\n"), min(width, widest))
    rows = (split(block, separator) for block in _blocks(text, stage(progress, 0, 0.8)))
    grid = build_grid(rows, width)
    return find_table(grid, options, stage(progress, 0.8, 1), separator, head)


def _sample(text: str) -> list[str]:
    """Return a sample of the filled lines, from end to end of the text."""
    lines: dict[int, str] = {}
    end = -1
    for place in spread_indices(len(text), 150).tolist():
        if place > end:
            start = text.rfind("\n", 0, place) + 1
            end = text.find("\n", place) % (len(text) + 1)
            lines[start] = text[start:end]
    return [line for line in lines.values() if line.strip()]


def _blocks(text: str, progress: Progress) -> Iterator[list[str]]:
    start = 0
    while start < len(text):
        progress(start / len(text))
        end = text.find("\n", start + _BLOCK) % (len(text) + 1)
        yield text[start:end].split("\n")
        start = end + 1
