"""Between the workspace's texts and the job that they make. No Qt."""

import itertools
from collections.abc import Mapping
from typing import Any

from engine import MultiloopLimits
from engine.blocks import TIME_UNITS
from engine.methods.multiloop import (
    SIZES,
    SYMBOLS,
    Matrix,
    MatrixFile,
    MultiloopTuning,
    Pairing,
    entry_name,
    pairing_of,
    read_entry,
    wood_berry,
)
from engine.model import InputError, Note, Pid, finite, parse_numbers, positive, warning
from engine.workflow import MULTILOOP_PICKS, GivenPis, LoopForm
from moot_gui.state.loop import page_number
from moot_gui.terms import CAPTIONS

Page = Mapping[str, str]

SETTINGS = {
    "min_Ms": "Least Ms",
    "Ms": "Most Ms",
    "Mp": "Most Mp",
    "Lcm": "Most Lcm",
    "scan": "Scan time",
    "seed": "Seed",
    "evaluations": "Evaluations",
}


MultiloopJob = dict[str, Any]
"""The arguments of `tune_multiloop`."""


def cell(row: int, column: int, symbol: str) -> str:
    return f"{entry_name(row, column)}.{symbol}"


def matrix_texts(given: MatrixFile) -> dict[str, str]:
    """Return the texts that put this matrix in place of any other."""
    places = range(max(SIZES))
    texts = {cell(i, j, symbol): "" for i in places for j in places for symbol in SYMBOLS}
    for i, j, entry in given.matrix.entries():
        for symbol, value in entry.to_dict().items():
            if symbol != "a" or value:
                texts[cell(i, j, symbol)] = repr(value).removesuffix(".0")
    texts |= {f"was{j + 1}": "" for j in places}
    return texts | {"size": str(len(given.matrix)), "time_unit": given.time_unit}


EXAMPLE = matrix_texts(MatrixFile(wood_berry(), "min"))


def filled(page: Page) -> dict[str, str]:
    """Return the page, with the example if it has no matrix yet."""
    return dict(page) if "size" in page else EXAMPLE | dict(page)


def size_of(page: Page) -> int:
    return next((size for size in SIZES if str(size) == page.get("size")), SIZES[0])


def unit_of(page: Page) -> str:
    """Return the matrix's unit of time, which is blank until a file or the user names it."""
    return page["time_unit"] if page.get("time_unit") in TIME_UNITS else ""


def norm_of(page: Page) -> str:
    """Return the norm that the level diagrams show."""
    return page["norm"] if page.get("norm") in MULTILOOP_PICKS[:3] else "2"


def pis_text(loops: MultiloopTuning) -> str:
    """Write the tuning itself, so that it is kept even if another version finds another front."""
    return " ".join(map(repr, (*loops.Kp, *loops.Ti)))


def pick_of(page: Page) -> str | None:
    if page.get("point"):
        return None
    return page["pick"] if page.get("pick") in MULTILOOP_PICKS else "2"


def read_grid(page: Page, notes: list[Note]) -> Matrix:
    """Return the typed matrix. An entry off the diagonal that is left blank is zero."""

    def entry(i: int, j: int) -> dict[str, str] | None:
        texts = {symbol: page.get(cell(i, j, symbol), "").strip() for symbol in SYMBOLS}
        return texts if i == j or any(texts.values()) else None

    places = range(size_of(page))
    rows = (tuple(read_entry(entry(i, j), entry_name(i, j), notes) for j in places) for i in places)
    return Matrix(tuple(rows))


def grid_pairing(page: Page) -> Pairing | None:
    """Return the typed matrix's pairing, or None while it is incomplete or singular."""
    try:
        return pairing_of(read_grid(page, []))
    except InputError:
        return None


def entered_as(page: Page, output: int) -> int:
    """Return the number that an output had before the columns were put in another order."""
    numbers = range(1, max(SIZES) + 1)
    return next((n for n in numbers if str(n) == page.get(f"was{output}")), output)


def repaired(page: Page) -> dict[str, str]:
    """Return the texts that put the columns, and their outputs' spans, in the advised order."""
    pairing, texts = grid_pairing(page), {}
    for new, old in enumerate((pairing and pairing.better) or ()):
        texts[f"out_span{new + 1}"] = page.get(f"out_span{old + 1}", "")
        texts[f"was{new + 1}"] = str(entered_as(page, old + 1))
        for row, symbol in itertools.product(range(size_of(page)), SYMBOLS):
            texts[cell(row, new, symbol)] = page.get(cell(row, old, symbol), "")
    return texts


def read_job(page: Page, inputs: LoopForm) -> MultiloopJob:
    """Return the page's job, or raise `InputError` with the name of the page's bad field."""
    notes: list[Note] = []

    def typed(name: str, words: str) -> float | None:
        return page_number(page, name, words, finite if name in SETTINGS else positive, notes)

    matrix, unit = read_grid(page, notes), unit_of(page)
    given = {name: x for name, words in SETTINGS.items() if (x := typed(name, words)) is not None}
    job: MultiloopJob = {n: given.pop(n) for n in ("scan", "seed", "evaluations") if n in given}
    job["limits"], outputs = MultiloopLimits(**given), range(1, len(matrix) + 1)
    if block := inputs.block:
        job |= {"block": block, "weight": inputs.chosen_weight}
        for span in block.spans:
            job[span] = [typed(f"{span}{n}", f"{CAPTIONS[span]} of loop {n}") for n in outputs]
    if moved := [n for n in outputs if entered_as(page, n) != n]:
        wiring = (f"loop {n} drives the output entered as OUT {entered_as(page, n)}" for n in moved)
        fact = f"The outputs were paired anew: {'; '.join(wiring)}."
        notes.insert(0, warning("paired-anew", fact))
    pick = pick_of(page) or _point(page["point"], len(matrix))
    return job | {"matrix": MatrixFile(matrix, unit, tuple(notes)), "pick": pick}


def _point(text: str, count: int) -> GivenPis:
    try:
        numbers = parse_numbers(text, "point")
        pids = [Pid(Kp, Ti) for Kp, Ti in zip(numbers[:count], numbers[count:], strict=True)]
    except ValueError:
        raise InputError("point", "The saved tuning is not for this matrix: pick again.") from None
    return tuple(pid.Kp for pid in pids), tuple(pid.Ti for pid in pids)
