"""Repacking the real arrays of an HDF5 file as npz. As a script it reads stdin, writes stdout."""

import io
import sys
from collections.abc import Iterator
from typing import Any

import numpy as np

DAMAGED, TOO_LARGE = 3, 4
_DEEPEST, _MOST_MEMBERS = 8, 1000


def convert(data: bytes, most_bytes: int) -> tuple[int, bytes]:
    """Return a status, 0 for success, and the npz: `names`, then the arrays in that order."""
    import h5py

    packed = io.BytesIO()
    try:
        with h5py.File(io.BytesIO(data), "r") as file:
            found = dict(_datasets(file, "", set(), 0))
            if sum(max(array.nbytes, _chunk_bytes(array)) for array in found.values()) > most_bytes:
                return TOO_LARGE, b""
            arrays = [np.asarray(array[()]).T for array in found.values()]
            np.savez(packed, *arrays, names=np.array(list(found), dtype=str))
    except Exception:
        return DAMAGED, b""
    return 0, packed.getvalue()


def _chunk_bytes(array: Any) -> float:
    return float(np.prod(array.chunks or 0, dtype=float) * array.dtype.itemsize)


def _datasets(node: Any, name: str, seen: set[Any], depth: int) -> Iterator[tuple[str, Any]]:
    import h5py

    if depth > _DEEPEST or node.id in seen or "MATLAB_object_decode" in node.attrs:
        return
    seen.add(node.id)
    if isinstance(node, h5py.Group):
        for key in node:
            # Other links, like external storage below, would lead to other files.
            if key[0] != "#" and isinstance(node.get(key, getlink=True), h5py.HardLink):
                yield from _datasets(node[key], f"{name}.{key}".lstrip("."), seen, depth + 1)
    elif isinstance(node, h5py.Dataset) and node.size and not (node.external or node.is_virtual):
        if h5py.check_ref_dtype(node.dtype) and node.size <= _MOST_MEMBERS:
            for index, reference in enumerate(np.ravel(node[()]), 1):
                yield from _datasets(node.file[reference], f"{name}({index})", seen, depth + 1)
        elif (
            node.dtype.kind in "fiu"
            and node.attrs.get("MATLAB_class") not in (b"char", "char")
            and "MATLAB_empty" not in node.attrs
        ):
            yield name, node


if __name__ == "__main__":
    status, output = convert(sys.stdin.buffer.read(), int(sys.argv[1]))
    sys.stdout.buffer.write(output)
    sys.exit(status)
