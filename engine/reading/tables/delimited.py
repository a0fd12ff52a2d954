"""Reading text as a table: delimited, such as CSV, or printed as by a serial monitor."""

import re
from collections.abc import Iterator
from dataclasses import replace
from statistics import median_low

from engine.model import Progress, stage
from engine.reading.options import ReadOptions
from engine.reading.tables.body import HEAD, find_table
from engine.reading.tables.decoding import tidy
from engine.reading.tables.limits import MOST_COLUMNS, check_shape
from engine.reading.tables.separators import SPACES, find_separator, split
from engine.reading.tables.table import DataTable, build_grid, spread_indices

_BLOCK = 400_000
_LONGEST_SAMPLE = 5_000
_ARROW = re.compile(r"(?m)^(\d\d:\d\d:\d\d\.\d+) -> ")
"""The time that Arduino's serial monitor puts before a line."""
_NAMED = re.compile(r"([^\W\d][\w.]*(?: [^\W\d]\w*)?) ?[:=]\s*([-+]?\d[\d.eE+-]*|nan|inf|ovf)")


def read_text(text: str, options: ReadOptions, progress: Progress) -> DataTable:
    """Cut text into cells and find its table."""
    text = tidy(text).rstrip("\n")
    check_shape(text.count("\n"))
    text = _as_rows(text, _sample(text))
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
    table = find_table(grid, options, stage(progress, 0.8, 1), separator, head)
    return replace(table, consulted=("separator", "decimal"))


def _sample(text: str) -> list[str]:
    """Return a sample of the filled lines, from end to end of the text."""
    lines, end = [], -1
    for place in spread_indices(len(text), 150).tolist():
        if place > end:
            start = text.rfind("\n", 0, place) + 1
            end = text.find("\n", place) % (len(text) + 1)
            lines.append(text[start:end])
    return [line for line in lines if line.strip()]


def _blocks(text: str, progress: Progress) -> Iterator[list[str]]:
    start = 0
    while start < len(text):
        progress(start / len(text))
        end = text.find("\n", start + _BLOCK) % (len(text) + 1)
        yield text[start:end].split("\n")
        start = end + 1


def _as_rows(text: str, lines: list[str]) -> str:
    """Rewrite `text` as rows of cells, unless a sample of its `lines` shows that it is so."""
    if lines and all(re.fullmatch(r'"(?:[^"]|"")*"', line) for line in lines):
        # A spreadsheet that opened the file as one column has saved each line as one cell.
        return re.sub(r'(?m)^"|"$', "", text).replace('""', '"')
    if sum(bool(_ARROW.match(line)) for line in lines) > len(lines) / 2:
        separator = find_separator([_ARROW.sub("", line[:500]) for line in lines])
        return _ARROW.sub(lambda match: match[1] + separator, text)
    if any('="' in line for line in lines):  # written so that a spreadsheet leaves them as text
        return re.sub(r'(?m)(?:^|(?<=[,;\t]))=(?=")', "", text)
    names = [_names(line) for line in lines]
    usual = names[len(names) // 2] if names else []
    if len(usual) > 1 and len(names) > 2 and names.count(usual) > 0.8 * len(names):
        rows = (
            "\t".join(value for _, value in _NAMED.findall(line)) if _names(line) == usual else line
            for line in text.split("\n")
        )
        return "\n".join(["\t".join(usual), *rows])
    return text


def _names(line: str) -> list[str]:
    """Return the names in a line such as `t=3 OP=42 PV=71.2`, as a serial monitor prints it."""
    if len(line) > 500 or re.search(r"\d", _NAMED.sub("", line)):
        return []
    return [name for name, _ in _NAMED.findall(line)]
