"""Reading the arrays of a MATLAB file as a table."""

import io
import subprocess
import sys
import time
import warnings
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import replace

import numpy as np

from engine.model import InputError, Progress, info, listed, stage
from engine.reading.names import find
from engine.reading.tables import hdf5_arrays, limits
from engine.reading.tables.limits import check_shape
from engine.reading.tables.matlab5 import DAMAGED, Arrays, read_version5
from engine.reading.tables.table import TEXT, DataTable, TextColumn, batch_slices

_HDF5 = b"\x89HDF\r\n\x1a\n"
_PATIENCE = 20.0
"""Seconds for any file of version 7.3. Each megabyte adds one."""


def is_matlab(data: bytes, suffix: str) -> bool:
    """Whether these bytes are a MATLAB file. Version 4 has no mark but its first zeros."""
    marked = data.startswith(b"MATLAB") and data[126:128] in (b"IM", b"MI")
    return marked or _is_hdf5(data) or (suffix == ".mat" and data[:20].count(0) > 10)


def read_matlab(data: bytes, sheet: str | int | None, progress: Progress) -> DataTable:
    """Return the arrays of one length as a table. Each length is offered as a sheet."""
    version5 = data[126:128] in (b"IM", b"MI") and data[0]
    read = _read_version73 if _is_hdf5(data) else read_version5 if version5 else _read_version4
    groups: dict[int, Arrays] = {}
    for name, array in read(data, stage(progress, 0, 0.3)).items():
        array = array.squeeze()
        if array.ndim in (1, 2) and array.size > 1:
            array = array.reshape(len(array), -1)
            array = array if len(array) >= array.shape[1] else array.T
            check_shape(*array.shape)
            groups.setdefault(len(array), {})[name] = array
    if not groups:
        advice = "Save tables and timeseries as plain arrays, or export them as CSV."
        fact = "The MATLAB file has no vectors or matrices of real numbers."
        raise InputError("file", f"{fact} {advice}")
    lengths = sorted(groups, key=lambda n: -sum(array.size for array in groups[n].values()))
    sheets = {number: f"{length} rows" for number, length in enumerate(lengths, 1)}
    number = 1 if sheet is None else find(sheet, sheets, "sheet", "sheet")
    length = lengths[number - 1]
    columns = _columns(groups[length], length, stage(progress, 0.3, 1))
    table = DataTable(columns, np.arange(1, length + 1), np.arange(length), decimal=".")
    if others := [name for other in lengths if other != length for name in groups[other]]:
        fact = f"Left out {listed(others, 5)}, of another length."
        note = info("arrays-left-out", fact, "sheet", "Choose a length with $sheet.")
        return replace(table, sheets=tuple(sheets.values()), sheet=sheets[number], notes=(note,))
    return table


def _is_hdf5(data: bytes) -> bool:
    return _HDF5 in (data[:8], data[512:520])


def _read_version4(data: bytes, progress: Progress) -> Arrays:
    from scipy.io import loadmat

    if 0 not in data[:4]:
        raise InputError("file", DAMAGED)
    try:
        with warnings.catch_warnings(action="error"):
            found = loadmat(io.BytesIO(data))  # type: ignore[arg-type]
    except Exception:
        raise InputError("file", DAMAGED) from None
    arrays = {name: each for name, each in found.items() if isinstance(each, np.ndarray)}
    return {name: array for name, array in arrays.items() if array.dtype.kind in "fiu"}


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


def _read_version73(data: bytes, progress: Progress) -> Arrays:
    """Read HDF5 in a process of its own, since the library can crash or loop on a damaged file."""
    if getattr(sys, "frozen", False):  # a bundle has no interpreter to start
        status, packed = hdf5_arrays.convert(data, limits.MOST_BYTES)
    else:
        status, packed = _convert_apart(data, progress)
    if status == hdf5_arrays.TOO_LARGE:
        limits.check_bytes(limits.MOST_BYTES + 1, "The unpacked MATLAB file")
    if status:
        raise InputError("file", DAMAGED)
    with np.load(io.BytesIO(packed), allow_pickle=False) as archive:
        return {str(name): archive[f"arr_{n}"] for n, name in enumerate(archive["names"])}


def _convert_apart(data: bytes, progress: Progress) -> tuple[int, bytes]:
    command = [sys.executable, "-P", hdf5_arrays.__file__, str(limits.MOST_BYTES)]
    deadline = time.monotonic() + _PATIENCE + len(data) / 1e6
    pipe = subprocess.PIPE
    with (
        subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL) as child,
        ThreadPoolExecutor(1) as pool,
    ):
        talk = pool.submit(child.communicate, data)
        try:
            while not wait([talk], timeout=0.05).done and time.monotonic() < deadline:
                progress(0.5)
        finally:
            child.kill()
        packed = talk.result()[0]
    return child.returncode, packed
