"""Reading the arrays of a MATLAB file as a table."""

import io
import warnings

import numpy as np

from engine.model.errors import InputError
from engine.model.notes import info
from engine.model.progress import Progress, stage
from engine.model.wording import listed
from engine.reading.lookup import find
from engine.reading.tables.limits import check_shape
from engine.reading.tables.matlab5 import DAMAGED, Arrays, read_version5
from engine.reading.tables.matlab73 import read_version73
from engine.reading.tables.table import TEXT, DataTable, TextColumn, batch_slices

_HDF5 = b"\x89HDF\r\n\x1a\n"


def is_matlab(data: bytes, suffix: str) -> bool:
    """Whether these bytes are a MATLAB file. Version 4 has no mark but its first zeros."""
    marked = data.startswith(b"MATLAB") and data[126:128] in (b"IM", b"MI")
    return marked or _is_hdf5(data) or (suffix == ".mat" and data[:20].count(0) > 10)


def read_matlab(data: bytes, sheet: str | int | None, progress: Progress) -> DataTable:
    """Return the arrays of one length as a table. Each length is offered as a sheet."""
    if _is_hdf5(data):
        arrays = read_version73(data, stage(progress, 0, 0.3))
    elif data[126:128] in (b"IM", b"MI") and data[0]:
        arrays = read_version5(data, stage(progress, 0, 0.3))
    else:
        arrays = _read_version4(data)
    groups: dict[int, Arrays] = {}
    for name, array in arrays.items():
        array = array.squeeze()
        if array.ndim in (1, 2) and array.size > 1:
            array = array.reshape(len(array), -1)
            array = array if len(array) >= array.shape[1] else array.T
            check_shape(*array.shape)
            groups.setdefault(len(array), {})[name] = array
    if not groups:
        raise InputError(
            "file",
            "The MATLAB file has no vectors or matrices of real numbers. Save tables and "
            "timeseries as plain arrays, or export them as CSV.",
        )
    lengths = sorted(groups, key=lambda n: -sum(array.size for array in groups[n].values()))
    sheets = {number: f"{length} rows" for number, length in enumerate(lengths, 1)}
    number = 1 if sheet is None else find(sheet, sheets, "sheet", "sheet")
    length = lengths[number - 1]
    others = [name for other in lengths if other != length for name in groups[other]]
    fact = f"Left out {listed(others, 5)}, of another length."
    note = info("arrays-left-out", fact, "sheet", "Choose a length with $sheet.")
    return DataTable(
        _columns(groups[length], length, stage(progress, 0.3, 1)),
        np.arange(1, length + 1),
        np.arange(length),
        decimal=".",
        sheets=tuple(sheets.values()) if others else (),
        sheet=sheets[number] if others else None,
        notes=(note,) if others else (),
    )


def _is_hdf5(data: bytes) -> bool:
    return _HDF5 in (data[:8], data[512:520])


def _read_version4(data: bytes) -> Arrays:
    from scipy.io import loadmat

    if 0 not in data[:4]:
        raise InputError("file", DAMAGED)
    try:
        with warnings.catch_warnings(action="error"):
            found = loadmat(io.BytesIO(data))  # type: ignore[arg-type]
    except Exception:
        raise InputError("file", DAMAGED) from None
    return {
        name: array
        for name, array in found.items()
        if isinstance(array, np.ndarray) and array.dtype.kind in "fiu"
    }


def _columns(arrays: Arrays, length: int, progress: Progress) -> tuple[TextColumn, ...]:
    vectors = [
        (name if array.shape[1] == 1 else f"{name}({index + 1})", vector)
        for name, array in arrays.items()
        for index, vector in enumerate(array.T)
    ]
    check_shape(length, len(vectors))
    columns = []
    for index, (name, vector) in enumerate(vectors):
        cells = np.empty(length, dtype=TEXT)
        step = stage(progress, index / len(vectors), (index + 1) / len(vectors))
        for part in batch_slices(length, step):
            with np.errstate(invalid="ignore"):
                cells[part] = list(map(repr, vector[part].astype(np.float64).tolist()))
        columns.append(TextColumn(index + 1, name, "", cells))
    return tuple(columns)
