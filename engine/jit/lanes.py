"""Eight numbers that compute as one, so that a kernel runs eight tunings at once.

In Python a `Lanes` is an array of eight floats, and the functions below are its definition. In a
kernel it is an LLVM vector: it stays in registers and compiles to the widest instructions that
the processor has, without relying on the optimiser to vectorise a loop. Use `+ - * /`, `abs` and
these functions on it; a plain float stands for the same number in every lane.
"""

import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import lower_builtin, models, register_model, type_callable

from engine.model.arrays import Floats

WIDTH = 8
Lanes = Floats


def spread(value: float) -> Lanes:
    """Return the same value in every lane."""
    return np.full(WIDTH, value)


def load(rows: Floats, row: int) -> Lanes:
    """Return a row of a C-ordered array of shape (any, WIDTH)."""
    return np.array(rows[row])


def store(rows: Floats, row: int, value: Lanes) -> None:
    """Write a row of a C-ordered array of shape (any, WIDTH)."""
    rows[row] = value


def if_less(a: Lanes | float, b: Lanes | float, yes: Lanes | float, no: Lanes | float) -> Lanes:
    """Return `yes` in the lanes where a < b, and `no` in the others."""
    return np.where(np.less(a, b), yes, no) + np.zeros(WIDTH)


def first(value: Lanes) -> float:
    """Return the value in the first lane."""
    return float(value[0])


def total(value: Lanes) -> float:
    """Return the sum of the lanes."""
    return float(value.sum())


class _LanesType(types.Type):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__(name="Lanes")


_LANES = _LanesType()
_VECTOR = ir.VectorType(ir.DoubleType(), WIDTH)
_INDEX = ir.IntType(32)


def _model(manager: Any, kind: Any) -> Any:
    return models.PrimitiveModel(manager, kind, _VECTOR)


register_model(_LanesType)(_model)


def _as_vector(builder: Any, value: Any) -> Any:
    if value.type == _VECTOR:
        return value
    single = builder.insert_element(_VECTOR(ir.Undefined), value, _INDEX(0))
    return builder.shuffle_vector(single, single, ir.VectorType(_INDEX, WIDTH)(None))


def _is_operand(kind: Any) -> bool:
    return bool(kind in (_LANES, types.float64))


def _is_rows(rows: Any, row: Any) -> bool:
    table = isinstance(rows, types.Array) and (rows.dtype, rows.ndim) == (types.float64, 2)
    return bool(table and rows.layout == "C" and isinstance(row, types.Integer))


def _declare(function: Any, typer: Callable[..., Any]) -> None:
    type_callable(function)(lambda _context: typer)


def _define(function: Any, emit: Callable[..., Any], *signatures: tuple[Any, ...]) -> None:
    """Compile `function` as `emit(builder, *operands)`, with every operand made a vector."""

    def lower(_context: Any, builder: Any, _signature: Any, operands: Any) -> Any:
        return emit(builder, *(_as_vector(builder, operand) for operand in operands))

    for signature in signatures:
        lower_builtin(function, *signature)(lower)


def _define_arithmetic(function: Any, instruction: str) -> None:
    pairs = ((_LANES, _LANES), (_LANES, types.float64), (types.float64, _LANES))
    _declare(function, lambda a, b: _LANES if (a, b) in pairs else None)
    _define(function, lambda ir_, a, b: getattr(ir_, instruction)(a, b, flags=["contract"]), *pairs)


def _emit_abs(builder: Any, value: Any) -> Any:
    kind = ir.FunctionType(_VECTOR, [_VECTOR])
    fabs = cgutils.get_or_insert_function(builder.module, kind, f"llvm.fabs.v{WIDTH}f64")
    return builder.call(fabs, [value])


def _emit_if_less(builder: Any, a: Any, b: Any, yes: Any, no: Any) -> Any:
    return builder.select(builder.fcmp_ordered("<", a, b), yes, no)


def _emit_total(builder: Any, value: Any) -> Any:
    parts = [builder.extract_element(value, _INDEX(lane)) for lane in range(WIDTH)]
    while len(parts) > 1:
        parts = [builder.fadd(a, b) for a, b in zip(parts[::2], parts[1::2], strict=True)]
    return parts[0]


def _row_pointer(context: Any, builder: Any, signature: Any, operands: Any) -> Any:
    data = context.make_array(signature.args[0])(context, builder, operands[0]).data
    row = context.cast(builder, operands[1], signature.args[1], types.intp)
    return builder.bitcast(builder.gep(data, [builder.mul(row, row.type(WIDTH))]), _POINTER)


def _lower_load(context: Any, builder: Any, signature: Any, operands: Any) -> Any:
    return builder.load(_row_pointer(context, builder, signature, operands), align=8)


def _lower_store(context: Any, builder: Any, signature: Any, operands: Any) -> Any:
    builder.store(operands[2], _row_pointer(context, builder, signature, operands), align=8)
    return context.get_dummy_value()


_POINTER = _VECTOR.as_pointer()

for _name, _instruction in (("add", "fadd"), ("sub", "fsub"), ("mul", "fmul"), ("truediv", "fdiv")):
    _define_arithmetic(getattr(operator, _name), _instruction)

_declare(abs, lambda a: _LANES if a == _LANES else None)
_define(abs, _emit_abs, (_LANES,))
_declare(spread, lambda value: _LANES if value == types.float64 else None)
_define(spread, lambda _builder, value: value, (types.float64,))
_declare(first, lambda value: types.float64 if value == _LANES else None)
_define(first, lambda builder, value: builder.extract_element(value, _INDEX(0)), (_LANES,))
_declare(total, lambda value: types.float64 if value == _LANES else None)
_define(total, _emit_total, (_LANES,))
_declare(if_less, lambda a, b, yes, no: _LANES if all(map(_is_operand, (a, b, yes, no))) else None)
_define(if_less, _emit_if_less, (types.Any,) * 4)
_declare(load, lambda rows, row: _LANES if _is_rows(rows, row) else None)
lower_builtin(load, types.Array, types.Integer)(_lower_load)
_declare(store, lambda rows, row, x: types.none if _is_rows(rows, row) and x == _LANES else None)
lower_builtin(store, types.Array, types.Integer, _LANES)(_lower_store)
