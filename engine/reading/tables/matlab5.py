"""Reading the real arrays in a MATLAB file of version 5 to 7.

SciPy's reader trusts the sizes and type codes in a file: it unpacks without limit, and a wrong
code can crash the process. This one checks each.
"""

import math
import struct
import zlib
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine.model import InputError, Progress
from engine.reading.tables import limits

Arrays = dict[str, NDArray[Any]]

DAMAGED = "The MATLAB file is damaged. Save it again, or export the data as CSV."

_INTEGERS = {1: "i1", 2: "u1", 3: "i2", 4: "u2", 5: "i4", 6: "u4", 12: "i8", 13: "u8"}
_TYPES = _INTEGERS | {7: "f4", 9: "f8"}
_MATRIX, _COMPRESSED = 14, 15
_CELL, _STRUCT, _NUMERIC = 1, 2, range(6, 16)
_COMPLEX = 0x800
_DEEPEST, _MOST_MEMBERS = 8, 1000


class _Damaged(Exception):
    """A size or a code that the format does not allow."""


def read_version5(data: bytes, progress: Progress) -> Arrays:
    """Return the arrays by name. Those in structures and cells are named as `out.signals(2)`."""
    order = "<" if data[126:128] == b"IM" else ">"
    arrays: Arrays = {}
    unpacked = done = 0
    try:
        for code, body in _elements(memoryview(data)[128:], order):
            progress(done / len(data))
            done += len(body)
            if code == _COMPRESSED:
                plain = _inflate(body, order, unpacked)
                unpacked += len(plain)
                code, body = next(_elements(memoryview(plain), order))
            if code == _MATRIX:
                arrays.update(_matrix(body, order, "", 0))
    except (_Damaged, StopIteration, struct.error, zlib.error):  # or an element is cut short
        raise InputError("file", DAMAGED) from None
    return arrays


def _inflate(body: memoryview, order: str, unpacked: int) -> bytes:
    tag = zlib.decompressobj().decompress(body[:4096], 8)
    size = 8 + struct.unpack(order + "II", tag)[1]
    limits.check_bytes(unpacked + size, "The unpacked MATLAB file")
    stream = zlib.decompressobj()
    plain = stream.decompress(body, size + 8)
    if not stream.eof:  # the checksum is at the end
        raise _Damaged
    return plain


def _elements(data: memoryview, order: str) -> Iterator[tuple[int, memoryview]]:
    at = 0
    while at + 8 <= len(data):
        code, size = struct.unpack_from(order + "II", data, at)
        if code >> 16:  # a small element keeps its bytes inside its tag
            yield code & 0xFFFF, data[at + 4 : at + 4 + min(code >> 16, 4)]
            at += 8
        elif code == 0 or at + 8 + size > len(data):
            raise _Damaged
        else:
            yield code, data[at + 8 : at + 8 + size]
            at += 8 + size + (0 if code == _COMPRESSED else -size % 8)


def _numbers(parts: Iterator[tuple[int, memoryview]], order: str, kinds: str) -> NDArray[Any]:
    code, body = next(parts)
    name = _TYPES.get(code, "?0")
    if name[0] not in kinds or not len(body) or len(body) % int(name[1]):
        raise _Damaged
    return np.frombuffer(body, order + name)


def _matrix(body: memoryview, order: str, name: str, depth: int) -> Arrays:
    if not len(body) or depth > _DEEPEST:
        return {}
    parts = _elements(body, order)
    flags = int(_numbers(parts, order, "iu")[0])
    sort = flags & 0xFF
    if flags & _COMPLEX or sort not in (_CELL, _STRUCT, *_NUMERIC):
        return {}
    shape = [int(size) for size in _numbers(parts, order, "iu")[:32]]
    own = bytes(next(parts)[1]).decode("latin-1")
    name, count = name or own, math.prod(shape)
    if not name or not count:  # the nameless variable holds the insides of objects
        return {}
    if sort in _NUMERIC:
        values = _numbers(parts, order, "iuf")
        if len(values) != count or min(shape) < 0:
            raise _Damaged
        return {name: values.reshape(shape, order="F")}
    fields = [""]
    if sort == _STRUCT:
        size = max(int(_numbers(parts, order, "iu")[0]), 1)
        text = bytes(next(parts)[1][: size * _MOST_MEMBERS]).decode("latin-1")
        fields = ["." + text[at : at + size].partition("\0")[0] for at in range(0, len(text), size)]
    arrays: Arrays = {}
    for index in range(count if count * len(fields) <= _MOST_MEMBERS and fields else 0):
        for field in fields:
            member = name + (f"({index + 1})" if count > 1 else "") + field
            arrays.update(_matrix(next(parts)[1], order, member, depth + 1))
    return arrays
