"""Reading the real arrays in a MATLAB file of version 7.3, which is HDF5.

The HDF5 library can crash or loop on a damaged file, so it runs in a process of its own.
"""

import io
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor, wait

import numpy as np

from engine.model.errors import InputError
from engine.model.progress import Progress
from engine.reading.tables import hdf5_arrays, limits
from engine.reading.tables.matlab5 import DAMAGED, Arrays

_PATIENCE = 20.0
"""Seconds for any file. Each megabyte adds one."""


def read_version73(data: bytes, progress: Progress) -> Arrays:
    """Return the arrays by name. Those in structures and cells are named as `out.signals(2)`."""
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
