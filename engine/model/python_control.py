"""Exchanging systems with python-control, which is imported only to make one."""

import importlib
from typing import Any, Protocol, runtime_checkable

import numpy as np
from numpy.typing import ArrayLike

from engine.model.arrays import Floats
from engine.model.errors import InputError

_ROUNDING = 1e-10
"""Converting from state space leaves leading terms of about 1e-16 where there should be none."""


@runtime_checkable
class ControlSystem(Protocol):
    """A system of python-control, recognised by its attributes."""

    dt: float | None

    def issiso(self) -> bool: ...


def control_polynomials(system: Any) -> tuple[Floats, Floats]:
    """Return the numerator and denominator of a continuous system with one input and output."""
    if not (isinstance(system, ControlSystem) and (hasattr(system, "den") or hasattr(system, "A"))):
        kinds = "a Plant, a TransferFunction or a linear model of python-control"
        raise InputError("plant", f"plant must be {kinds}; got {system!r}.")
    if not system.issiso():
        raise InputError("plant", "plant must have one input and one output.")
    if system.dt:
        raise InputError("plant", "plant must be a continuous-time system; this one is discrete.")
    transfer: Any = system if hasattr(system, "den") else _control().tf(system)
    num, den = (np.asarray(each[0][0], float) for each in (transfer.num, transfer.den))
    if not np.isfinite([*num, *den]).all():
        raise InputError("plant", "plant has a coefficient that is not a finite number.")
    fastest = abs(np.roots(den)).max(initial=0) or 1.0
    terms = abs(num) / fastest ** np.arange(len(num))
    return num[np.argmax(terms > _ROUNDING * terms.max()) :], den


def control_transfer(num: ArrayLike, den: ArrayLike, delay: float = 0.0, order: int = 0) -> Any:
    """Return num/den as a `control.TransferFunction`, times a Padé approximation of the delay."""
    control = _control()
    transfer = control.tf(num, den)
    return transfer * control.tf(*control.pade(delay, order)) if delay and order else transfer


def _control() -> Any:
    try:
        return importlib.import_module("control")  # by name, since the bundle leaves it out
    except ImportError as error:
        raise ImportError("This needs python-control: pip install control") from error
