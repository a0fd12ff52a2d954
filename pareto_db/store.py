"""The format of a file of fronts.

The file is HDF5 with a 512-byte user block. The block holds two lines of ASCII, padded with zero
bytes: "MOOTuning fronts <format version>" and "sha256 <digest of every byte after the block>". So
damage is found before the HDF5 library reads anything.

    attribute format_version, attribute settings (JSON: how the fronts were computed)
    grid/a, grid/delay_ratio, grid/ms       the axes, rising
    costs2/points, costs3/points            float32 rows of COLUMNS, front after front
    costs2/offsets, costs3/offsets          front i is rows offsets[i] to offsets[i + 1]

Fronts are in the order of the axes, the last running fastest.
"""

import functools
import hashlib
import io
import itertools
import json
import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

import h5py
import numpy as np
from numpy.typing import NDArray

FORMAT_VERSION = 1
SHIPPED = Path(__file__).with_name("fronts.h5")
COLUMNS = ("Kp", "Ti", "Td", "beta", "Jdi", "Jdo", "Jr", "Ms")
COST_COUNTS = (2, 3)
LARGEST_FILE = 500_000_000

Node = tuple[float, float, float]
"""A point of the grid: a, L/T and Ms."""

Rows = NDArray[np.float64]

_BLOCK = 512
_HEADER = re.compile(rb"MOOTuning fronts ([1-9][0-9]{0,8})\nsha256 ([0-9a-f]{64})\n\0*")
_AXES = ("a", "delay_ratio", "ms")


class DatabaseError(Exception):
    """A file of fronts that is missing, damaged or too new. The message says which."""


@dataclass(frozen=True)
class Grid:
    """The values at which fronts are stored."""

    a: tuple[float, ...]
    delay_ratio: tuple[float, ...]
    ms: tuple[float, ...]

    def __iter__(self) -> Iterator[Node]:
        return itertools.product(self.a, self.delay_ratio, self.ms)

    def __len__(self) -> int:
        return math.prod(len(getattr(self, axis)) for axis in _AXES)


def as_stored(rows: Rows) -> Rows:
    """Return the values that `rows` will have when they are read back."""
    return rows.astype(np.float32).astype(np.float64)


def encode(
    grid: Grid, settings: Mapping[str, object], fronts: Mapping[Node, Mapping[int, Rows]]
) -> bytes:
    """Return the whole file, given the two-cost and three-cost front of each node of the grid."""
    buffer = io.BytesIO()
    with h5py.File(buffer, "w", userblock_size=_BLOCK) as file:
        file.attrs["format_version"] = FORMAT_VERSION
        file.attrs["settings"] = json.dumps(settings, sort_keys=True)
        for axis in _AXES:
            file.create_dataset(f"grid/{axis}", data=getattr(grid, axis), dtype="f8")
        for count in COST_COUNTS:
            each = [fronts[node][count] for node in grid]
            offsets = np.cumsum([0, *map(len, each)])
            file.create_dataset(f"costs{count}/offsets", data=offsets, dtype="i8")
            points = file.create_dataset(
                f"costs{count}/points",
                data=np.concatenate(each).astype(np.float32),
                maxshape=(None, len(COLUMNS)),
                chunks=(1024, len(COLUMNS)),
                shuffle=True,
                compression="gzip",
            )
            points.attrs["columns"] = " ".join(COLUMNS)
    body = buffer.getvalue()[_BLOCK:]
    header = f"MOOTuning fronts {FORMAT_VERSION}\nsha256 {hashlib.sha256(body).hexdigest()}\n"
    return header.encode().ljust(_BLOCK, b"\0") + body


class Database:
    """A file of fronts, checked and held in memory. Raises `DatabaseError` if it is unusable."""

    def __init__(self, path: Path) -> None:
        content = _read(path)
        self.path, self.size = path, len(content)
        self.checksum = _check(path, content)
        self.front = functools.lru_cache(maxsize=64)(self._front)
        try:
            file = h5py.File(io.BytesIO(content), "r")
            self.format_version = int(file.attrs["format_version"])
            self.settings: dict[str, object] = json.loads(file.attrs["settings"])
            self.grid = Grid(*(tuple(file[f"grid/{axis}"][:].tolist()) for axis in _AXES))
            self._points = {count: file[f"costs{count}/points"] for count in COST_COUNTS}
            self._offsets = {count: file[f"costs{count}/offsets"][:] for count in COST_COUNTS}
        except (OSError, KeyError, ValueError, TypeError) as error:
            raise DatabaseError(f"{path} is damaged: {error}") from None
        if any(len(offsets) != len(self.grid) + 1 for offsets in self._offsets.values()):
            raise DatabaseError(f"{path} is damaged: it has not one front for each grid point.")
        self._index = {node: index for index, node in enumerate(self.grid)}

    def sizes(self, cost_count: int) -> NDArray[np.int64]:
        """Return the number of points in each front."""
        return np.asarray(np.diff(self._offsets[cost_count]), np.int64)

    def _front(self, node: Node, cost_count: int) -> Rows:
        """Return one front as read-only rows of `COLUMNS`."""
        start, stop = self._offsets[cost_count][self._index[node] :][:2]
        rows: Rows = self._points[cost_count][start:stop].astype(np.float64)
        rows.flags.writeable = False
        return rows


def _read(path: Path) -> bytes:
    try:
        if not path.is_file():
            raise DatabaseError(f"{path} is missing.")
        if path.stat().st_size > LARGEST_FILE:
            raise DatabaseError(f"{path} is over the limit of {LARGEST_FILE // 10**6} MB.")
        return path.read_bytes()
    except OSError as error:
        raise DatabaseError(f"{path} cannot be read: {error.strerror}.") from None


def _check(path: Path, content: bytes) -> str:
    header = _HEADER.fullmatch(content[:_BLOCK])
    if not header:
        raise DatabaseError(f"{path} is damaged, or is not a MOOTuning database.")
    if int(header[1]) > FORMAT_VERSION:
        raise DatabaseError(
            f"{path} has format {int(header[1])}, and this version of MOOTuning reads up to "
            f"format {FORMAT_VERSION}. Update MOOTuning."
        )
    checksum = header[2].decode()
    if hashlib.sha256(memoryview(content)[_BLOCK:]).hexdigest() != checksum:
        raise DatabaseError(f"{path} is damaged: its checksum does not match.")
    return checksum
